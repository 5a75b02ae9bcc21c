# phangorn is an independent reference for the likelihood of an alignment.

test_that("the likelihood equals phangorn's under GTR with gamma rates, from either kind of alignment", {
  set.seed(1)
  tree <- ape::rcoal(40)
  frequencies <- c(0.1, 0.2, 0.3, 0.4)
  exchanges <- c(1, 4, 0.5, 2, 6, 1)
  sites <- as.character(phangorn::simSeq(tree, l = 300, Q = exchanges, bf = frequencies, rate = 0.2))
  sites[sample(length(sites), 300)] <- c("r", "y", "m", "k", "s", "w", "b", "d", "h", "v", "n", "-")
  patterns <- phangorn::phyDat(sites)
  model <- "import \"dna\"; input tree; input dna; input e; input f; input invariant
    weight(dnaLogLikelihood(tree, dna, {rates: gtr(e, f), frequencies: f, shape: 0.6, invariant: invariant}))"
  for (case in list(list(patterns, 0), list(ape::as.DNAbin(sites), 0.2))) {
    ours <- run(model, tree = tree, dna = case[[1]], e = exchanges, f = frequencies, invariant = case[[2]])
    theirs <- phangorn::pml(tree, patterns, bf = frequencies, Q = exchanges, k = 4, shape = 0.6, inv = case[[2]])
    expect_equal(ours$log_evidence, theirs$logLik, tolerance = 1e-8)
  }
})

test_that("traits, tips and figures work with R's own objects", {
  tree <- ape::read.tree(text = "(((a:1,b:1):1,c:2):3,((d:2,e:2):1,(f:1,g:1):2):2);")
  traits <- data.frame(colour = factor(c("red", "red", "blue", "blue", NA, "red", "blue")), row.names = letters[1:7])
  found <- suppressWarnings(rates(tree, "bisse", traits = traits, drop_tips = c("f", "g"), precision = 0.3))
  expect_equal(found$states$name, c("blue", "red"))
  expect_equal(found$tree$tip.label, letters[1:5])
  expect_equal(names(node_data(found))[1], "node")
  expect_output(print(found), "at the present")
  file <- save_figure(found, "states-tree", tempfile(fileext = ".png"), width = 85, title = FALSE)
  expect_equal(readBin(file, "raw", 4)[-1], charToRaw("PNG"))
  expect_match(format(citation("lockstep"), style = "text"), "^The Lockstep project")
})
