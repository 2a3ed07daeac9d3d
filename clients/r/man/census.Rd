\name{census}
\alias{census}
\alias{stages}
\title{Life Expectancy without a Life Table}
\description{
\code{census} estimates life expectancy at birth from population counts. It assumes a stationary population, and can
otherwise be decades wrong. \code{stages} gives the mean and variance of remaining life from a survival matrix.
}
\usage{
census(data = NULL, ..., births = NULL, infant_deaths = NULL, counts = NULL,
  later_counts = NULL, total = NULL, omega = NULL, later_weight = NULL,
  years_apart = NULL)

stages(data = NULL, ..., matrix = NULL)
}
\arguments{
  \item{data}{A data frame, paths, or a list of those.}
  \item{...}{The \link[=lifegrpc]{shared arguments} that select, read and connect.}
  \item{births, infant_deaths}{Live births, and deaths under age one, in the year.}
  \item{counts, later_counts}{Instead of \code{data}, people aged 0, 1, 2 and so on; and a second count.}
  \item{total}{For the short form: everyone aged one and over.}
  \item{omega}{The first age at which nobody is alive.}
  \item{later_weight}{The second count's share in the mean of the two.}
  \item{years_apart}{The time between the two counts.}
  \item{matrix}{Instead of \code{data}, the matrix. A column is the stage moved from.}
}
\value{
A data frame. Read \code{stationarity} before \code{rao_carey}.
}
\examples{
if (nzchar(lifegrpc_command())) {
  print(stages(matrix = rbind(c(0.2, 0), c(0.3, 0.8))))
  print(suppressWarnings(
    census(counts = c(10, 12, 14, 12, 6, 0), births = 12, infant_deaths = 1)
  ))
}
}
