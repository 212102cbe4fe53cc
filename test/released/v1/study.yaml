version: 1
title: A stored study
seed: 11
replicates: 20
simulations: 39
levels: [0.05, 0.1]
window: [0, 0, 2, 1]
models:
  - { model: thomas, parentIntensity: 10, sigma: [0.05, 0.2], meanCount: 60 }
  - { name: slope, model: binomial, n: 50, trend: { type: exponential, beta: 1 } }
tests:
  - { test: uniformity, scheme: [centred, wraparound] }
  - { name: L, test: summary, deviation: max }
  - { test: quadrat, grid: [3, 2] }
