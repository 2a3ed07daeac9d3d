\name{estimate}
\alias{estimate}
\alias{bounds}
\alias{fit}
\title{Bound and Estimate Life Expectancy}
\description{
\code{estimate} bounds life expectancy for each table and pair of ages, and \code{bounds} does so from a few numbers.
\code{fit} finds the weights that estimate best across many tables.
}
\usage{
estimate(data = NULL, ..., from_age = NULL, to_age = NULL, via = NULL, rule = NULL)

bounds(..., survival = NULL, expectancy = NULL, median = NULL,
  upper_quartile = NULL, from_age = NULL, max_age = NULL, concave = NULL,
  convex = NULL, rule = NULL, survival_rounding = NULL,
  expectancy_rounding = NULL)

fit(data = NULL, ..., from_age = NULL, to_age = NULL, via = NULL, nodes = NULL,
  pool = FALSE, save = NULL)
}
\arguments{
  \item{data}{A data frame, paths, or a list of those.}
  \item{...}{The \link[=lifegrpc]{shared arguments}; for \code{bounds}, only \code{server} and \code{token}.}
  \item{from_age}{Ages whose life expectancy is wanted; by default 0.}
  \item{to_age}{Ages at which it is taken as known; by default 20, 40, 60 and 80.}
  \item{via}{Other ages at which survival is taken as known.}
  \item{rule}{How to estimate, such as \code{"trapezoid"}, \code{"calibrated"}, or a file saved by \code{fit}.}
  \item{survival, expectancy}{The share of newborns alive, and remaining life expectancy, named by age.}
  \item{median, upper_quartile}{Life expectancy, named by the age that a half or a quarter survive to.}
  \item{max_age}{The age that nobody lives past.}
  \item{concave, convex}{Two ages between which survival falls ever faster, or ever more slowly; or a list of such.}
  \item{survival_rounding, expectancy_rounding}{How far each number may be off, for the safe bounds.}
  \item{nodes}{Choose the best so many ages too, counting both ends.}
  \item{pool}{Whether to fit all populations and sexes together.}
  \item{save}{Where to save the weights, for \code{rule}.}
}
\value{
A data frame. \code{lower} and \code{upper} take the numbers as exact; \code{safe_lower} and \code{safe_upper} also allow
for rounding and for whatever a table leaves unsaid. Each rule has a column. \code{fit} gives the weight \code{xi} and
its errors.
}
\examples{
if (nzchar(lifegrpc_command())) {
  birds <- data.frame(age = 0:4, lx = c(1000, 500, 350, 100, 0))
  print(estimate(birds, to_age = 2))
  print(bounds(survival = c("2" = 0.35), expectancy = c("2" = 6)))
  print(fit(birds, to_age = 2))
}
}
