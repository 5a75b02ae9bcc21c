title: The next position in a linear Gaussian state-space model
models: [state-space.ppl]
methods: [aligned]
particles: [10000]
replicates: 100
seed: 1
engine: batched
# Exact, from the Kalman filter. The posterior is normal with variance 60/37.
reference: -5.144977
posterior:
  value: {mean: 14.464865, sd: 1.273429}
