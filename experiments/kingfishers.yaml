# Needs Alcedinidae.tre beside it; docs/models.md says where to get it.
title: The model library on the kingfisher tree
models:
  - {model: crb-analytic, methods: aligned, particles: 20000}
  - {model: crbd-analytic, methods: aligned, particles: 20000}
  - {model: tdb-analytic, methods: aligned, particles: 20000}
  - {model: tdbd-analytic, methods: aligned, particles: 20000}
  - crb
  - crbd
  - tdb
  - tdbd
  - clads0
  - clads1
  - clads2
  - lsbds
  - {model: bamm, particles: 20000}
data: {tree: Alcedinidae.tre}
params: {rho: 0.5684210526315789}
methods: alive
particles: 5000
replicates: 50
seed: 1
engine: batched
compare: true
