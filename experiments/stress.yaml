# The scenarios of `lockstep stress`, which is built with this file. To change them, pass a copy
# with --config. Each runs on both engines unless it lists `engines`.
scenarios:
  - {pattern: equal, particles: 1, barriers: 50, threads: 1}
  - {pattern: heavy-tails, particles: 7, barriers: 2000, threads: 2}
  - {pattern: equal, particles: 2000, barriers: 10, threads: 4}
  - {pattern: one-takes-all, particles: 3000, barriers: 8, threads: 16}
  - {pattern: half-dead, particles: 2049, barriers: 10, threads: 1}
  - {pattern: stragglers, particles: 1500, barriers: 8, threads: 4}
  - {pattern: staggered, particles: 1000, threads: 2}
  - {pattern: heavy-tails, particles: 600, barriers: 10, threads: 16, concurrent: 6}
  - {pattern: half-dead, particles: 100000, barriers: 2, threads: 2}
