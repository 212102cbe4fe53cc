// The defaults that have been corrected since each release.
import { underDefaults, type OtherCall, type StandingDefaults } from "../../core/standing-defaults.js";
import { isSmoothed, isSparse, type Summary } from "../../estimators/summary/estimator.js";
import type { Window } from "../../geometry/window.js";
import type { Plugins, UserFunction } from "../../inference/user-code.js";
import { isOfAllPairs } from "../../methods/groups/options.js";
import type { TestName } from "../../methods/table.js";

/**
 * Takes a study's entry for a test, whose options may be grids, and the windows that it is run on. Gives the further
 * options with which it runs as a release ran it, or the reason why it cannot.
 */
type OldDefaults = (
  entry: Readonly<Record<string, unknown>>,
  windows: readonly Window[],
) => Record<string, unknown> | string;

export const mentions = (value: unknown, ...names: string[]): boolean =>
  names.some((name) => JSON.stringify(value ?? "").includes(`"${name}"`));

const plainPermutation: OldDefaults = ({ calibration }) =>
  calibration === undefined ? { calibration: "permutation" } : {};

const evenTrendCells: OldDefaults = ({ test, nullModel, intensity }) =>
  test === "diagnose" || (test === "summary" && intensity !== undefined) || [nullModel].flat().includes("trend")
    ? { trendCells: "even" }
    : {};

/** The options of a comparison of groups, and of its experiment in a study, that release 0.2.0 lacked. */
const LATER_GROUP_OPTIONS = [
  ...["method", "relativeTo", "paired", "numeric", "baseline", "effectAt", "change", "power", "bandwidthOf"],
  ...["groups", "subjectsAgainst", "sparsest", "blocks", "blockSpread", "covariateEffect", "confounding", "adjusted"],
];

const unweightedGroups: OldDefaults = (entry) => {
  const { summary = "L", bandwidth = "auto" } = entry;
  const summaries = [summary].flat() as Summary[];
  const ofAllPairs = summaries.filter((each) => typeof each === "string" && isOfAllPairs({ ...entry, summary: each }));
  if (ofAllPairs.length === summaries.length || LATER_GROUP_OPTIONS.some((name) => entry[name] !== undefined))
    return {};
  if (ofAllPairs.length > 0)
    return "that release could not test all pairs of types, which one entry of groups asks for";
  const choosesBandwidth = summaries.some(isSmoothed) && [bandwidth].flat().includes("auto");
  return { method: "hahn", ...(choosesBandwidth && { bandwidthOf: "each" }) };
};

interface Replaced {
  /** Of one test, or of any, a plug-in's too. */
  readonly ofTests: Partial<Record<TestName | "any", OldDefaults>>;
  /** Those that change no p-value of a study's own tests, but may change what a plug-in computes. */
  readonly ofPluginCalls?: Partial<Record<TestName | OtherCall, object>>;
}

/** For each release, oldest first, the defaults that the next one replaced. */
const OLD_DEFAULTS = {
  "0.1.0": {
    ofTests: {
      stationarity: ({ bandwidth = "auto" }) =>
        [bandwidth].flat().includes("auto") ? { varianceEstimator: "pairs" } : {},
      zonal: plainPermutation,
      compare: plainPermutation,
      summary: ({ summary, correction }, windows) => ({
        ...(mentions(summary, "F", "J") && windows.some(isSparse) && { latticeOver: "box" }),
        ...(mentions(summary, "pcf") && mentions(correction, "border") && { pcfBorder: "difference" }),
      }),
      diagnose: () =>
        "that release's studies of diagnose left out a guard that diagnose itself applied, and its tests have been corrected",
    },
  },
  "0.2.0": {
    ofTests: {
      any: evenTrendCells,
      // An entry with an option that the release lacked is none of its work.
      covariate: ({ covariate, given, shape, categorical = Object(covariate).categorical }) =>
        given || shape || categorical ? {} : { method: "shifts" },
      groups: unweightedGroups,
    },
    ofPluginCalls: {
      pattern: { keeper: "first" },
      read: { keeper: "first", numerals: "numbers" },
      palette: { categorical: false },
      raster: { rasterCells: 25_000_000 },
      association: { effectAt: "rmax" },
      intensity: { bandwidthFloor: "window" },
      diagnose: { rescale: false },
      fit: { intervalMethod: "union" },
    },
  },
} satisfies Record<string, Replaced>;

export type Release = keyof typeof OLD_DEFAULTS;

/** Stored work of version 1 has the defaults of the first, and so on. The version after these has today's. */
export const RELEASES = Object.keys(OLD_DEFAULTS) as readonly Release[];

/** A release also had the defaults that later ones replaced, unless it had others of its own. */
export function oldDefaultsOf(release: Release, test: string): OldDefaults[] {
  return RELEASES.slice(RELEASES.indexOf(release))
    .flatMap((each) =>
      Object.entries<OldDefaults>(OLD_DEFAULTS[each].ofTests).filter(([name]) => name === test || name === "any"),
    )
    .map(([, defaults]) => defaults);
}

/** The first with plug-ins. */
export const PLUGIN_RELEASES = ["0.2.0"] as const satisfies readonly Release[];
export type PluginRelease = (typeof PLUGIN_RELEASES)[number];

export function defaultsOfCalls(release: PluginRelease): StandingDefaults {
  const ofCalls: Record<string, object> = OLD_DEFAULTS[release].ofPluginCalls;
  return (call, given) =>
    Object.assign({}, ofCalls[call], ...oldDefaultsOf(release, call).map((old) => old({ ...given, test: call }, [])));
}

/** The same functions, whose own calls of ppstat get a release's defaults. */
export function pluginsAsOf(release: PluginRelease, { statistics, models, estimators }: Plugins): Plugins {
  const defaults = defaultsOfCalls(release);
  const pinned = <Args extends unknown[], Value>(
    functions: ReadonlyMap<string, UserFunction<(...args: Args) => Value>>,
  ) =>
    new Map(
      [...functions].map(([name, { run, ...about }]) => [
        name,
        { ...about, run: (...args: Args) => underDefaults(defaults, () => run(...args)) },
      ]),
    );
  return { statistics: pinned(statistics), models: pinned(models), estimators: pinned(estimators) };
}
