# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Size and power of every test, with default and published variants side by side
seed: 1
replicates: 1000
simulations: 199

tests:
  - { test: diagnose, headline: [randomness, stationarity, zonal] }
  - { test: uniformity }
  - { test: summary, summary: [L, G, F] }
  - { name: "L, published", test: summary, deviation: max, reference: theory, rmax: 0.125 }
  - { test: clark-evans }
  - { test: inter-event }
  - { name: "inter-event, standard", test: inter-event, projected: false, weight: none }
  - { test: quadrat, grid: [4, 4], statistic: [pearson, score], calibration: [bootstrap, asymptotic] }
  - { test: stationarity, scheme: [four-corner, wraparound], simulations: 9999 }
  - { name: "stationarity, Guan's", test: stationarity, axes: none }
  - { test: zonal, calibration: [fitted, permutation, asymptotic] }

models:
  - { name: random, model: binomial, n: 150 }
  - { name: clustered, model: thomas, parentIntensity: 75, sigma: 0.025, meanCount: 150 }
  - { name: regular, model: strauss, n: 150, gamma: 0.6, radius: 0.04, sweeps: 20 }
  - { name: slope, model: binomial, n: 150, trend: { type: exponential, beta: 1 } }
  - { name: peak, model: binomial, n: 150, trend: { type: gaussian, beta: 1.5 } }
  - name: mixed
    model: patchwork
    zones: [2, 1]
    models:
      - { model: thomas, parentIntensity: 50, sigma: 0.015, meanCount: 75 }
      - { model: ssi, n: 75, radius: 0.04 }
