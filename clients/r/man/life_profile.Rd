\name{life_profile}
\alias{life_profile}
\alias{curves}
\title{Summarise Life Tables}
\description{
\code{life_profile} gives each table's median, critical ages and lifespan variation. \code{curves} gives age, hazard and
life expectancy as functions of the share that survives.
}
\usage{
life_profile(data = NULL, ..., interpolation = NULL, hazard = NULL,
  critical_ages = NULL, variation_age = NULL)

curves(data = NULL, ..., survival = NULL, interpolation = NULL, hazard = NULL)
}
\arguments{
  \item{data}{A data frame, paths, or a list of those.}
  \item{...}{The \link[=lifegrpc]{shared arguments}.}
  \item{interpolation}{How to read between rows: \code{"linear"} or \code{"spline"}.}
  \item{hazard}{What stands for the hazard: \code{"mx"} or \code{"qx"}.}
  \item{critical_ages}{How to place them: \code{"five-year"} or \code{"single-year"}.}
  \item{variation_age}{Measure variation among those alive at this age.}
  \item{survival}{The shares; by default 0.9, 0.75, 0.5, 0.25 and 0.1.}
}
\value{
A data frame with a row for each table, or for each table and share.
}
\examples{
if (nzchar(lifegrpc_command())) {
  birds <- data.frame(age = 0:4, lx = c(1000, 500, 350, 100, 0))
  print(life_profile(birds))
  print(curves(birds, survival = c(0.75, 0.5)))
}
}
