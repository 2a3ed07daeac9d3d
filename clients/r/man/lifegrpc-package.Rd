\name{lifegrpc-package}
\alias{lifegrpc-package}
\alias{lifegrpc}
\alias{lifegrpc_command}
\title{Life Expectancy with Guaranteed Bounds}
\description{
Each function runs the \command{lifegrpc} command of its name, with the same options and columns.
\code{\link{life_table}} and \code{\link{life_profile}} are the commands \command{table} and \command{profile}.
}
\usage{
lifegrpc_command()
}
\value{
\code{lifegrpc_command} gives the command's path: the option \code{lifegrpc.command}, or else the one on the
\env{PATH}, or \code{""} if there is none.
}
\section{Data}{
\code{data} is a data frame, paths of files, folders, zips or gzips, or a list of those. A data frame without a column
for its population is called by its name in the list.
}
\section{Shared arguments}{
\describe{
  \item{\code{population}, \code{sex}, \code{years}, \code{kind}, \code{grid}, \code{where}}{Which tables to read, as in
    \code{years = 1816:2015} or \code{where = c(area = "North")}.}
  \item{\code{columns}, \code{sheet}, \code{encoding}}{How to read, as in \code{columns = c(qx = "risk/1000")}.}
  \item{\code{from_counts}, \code{sum}, \code{window}, \code{causes}, \code{without}, \code{population_date}}{How to put
    deaths and populations together, as in \code{sum = "year", window = 3}.}
  \item{\code{build_from}, \code{infant_rule}, \code{a0}, \code{closing}, \code{species}, \code{assume_sex},
    \code{radix}, \code{max_age}}{How to complete a table, as in \code{closing = "model"}.}
  \item{\code{server}, \code{token}, \code{dataset}}{A server's URL, a bearer token for it, and datasets that it holds.}
}
}
\section{Warnings and errors}{
A doubtful input gives a warning of class \code{lifegrpc_warning}, and a table that could not be used one of class
\code{lifegrpc_rejected} too. A call that fails or has no results stops with a \code{lifegrpc_error}. Each has a stable
\code{reason}. \code{attr(result, "notices")} lists all that was said, mere notes included. An absent number is
\code{NA}, and the column \code{notes} says why.
}
\examples{
lifegrpc_command()
}
