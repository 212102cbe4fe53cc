version: 1
title: A stored study with the defaults of 0.2.0
seed: 12
replicates: 20
simulations: 39
levels: [0.05, 0.5]
pValues: true
models:
  - { model: thomas, parentIntensity: 20, sigma: 0.05, meanCount: 120 }
tests:
  - { test: stationarity }
  - { test: zonal }
  - { test: hopkins, nullModel: { model: thomas, parentIntensity: 20, sigma: 0.05, meanCount: 120 } }
