version: 1
seed: 5
replicates: 20
simulations: 39
levels: [0.05, 0.3]
models:
  - { model: thomas, parentIntensity: 50, sigma: 0.1, meanCount: 400 }
  - model: binomial
    n: 40
    window: { type: MultiPolygon, coordinates: [[[[0, 0], [1, 0], [1, 1], [0, 1]]], [[[9, 9], [10, 9], [10, 10], [9, 10]]]] }
    tests:
      - { test: summary, summary: [F, J], rmax: 0.3, steps: 8 }
  - model: binomial
    n: 60
    tests:
      - { test: zonal }
      - { test: compare }
      - { test: summary, summary: pcf, correction: border, steps: 8 }
tests:
  - { test: stationarity, simulations: 199 }
