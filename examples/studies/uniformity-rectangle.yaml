# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Ho and Chiu (2007), Tables 5 to 8
seed: 2007
replicates: 1000
# The paper has 99, with which a two-sided test at 5% has size 4%. Its powers match the full 5%, which 199 give.
simulations: 199
window: [0, 0, 1, 3]

tests:
  - { name: LD, test: uniformity, scheme: star, projections: false, squares: 1, squareSum: root }
  - { name: MD, test: uniformity, scheme: star, squares: 1, squareSum: root }
  - { name: CD, test: uniformity, scheme: centred, squares: 1, squareSum: root }
  - { name: UD, test: uniformity, scheme: unanchored, squares: 1, squareSum: root }
  - { name: WD, test: uniformity, scheme: wraparound, squares: 1, squareSum: root }

# The summary functions' range depends on n, so those tests go with the models.
models:
  # Table 5
  - name: cluster n=75 parents=35
    model: matern-cluster-torus
    n: 75
    parents: 35
    radius: [0.2, 0.3]
    tests: &n75
      - &max75 { name: L, test: summary, correction: periodic, deviation: max, reference: theory, rmax: [0.11547, 0.25] }
      - { <<: *max75, name: Liso, correction: isotropic }
      - { <<: *max75, name: G, summary: G }
      - { <<: *max75, name: F, summary: F, lattice: [50, 50] }
  - { name: cluster n=75 parents=20, model: matern-cluster-torus, n: 75, parents: 20, radius: [0.2, 0.3], tests: *n75 }
  - { name: cluster n=75 parents=15, model: matern-cluster-torus, n: 75, parents: 15, radius: [0.2, 0.3, 0.4], tests: *n75 }
  - { name: cluster n=75 parents=12, model: matern-cluster-torus, n: 75, parents: 12, radius: [0.3, 0.4], tests: *n75 }
  - { name: cluster n=75 parents=8, model: matern-cluster-torus, n: 75, parents: 8, radius: [0.3, 0.4], tests: *n75 }
  - name: cluster n=300 parents=150
    model: matern-cluster-torus
    n: 300
    parents: 150
    radius: [0.1, 0.2]
    tests: &n300
      - &max300 { name: L, test: summary, correction: periodic, deviation: max, reference: theory, rmax: [0.05774, 0.125] }
      - { <<: *max300, name: Liso, correction: isotropic }
      - { <<: *max300, name: G, summary: G }
      - { <<: *max300, name: F, summary: F, lattice: [50, 50] }
  - { name: cluster n=300 parents=100, model: matern-cluster-torus, n: 300, parents: 100, radius: [0.2, 0.3], tests: *n300 }
  - { name: cluster n=300 parents=75, model: matern-cluster-torus, n: 300, parents: 75, radius: [0.2, 0.3], tests: *n300 }
  - { name: cluster n=300 parents=50, model: matern-cluster-torus, n: 300, parents: 50, radius: [0.2, 0.3, 0.4], tests: *n300 }
  - { name: cluster n=300 parents=20, model: matern-cluster-torus, n: 300, parents: 20, radius: [0.3, 0.5], tests: *n300 }

  # Table 6
  - { name: strauss n=75, model: strauss, periodic: false, n: 75, gamma: [0, 0.2, 0.4], radius: 0.1, tests: *n75 }
  - { name: strauss n=75 c=0.6, model: strauss, periodic: false, n: 75, gamma: 0.6, radius: [0.1, 0.3, 0.5, 0.6], tests: *n75 }
  - { name: strauss n=75 c=0.8, model: strauss, periodic: false, n: 75, gamma: 0.8, radius: [0.1, 0.3, 0.5, 0.6], tests: *n75 }
  - { name: strauss n=300, model: strauss, periodic: false, n: 300, gamma: [0, 0.2, 0.4], radius: 0.05, tests: *n300 }
  - { name: strauss n=300 c=0.8, model: strauss, periodic: false, n: 300, gamma: 0.8, radius: [0.05, 0.2, 0.3], tests: *n300 }
  - { name: strauss n=300 c=0.9, model: strauss, periodic: false, n: 300, gamma: 0.9, radius: [0.05, 0.2, 0.3], tests: *n300 }

  # Table 7
  - { name: normal n=75, model: binomial, n: 75, trend: { type: truncated-normal, sd: [0.15, 0.2, 0.25, 0.275, 0.3], aspect: 3 }, tests: *n75 }
  - { name: normal n=300, model: binomial, n: 300, trend: { type: truncated-normal, sd: [0.25, 0.275, 0.3, 0.35, 0.375, 0.4], aspect: 3 }, tests: *n300 }

  # Table 8
  - { name: trend n=75, model: binomial, n: 75, trend: { type: power, exponent: [0.2, 0.4, 0.6, 0.8, 1] }, tests: *n75 }
  - { name: trend n=300, model: binomial, n: 300, trend: { type: power, exponent: [0.2, 0.4, 0.6, 0.8, 1] }, tests: *n300 }
