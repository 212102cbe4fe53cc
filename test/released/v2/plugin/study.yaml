version: 1
seed: 7
replicates: 6
simulations: 9
pValues: true
levels: [0.3]
models:
  - { model: addresses, duplicates: [drop, jitter], tests: [{ test: relative-risk, from: case, cells: 6 }] }
  - model: binomial
    n: 40
    tests: [{ test: colocation }, { test: beyondTrend }, { test: bandwidth }]
