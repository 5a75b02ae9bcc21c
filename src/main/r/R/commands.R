# A function for each command.

run <- function(model, ..., inputs = list(), seed = NULL, draws = TRUE, out = NULL,
                progress = getOption("lockstep.progress", TRUE)) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  table <- if (draws) file.path(scratch, "all.draws.json")
  report <- if (!is.null(out)) file.path(output_folder(out), "report.html")
  arguments <- c(
    dots_and_inputs(list(...), inputs, scratch),
    flags(seed = seed_or_draw(seed), samples = table, report = report)
  )
  if (!is.null(out)) dir.create(out, showWarnings = FALSE, recursive = TRUE)
  json <- command(scratch, "run", model_file(scratch, model), arguments, progress)
  new_result(
    json, "lockstep_fit",
    posterior = posterior_table(json$posterior), draws = if (draws) read_draws(table), report = report,
    summary_tree = if (!is.null(json$treePosterior)) read_newick(json$treePosterior$newick)
  )
}

analyze <- function(model, ..., inputs = list(), terms = FALSE) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  arguments <- c(dots_and_inputs(list(...), inputs, scratch), flags(terms = terms))
  json <- command(scratch, "analyze", model_file(scratch, model), arguments, FALSE)
  new_result(json, "lockstep_analysis", weights = as_table(c(json$weights, json$importedWeights)))
}

compare <- function(tree, models = NULL, ..., rho = NULL, simulate = FALSE, name = NULL, inputs = list(),
                    out = NULL, progress = getOption("lockstep.progress", TRUE)) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  out <- output_folder(out)
  listed <- if (!is.null(models)) paste(model_files(scratch, models), collapse = ",")
  arguments <- c(
    dots_and_inputs(list(...), inputs, scratch),
    flags(models = listed, rho = sampling(scratch, rho), simulate = simulate, out = out)
  )
  json <- command(scratch, "compare", tree_file(scratch, tree, name), arguments, progress)
  new_result(
    json, "lockstep_comparison",
    models = as_table(json$models), posteriors = posteriors_by(json$models, "model"),
    over_trees = if (!is.null(json$overTrees)) as_table(json$overTrees$models),
    comparisons = if (!is.null(json$overTrees)) models_by_tree(json$comparisons),
    report = file.path(out, "report.html")
  )
}

rates <- function(tree, model, ..., rho = NULL, name = NULL, inputs = list(), out = NULL,
                  progress = getOption("lockstep.progress", TRUE)) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  arguments <- c(
    dots_and_inputs(list(...), inputs, scratch),
    flags(model = model_file(scratch, model), rho = sampling(scratch, rho), out = output_folder(out))
  )
  json <- command(scratch, "rates", tree_file(scratch, tree, name), arguments, progress)
  is_whole <- inherits(tree, "phylo") && is.null(c(list(...)[["clade"]], list(...)[["drop_tips"]])) &&
    length(tree$tip.label) == length(json$tips)
  new_rates(json, if (is_whole) rescaled(tree, list(...)[["root_age"]]) else read_newick(json$newick))
}

# A method of stats::simulate, so that attaching the package masks nothing.
simulate.character <- function(object, nsim = 1, seed = NULL, ..., age, trees = nsim, rho = NULL, inputs = list(),
                               progress = getOption("lockstep.progress", TRUE)) {
  if (missing(age)) fail("give the root's age by name, as in simulate(\"crbd\", age = 10)")
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  arguments <- c(
    dots_and_inputs(list(...), inputs, scratch),
    flags(age = age, trees = trees, rho = rho, seed = seed_or_draw(seed))
  )
  json <- command(scratch, "simulate", model_file(scratch, object), arguments, progress)
  structure(
    lapply(json$trees, read_newick),
    class = "multiPhylo", seed = json$seed, parameters = as_table(json$parameters, identity),
    states = if (!is.null(json$states)) lapply(json$states, unlist)
  )
}

experiment <- function(config, ..., out = NULL, progress = getOption("lockstep.progress", TRUE)) {
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  if (is_text(config)) {
    file <- user_path(config)
    if (is.null(out)) out <- file.path("results", sub("(.)\\.[^.]*$", "\\1", basename(config)))
  } else if (is.list(config)) {
    file <- stage(scratch, "inline-experiment.json", as_json(config_fields(scratch, config)))
  } else {
    fail("a config is a path or a named list")
  }
  out <- output_folder(out)
  arguments <- c(dots_and_inputs(list(...), NULL, scratch), flags(out = out))
  json <- command(scratch, "experiment", file, arguments, progress)
  new_result(
    json, "lockstep_experiment",
    cells = as_table(json$cells), posteriors = posteriors_by(json$cells, "cell"),
    report = file.path(out, "report.html")
  )
}

save_figure <- function(x, name, file, width = NULL, title = TRUE, dpi = NULL) {
  if (is.null(x[["report"]])) fail("this result has no figures; give run() a folder as `out`")
  drawn <- list.files(dirname(x$report), "\\.svg$", full.names = TRUE)
  names(drawn) <- sub("^(report-)?(.*)\\.svg$", "\\2", basename(drawn))
  if (!isTRUE(name %in% names(drawn))) fail(paste("`name` is one of", toString(names(drawn))))
  scratch <- new_scratch()
  on.exit(unlink(scratch, recursive = TRUE))
  arguments <- flags(out = path.expand(file), width = width, no_title = !title, dpi = dpi)
  command(scratch, "figure", drawn[[name]], arguments, FALSE)
  invisible(file)
}

# So that set.seed() makes a call repeat.
seed_or_draw <- function(seed) {
  if (is.null(seed)) sample.int(.Machine$integer.max, 1) else seed
}

config_fields <- function(scratch, config) {
  # Several files or trees give an input several choices. Anything else is one value.
  files <- function(input, value) {
    are_trees <- is.list(value) && all(vapply(value, is_tree, NA))
    choices <- if (is.character(value) || are_trees) seq_along(value)
    if (is.null(choices)) {
      data_file(scratch, input, value)
    } else {
      lapply(choices, function(i) data_file(scratch, input, value[[i]]))
    }
  }
  config <- camel_case(config)
  if (!is.null(config[["models"]])) config$models <- model_files(scratch, config$models)
  if (!is.null(config[["data"]])) config$data <- Map(files, names(config$data), config$data)
  config
}
