# What rates() returns, and its methods.

rescaled <- function(tree, root_age) {
  if (!is.null(root_age)) {
    depths <- ape::node.depth.edgelength(ape::collapse.singles(tree))
    tree$edge.length <- tree$edge.length * as.double(root_age) / max(depths)
  }
  tree
}

# Rows are matched by position, because names can repeat. Edges with a single-child node between
# them share a row, and a stalk above the root has none.
new_rates <- function(json, tree) {
  branches <- as_table(json$branches)
  branches <- branches[match(tip_spans(tree), paste(branches$first_tip, branches$last_tip)), ]
  branches <- branches[!names(branches) %in% c("first_tip", "last_tip", "parent", "node")]
  branches <- list2DF(c(list(parent = tree$edge[, 1], node = tree$edge[, 2]), branches))
  tree$rates <- branches
  new_result(
    json, "lockstep_rates",
    tree = tree, branches = branches,
    tips = as_table(json$tips[order(written_tips(tree))]),
    through_time = as_table(json$throughTime),
    posterior = posterior_table(json$posterior),
    states = if (!is.null(json$states)) as_table(json$states),
    clades = if (!is.null(json$clades)) as_table(json$clades),
    figures = unlist(json$figures)
  )
}

print.lockstep_rates <- function(x, digits = 4, ...) {
  headline <- sprintf("Rates under %s on %d tips (seed %.0f)", plain_name(x$model), nrow(x$tips), x$seed)
  cat(headline, "\n", sep = "")
  columns <- c("speciation", "speciation_low", "speciation_high", "extinction", "net_diversification")
  ends <- cbind(name = c("at the root", "at the present"), x$through_time[c(nrow(x$through_time), 1), columns])
  for (table in Filter(Negate(is.null), list(ends, x[["states"]], x[["clades"]]))) {
    print(table[c("name", columns)], row.names = FALSE, digits = digits)
  }
  print_table(x, "", x$posterior, digits = digits, ...)
}

summary.lockstep_rates <- function(object, ...) object$tips

as.phylo.lockstep_rates <- function(x, ...) x$tree

# ggtree joins such a table to a tree by its first column, and has `parent` and `branch` of its own.
node_data <- function(x) {
  if (!inherits(x, "lockstep_rates")) fail("node_data() takes what rates() returns")
  x$branches[setdiff(names(x$branches), c("parent", "branch"))]
}
