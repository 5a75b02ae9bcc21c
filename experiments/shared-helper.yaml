title: A helper called from aligned code and from a random branch
models: [shared-helper.ppl]
methods: [aligned]
analyses: [context, 0cfa]
particles: [1000, 10000]
replicates: 100
seed: 1
engine: batched
# Exact: the Kalman filter's likelihood, times the expected weight of the calibrations.
reference: -37.382305
