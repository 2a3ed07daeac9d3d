# R's kinds of column, as values that mean the same to the command.

vector_roles <- c("age", "mx", "qx", "px", "ax", "lx", "dx", "Lx", "Tx", "ex", "deaths", "exposure")

frame_of_vectors <- function(vectors, data) {
  if (!is.null(data)) {
    fail(sprintf("Give `data` or vectors such as `%s`, not both.", names(vectors)[[1]]), "INVALID_OPTIONS")
  }
  if (length(unique(lengths(vectors))) > 1) {
    sizes <- paste0("`", names(vectors), "` has ", lengths(vectors), collapse = ", ")
    fail(sprintf("The vectors differ in length: %s.", sizes), "INVALID_OPTIONS")
  }
  list2DF(lapply(vectors, without_dimension))
}

# tapply and table give arrays of one dimension.
without_dimension <- function(column) {
  if (length(dim(column)) == 1) as.vector(column) else column
}

as_plain <- function(column) {
  if (inherits(column, "haven_labelled")) {
    return(as_labels(column))
  }
  if (inherits(column, "integer64")) {
    # Without its package's methods, the bits would be read as a double's.
    loadNamespace("bit64")
    return(as.character(column))
  }
  if (inherits(column, "POSIXt")) {
    # With its offset, so that times in two zones are compared as instants.
    return(format(as.POSIXct(column), "%Y-%m-%d %H:%M:%OS3%z"))
  }
  if (inherits(column, "difftime")) {
    fail("A column of durations has no plain unit. Convert it, as with as.numeric(x, units = 'days').", "BAD_NUMBER")
  }
  column
}

as_labels <- function(column) {
  values <- as.vector(unclass(column))
  labels <- attr(column, "labels", exact = TRUE)
  is_missing <- is.na(values) | values %in% attr(column, "na_values")
  missing_range <- attr(column, "na_range")
  if (!is.null(missing_range)) {
    is_missing <- is_missing | (values >= missing_range[[1]] & values <= missing_range[[2]])
  }
  values[is_missing] <- NA
  at <- match(values, labels, incomparables = NA)
  if (all(is.na(at))) {
    return(values)
  }
  texts <- ifelse(is.na(at), as_text(values), names(labels)[at])
  replace(texts, is_missing, NA)
}

# A Surv column as plain columns, with their roles named.
without_surv <- function(frame, shared) {
  at <- which(vapply(frame, inherits, NA, "Surv"))
  if (length(at) == 0) {
    return(list(frame = frame, shared = shared))
  }
  lives <- unclass(frame[[at[[1]]]])
  roles <- switch(attr(lives, "type"), right = c("lifespan", "event"), counting = c("entry", "lifespan", "event"))
  if (length(at) > 1 || is.null(roles)) {
    fail("Give one Surv column, censored on the right, with or without a time of entry.", "UNUSABLE_INPUT")
  }
  frame[[at]] <- NULL
  headers <- utils::tail(make.unique(c(names(frame), roles), sep = "_"), length(roles))
  frame[headers] <- as.data.frame(lives[, seq_along(roles), drop = FALSE])
  shared$columns <- c(with_keys(shared$columns, character()), paste0(roles, "=", headers))
  list(frame = frame, shared = shared)
}
