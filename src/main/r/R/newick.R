# Trees to and from Newick. ape's own functions round the lengths, and change or refuse names that
# have spaces, quotes or brackets.

is_tree <- function(x) inherits(x, c("phylo", "multiPhylo"))

# The numbers of the edges, with each before those below it and otherwise in the order of their rows.
preorder <- function(tree) {
  nodes <- seq_len(length(tree$tip.label) + tree$Nnode)
  below <- split(seq_len(nrow(tree$edge)), factor(tree$edge[, 1], nodes))
  waiting <- below[[setdiff(tree$edge[, 1], tree$edge[, 2])]]
  order <- integer(nrow(tree$edge))
  for (i in seq_along(order)) {
    order[i] <- waiting[1]
    waiting <- c(below[[tree$edge[waiting[1], 2]]], waiting[-1])
  }
  order
}

# The numbers of the tips, in the order in which the Newick names them.
written_tips <- function(tree) {
  nodes <- tree$edge[preorder(tree), 2]
  nodes[nodes <= length(tree$tip.label)]
}

# For each edge, the places in that order of the first and the last tip below it.
tip_spans <- function(tree) {
  first <- last <- match(seq_len(length(tree$tip.label) + tree$Nnode), written_tips(tree))
  for (edge in rev(preorder(tree))) {
    parent <- tree$edge[edge, 1]
    first[parent] <- first[tree$edge[edge, 2]]
    if (is.na(last[parent])) last[parent] <- last[tree$edge[edge, 2]]
  }
  paste(first, last)[tree$edge[, 2]]
}

write_newick <- function(tree) {
  if (inherits(tree, "multiPhylo")) {
    return(vapply(seq_along(tree), function(i) write_newick(tree[[i]]), ""))
  }
  lengths <- character(nrow(tree$edge))
  known <- which(!is.na(tree$edge.length))
  lengths[known] <- paste0(":", exact(tree$edge.length[known]))
  names <- gsub("'", "''", as_utf8(as.character(tree$tip.label)), fixed = TRUE)
  texts <- c(ifelse(nzchar(names), paste0("'", names, "'"), ""), character(tree$Nnode))
  # A named node with one child can be a sampled ancestor.
  labels <- character(length(texts))
  singles <- which(tabulate(tree$edge[, 1], length(texts)) == 1)
  if (!is.null(tree$node.label)) labels[singles] <- as_utf8(as.character(tree$node.label))[singles - length(names)]
  labels <- ifelse(is.na(labels) | !nzchar(labels), "", paste0("'", gsub("'", "''", labels, fixed = TRUE), "'"))
  closed <- function(node) if (node > length(names)) paste0("(", texts[node], ")", labels[node]) else texts[node]
  order <- preorder(tree)
  for (edge in rev(order)) {
    parent <- tree$edge[edge, 1]
    child <- tree$edge[edge, 2]
    texts[parent] <- paste0(closed(child), lengths[edge], if (nzchar(texts[parent])) ",", texts[parent])
    texts[child] <- ""
  }
  paste0(closed(tree$edge[order[1], 1]), ";")
}

# Reads what Lockstep writes. ape sees only a number in the place of each name and each length.
read_newick <- function(text) {
  tokens <- regmatches(text, gregexpr("(?:'[^']*')+|[(),:;]|[^(),:;'\\s]+", text, perl = TRUE))[[1]]
  is_word <- !tokens %in% c("(", ")", ",", ":", ";")
  tree <- ape::read.tree(text = paste(ifelse(is_word, seq_along(tokens), tokens), collapse = ""))
  names <- tokens[as.integer(tree$tip.label)]
  tree$tip.label <- gsub("''", "'", sub("^'(.*)'$", "\\1", replace(names, is.na(names), "")), fixed = TRUE)
  tree$edge.length <- read_numbers(tokens[tree$edge.length])
  tree$node.label <- tree$root.edge <- NULL
  tree
}
