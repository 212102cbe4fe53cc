// The defaults that have been corrected since each release. Its stored work must not be mixed with theirs.
import type { Warning } from "../../core/errors.js";
import { listed, quoted } from "../../core/words.js";
import { isSparse } from "../../estimators/summary/estimator.js";
import type { Window } from "../../geometry/window.js";
import type { TestName } from "../../methods/table.js";
import type { PlannedTest } from "./cells.js";
import { planStudy, type StudyPlan } from "./plan.js";

type Entries = StudyPlan["study"]["tests"];

/**
 * Takes a study's entry for a test, whose options may be grids, and the windows that it is run on. Gives the further
 * options with which it runs as a release ran it, or the reason why it cannot.
 */
type OldDefaults = (
  entry: Readonly<Record<string, unknown>>,
  windows: readonly Window[],
) => Record<string, unknown> | string;

const mentions = (value: unknown, ...names: string[]): boolean =>
  names.some((name) => JSON.stringify(value ?? "").includes(`"${name}"`));

const plainPermutation: OldDefaults = ({ calibration }) =>
  calibration === undefined ? { calibration: "permutation" } : {};

const evenTrendCells: OldDefaults = ({ test, nullModel, intensity }) =>
  test === "diagnose" || intensity !== undefined || [nullModel].flat().includes("trend") ? { trendCells: "even" } : {};

/** For each release, oldest first, the defaults that the next one replaced: of one test, or of any, a plug-in's too. */
const OLD_DEFAULTS = {
  "0.1.0": {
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
  "0.2.0": {
    any: evenTrendCells,
    covariate: () => ({ method: "shifts" }),
  },
} satisfies Record<string, Partial<Record<TestName | "any", OldDefaults>>>;

export type Release = keyof typeof OLD_DEFAULTS;

/** Stored work of version 1 has the defaults of the first, and so on. The version after these has today's. */
export const RELEASES = Object.keys(OLD_DEFAULTS) as readonly Release[];

/** A release also had the defaults that later ones replaced, unless it had others of its own. */
function oldDefaultsOf(release: Release, test: string): OldDefaults[] {
  return RELEASES.slice(RELEASES.indexOf(release))
    .flatMap((each) =>
      Object.entries<OldDefaults>(OLD_DEFAULTS[each]).filter(([name]) => name === test || name === "any"),
    )
    .map(([, defaults]) => defaults);
}

/** The study as a release ran it: the same plan if nothing differs, and else with its procedures named. */
export function asReleased(plan: StudyPlan, release: Release | undefined): StudyPlan {
  if (release === undefined) return plan;
  const windows: Window[] = [...new Set(plan.cells.map((cell) => cell.window))];
  let unrepeatable: string | undefined;
  const pinned = (entries: Entries): object[] | undefined =>
    entries?.map((given) =>
      oldDefaultsOf(release, String(given.test)).reduce<Record<string, unknown>>((entry, defaults) => {
        const options = defaults(entry, windows);
        if (typeof options !== "string") return { ...entry, ...options, ...entry };
        unrepeatable ??= options;
        return entry;
      }, given),
    );
  const { study } = plan;
  const models = study.models.map((model) => ({ ...model, tests: pinned(model.tests) }));
  const rewritten = { ...study, tests: pinned(study.tests), models };
  const isSame = JSON.stringify(rewritten).length === JSON.stringify(study).length;
  const runnable = isSame ? plan : planStudy(rewritten, {}, plan.plugins);
  return unrepeatable === undefined ? runnable : { ...runnable, unrepeatable };
}

/** The earliest version of stored work whose defaults run the study as the plan does, so that its release can merge it. */
export function leastVersionOf(plan: StudyPlan): number {
  if (plan.unrepeatable !== undefined) return 1;
  return 2 + RELEASES.findLastIndex((release) => asReleased(plan, release) !== plan);
}

/** Results that were simply wrong, and have no option to bring them back. Stored work says how many of these it has had. */
const CORRECTIONS: readonly { readonly what: string; mayAffect(test: PlannedTest, plan: StudyPlan): boolean }[] = [
  {
    what: "tests against a model with marks of its own, or of marks from a plug-in",
    mayAffect: ({ options }, { plugin }) =>
      mentions(options.nullModel, "marks") ||
      (Object.keys(plugin?.models ?? {}).length > 0 && mentions(options, "mark", "from")),
  },
  {
    what: "the marked repeats that a plug-in's model may drop or jitter with pattern()",
    mayAffect: (_, { plugin }) => Object.keys(plugin?.models ?? {}).length > 0,
  },
];

export const CORRECTIONS_MADE = CORRECTIONS.length;

/** For stored work that had only `made` of the corrections. */
export function correctionWarnings(name: string, plan: StudyPlan, made: number): Warning[] {
  const tests = [...new Set(plan.cells.flatMap((cell) => cell.tests))];
  return CORRECTIONS.slice(made).flatMap(({ what, mayAffect }) => {
    const names = [...new Set(tests.filter((test) => mayAffect(test, plan)).map((test) => quoted(test.name)))];
    const message = `${name} was begun before ${what} were corrected, so the rows of ${listed(names)} may be wrong. Run the study afresh, with a new journal.`;
    return names.length > 0 ? { code: "unreliable-calibration" as const, message } : [];
  });
}
