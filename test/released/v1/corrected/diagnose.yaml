version: 1
seed: 5
replicates: 10
simulations: 19
models:
  - { model: ssi, n: 400, radius: 0.032 }
tests:
  - { test: diagnose, headline: stationarity }
