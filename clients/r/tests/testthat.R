library(testthat)
library(lifegrpc)

if (nzchar(lifegrpc_command())) {
  test_check("lifegrpc")
}
