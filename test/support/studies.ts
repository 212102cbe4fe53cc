/** A small study with varying n, a grid, and both kinds of null. */
export const STUDY = {
  version: 1,
  seed: 11,
  replicates: 120,
  levels: [0.05, 0.2],
  models: [
    { model: "poisson", intensity: 40, trend: { type: "exponential", beta: [0, 1.5] } },
    { name: "clusters", model: "thomas", parentIntensity: 10, sigma: 0.05, meanCount: 50 },
  ],
  tests: [
    { test: "uniformity", scheme: ["star", "wraparound"], simulations: 39 },
    { test: "stationarity", simulations: 499 },
  ],
};

/** Takes a second or two, so that it can be interrupted. */
export const LONG_STUDY = { ...STUDY, replicates: 1500 };
