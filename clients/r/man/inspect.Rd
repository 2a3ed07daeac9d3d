\name{inspect}
\alias{inspect}
\alias{report}
\alias{datasets}
\title{Look at the Input}
\description{
\code{inspect} shows what the input holds, and what was made of each column and why. \code{report} writes one HTML file
of charts. \code{datasets} lists the data that a server holds.
}
\usage{
inspect(data = NULL, ...)

report(data = NULL, ..., output, to_age = NULL, first = NULL, second = NULL,
  dying = NULL, survival = NULL, expectancy = NULL, year = NULL)

datasets(server, token = NULL)
}
\arguments{
  \item{data}{A data frame, paths, or a list of those.}
  \item{...}{The \link[=lifegrpc]{shared arguments}.}
  \item{output}{The file to write.}
  \item{to_age}{Ages at which life expectancy is taken as known.}
  \item{first, second}{Two tables whose gap is drawn, as in \code{\link{compare}}.}
  \item{dying, survival, expectancy, year}{Instead of \code{data}, indicators, as in \code{\link{model}}.}
  \item{server, token}{A server's URL, and a bearer token for it.}
}
\value{
A data frame; from \code{report}, the file's path, invisibly.
}
\examples{
if (nzchar(lifegrpc_command())) {
  birds <- data.frame(age = 0:4, lx = c(1000, 500, 350, 100, 0))
  print(inspect(birds))
  report(birds, output = tempfile(fileext = ".html"))
}
}
