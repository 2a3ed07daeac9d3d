# Data frames to the command's CSV and back.

text_columns <- c(
  "population", "sex", "year", "kind", "grid", "keys", "source", "notes", "basis", "infant_rule", "closing",
  "worst_year", "worst_table", "held_out_by", "ages", "weights", "ages_in_order", "stationarity", "formula", "cause",
  "second_population", "second_sex", "second_year", "second_keys", "stage", "populations", "sexes", "years", "sheet",
  "header", "role", "reason", "name"
)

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
  if (is.list(column) || !is.null(dim(column))) {
    fail("A column holds a list or a matrix; give it one value for each row.", "UNUSABLE_INPUT")
  }
  column <- as_plain(column)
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

read_frame <- function(path) {
  read <- function(what, ...) {
    scan(path, what, sep = ",", quote = "\"", na.strings = character(), quiet = TRUE, encoding = "UTF-8", ...)
  }
  header <- read("", nlines = 1)
  if (length(header) == 0) {
    return(data.frame())
  }
  columns <- read(lapply(header, function(name) if (name %in% text_columns) "" else 0), skip = 1)
  names(columns) <- header
  for (name in intersect(header, c("year", "second_year", "worst_year"))) {
    columns[[name]] <- as_year_column(columns[[name]])
  }
  if ("ages_in_order" %in% header) {
    columns$ages_in_order <- as.logical(columns$ages_in_order)
  }
  list2DF(columns)
}

# Single years are numbers. Among spans such as 1816-1819, all stay text.
as_year_column <- function(years) {
  years[!nzchar(years)] <- NA
  if (any(grepl(".-", years))) years else as.integer(years)
}
