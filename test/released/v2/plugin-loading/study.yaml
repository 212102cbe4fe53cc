version: 1
seed: 7
replicates: 6
simulations: 9
pValues: true
levels: [0.3]
models:
  - { model: firstSlide, tests: [{ test: clark-evans }] }
  - { model: binomial, n: 60, tests: [{ test: close }, { test: nested }] }
