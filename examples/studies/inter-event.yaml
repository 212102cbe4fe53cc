# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Collins, Pluzhnikov and Stein (1994), section 4
seed: 1994
replicates: 1000
levels: [0.1]
# As in the paper, patterns of one size are compared with one set of simulations.
nullDistribution: shared
simulations: 999

tests:
  - { test: inter-event, projected: [false, true], weight: [none, h0] }
  - { test: inter-event, name: nearest, distances: nearest }

# The paper gives its results as figures. Values that its text leaves open are chosen to span low to high power.
models:
  - { name: trend, model: binomial, n: [30, 100, 200, 400], trend: { type: root-n, beta: 20 } }
  - { name: cluster, model: thomas, parentIntensity: 20, clusterSize: [2, 10], sigma: [0.05, 0.1, 0.2, 0.3] }
  - name: soft core
    model: matern-bartlett
    proposalIntensity: 100
    radius: [0.02, 0.03, 0.05, 0.1]
    tests:
      - { test: inter-event, weight: [h0-1.5, h0-2, t-2] }
  - { name: pairs, model: paired, intensity: [50, 100, 200], distance: 0.1, distanceSd: 0.016667 }
