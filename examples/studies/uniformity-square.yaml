# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Ho and Chiu (2007), Tables 1 to 4
seed: 2007
replicates: 1000
# The paper has 99, with which a two-sided test at 5% has size 4%. Its powers match the full 5%, which 199 give.
simulations: 199
window: [0, 0, 1, 1]

tests:
  - {
      name: LD,
      test: uniformity,
      scheme: star,
      projections: false,
      origin: &corners [lower-left, lower-right, upper-left, upper-right],
    }
  - { name: MD, test: uniformity, scheme: star, origin: *corners }
  - { name: CD, test: uniformity, scheme: centred }
  - { name: UD, test: uniformity, scheme: unanchored }
  - { name: WD, test: uniformity, scheme: wraparound }

# The summary functions' range depends on n, so those tests go with the models.
models:
  # Table 1
  - name: cluster n=25 parents=12
    model: matern-cluster-torus
    n: 25
    parents: 12
    radius: [0.2, 0.3]
    tests: &n25
      - &max25 { name: L, test: summary, correction: periodic, deviation: max, reference: theory, rmax: 0.25 }
      - { <<: *max25, name: Liso, correction: isotropic }
      - { <<: *max25, name: G, summary: G }
      - { <<: *max25, name: F, summary: F, lattice: [50, 50] }
  - { name: cluster n=25 parents=8, model: matern-cluster-torus, n: 25, parents: 8, radius: [0.15, 0.2, 0.3], tests: *n25 }
  - { name: cluster n=25 parents=5, model: matern-cluster-torus, n: 25, parents: 5, radius: [0.1, 0.2, 0.3], tests: *n25 }
  - name: cluster n=100 parents=50
    model: matern-cluster-torus
    n: 100
    parents: 50
    radius: [0.1, 0.15, 0.2]
    tests: &n100
      - &max100 { name: L, test: summary, correction: periodic, deviation: max, reference: theory, rmax: 0.125 }
      - { <<: *max100, name: Liso, correction: isotropic }
      - { <<: *max100, name: G, summary: G }
      - { <<: *max100, name: F, summary: F, lattice: [50, 50] }
  - { name: cluster n=100 parents=20, model: matern-cluster-torus, n: 100, parents: 20, radius: [0.2, 0.3], tests: *n100 }
  - { name: cluster n=100 parents=10, model: matern-cluster-torus, n: 100, parents: 10, radius: [0.2, 0.3], tests: *n100 }
  - { name: cluster n=100 parents=5, model: matern-cluster-torus, n: 100, parents: 5, radius: [0.25, 0.3, 0.4], tests: *n100 }

  # Table 2
  - { name: strauss n=25, model: strauss, periodic: false, n: 25, gamma: [0, 0.2, 0.4], radius: 0.1, tests: *n25 }
  - { name: strauss n=25 c=0.6, model: strauss, periodic: false, n: 25, gamma: 0.6, radius: [0.1, 0.3, 0.5, 0.6], tests: *n25 }
  - { name: strauss n=25 c=0.8, model: strauss, periodic: false, n: 25, gamma: 0.8, radius: [0.1, 0.3, 0.5, 0.6], tests: *n25 }
  - { name: strauss n=100, model: strauss, periodic: false, n: 100, gamma: [0, 0.2, 0.4], radius: 0.05, tests: *n100 }
  - { name: strauss n=100 c=0.8, model: strauss, periodic: false, n: 100, gamma: 0.8, radius: [0.05, 0.2, 0.3], tests: *n100 }
  - { name: strauss n=100 c=0.9, model: strauss, periodic: false, n: 100, gamma: 0.9, radius: [0.05, 0.2, 0.3, 0.5], tests: *n100 }

  # Table 3
  - { name: normal n=25, model: binomial, n: 25, trend: { type: truncated-normal, sd: [0.125, 0.15, 0.175, 0.2, 0.25] }, tests: *n25 }
  - { name: normal n=100, model: binomial, n: 100, trend: { type: truncated-normal, sd: [0.225, 0.25, 0.275, 0.325, 0.35, 0.4] }, tests: *n100 }

  # Table 4
  - { name: trend n=25, model: binomial, n: 25, trend: { type: power, exponent: [0.2, 0.4, 0.6, 0.8, 1] }, tests: *n25 }
  - { name: trend n=100, model: binomial, n: 100, trend: { type: power, exponent: [0.2, 0.4, 0.6, 0.8, 1] }, tests: *n100 }
