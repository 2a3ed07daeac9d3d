# A data frame's keys, carried through the command and put back on its result.
# Each group goes in with the number of its first row as one more key, so no value has to survive as text.

marker <- "lifegrpc_row"
marker_pattern <- paste0("(; | |^)", marker, "=r([0-9]+)")

grouping_of <- function(frame, by) {
  if (is.null(by) && inherits(frame, "grouped_df")) {
    by <- setdiff(names(attr(frame, "groups")), ".rows")
  }
  if (!is.null(by) && !is.character(by)) {
    fail("Give `by` as the names of columns.", "INVALID_OPTIONS")
  }
  absent <- setdiff(by, names(frame))
  if (length(absent) > 0) {
    fail(sprintf("`by` names the column `%s`, which the data lack.", absent[[1]]), "INVALID_OPTIONS")
  }
  by
}

# For each row, the first row that has the same values in these columns.
first_rows <- function(frame, names) {
  codes <- lapply(as.list(frame)[names], function(column) {
    cells <- if (inherits(column, "haven_labelled")) as.vector(unclass(column)) else as_cells(column)
    paste(match(cells, cells), is.na(column))
  })
  groups <- do.call(paste, c(unname(codes), list(character(nrow(frame)))))
  match(groups, groups)
}

# The `columns` argument as "role=header" texts, with these headers added to its keys.
with_keys <- function(columns, headers) {
  pairs <- if (length(columns) > 0) unlist(strsplit(as_pairs("columns", columns), ",(?=\\w+=)", perl = TRUE))
  is_key <- grepl("^key=", pairs)
  given <- unlist(strsplit(sub("^key=", "", pairs[is_key]), "+", fixed = TRUE))

  # A header that the option cannot spell is still told apart by the marker.
  headers <- headers[!grepl("[+,=/*]", headers)]
  if (length(headers) == 0) {
    return(pairs)
  }
  c(pairs[!is_key], paste0("key=", paste(union(setdiff(given, "-"), headers), collapse = "+")))
}

marked <- function(frame, names, keys, shared) {
  rows <- first_rows(frame, names)
  for (name in keys) {
    cells <- as_plain(frame[[name]])
    if (anyNA(cells)) {
      # An empty cell could be read as "the same as above".
      frame[[name]] <- ifelse(is.na(cells), "(missing)", as_text(cells))
    }
  }
  if (any(rows != 1)) {
    frame[[marker]] <- paste0("r", rows)
    keys <- c(keys, marker)
  }
  shared$columns <- with_keys(shared$columns, keys)
  list(frame = frame, shared = shared)
}

# The role that the command gives to each column; NA for none.
roles_of <- function(frame, by, shared) {
  trial <- marked(frame, by, character(), shared)
  of_roles <- c("columns", "dead", "strict", "species", "end_date", "date_order", "accept")
  asked <- trial$shared[intersect(names(trial$shared), c(of_roles, connecting))]

  # The call itself reports whatever is wrong with the data.
  found <- tryCatch(
    suppressWarnings(run_command("inspect", trial$frame, list(), asked)),
    lifegrpc_error = function(error) list()
  )
  roles <- as.character(found$role)[match(trimws(as_utf8(names(frame))), found$header)]
  names(roles) <- names(frame)
  roles
}

run_keyed <- function(command, frame, by, own, shared) {
  roles <- roles_of(frame, by, shared)
  having <- function(...) names(roles)[roles %in% c(...)]
  is_named <- function(wanted) tolower(names(roles)) %in% tolower(unlist(strsplit(as.character(wanted), ",")))
  summed <- c(names(roles)[is_named(c(shared$sum, shared$causes, own$strata))], having(shared$sum))
  keys <- union(having("key"), setdiff(by, having("population", "sex", "year")))
  apart <- setdiff(c(keys, having("population", "sex", "year")), summed)
  if (command == "forecast") {
    # The years of a history are one series, and none of them is a result's year.
    apart <- setdiff(apart, having("year"))
  }

  # Some commands work across the years of a group, so years are matched by their value.
  is_calendar_year <- function(name) all(grepl("^[1-9][0-9]{3}$", as_cells(frame[[name]])))
  years <- Filter(is_calendar_year, intersect(apart, having("year")))
  apart <- setdiff(apart, years)
  sent <- marked(frame, apart, keys, shared)
  result <- without_keys(run_command(command, sent$frame, own, sent$shared), c(apart, marker))

  is_label <- function(column) (is.character(column) || is.factor(column)) && length(unique(column)) == 1
  constant <- Filter(function(name) is_label(frame[[name]]), setdiff(names(roles)[is.na(roles)], summed))
  result <- with_groups(result, frame[union(apart, constant)], frame[years], by, marker %in% names(sent$frame))
  unanswered <- setdiff(by, c(names(result), summed))
  if (length(unanswered) > 0 && !isTRUE(own[["pool"]])) {
    fail(sprintf("This result pools the groups of `%s`. Give one group at a time.", unanswered[[1]]), "INVALID_OPTIONS")
  }
  for (name in intersect(names(result), c("keys", "second_keys", "worst_table"))) {
    result[[name]] <- by_distinct(result[[name]], unmarked)
  }
  result
}

# The command gives each key a column of text, between these two. The data frame's own columns take their place.
without_keys <- function(result, names) {
  at <- seq_along(result)
  is_key <- at > match("keys", names(result)) & at < match("source", names(result))
  result[which(is_key & (names(result) %in% c(names, paste0(names, "_key"))))] <- NULL
  result
}

with_groups <- function(result, keys, years, by, is_marked) {
  for (prefix in c("", "second_")[c("keys", "second_keys") %in% names(result)]) {
    texts <- result[[paste0(prefix, "keys")]]
    rows <- if (is_marked) by_distinct(texts, marked_rows) else rep(1L, length(texts))
    for (name in names(keys)) {
      result <- with_key(result, paste0(prefix, name), keys[[name]], rows, name %in% by)
    }
    for (name in names(years)) {
      cells <- as_cells(years[[name]])
      rows <- by_distinct(result[[paste0(prefix, "year")]], function(year) match(as.character(year), cells))
      result <- with_key(result, paste0(prefix, name), years[[name]], rows, name %in% by)
    }
  }
  result
}

# A table's name repeats in row after row, and is worked on once.
by_distinct <- function(values, convert) {
  distinct <- unique(values)
  convert(distinct)[match(values, distinct)]
}

marked_rows <- function(texts) {
  found <- regmatches(texts, regexec(marker_pattern, texts))
  as.integer(vapply(found, `[`, "", 3))
}

unmarked <- function(texts) {
  texts <- gsub(paste0(marker, "=r[0-9]+; "), "", texts)
  gsub(marker_pattern, "", texts)
}

# The command's own population, sex and year give way to a key in `by`. None of its other columns does.
with_key <- function(result, name, column, rows, is_asked) {
  # A pooled result belongs to no one group.
  if (length(rows) == 0 || anyNA(rows)) {
    return(result)
  }
  is_identity <- sub("^second_", "", name) %in% c("population", "sex", "year")
  if (name %in% names(result) && !is_identity) {
    name <- paste0(name, "_key")
  }
  if (is_asked || !name %in% names(result)) {
    result[[name]] <- column[rows]
  }
  result
}
