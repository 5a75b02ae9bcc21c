\name{save_figure}
\alias{save_figure}
\alias{node_data}
\title{Figures for a journal}
\description{
  \code{save_figure} writes one of the report's figures as SVG, PDF or PNG. \code{node_data} gives the rates of
  the branches by node, to draw them yourself, as in \code{ggtree(x$tree) \%<+\% node_data(x)}.
}
\usage{
save_figure(x, name, file, width = NULL, title = TRUE, dpi = NULL)

node_data(x)
}
\arguments{
  \item{x}{A result that has a report. For \code{node_data}, one of \code{\link{rates}}.}
  \item{name}{The figure, such as \code{"speciation-tree"}. A wrong name lists the right ones.}
  \item{file}{Where to write it. The ending chooses the format.}
  \item{width}{The printed width, in millimetres or as text such as \code{"3.5in"}.}
  \item{title}{Whether to keep the title.}
  \item{dpi}{Pixels per inch of a PNG; 300 by default.}
}
\value{\code{save_figure} returns the file's name, and \code{node_data} a data frame whose first column is \code{node}.}
