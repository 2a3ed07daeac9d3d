# Survivors of 100, n and 0 at ages 0, 1 and 2 live 0.5 + n / 100 years.
groups_of <- function(keys, name = "area") {
  frame <- data.frame(age = rep(0:2, length(keys)), lx = c(rbind(100, 10 * seq_along(keys), 0)))
  frame[[name]] <- rep(keys, each = 3)
  frame
}

expect_keys <- function(keys, name = "area") {
  found <- life_table(groups_of(keys, name), by = name, at_ages = 0)
  testthat::expect_identical(found[[name]], keys)
  testthat::expect_equal(found$ex, 0.5 + seq_along(keys) / 10)
  testthat::expect_false(any(grepl("lifegrpc_row", found$keys)))
}

test_that("keys keep their values and types", {
  expect_keys(c("NA", NA, "", "a; b=c", "x", "X", " x"))
  expect_keys(factor(c("b", "a"), levels = c("c", "b", "a")))
  expect_keys(c(7L, NA, 3L))
  expect_keys(as.Date(c("2020-01-01", "2020-07-01")))
  expect_keys("only")
  expect_keys(c("F", "M"), "sex")
  expect_keys(c(2001, 2002), "year")
  expect_keys(c("NA", NA, "ZA"), "country")
  skip_if_not_installed("bit64")
  expect_keys(bit64::as.integer64(c("9007199254740993", "9007199254740992")))
})

test_that("keys are found without by, and survive sums and comparisons", {
  expect_identical(nrow(merge(districts, estimate(districts, to_age = 60))), nrow(districts))
  expect_identical(life_table(districts, sum = "sex", at_ages = 0)$district, unique(districts$district))
  gap <- compare(districts, sex = "male", first = c(district = "Hills"), second = c(district = "Coast"))
  expect_identical(as.character(unique(gap$second_district)), "Coast")
  expect_error(fit(districts, by = "district", to_age = 60), "pools the groups")
})

test_that("a grouped tibble gives a tibble, and labels keep their meaning", {
  skip_if_not_installed("haven")
  sexes <- haven::labelled(c(1, 2), c(female = 1, male = 2))
  frame <- tibble::as_tibble(groups_of(sexes, "gender"))
  groups <- list2DF(list(gender = sexes, .rows = list(1:3, 4:6)))
  found <- life_table(structure(frame, groups = groups, class = c("grouped_df", class(frame))), at_ages = 0)
  expect_s3_class(found, "tbl_df")
  expect_identical(found$sex, c("female", "male"))
  expect_identical(found$gender, sexes)
})

test_that("a Surv column is lifespans", {
  skip_if_not_installed("survival")
  lives <- data.frame(arm = "a", y = survival::Surv(c(1, 2, 3, 4), c(1, 0, 1, 1)))
  expect_equal(life_table(lives, at_ages = 0)$ex, 1 + 2 * 3 / 4 + 3 / 8)
})

test_that("vectors and intervals are tables", {
  expect_equal(life_table(age = 0:2, lx = c(100, 50, 0), sex = "female")$ex[[1]], 1)
  expect_error(life_table(age = 0:3, mx = 1:2), "differ in length")
  ages <- cut(c(0, 5, 10), c(0, 5, 10, Inf), right = FALSE)
  expect_equal(life_table(age = ages, mx = c(0.1, 0.1, 0.2))$age, c(0, 5, 10))
})

test_that("an empty result says why", {
  expect_error(estimate(groups_of("a"), sex = "female"), "assume_sex", class = "lifegrpc_error")
  expect_error(estimate(districts[0, ]), "no rows", class = "lifegrpc_error")
  expect_error(suppressWarnings(life_table(groups_of("a"), at_ages = 50)), class = "lifegrpc_error")
})

test_that("durations are not taken for years", {
  days <- as.difftime(c(365, 365), units = "days")
  expect_error(life_table(data.frame(age = 0:1, deaths = 1, exposure = days)), "durations", class = "lifegrpc_error")
})

test_that("the results of tapply and table are vectors", {
  ages <- rep(0:2, c(5, 3, 2))
  expect_equal(life_table(age = 0:2, dx = table(ages), at_ages = 0)$ex, mean(ages) + 0.5)
  expect_equal(life_table(age = 0:2, dx = tapply(ages, ages, length), at_ages = 0)$ex, mean(ages) + 0.5)
})

test_that("times in two zones are instants", {
  birth <- as.POSIXct(rep("2020-01-01 00:00:00.5", 3), tz = "Asia/Tokyo")
  exit <- structure(birth + 86400 * c(1, 2, 6), tzone = "America/Lima")
  lives <- data.frame(birth, exit)
  saveRDS(lives, path <- tempfile(fileext = ".rds"))
  expect_equal(life_table(lives, at_ages = 0)$ex, 3 / 365.25)
  expect_equal(life_table(path, at_ages = 0)$ex, 3 / 365.25)
})

test_that("a list may hold thousands of frames", {
  frames <- rep(list(data.frame(age = 0:2, lx = c(100, 50, 0))), 5000)
  expect_equal(life_table(frames, at_ages = 0)$ex, rep(1, 5000))
})

test_that("a token does not leave the machine in clear", {
  expect_error(datasets(server = "http://example.invalid", token = "t"), "insecure_token = TRUE")
})
