\name{life_table}
\alias{life_table}
\alias{model}
\alias{compare}
\title{Build, Model and Compare Life Tables}
\description{
\code{life_table} gives complete tables from counts, rates, probabilities, survivors or lifespans. \code{model} makes a
single-year human table from whatever is known. \code{compare} splits the gap between two tables by age, and with
\code{causes} by cause.
}
\usage{
life_table(data = NULL, ..., at_ages = NULL, until = NULL, abridge = FALSE,
  abridge_at = NULL, confidence = NULL)

model(data = NULL, ..., dying = NULL, survival = NULL, expectancy = NULL,
  year = NULL, at_ages = NULL, until = NULL)

compare(data = NULL, ..., first = NULL, second = NULL, from_age = NULL)
}
\arguments{
  \item{data}{A data frame, paths, or a list of those.}
  \item{...}{The \link[=lifegrpc]{shared arguments}.}
  \item{at_ages}{Only the rows at these ages.}
  \item{until}{Adds \code{temporary_ex}, the years lived up to this age.}
  \item{abridge, abridge_at}{Regroup into ages 0, 1, 5, 10 and so on, or into intervals that start at these ages.}
  \item{confidence}{The level of the limits, where there are counts; by default 0.95.}
  \item{dying}{Instead of \code{data}, probabilities of dying, named by their ages as \code{"15-60"}.}
  \item{survival, expectancy}{The share of newborns alive, and remaining life expectancy, named by age.}
  \item{year}{The calendar year of those numbers. \code{sex} is their sex.}
  \item{first, second}{The two tables, as in \code{list(sex = "male", year = 1950)}. With neither, give exactly two.}
  \item{from_age}{The age whose gap is split.}
}
\value{
A data frame with a row for each table and age. \code{model} adds an empirical 95\% interval for \code{ex}. In
\code{compare}, each \code{contribution} is a part of the \code{gap}.
}
\examples{
if (nzchar(lifegrpc_command())) {
  counts <- data.frame(
    sex = rep(c("male", "female"), each = 3), age = c("65", "75", "85+"),
    deaths = c(300, 600, 700, 200, 450, 900), exposure = c(15, 10, 4, 16, 12, 6) * 1000
  )
  print(life_table(counts, at_ages = 65))
  print(compare(counts))
  print(model(dying = c("0-5" = 0.05, "15-60" = 0.2), sex = "female", at_ages = 0))
}
}
