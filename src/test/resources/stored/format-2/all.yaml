models:
  - {model: crbd, methods: [aligned, unaligned, importance, alive], particles: 50}
  - {model: crbd-analytic, methods: [mcmc, pmmh], particles: 1}
  - {model: crb-analytic, guides: learned, particles: 50}
data: {tree: pitheciidae.nwk}
iterations: 40
warmup: 40
replicates: 2
