# yaml-language-server: $schema=../../schema/study.schema.json
version: 2
title: Hard spheres in the unit cube
seed: 3
replicates: 200
simulations: 199
window: [0, 0, 0, 1, 1, 1]

tests:
  - { test: summary, summary: [L, G] }
  - { test: clark-evans }

models:
  - { name: random, model: binomial, n: 200 }
  - { name: hard spheres, model: ssi, n: 200, radius: 0.06 }
