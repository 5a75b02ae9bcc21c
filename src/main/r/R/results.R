# The command line's JSON as R's objects. Every number is the command line's; nothing is computed here.

# JSON has no numbers that are not finite, so they come as strings.
not_finite <- c("NaN" = NaN, "Infinity" = Inf, "-Infinity" = -Inf)
text_fields <- c("name", "model", "title", "warnings")

snake_case <- function(names) tolower(gsub("([A-Z])", "_\\1", names))

# A list of single values as a vector, with NA for null.
as_column <- function(cells, is_text = FALSE) {
  cells[lengths(cells) == 0] <- NA
  column <- unlist(cells, use.names = FALSE)
  if (is.character(column) && !is_text) {
    is_word <- vapply(cells, is.character, NA)
    if (all(column[is_word] %in% names(not_finite))) {
      cells[is_word] <- not_finite[column[is_word]]
      column <- unlist(cells, use.names = FALSE)
    }
  }
  column
}

# A column for each field that holds one value.
as_table <- function(records, rename = snake_case) {
  fields <- unique(unlist(lapply(records, function(record) names(Filter(Negate(is.list), record)))))
  columns <- lapply(fields, function(field) as_column(lapply(records, `[[`, field), field %in% text_fields))
  list2DF(stats::setNames(columns, rename(fields)))
}

# The JSON's own fields, in snake case, with those in `...` in their place. `json` keeps it all.
new_result <- function(json, class, ...) {
  simplified <- function(field, value) {
    is_flat <- is.null(names(value)) && !any(vapply(value, is.list, NA))
    if (!is_flat) value else if (length(value)) as_column(as.list(value), field %in% text_fields) else character()
  }
  fields <- stats::setNames(Map(simplified, names(json), json), snake_case(names(json)))
  own <- list(..., json = json)
  fields[names(own)] <- own
  structure(fields, class = class)
}

# A row for each number, and for each value of a string, whose mean is its probability.
posterior_table <- function(posterior) {
  rows <- function(name, fields) {
    probabilities <- fields[["probabilities"]]
    if (!is.null(probabilities)) {
      return(Map(function(text, p) list(name = paste(name, "=", text), mean = p), names(probabilities), probabilities))
    }
    quantiles <- as.list(fields[["quantiles"]])
    names(quantiles) <- sprintf("q%g", 100 * as.double(names(quantiles)))
    moments <- names(fields) %in% c("mean", "sd")
    list(c(list(name = name), fields[moments], quantiles, fields[!moments]))
  }
  as_table(unlist(unname(Map(rows, names(posterior), posterior)), recursive = FALSE))
}

posteriors_by <- function(records, key) {
  tables <- lapply(records, function(record) posterior_table(record[["posterior"]]))
  stats::setNames(tables, vapply(records, `[[`, "", key))
}

models_by_tree <- function(comparisons) {
  rows <- lapply(comparisons, function(one) lapply(one$models, function(model) c(one["tree"], model)))
  as_table(unlist(rows, recursive = FALSE))
}

read_draws <- function(file) {
  table <- jsonlite::read_json(file)
  cells <- unlist(table$rows, recursive = FALSE)
  width <- length(table$columns)
  column <- function(type, index) {
    as.vector(
      as_column(cells[seq.int(index, length(cells), by = width)], type == "string"),
      c(number = "double", boolean = "logical", string = "character")[[type]]
    )
  }
  list2DF(Map(column, table$columns, seq_len(width)))
}

# A bundled model's name, without the ending of its computed form.
plain_name <- function(names) {
  plain <- sub("-analytic$", "", names)
  ifelse(plain %in% names, names, plain)
}

# What every print method ends with.
print_table <- function(x, headline, table, columns = names(table), ...) {
  cat(headline, "\n", sep = "")
  if (nrow(table) > 0) print(table[intersect(columns, names(table))], row.names = FALSE, ...)
  cat(sprintf("warning: %s\n", x$warnings), sep = "")
  invisible(x)
}
