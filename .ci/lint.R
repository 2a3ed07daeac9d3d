# lintr finds a package's own functions only in an installed copy.
library_folder <- tempfile()
dir.create(library_folder)
install.packages(
  "clients/r",
  lib = library_folder, repos = NULL, type = "source", quiet = TRUE, INSTALL_opts = "--no-configure"
)
.libPaths(c(library_folder, .libPaths()))

# data.table's columns look like undefined variables.
linters <- lintr::linters_with_defaults(lintr::line_length_linter(120), object_usage_linter = NULL)
lints <- c(lintr::lint_package("clients/r"), lintr::lint_dir("bench", linters = linters))
for (lint in lints) {
  print(lint)
}
quit(status = as.integer(length(lints) > 0))
