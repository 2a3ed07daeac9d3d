# A recipe that is given as a list.

# These are arrays in a recipe even with one element.
recipe_arrays <- c("blocks", "columns", "skip_rows", "missing", "keep", "skip")

# The path of a recipe, after writing it to the folder if it is a list.
recipe_path <- function(recipe, folder) {
  if (!is.list(recipe)) {
    return(if (is.null(recipe)) NULL else path.expand(recipe))
  }
  path <- file.path(folder, "recipe.json")
  writeLines(as_json(recipe), path, useBytes = TRUE)
  path
}

as_json <- function(value, is_array = FALSE) {
  if (is_array) {
    return(paste0("[", paste(vapply(value, as_json, ""), collapse = ","), "]"))
  }
  if (!is.null(names(value))) {
    is_list <- names(value) %in% recipe_arrays & is.list(value)
    members <- paste0(json_text(names(value)), ":", unlist(Map(as_json, unname(value), is_list)))
    return(paste0("{", paste(members, collapse = ","), "}"))
  }
  if (length(value) != 1 || anyNA(value)) {
    fail("In `recipe`, each field needs a name and one value.", "INVALID_RECIPE")
  }

  # Protobuf's JSON takes a whole number as text too, and so a code such as -99 may be given either way.
  if (is.logical(value)) tolower(value) else json_text(as_text(value))
}

json_text <- function(texts) {
  escaped <- gsub('(["\\\\])', "\\\\\\1", as_utf8(texts))
  for (code in 1:31) {
    escaped <- gsub(intToUtf8(code), sprintf("\\u%04x", code), escaped, fixed = TRUE)
  }
  paste0('"', escaped, '"')
}
