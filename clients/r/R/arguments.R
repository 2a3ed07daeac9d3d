# R values as the command's options.

# The arguments that a command takes through the dots.
shared_arguments <- function(command) {
  switch(command,
    bounds = ,
    datasets = connecting,
    census = ,
    stages = c(reading, connecting),
    c(reading, building, connecting)
  )
}

check_shared <- function(command, shared) {
  given <- if (is.null(names(shared))) character(length(shared)) else names(shared)
  if (!all(nzchar(given))) {
    fail("Name every argument but the data. Several inputs go in one list.", "INVALID_OPTIONS")
  }
  unknown <- setdiff(given, shared_arguments(command))
  if (length(unknown) > 0) {
    fail(sprintf("There is no argument `%s`.", unknown[[1]]), "INVALID_OPTIONS")
  }
}

as_flags <- function(arguments) {
  unlist(Map(as_flag, names(arguments), arguments), use.names = FALSE)
}

# The equals sign keeps a value that starts with a hyphen from passing for an option.
as_flag <- function(name, value) {
  flag <- paste0("--", gsub("_", "-", name, fixed = TRUE))
  if (length(value) == 0 || isFALSE(value)) {
    return(character())
  }
  if (anyNA(value, recursive = TRUE)) {
    fail(sprintf("`%s` has a missing value.", name), "INVALID_OPTIONS")
  }
  if (isTRUE(value)) {
    return(flag)
  }
  paste0(flag, "=", as_values(name, value))
}

as_values <- function(name, value) {
  switch(name,
    born = ,
    skip_years = ,
    years = as_years(value),
    matrix = as_rows(value),
    concave = ,
    convex = as_ranges(value),
    output = ,
    save = ,
    rule = path.expand(value),
    survival = ,
    expectancy = ,
    median = ,
    upper_quartile = ,
    dying = ,
    against = ,
    hazard_ratio = ,
    first = ,
    second = ,
    where = ,
    columns = as_pairs(name, value),
    as_text(unlist(value))
  )
}

as_text <- function(values) {
  if (is.numeric(values)) exact_digits(values) else as_utf8(as.character(values))
}

as_pairs <- function(name, value) {
  if (is.null(names(value))) {
    return(as_text(value))
  }
  texts <- lapply(value, as_text)
  if (name == "columns") {
    texts <- lapply(texts, paste, collapse = "+")
  }
  paste0(rep(as_utf8(names(value)), lengths(texts)), "=", unlist(texts))
}

# Years that follow each other are one range, since a table of several years must lie within one.
as_years <- function(years) {
  if (!is.numeric(years)) {
    return(as_text(years))
  }
  runs <- split(years, cumsum(c(TRUE, diff(years) != 1)))
  vapply(runs, function(run) paste(as_text(range(run)), collapse = "-"), "")
}

as_ranges <- function(ranges) {
  if (is.numeric(ranges)) {
    ranges <- list(ranges)
  }
  vapply(ranges, function(ends) paste(as_text(ends), collapse = "-"), "")
}

as_rows <- function(matrix) {
  if (is.character(matrix)) {
    return(matrix)
  }
  paste(apply(as.matrix(matrix), 1, function(row) paste(as_text(row), collapse = ",")), collapse = ";")
}
