# People to be valued, and their quotes beside them.

# Goes to the command with a data frame's rows, and says which of them each quote is for.
row_column <- "lifegrpc row"

quote_frame <- function(people, own, shared) {
  if (nrow(people) == 0) {
    fail("The data frame has no rows.", "UNUSABLE_INPUT")
  }
  sent <- as.data.frame(people)
  row.names(sent) <- NULL
  sent <- cbind(structure(data.frame(seq_len(nrow(sent))), names = row_column), sent)
  quotes <- run_command("quote", sent, own, shared)

  added <- quotes[-seq_along(sent)]
  result <- people[as.integer(quotes[[row_column]]), , drop = FALSE]
  is_taken <- names(result) %in% names(added)
  names(result)[is_taken] <- paste0(names(result)[is_taken], "_given")
  result[names(added)] <- added
  attr(result, "notices") <- attr(quotes, "notices")
  result
}

# A basis or a scale may be a data frame too.
with_basis_files <- function(arguments, folder) {
  for (name in intersect(c("basis", "improvement"), names(arguments))) {
    if (!is.null(arguments[[name]])) {
      dir.create(file.path(folder, name))
      arguments[[name]] <- input_paths(arguments[[name]], file.path(folder, name))
    }
  }
  arguments
}
