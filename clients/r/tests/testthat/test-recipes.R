test_that("a list is a recipe, also for a frame with groups", {
  frame <- data.frame(plot = c(7, 7, 9, 9), class = c("0", "1-x"), risk = c(250, 250, 500, 500))
  columns <- list(list(header = "class", role = "age", values = c("1-x" = "1+")),
                  list(header = "risk", role = "mx/1000", decimal_comma = FALSE))
  recipe <- list(version = 1, blocks = list(list(year = 2020, missing = -99, columns = columns)))

  found <- life_table(frame, by = "plot", recipe = recipe, at_ages = 0)

  # Under a constant hazard, life expectancy is its inverse.
  expect_equal(found$ex, c(4, 2))
  expect_equal(found$year, c(2020, 2020))
})

test_that("inspect saves a recipe whose path can be given back", {
  frame <- data.frame(age = c("0", "1+"), mx = 0.25)
  path <- tempfile(fileext = ".json")
  inspect(frame, save = path)

  expect_equal(life_table(frame, recipe = path, at_ages = 0)$ex, 4)
})
