title: Two branches of equal weight
models: [two-branches.ppl, two-branches-mild.ppl]
methods: [aligned, unaligned]
particles: [100, 1000, 10000]
replicates: 100
seed: 1
engine: batched
reference: {two-branches.ppl: 100, two-branches-mild.ppl: 20}
posterior:
  value: {mean: 0.5}
