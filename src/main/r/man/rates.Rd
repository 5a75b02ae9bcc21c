\name{rates}
\alias{rates}
\alias{plot.lockstep_rates}
\title{Rates on the Branches of a Tree}
\description{
Estimates speciation and extinction on each branch, at each tip and through time. \code{plot} paints the tree.
}
\usage{
rates(tree, model, ..., rho = NULL, name = NULL, inputs = list(), out = NULL,
      progress = getOption("lockstep.progress", TRUE))
\method{plot}{lockstep_rates}(x, rate = "speciation", palette = report_palette(), ...)
}
\arguments{
  \item{tree, rho, name, inputs, progress}{As for \code{\link{compare}}.}
  \item{model}{One of the nine diversification models, such as \code{"clads2"}.}
  \item{...}{Flags such as \code{seed}, and parameters to fix. \code{plot} passes them on to \code{ape::plot.phylo}.}
  \item{out}{A folder for the report, figures and tables; by default a temporary one.}
  \item{x}{What \code{rates} returns.}
  \item{rate}{The column of \code{branches} to paint by.}
  \item{palette}{Colours, from the lowest value to the highest.}
}
\value{
A list as for \code{\link{run}}, with
  \item{tree}{The \code{phylo} object, rescaled if \code{root_age} was given, with \code{branches} as its element
    \code{rates}. \code{ape::as.phylo} returns it. Functions that reorder or drop edges leave that element as it is.}
  \item{branches}{A row for each row of \code{tree$edge}, whose numbers are in \code{parent} and \code{node}.}
  \item{tips}{A row for each of \code{tree$tip.label}. \code{summary} returns it.}
  \item{through_time, posterior}{Data frames of the rates through time, and of the parameters.}
  \item{figures, report}{The paths of SVG figures and of an HTML page.}
}
\examples{
\donttest{
tree <- simulate("crb", age = 10, lambda = 0.3, seed = 1)[[1]]
plot(rates(tree, "tdb", seed = 1))
}
}
