# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Chiu and Liu (2013), section 6
seed: 2013
replicates: 1000
levels: [0.01, 0.05, 0.1]
window: [0, 0, 20, 20]

tests:
  - test: stationarity
    scheme: [star, four-corner, centred, symmetric, unanchored, wraparound]
    axes: [none, x, both]
    varianceEstimator: pairs

# Each is thinned to about 400 points. The exponential trend with beta 0 is the null hypothesis.
models:
  - model: thomas
    parentIntensity: 0.25
    sigma: [0.2, 0.4]
    meanCount: 400
    trend: &trends
      - { type: exponential, beta: [0, 1, 2] }
      - { type: gaussian, beta: [1, 2] }
  - model: matern-i
    radius: 0.2
    meanCount: 400
    trend: *trends
