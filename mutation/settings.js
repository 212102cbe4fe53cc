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
export const RECORD_MILLISECONDS = 400;

/**
 * The tests that are used: a file, the titles within it, and the source files that it serves, if not all. A survivor runs
 * every test that reaches it, so the slow ones are left out, and most are kept to the code that they are about.
 */
export const TESTS = [
  { file: RECORD },
  { file: "test/inference.test.ts", titles: /^(?!.*memory)/, serves: /inference/ },
  { file: "test/inference-by-definition.test.ts" },
  { file: "test/fits-by-definition.test.ts", serves: /fit|two-stage|patterns\/plan/ },
  { file: "test/groups-by-definition.test.ts", serves: /groups/ },
  { file: "test/weighted-groups.test.ts", serves: /groups/ },
  { file: "test/cohorts.test.ts", titles: /^(?!from files|.*threads)/, serves: /groups/ },
  { file: "test/nulls-by-definition.test.ts", serves: /nulls|draws|relative-risk|association/ },
  { file: "test/workload.test.ts" },
  { file: "test/rounded-core.test.ts", serves: /fitting\/(rounded|estimates)|analyses\/fit/ },
  {
    file: "test/prepared-draws.test.ts",
    titles: /warn|fill the|leaves|meet|second stage|rare type|drawn again|does not blame|alone|resolution/,
    serves: /nulls|two-stage|patterns\/plan|estimates|relative-risk/,
  },
  { file: "test/planning.test.ts", serves: /engine/ },
  {
    file: "test/draws-like-data.test.ts",
    serves: /nulls|engine\/(patterns|options)|draws|user-|estimates|quadrat|inter-event/,
  },
  {
    file: "test/early-stops.test.ts",
    titles: /large diagnosis|shared null/,
    serves: /diagnosis|engine\/(test|ranking)/,
  },
  { file: "test/nulls.test.ts", titles: /^(?!.*(holds its level|words its verdict|--null-model))/, serves: /nulls/ },
  { file: "test/rounding.test.ts", titles: /^(?!.*(hold their level|in a diagnosis))/, serves: /nulls\/(rec|random)/ },
  { file: "test/user-code.test.ts", titles: /^(?!.*(memory|mean nearest|without harm))/, serves: /user-|nulls/ },
  { file: "test/quadrat.test.ts", titles: /^(?!the bootstrap)/, serves: /quadrat/ },
  { file: "test/samples.test.ts", titles: /^groups > (?!the pyramidal|a study)/, serves: /groups/ },
  { file: "test/stationarity.test.ts", titles: /from the eigenvalues|are refused/, serves: /stationarity/ },
  { file: "test/zonal.test.ts", titles: /published|odd zone|zone that differs|are refused/, serves: /zonal/ },
];
