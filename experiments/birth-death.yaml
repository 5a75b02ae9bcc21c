title: Evidence of the birth-death model on the pitheciid tree
models: [birth-death]
data: {tree: pitheciidae.nwk}
params: {lambda: 0.2, mu: 0.1}
methods: [aligned, unaligned]
particles: [100, 1000, 10000]
replicates: 100
seed: 1
engine: actors
reference: closed-form
