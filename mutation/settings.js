/** What is mutated. Each part has its own score. */
export const PARTS = {
  inference: ["src/inference"],
  nulls: ["src/nulls"],
  fitting: ["src/fitting", "src/analyses/fit.ts"],
  engine: ["src/engine"],
  methods: ["src/methods"],
};

/** The share of each part's mutants that the tests must catch. */
export const LEAST_SCORE = 0.85;

/** The record of release 0.2.0. It notices any change, but cannot say that the old value was right. */
export const RECORD = "test/released-results.test.ts";

/** How long one mutant is tried against the record. */
export const RECORD_MILLISECONDS = 600;

const ALL = /./;

/** By file, the titles of the tests that are used. A survivor runs every one that reaches it, so they must be quick. */
export const TESTS = {
  [RECORD]: ALL,
  "test/inference.test.ts": /^(?!.*memory)/,
  "test/inference-by-definition.test.ts": ALL,
  "test/fits-by-definition.test.ts": ALL,
  "test/groups-by-definition.test.ts": ALL,
  "test/nulls-by-definition.test.ts": ALL,
};
