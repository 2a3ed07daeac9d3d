# Runs the command.

lifegrpc_command <- function() {
  bundled <- system.file("bin", "lifegrpc", package = "lifegrpc")
  unname(getOption("lifegrpc.command", if (nzchar(bundled)) bundled else Sys.which("lifegrpc")))
}

run <- function(command, data, own, shared) {
  reads <- !command %in% c("bounds", "datasets")
  # To `compare`, `by` also gives a comparison for each of its values.
  by <- if (is.data.frame(data) && !is.null(own[["by"]])) intersect(own$by, names(data)) else shared[["by"]]
  vectors <- shared[names(shared) %in% vector_roles]
  if (reads) {
    shared[names(shared) %in% c("by", vector_roles)] <- NULL
  }
  check_shared(command, shared)
  if (length(vectors) > 0) {
    data <- frame_of_vectors(vectors, data)
    shared$columns <- c(with_keys(shared$columns, character()), paste0(names(vectors), "=", names(vectors)))

    # With one table there is nothing to choose, so this is its sex.
    data$sex <- shared[["sex"]]
  }
  if (is.data.frame(data) && command == "quote") {
    return(quote_frame(data, own, shared))
  }
  if (is.data.frame(data)) {
    return(run_frame(command, data, by, own, shared))
  }
  if (!is.null(by)) {
    fail("`by` needs one data frame. For files or a list, give columns = list(key = ...).", "INVALID_OPTIONS")
  }
  run_command(command, data, own, shared)
}

run_frame <- function(command, data, by, own, shared) {
  if (nrow(data) == 0) {
    fail("The data frame has no rows.", "UNUSABLE_INPUT")
  }
  by <- grouping_of(data, by)
  plain <- without_surv(as.data.frame(data), shared)
  if (command %in% c("inspect", "report", "stages")) {
    plain$shared$columns <- with_keys(plain$shared$columns, setdiff(by, c("population", "sex", "year")))
    result <- run_command(command, plain$frame, own, plain$shared)
  } else {
    result <- run_keyed(command, plain$frame, by, own, plain$shared)
  }
  if (inherits(data, "tbl_df") && !is.null(result)) {
    class(result) <- c("tbl_df", "tbl", "data.frame")
  }
  result
}

run_command <- function(command, data, own, shared) {
  folder <- tempfile("lifegrpc")
  dir.create(file.path(folder, "in"), recursive = TRUE)
  on.exit(unlink(folder, recursive = TRUE))

  # Elsewhere the names of survival are ages.
  if (command == "curves") {
    own$survival <- unname(own$survival)
  }
  arguments <- c(own[names(own) != "data"], shared[names(shared) != "token"])
  if (!command %in% c("bounds", "datasets")) {
    arguments$all_notices <- TRUE
  }
  arguments$recipe <- recipe_path(arguments[["recipe"]], folder)
  arguments <- with_basis_files(arguments, folder)
  rows <- file.path(folder, "rows.bin")
  if (command != "report") {
    arguments <- c(arguments, format = "columns", output = rows)
  }
  paths <- input_paths(data, file.path(folder, "in"))
  call <- c(command, as_flags(arguments), if (length(paths) > 0) c("--", paths))
  done <- execute(call, shared$token, file.path(folder, "said.txt"))

  # Where a data frame was put is of no interest to its owner.
  without_folder <- function(text) gsub(paste0(file.path(folder, "in"), "/"), "", text, fixed = TRUE)
  said <- unmarked(without_folder(done$said))
  has_rows <- if (command == "report") !any(startsWith(said, "Nothing was found")) else file.exists(rows)
  if (!has_rows || !done$status %in% 0:1 || length(failures_in(said)) > 0) {
    fail_with(said, done$status)
  }
  notices <- parse_notices(said)
  warn_of(notices)
  if (command == "report") {
    return(NULL)
  }
  frame <- read_results(command, rows, said, without_folder)
  attr(frame, "notices") <- notices
  frame
}

read_results <- function(command, path, said, tidy_source) {
  frame <- read_frame(path, tidy_source)
  if (nrow(frame) == 0 && command != "datasets") {
    fail_with(said, 1)
  }
  frame
}

# Paths stay as they are. A data frame is written to a file with its name in the list.
input_paths <- function(data, folder) {
  inputs <- if (is.data.frame(data) || is.matrix(data)) list(data = data) else as.list(data)
  names <- if (is.null(names(inputs))) character(length(inputs)) else names(inputs)
  names[!nzchar(names)] <- paste0("data", which(!nzchar(names)))
  names <- make.unique(gsub("[/\\\\]", "_", names), sep = "_")
  paths <- Map(inputs, names, f = function(input, name) {
    if (is.character(input) && !is.matrix(input)) {
      return(path.expand(input))
    }
    if (!is.data.frame(input) && !is.matrix(input)) {
      fail("Give paths or data frames to read.", "UNUSABLE_INPUT")
    }
    path <- file.path(folder, paste0(name, ".csv"))
    write_frame(as.data.frame(input), path)
    path
  })
  unlist(paths, use.names = FALSE)
}

execute <- function(call, token, log) {
  program <- lifegrpc_command()
  if (!nzchar(program)) {
    fail(paste(
      "This package was installed without the lifegrpc command, and there is none on the PATH. Install the binary",
      "package, which holds it, or put the command on the PATH, or set options(lifegrpc.command = ...)."
    ), "COMMAND_NOT_FOUND")
  }

  # Other users of a machine can see a process's arguments, but not its environment.
  if (!is.null(token)) {
    before <- Sys.getenv("LIFEGRPC_TOKEN", NA)
    on.exit(if (is.na(before)) Sys.unsetenv("LIFEGRPC_TOKEN") else Sys.setenv(LIFEGRPC_TOKEN = before))
    Sys.setenv(LIFEGRPC_TOKEN = token)
  }

  # The command takes UTF-8 in any locale, so R must not translate the bytes.
  call <- shQuote(as_utf8(call))
  if (.Platform$OS.type == "unix") {
    # The shell would get all the arguments as one, for which the system has far less room than for many.
    script <- file.path(dirname(log), "call.sh")
    writeLines(paste(c("exec", shQuote(program), call), collapse = " "), script, useBytes = TRUE)
    program <- "sh"
    call <- shQuote(script)
  }
  status <- suppressWarnings(system2(program, call, stdout = FALSE, stderr = log))
  list(status = status, said = readLines(log, encoding = "UTF-8", warn = FALSE))
}
