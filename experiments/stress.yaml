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
  # The alive filter
  - {pattern: equal, particles: 1, barriers: 50, threads: 1, method: alive}
  - {pattern: heavy-tails, particles: 1100, barriers: 8, threads: 4, concurrent: 2, method: alive}
  # Adaptive resampling. Under half-dead, dead particles are carried past barriers.
  - {pattern: half-dead, particles: 1100, barriers: 10, threads: 4, essThreshold: 0.2}
  - {pattern: staggered, particles: 600, threads: 2, essThreshold: 0.8}
  # A learned guide, alone and with each of the above
  - {pattern: one-takes-all, particles: 600, barriers: 4, threads: 2, guide: learned}
  - {pattern: stragglers, particles: 1100, barriers: 12, threads: 4, guide: learned, essThreshold: 0.7}
  - {pattern: half-dead, particles: 600, barriers: 8, threads: 16, guide: learned, method: alive}
  # Tempering. Under staggered, the number of draws varies.
  - {pattern: half-dead, particles: 600, barriers: 2, threads: 4, concurrent: 2, method: tempered}
  - {pattern: staggered, particles: 300, threads: 2, method: tempered}
