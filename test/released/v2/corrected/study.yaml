version: 1
title: A stored study whose defaults were corrected after 0.2.0
seed: 13
replicates: 12
simulations: 19
levels: [0.05, 0.5]
pValues: true
models:
  - { model: poisson, meanCount: 100, trend: { type: radial, beta: 4 } }
tests:
  - { test: covariate, covariate: x }
  - { test: covariate, name: raster, covariate: { values: [[2, 1, 2], [1, 0, 1]], box: [0, 0, 1, 1] } }
  - { test: summary, nullModel: [random, trend] }
  - { test: summary, name: inhomogeneous, intensity: kernel }
  - { test: clark-evans, nullModel: trend }
  - { test: diagnose, headline: interaction }
