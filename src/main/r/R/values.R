# R's objects as text that Lockstep reads.

# In the C locale R does not know what non-ASCII bytes mean, and would write them as <c3><a9>.
as_utf8 <- function(text) {
  is_unmarked <- Encoding(text) == "unknown" & validUTF8(text) & !l10n_info()[["Latin-1"]]
  if (any(is_unmarked)) Encoding(text)[is_unmarked] <- "UTF-8"
  enc2utf8(text)
}

write_utf8 <- function(text, file) {
  writeLines(as_utf8(text), file, useBytes = TRUE)
}

# R's own reader can be off in the last bit.
read_numbers <- function(text) {
  as.double(unlist(jsonlite::parse_json(paste0("[", paste(text, collapse = ","), "]"))))
}

# Short where that loses nothing, because a tree's printed digits say how far its tips may miss the
# present. JSON has no infinity, but a number that is too large reads as one.
exact <- function(x) {
  x <- as.double(x)
  text <- sprintf("%.15g", x)
  finite <- which(is.finite(x))
  for (format in c("%.16g", "%.17g")) {
    lossy <- finite[read_numbers(text[finite]) != x[finite]]
    text[lossy] <- sprintf(format, x[lossy])
  }
  sub("Inf", "1e999", text, fixed = TRUE)
}

json_strings <- function(text) {
  text <- gsub("([\"\\\\])", "\\\\\\1", as_utf8(text))
  for (code in if (any(grepl("[[:cntrl:]]", text))) 1:31) {
    text <- gsub(intToUtf8(code), sprintf("\\u%04x", code), text, fixed = TRUE)
  }
  paste0("\"", text, "\"", recycle0 = TRUE)
}

is_plain_vector <- function(x) {
  is.factor(x) || is.character(x) || is.logical(x) || is.numeric(x)
}

# A vector of length one is one value, unless it is wrapped in I().
is_scalar <- function(x) {
  is_plain_vector(x) && length(x) == 1 && is.null(dim(x)) && !inherits(x, "AsIs")
}

# The JSON of each element.
json_items <- function(x) {
  if (is.data.frame(x)) {
    json_rows(x)
  } else if (length(dim(x)) > 1) {
    vapply(asplit(unname(x), 1), as_json, "")
  } else if (is_plain_vector(x)) {
    text <- if (is.numeric(x)) exact(x) else if (is.logical(x)) tolower(x) else json_strings(as.character(x))
    replace(text, is.na(x), "null")
  } else if (is.list(x) && (!is.object(x) || inherits(x, "AsIs"))) {
    vapply(x, as_json, "")
  } else {
    fail(sprintf(
      "Lockstep cannot take a %s here; give numbers, strings, lists, a matrix or a data frame", class(x)[1]
    ))
  }
}

# Row names that say more than the row's number become the column `name`.
json_rows <- function(frame) {
  columns <- as.list(frame)
  if (is.character(attr(frame, "row.names")) && !"name" %in% names(frame)) {
    columns <- c(list(name = rownames(frame)), columns)
  }
  cells <- Map(json_fields, names(columns), lapply(columns, json_items))
  paste0("{", do.call(paste, c(unname(cells), sep = ",")), "}", recycle0 = TRUE)
}

alignment_rows <- function(x) {
  sites <- if (inherits(x, "phyDat")) {
    lapply(unclass(x), function(patterns) attr(x, "allLevels")[patterns[attr(x, "index")]])
  } else {
    as.character(as.list(x))
  }
  if (is.null(names(sites))) fail("the sequences of an alignment need names")
  data.frame(name = names(sites), sequence = toupper(vapply(sites, paste, "", collapse = "", USE.NAMES = FALSE)))
}

json_fields <- function(names, items) {
  paste0(json_strings(names), ":", items, recycle0 = TRUE)
}

# What has names becomes a record, a matrix a list of rows, and a data frame a list of records.
as_json <- function(x) {
  if (is.null(x)) {
    "null"
  } else if (inherits(x, c("DNAbin", "phyDat"))) {
    as_json(alignment_rows(x))
  } else if (is_scalar(x)) {
    unname(json_items(x))
  } else if (is.null(names(x)) || length(dim(x)) > 1) {
    paste0("[", paste(json_items(x), collapse = ","), "]")
  } else if (all(nzchar(names(x)))) {
    paste0("{", paste(json_fields(names(x), json_items(x)), collapse = ","), "}")
  } else {
    fail("name all the elements of a list or vector, or none")
  }
}
