# Each precision is near what the fewest runs give, so the rule for stopping is tested too.
title: Does the stated standard error hold?
models:
  - calibration/skewed.ppl
  - calibration/two-modes.ppl
  - calibration/heavy-tailed.ppl
  - calibration/narrow.ppl
  - calibration/counts.ppl
  - {model: calibration/series.ppl, precision: 0.008}
  - {model: calibration/vague.ppl, precision: 0.01}
  - {model: calibration/mixture.ppl, precision: 0.1}
  - {model: calibration/hierarchy.ppl, precision: 0.01}
  - {model: calibration/wide-priors.ppl, precision: 0.01}
precision: 0.002
replicates: 30
seed: 1
reference:
  calibration/skewed.ppl: -2.63216878
  calibration/two-modes.ppl: -2.80447440
  calibration/heavy-tailed.ppl: -5.76073228
  calibration/narrow.ppl: -11.76636487
  calibration/counts.ppl: -3.05914228
  calibration/series.ppl: -52.26179378
  calibration/vague.ppl: -0.00690875
  calibration/mixture.ppl: -34.82336498
  calibration/hierarchy.ppl: -21.96286270
  calibration/wide-priors.ppl: -46.32951755
