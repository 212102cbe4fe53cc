# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Cohorts of tissue, with every pair of types tested
seed: 1
replicates: 20
simulations: 199

# In the second group a fifth of type B lies in the tumour's nests, unless an entry says otherwise.
models:
  - model: tissue
    tests:
      - &cohort
        test: groups
        name: two groups
        mark: type
        against: { model: tissue, infiltration: 0.2 }
        rmax: 0.1
        steps: 8
      - { <<: *cohort, name: unequal, subjects: 14, subjectsAgainst: 6, sparsest: 0.25 }
      - { <<: *cohort, name: paired, paired: true, vary: nests }
      - { <<: *cohort, name: dose, numeric: true, groups: 5, subjects: 4 }
      - { <<: *cohort, name: batches, blocks: 2, vary: nests }

      # No two types lie differently here, so these rates are false alarms.
      - <<: *cohort
        name: more holes
        against: { model: tissue, holes: 10 }
        relativeTo: [window, points, both]
      - <<: *cohort
        name: more tumour
        against: { model: tissue, tumour: 1400 }
        relativeTo: [window, points, both]
