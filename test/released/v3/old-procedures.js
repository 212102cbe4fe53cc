// The library with the options that bring back the procedures which were the defaults in 0.2.0.

const ofTrend = ({ nullModel, intensity }) => (nullModel === "trend" || intensity !== undefined ? { trendCells: "even" } : {});

const OF_GROUPS = { method: "hahn", bandwidthOf: "each" };

const OLD_OPTIONS = {
  clarkEvansTest: ofTrend,
  hopkinsTest: ofTrend,
  uniformityTest: ofTrend,
  quadratTest: ofTrend,
  interEventTest: ofTrend,
  summaryTest: ofTrend,
  monteCarloTest: ofTrend,
  diagnose: () => ({ trendCells: "even" }),
  covariateTest: () => ({ method: "shifts" }),
  associationTest: () => ({ effectAt: "rmax" }),
  groupTest: () => OF_GROUPS,
  estimateIntensity: () => ({ bandwidthFloor: "window" }),
  fitModel: () => ({ intervalMethod: "union" }),
  pattern: () => ({ keeper: "first" }),
};

export function withOldProcedures(api) {
  const pinned = Object.entries(OLD_OPTIONS).map(([name, old]) => {
    const place = name === "pattern" ? 2 : 1;
    return [name, (...args) => api[name](...Object.assign(args, { [place]: { ...old(args[place] ?? {}), ...args[place] } }))];
  });
  const entryOf = (entry) => ({ ...entry, ...({ covariate: { method: "shifts" }, groups: OF_GROUPS }[entry.test] ?? ofTrend(entry)) });
  const powerStudy = (study, options) => api.powerStudy({ ...study, tests: study.tests.map(entryOf) }, options);
  return { ...api, ...Object.fromEntries(pinned), powerStudy };
}

/** Fields whose words, stated distances or warnings may differ from 0.2.0's. reworded.json has those that do. */
export const isWording = (path) => /(^|\.)(conclusion|verdict|reach|message|warnings\.length|warnings\[\]\.code)$/.test(path);

/** Where a released program pins a number of a corrected default: the text that gives its options, and the same with the old procedure named. */
export const PROGRAM_REMEDIES = {
  "0.2.0/analysis.ts": ['GroupOptions = { ...common,', 'GroupOptions = { method: "hahn", ...common,'],
};
