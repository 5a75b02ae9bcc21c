# Builds one command's arguments, and the scratch files that they name.

from_file <- function(path) {
  if (!is_text(path)) fail("from_file() takes one path")
  structure(path, class = "lockstep_file")
}

is_text <- function(x) is.character(x) && length(x) == 1 && !is.na(x)

new_scratch <- function() {
  scratch <- tempfile("lockstep-")
  dir.create(file.path(scratch, "files"), recursive = TRUE)
  scratch
}

# Java reads a staged file as if it were in the working folder.
stage <- function(scratch, name, text) {
  if (!is_text(name) || basename(name) != name) fail("a name must be one string, with no folder")
  while (file.exists(file.path(scratch, "files", name))) {
    name <- sub("(\\.[^.]*)?$", "_\\1", name)
  }
  write_utf8(text, file.path(scratch, "files", name))
  name
}

command <- function(scratch, name, subject, arguments, progress) {
  execute(scratch, c(name, "--json", unname(arguments), "--", subject), progress)
}

flags <- function(...) {
  given <- Filter(function(value) !is.null(value) && !isFALSE(value), list(...))
  unlist(Map(flag, names(given), given))
}

flag <- function(name, value) {
  if (!is_scalar(value) || is.na(value)) fail(sprintf("`%s` takes one value", name))
  is_whole <- is.numeric(value) && is.finite(value) && value == round(value)
  text <- if (is_whole) sprintf("%.0f", value) else if (is.numeric(value)) exact(value) else as.character(value)
  paste0("--", chartr("_", "-", name), if (!isTRUE(value)) paste0("=", as_utf8(text)))
}

dots_and_inputs <- function(dots, inputs, scratch) {
  if (sum(nzchar(c(names(dots), names(inputs)))) < length(dots) + length(inputs)) {
    fail(paste(
      "every input and flag needs a name. R takes a short name such as `m` for `model`,",
      "so give such an input as `inputs = list(m = 1)`"
    ))
  }
  input <- function(name, value) {
    given <- keyword(name, value, scratch)
    paste0(if (given$isFile) "--data=" else "--param=", given$keyword, "=", given$value)
  }
  c(Map(keyword, names(dots), dots, list(scratch)), Map(input, names(inputs), as.list(inputs)))
}

# Java knows whether it is a flag or an input.
keyword <- function(name, value, scratch) {
  is_data <- inherits(value, "lockstep_file") || (name == "tree" && is_text(value))
  is_file <- is_data || !is_scalar(value) || is.na(value)
  text <- if (is_file) {
    data_file(scratch, name, value)
  } else if (is.character(value) || is.factor(value)) {
    # Double quotes keep a string from being read as a number.
    paste0("\"", as_utf8(as.character(value)), "\"")
  } else {
    as_json(value)
  }
  list(keyword = as_utf8(name), value = text, isFile = is_file, isAbsent = is.null(value))
}

data_file <- function(scratch, input, value) {
  stem <- paste0("inline-", gsub("[^A-Za-z0-9]", "_", input, useBytes = TRUE))
  if (is_tree(value) || (is_text(value) && is_scalar(value))) {
    tree_file(scratch, value, paste0(stem, ".nwk"))
  } else {
    stage(scratch, paste0(stem, ".json"), as_json(value))
  }
}

tree_file <- function(scratch, tree, name = NULL) {
  if (is.null(name)) name <- "inline-tree.nwk"
  if (is_tree(tree)) {
    stage(scratch, name, write_newick(tree))
  } else if (!is_text(tree)) {
    fail(sprintf("a tree is a phylo object, a path or Newick text, not a %s", class(tree)[1]))
  } else if (grepl("^\\s*[[(#]", tree) && !is_file(tree)) {
    stage(scratch, name, tree)
  } else {
    user_path(tree)
  }
}

# A table of sampling by clade goes in a file.
sampling <- function(scratch, rho) {
  if (is.data.frame(rho)) data_file(scratch, "rho", rho) else if (is_text(rho)) user_path(rho) else rho
}

model_file <- function(scratch, model, name = "") {
  if (!is.character(model) || length(model) == 0 || anyNA(model)) {
    fail(paste(
      "a model is a bundled name, a file or a program's text. R takes a short name such as `m`",
      "for `model`, so give such an input as `inputs = list(m = 1)`"
    ))
  }
  model <- paste(as_utf8(unclass(model)), collapse = "\n")
  if (grepl("^([\\w./\\\\:~-]+|.*\\.ppl)$", model, perl = TRUE) || is_file(model)) {
    user_path(model)
  } else {
    stage(scratch, paste0(if (nzchar(name)) name else "inline-model", ".ppl"), model)
  }
}

model_files <- function(scratch, models) {
  names <- if (is.null(names(models))) character(length(models)) else names(models)
  one <- function(model, name) {
    if (is.list(model)) {
      c(list(model = model_file(scratch, model[["model"]], name)), camel_case(model[names(model) != "model"]))
    } else {
      model_file(scratch, model, name)
    }
  }
  unname(Map(one, models, names))
}

# Text that is too long for a path, or that the locale lacks, draws a warning.
is_file <- function(text) suppressWarnings(file.exists(text))

user_path <- function(path) {
  as_utf8(if (startsWith(path, "~")) path.expand(path) else unclass(path))
}

# The user's folder, or else one that lasts as long as the R session.
output_folder <- function(out) {
  if (is.null(out)) tempfile("lockstep-") else path.expand(out)
}

camel_case <- function(fields) {
  stats::setNames(fields, gsub("_(.)", "\\U\\1", names(fields), perl = TRUE))
}
