# The methods of the results that are mainly one table.

print.lockstep_analysis <- function(x, ...) {
  print_table(x, sprintf("Weights under the %s analysis", x$analysis), x$weights, right = FALSE, ...)
}

summary.lockstep_analysis <- function(object, ...) object$weights

print.lockstep_comparison <- function(x, digits = 5, ...) {
  if (!is.null(x$over_trees)) {
    models <- x$over_trees
    models$model <- plain_name(models$model)
    return(print_table(x, sprintf("Models over a sample of trees (seed %.0f)", x$seed), models, digits = digits))
  }
  columns <- c("model", "log_evidence", "standard_error", "log_bayes_factor", "probability", "verdict")
  models <- x$models
  models$model <- plain_name(models$model)
  headline <- c(verdicts(x$json, models), sprintf("Models, best first (seed %.0f)", x$seed))
  print_table(x, paste(headline, collapse = "\n"), models, columns, digits = digits, ...)
}

verdicts <- function(json, models) {
  trait <- json[["trait"]]
  checks <- json[["fit"]][c("tips", "gamma", "imbalance")]
  c(
    if (!is.null(trait)) trait$verdict,
    if (models$verdict[1] == "best") sprintf("The best model is %s.", models$model[1]),
    if (!is.null(checks)) {
      paste0(
        "The real tree against those that it simulates: ",
        toString(paste(names(checks), vapply(checks, `[[`, "", "verdict"))), "."
      )
    }
  )
}

summary.lockstep_comparison <- function(object, ...) {
  if (is.null(object$over_trees)) object$models else object$over_trees
}

plot.lockstep_comparison <- function(x, ...) {
  if (is.null(x$over_trees)) {
    plot_evidence(x$models, plain_name(x$models$model), ...)
  } else {
    graphics::boxplot(log_bayes_factor ~ model, x$comparisons, xlab = NULL, ylab = "log Bayes factor", ...)
  }
  invisible(x)
}

print.lockstep_experiment <- function(x, digits = 5, ...) {
  columns <- c("model", "inputs", "method", "particles", "runs", "failed", "log_evidence", "standard_error")
  print_table(x, x$title, x$cells, columns, digits = digits, ...)
}

summary.lockstep_experiment <- function(object, ...) object$cells

plot.lockstep_experiment <- function(x, ...) {
  settings <- c("inputs", "method", "guide", "analysis", "particles", "precision", "resampler", "ess_threshold")
  varying <- Filter(function(column) length(unique(column)) > 1, x$cells[intersect(settings, names(x$cells))])
  plot_evidence(x$cells, do.call(paste, c(list(x$cells$model), unname(varying), sep = ", ")), ...)
  invisible(x)
}

plot_evidence <- function(table, labels, xlab = "log evidence, with two standard errors", ...) {
  rows <- rev(which(is.finite(table[["log_evidence"]])))
  if (length(rows) == 0) fail("there is no evidence to plot")
  evidence <- table$log_evidence[rows]
  low <- evidence - 2 * table$standard_error[rows]
  high <- evidence + 2 * table$standard_error[rows]
  graphics::dotchart(evidence, labels[rows], xlim = range(evidence, low, high, finite = TRUE), xlab = xlab, ...)
  graphics::segments(low, seq_along(rows), high, seq_along(rows))
}
