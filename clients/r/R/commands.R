# A function for each command. Its own arguments follow the dots, so that R never matches them by a part of their name.

estimate <- function(data = NULL, ..., from_age = NULL, to_age = NULL, via = NULL, rule = NULL) {
  run("estimate", data, as.list(environment()), list(...))
}

bounds <- function(..., survival = NULL, expectancy = NULL, median = NULL, upper_quartile = NULL, from_age = NULL,
                   max_age = NULL, concave = NULL, convex = NULL, rule = NULL, survival_rounding = NULL,
                   expectancy_rounding = NULL) {
  run("bounds", NULL, as.list(environment()), list(...))
}

fit <- function(data = NULL, ..., from_age = NULL, to_age = NULL, via = NULL, nodes = NULL, pool = FALSE, save = NULL) {
  run("fit", data, as.list(environment()), list(...))
}

life_profile <- function(data = NULL, ..., interpolation = NULL, hazard = NULL, critical_ages = NULL,
                         variation_age = NULL) {
  run("profile", data, as.list(environment()), list(...))
}

curves <- function(data = NULL, ..., survival = NULL, interpolation = NULL, hazard = NULL) {
  own <- list(survival = unname(survival), interpolation = interpolation, hazard = hazard)
  run("curves", data, own, list(...))
}

census <- function(data = NULL, ..., births = NULL, infant_deaths = NULL, counts = NULL, later_counts = NULL,
                   total = NULL, omega = NULL, later_weight = NULL, years_apart = NULL) {
  run("census", data, as.list(environment()), list(...))
}

life_table <- function(data = NULL, ..., at_ages = NULL, until = NULL, abridge = FALSE, abridge_at = NULL,
                       confidence = NULL) {
  run("table", data, as.list(environment()), list(...))
}

model <- function(data = NULL, ..., dying = NULL, survival = NULL, expectancy = NULL, year = NULL, at_ages = NULL,
                  until = NULL) {
  run("model", data, as.list(environment()), list(...))
}

compare <- function(data = NULL, ..., first = NULL, second = NULL, from_age = NULL) {
  run("compare", data, as.list(environment()), list(...))
}

stages <- function(data = NULL, ..., matrix = NULL) {
  run("stages", data, as.list(environment()), list(...))
}

inspect <- function(data = NULL, ...) {
  run("inspect", data, list(), list(...))
}

report <- function(data = NULL, ..., output, to_age = NULL, first = NULL, second = NULL, dying = NULL,
                   survival = NULL, expectancy = NULL, year = NULL) {
  force(output)
  run("report", data, as.list(environment()), list(...))
  invisible(output)
}

datasets <- function(server, token = NULL) {
  run("datasets", NULL, list(), list(server = server, token = token))
}
