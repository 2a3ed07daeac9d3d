\name{districts}
\alias{districts}
\docType{data}
\title{Deaths and Exposures in Three Made-Up Districts}
\description{
Counts to try the package on. They come from a Siler hazard and describe no real place.
}
\format{
A data frame of 120 rows: \code{district}, \code{sex}, \code{age} (the start of the age group; the last is open),
\code{deaths} and \code{exposure} (person-years).
}
\examples{
head(districts)
}
