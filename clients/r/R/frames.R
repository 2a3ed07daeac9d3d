# Data frames as the command's CSV.

# The fewest digits that give the same number back.
exact_digits <- function(numbers) {
  numbers <- as.double(numbers)
  text <- sprintf("%.15g", numbers)
  finite <- which(is.finite(numbers))
  inexact <- finite[as.double(text[finite]) != numbers[finite]]
  text[inexact] <- sprintf("%.17g", numbers[inexact])
  text
}

# In the C locale, text that is UTF-8 already would be spelled out byte by byte.
as_utf8 <- function(text) {
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text) & !l10n_info()[["Latin-1"]]
  Encoding(text[is_unmarked]) <- "UTF-8"
  enc2utf8(text)
}

quoted <- function(text) {
  text <- as_utf8(text)
  needs_quotes <- grepl("[\",;|\t\r\n]", text, useBytes = TRUE)
  text[needs_quotes] <- paste0("\"", gsub("\"", "\"\"", text[needs_quotes], fixed = TRUE), "\"")
  text
}

as_cells <- function(column) {
  column <- as_plain(column)
  if (is.list(column) || length(dim(column)) > 1) {
    fail("A column holds a list or a matrix; give it one value for each row.", "UNUSABLE_INPUT")
  }
  cells <- if (is.numeric(column)) exact_digits(column) else quoted(as.character(column))

  # Beside 100, the 1.234 of a count could be read as thousands. Beside 100.0 it cannot.
  if (is.numeric(column) && any(grepl("^-?[1-9][0-9]{0,2}[.][0-9]{3}$", cells))) {
    cells <- sub("^(-?[0-9]+)$", "\\1.0", cells)
  }
  cells[is.na(column)] <- ""
  cells
}

write_frame <- function(frame, path) {
  columns <- as.list(frame)

  # Row names that are text may be the ages or the stages.
  if (is.character(attr(frame, "row.names")) && !any(grepl("^(age|x$)", names(columns), ignore.case = TRUE))) {
    columns <- c(list(row.names(frame)), columns)
  }
  rows <- do.call(paste, c(unname(lapply(columns, as_cells)), sep = ","))
  writeLines(c(paste(quoted(names(columns)), collapse = ","), rows), path, useBytes = TRUE)
}
