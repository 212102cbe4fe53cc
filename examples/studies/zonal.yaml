# yaml-language-server: $schema=../../schema/study.schema.json
version: 1
title: Saadatjouy, Taheriyoun and Vahidi-Asl (2018), section 4
seed: 2018
replicates: 1000
simulations: 199
window: [0, 0, 70, 70]

tests:
  - test: zonal
    zones: [[2, 2], [3, 3]]
    calibration: [permutation, asymptotic]
  # Each pattern is compared with a second from the same model.
  - { test: compare, calibration: [permutation, asymptotic] }

models:
  - { name: stationary Poisson, model: poisson, intensity: [0.04, 0.184] }
  - { name: stationary Thomas, model: thomas, parentIntensity: [0.046, 0.0163], sigma: 1, clusterSize: 4 }
  # The paper gives no counts for its inhibited zones. These match the other zones' intensity.
  - name: ZSI
    model: patchwork
    zones: [2, 2]
    models:
      - &sparse { model: thomas, parentIntensity: 0.0163, sigma: 1, clusterSize: 4 }
      - *sparse
      - *sparse
      - { model: ssi, radius: 3, n: 80, periodic: false }
  - name: ZSII
    model: patchwork
    zones: [2, 2]
    models:
      - &denser { model: thomas, parentIntensity: 0.0184, sigma: 1, clusterSize: 4 }
      - *denser
      - { model: ssi, radius: 2, n: 90, periodic: false }
      - { model: poisson, intensity: 0.0735 }
  - name: "y"
    model: patchwork
    zones: [3, 3]
    models:
      - &random { model: poisson, intensity: 0.184 }
      - *random
      - { model: thomas, parentIntensity: 0.046, sigma: 1, clusterSize: 4 }
      - *random
      - *random
      - *random
      - *random
      - { model: ssi, radius: 1.5, n: 100, periodic: false }
      - *random
