version: 1
title: Stored experiments with groups, which 0.2.0 compared by Hahn's test
seed: 21
replicates: 4
simulations: 39
levels: [0.5]
pValues: true
models:
  - model: thomas
    parentIntensity: 20
    sigma: 0.04
    meanCount: 30
    marks: linked
    tests:
      - { test: groups, name: types, from: A, to: B, subjects: 4, steps: 4, vary: sigma, spread: 0.5 }
  - { model: poisson, meanCount: 40, trend: { type: linear, beta: 1 }, tests: [{ test: halves, simulations: 9 }] }
tests:
  - test: groups
    summary: [L, pcf]
    against: { model: thomas, parentIntensity: 20, sigma: 0.1, meanCount: 90 }
    subjects: 4
    samples: 2
    steps: 4
