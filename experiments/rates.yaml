title: Birth and death rates on the pitheciid tree, by particle MCMC
models: [crbd]
data: {tree: pitheciidae.nwk}
methods: [pmmh]
particles: [200]
iterations: 20000
warmup: 1000
replicates: 8
seed: 1
engine: batched
quadrature:
  model: crbd-analytic
  ranges: {lambda: [0, 1], epsilon: [0, 1]}
