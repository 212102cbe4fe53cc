# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Quadrat tests, after Kraamwinkel, Fabris-Rotelli and Stein, section 3
seed: 2018
replicates: 1000
simulations: 199
window: [0, 0, 4, 4]

tests:
  - test: quadrat
    grid: [[3, 3], [5, 5], [7, 7]]
    statistic: [pearson, likelihood-ratio, score, vt, ut]
    calibration: [bootstrap, asymptotic]
  - { name: half-samples, test: quadrat, halfSamples: 99 }

# The paper gives neither its trends' formulas nor its hull's vertices, so these stand in for them.
models:
  - { name: random, model: poisson, meanCount: [400, 800] }
  - &trends
    name: trend
    model: poisson
    meanCount: 400
    trend:
      - { type: linear, beta: 1 }
      - { type: radial, beta: 1 }
      - { type: quadratic, beta: 1 }
  - name: random in a hull
    model: poisson
    meanCount: 400
    window: &hull { type: Polygon, coordinates: [[[0.5, 0], [3, 0.2], [4, 1.8], [3.4, 3.7], [1.2, 4], [0, 2.3]]] }
  - { <<: *trends, name: trend in a hull, window: *hull }
  # Its intensity is constant, yet every quadrat test rejects it.
  - { name: stationary clusters, model: thomas, parentIntensity: 5, sigma: 0.1, meanCount: 400 }
