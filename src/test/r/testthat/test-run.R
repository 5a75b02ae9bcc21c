test_that("a tree object gives the command line's numbers", {
  fit <- run("crbd-analytic", tree = ape::read.tree(text = clade), rho = 2 / 3, seed = 2^40, replicates = 2)
  same <- command_line(
    "run", "crbd-analytic", "--data", paste0("tree=", scratch_file("clade.tre", clade)),
    "--param", "rho=0.6666666666666666", "--seed", "1099511627776", "--replicates", "2"
  )
  expect_identical(fit$log_evidence, same$logEvidence)
  expect_identical(fit$log_evidences, unlist(same$logEvidences))
  expect_identical(summary(fit)$name, names(same$posterior))
  expect_identical(summary(fit)$q97.5[1], same$posterior$lambda$quantiles[["0.975"]])
  expect_output(print(fit), "seed 1099511627776: log evidence -\\d+.*lambda")
  expect_match(drawn(plot(fit)), "(epsilon)", fixed = TRUE)
})

test_that("values and names cross unchanged, in both directions", {
  names <- c("O'Brien's \"bat\" (1), [x]", "Ara\u00f1a \u65e5 $HOME; `id` \\", "a_b c")
  numbers <- c(0.1 + 0.2, -1 / 3e300, 5e-324, Inf, .Machine$double.xmax)
  tree <- ape::read.tree(text = "((a:1,b:1):1,c:2);")
  tree$tip.label <- names
  tree$edge.length <- tree$edge.length * pi
  fit <- run(
    "input tree; input xs; input x; input s; input rows; input m; input seed; input one; input traits; input csv
    {tips: [tree.left.left.name, tree.left.right.name, tree.right.name], age: tree.age, xs: xs, x: x, s: s,
     who: rows[1].name, mass: rows[0].\"mass [g] (mean)\", gap: rows[1].\"mass [g] (mean)\" == (), diet: rows[1].diet,
     corner: m[0][2], seed: seed, one: length(one), trait: traits.b, cell: csv[0].k}",
    tree = tree, xs = numbers, x = 1 / 3, s = "-1\n\"2\"", one = I(7), traits = c(a = "x", b = "NaN\t"),
    rows = data.frame(
      "mass [g] (mean)" = c(2.5, NA), diet = factor(c("fruit", "seeds")), row.names = names[1:2], check.names = FALSE
    ),
    csv = from_file(scratch_file("my table.csv", "k,l\n4,5")),
    inputs = list(m = matrix(1:6, 2), seed = "007"), particles = 1, engine = "batched"
  )
  draw <- as.list(fit$draws)
  expect_identical(unlist(draw[sprintf("tips[%d]", 0:2)], use.names = FALSE), names)
  expect_identical(unlist(draw[sprintf("xs[%d]", 0:4)], use.names = FALSE), numbers)
  expected <- list(
    age = 2 * pi, x = 1 / 3, s = "-1\n\"2\"", who = names[2], mass = 2.5, gap = TRUE, diet = "seeds",
    corner = 5, seed = "007", one = 1, trait = "NaN\t", cell = 4
  )
  expect_identical(draw[names(expected)], expected)
})

test_that("the draws of unequal runs reach coda and posterior with equal weights", {
  # With one particle in a run, only the evidence tells the posterior, 0.9, from the prior.
  fit <- suppressWarnings(
    run("x = flip(); weight(if x then log(9) else 0); {x: x}", particles = 1, replicates = 400, seed = 1,
        engine = "batched")
  )
  # The share's standard error is 0.009 from the runs, and at most 0.0125 from resampling.
  expect_lt(abs(mean(coda::as.mcmc(fit)[, "x"]) - 0.9), 4.5 * sqrt(0.009^2 + 0.0125^2))
  expect_identical(posterior::as_draws_df(fit)$x, as.double(fit$draws$x))
})

test_that("chains stay apart", {
  for (method in c("pmmh", "mcmc")) {
    fit <- suppressWarnings(run(
      "input mu ~ normal(0, 1); observe(normal(mu, 1), 2); {side: if mu > 0 then \"up\" else \"down\"}",
      method = method, chains = 2, iterations = 50, warmup = 20, seed = 1
    ))
    chains <- coda::as.mcmc.list(fit)
    expect_identical(c(coda::nchain(chains), coda::niter(chains)), c(2L, 50L))
    expect_equal(mean(unlist(chains)), summary(fit)$mean[1])
    expect_identical(as.vector(posterior::as_draws_array(fit)[, 2, "mu"]), as.vector(chains[[2]][, "mu"]))
    expect_identical(fit$draws$side == "up", fit$draws$mu > 0)
    expect_output(print(fit), "r_hat")
    expect_match(drawn(plot(fit)), "(iteration)", fixed = TRUE)
  }
})

test_that("analyze lists the weights", {
  analysis <- analyze(c("weight(1)", "if flip() then weight(2)"))
  expect_identical(summary(analysis)$alignment, c("aligned", "dynamic"))
  expect_output(print(analysis), "the sample at 2:4")
})

test_that("what cannot be passed is refused before Java starts", {
  expect_error(run("crb", tree = clade, when = Sys.Date()), "cannot take a Date", class = "lockstep_input_error")
  expect_error(run("crb", m = 1), "inputs = list")
  expect_error(run("crb", particles = 1:2), "particles takes one value")
  expect_error(run("crb", x = list(a = 1, 2)), "name all")
  expect_error(compare(1), "a tree is a phylo object")
  expect_error(compare(clade, lambda = 1:2), "lambda")
})

test_that("the package masks nothing of R's own", {
  for (package in c("base", "stats", "utils", "graphics", "grDevices", "methods")) {
    for (name in intersect(getNamespaceExports("lockstep"), getNamespaceExports(package))) {
      expect_identical(getExportedValue("lockstep", name), getExportedValue(package, name))
    }
  }
})
