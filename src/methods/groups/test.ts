// Hahn (2012): whether groups of samples differ in a summary function. Subjects are the units, and are permuted whole.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { distinctWarnings, PpstatError, type Warning } from "../../core/errors.js";
import type { GroupDifferencesHandle } from "../../core/kernels.js";
import {
  autoOr,
  between,
  fields,
  listOf,
  OptionError,
  optional,
  parseOptions,
  whole,
  withDefault,
  withListedR,
} from "../../core/options.js";
import { isList } from "../../core/records.js";
import { counted, figure, lengthText, listed, quoted } from "../../core/words.js";
import { unitField } from "../../geometry/window.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { extremenessOf } from "../../inference/combine.js";
import { departuresFrom, greatestAccepted } from "../../inference/curves.js";
import { histogramOf } from "../../inference/histogram.js";
import { drawSeed, simulateTable, streamOfSeed, type StreamKey } from "../../inference/monte-carlo.js";
import { monteCarloError, monteCarloP, rejects } from "../../inference/p-values.js";
import type { GroupOptions } from "../../option-types.js";
import { commonOptions, type TestResult } from "../../engine/test.js";
import { simulationWarnings } from "../../engine/checks.js";
import { estimatorOptions } from "../../estimators/summary/estimator.js";
import { valuesOf, type Radii } from "../../estimators/summary/statistics.js";
import { doWhole } from "../../estimators/split-work.js";
import { estimateAt } from "../../estimators/summary/estimate.js";
import { DEFAULT_STEPS, MOST_STEPS, neverDefined, radiiFrom, rangeCutWarning } from "../../analyses/curve.js";
import { pooled, subjectsOf, usableSamples, type PooledCurve, type Sample, type SubjectCurve } from "./samples.js";

export function groupOptions() {
  return {
    ...estimatorOptions(),
    rmax: autoOr(
      "the longest distance examined; auto is the shortest of the samples' own",
      "a distance above 0",
      between(1e-60, 1e60),
    ),
    steps: withDefault("number of evenly spaced distances", whole(1, MOST_STEPS), DEFAULT_STEPS),
    fewestPoints: withDefault(
      "samples with fewer points, of either type if types are named, are left out",
      whole(2, 1e7),
      10,
    ),
    ...commonOptions(4999),
  };
}

export const groupSchema = /* @__PURE__ */ lazy(() =>
  fields({
    ...groupOptions(),
    r: optional("the distances, in place of rmax and steps", listOf("distances", between(0, 1e60), MOST_STEPS)),
  }),
);

type Resolved = z.output<ReturnType<typeof groupSchema>>;

export interface GroupDetails {
  r: number[];
  /** Each group's mean over its subjects, with a pointwise 95% confidence band. */
  groups: PooledCurve[];
  /** The distances at which the groups differ, allowing for all that were looked at. */
  differences: { from: number; to: number }[];
  /** In the order given. `value` is null for a sample that was left out. */
  samples: { name: string; group: string; subject: string; n: number; value: number[] | null }[];
}

export type GroupResult = TestResult<Resolved> & GroupDetails;

export const ABOUT_GROUPS = {
  title: "Comparison of groups of samples (Hahn 2012)",
  question: "Do the groups differ in how their points are arranged?",
};

/** Without overflow, and exact while it matters. */
function arrangementsOf(sizes: readonly number[]): number {
  let [count, placed] = [1, 0];
  for (const size of sizes) for (let k = 1; k <= size; k++) count *= ++placed / k;
  // Groups of one size can change places without changing the statistic.
  return sizes.reduce(
    (distinct, size, k) => distinct / sizes.slice(0, k + 1).filter((other) => other === size).length,
    count,
  );
}

function describe(
  groups: readonly PooledCurve[],
  differences: GroupDetails["differences"],
  r: readonly number[],
  pointwise: Float64Array,
  summary: string,
  unit: string | undefined,
): string {
  const clearest = pointwise.reduce((best, value, k) => (value > pointwise[best] ? k : best), 0);
  const ranked = groups.toSorted((a, b) => b.mean[clearest] - a.mean[clearest]).map(({ group }) => quoted(group));
  const ranges = differences
    .slice(0, 3)
    .map(({ from, to }) =>
      from === to
        ? `at a distance of ${lengthText(from, unit, 3)}`
        : `at distances from ${figure(from, 3)} to ${lengthText(to, unit, 3)}`,
    );
  const where = ranges.length > 0 ? listed(ranges) : "over the distances as a whole, though at no single one";
  return `The groups differ ${where}. At ${lengthText(r[clearest], unit, 3)}, where that is clearest, ${summary} is highest in ${ranked[0]} and lowest in ${ranked.at(-1)}.`;
}

function compare(subjects: readonly (readonly SubjectCurve[])[], columns: number, simulations: number, key: StreamKey) {
  const create = (workspace: Workspace): GroupDifferencesHandle => {
    const curves = subjects.flat().map(({ values }) => values.subarray(0, columns));
    const all = workspace.kernels.createCurves(workspace.upload(...curves), curves.length, columns);
    return workspace.kernels.createGroupDifferences(
      all,
      workspace.uploadInts(subjects.map(({ length }) => length)),
      subjects.length,
    );
  };
  const [observed, pointwise] = withWorkspace((workspace) => {
    const values = workspace.doubles(2);
    const each = workspace.kernels.observeGroups(create(workspace), values);
    return [workspace.read(values, 2), workspace.read(each, columns)];
  });
  return { observed, pointwise, table: simulateTable({ width: 2, simulations, create }, key) };
}

export function compareGroups(
  given: readonly Sample[],
  options: Resolved & { seed: number },
  key = streamOfSeed(options.seed),
): GroupResult {
  const { summary, simulations, level, steps } = options;
  if (isList(options.intensity))
    throw new OptionError(["intensity"], 'must be "kernel" or a raster, which serve every sample.');
  const { samples, reach, unit, warnings } = usableSamples(given, options);
  const rmax = options.r?.at(-1) ?? (options.rmax === "auto" ? reach : options.rmax);
  const radii: Radii = options.r ? radiiFrom(options.r) : { step: rmax / steps, count: steps };
  const estimates = samples.map(({ measured }) => measured && doWhole(estimateAt(measured(), radii, options, true)));
  const subjects = subjectsOf(
    samples,
    estimates.map((each) => each?.values),
  );
  const [{ correction }] = estimates.filter((each) => !!each);
  const all = valuesOf(radii);
  const undefinedAt = all.findIndex((_, k) => subjects.flat().some(({ values }) => !Number.isFinite(values[k])));
  const r = all.slice(0, undefinedAt < 0 ? undefined : undefinedAt);
  if (r.length === 0) throw neverDefined(summary, correction, all[0]);

  const { observed, pointwise, table } = compare(subjects, r.length, simulations, key);
  const pValue = monteCarloP(table, 0, observed[0], "greater");
  const reject = rejects(pValue, level);
  const upper = r.map(() => 0).fill(greatestAccepted(extremenessOf(observed[1], table, 1), level));
  const differences = reject
    ? departuresFrom({ lower: r.map(() => 0), upper }, r, pointwise).map(({ from, to }) => ({ from, to }))
    : [];
  const groups = subjects.map((own) => pooled(own, r.length));
  const arrangements = arrangementsOf(subjects.map(({ length }) => length));
  const few: Warning = {
    code: "small-sample",
    message: `${counted(subjects.flat().length, "subject")} can be dealt to the groups in only ${Math.round(arrangements)} different ways, so p cannot be much below ${figure(1 / arrangements, 2)}. More subjects are needed, and more samples of each do not help.`,
  };
  const meanStep = rmax / all.length;
  return {
    formatVersion: 1,
    test: "groups",
    n: samples.reduce((sum, { n, measured }) => sum + (measured ? n : 0), 0),
    ...unitField({ unit }),
    statistic: observed[0] * meanStep,
    pValue,
    reject,
    nullHypothesis: `The subjects of every group have the same ${summary} function on average.`,
    monteCarloError: monteCarloError(pValue, simulations),
    conclusion: reject
      ? describe(groups, differences, r, pointwise, summary, unit)
      : "There is no evidence that the groups differ, which is not proof that they are alike.",
    r,
    groups,
    differences,
    samples: samples.map(({ name, group, subject, n }, k) => ({
      name,
      group,
      subject,
      n,
      value: estimates[k] ? Array.from(estimates[k].values.subarray(0, r.length)) : null,
    })),
    nullDistribution: histogramOf(table.column(0).map((value) => value * meanStep)),
    options: { ...options, rmax, correction },
    warnings: distinctWarnings([
      ...warnings,
      ...(r.length < all.length ? [rangeCutWarning(summary, correction, all[r.length])] : []),
      ...(1 / arrangements > 0.99 * level ? [few] : []),
      ...simulationWarnings(options, level),
    ]),
  };
}

/**
 * Tests whether groups of samples, such as images of treated and untreated animals, differ in a summary function. The
 * samples of one subject are pooled, and count once.
 *
 * @example
 * const samples = [0.02, 0.02, 0.02, 0.02, 0.05, 0.05, 0.05, 0.05].map((sigma, seed) => ({
 *   pattern: simulate({ model: "thomas", parentIntensity: 30, sigma, meanCount: 150 }, rectangle(0, 0, 1, 1), { seed }),
 *   group: sigma < 0.03 ? "tight" : "loose",
 * }));
 * const { pValue, differences } = groupTest(samples, { summary: "K", seed: 1 });
 */
export function groupTest(samples: readonly Sample[], options?: GroupOptions): GroupResult {
  const parsed = parseOptions(groupSchema(), withListedR(options));
  if (!Array.isArray(samples))
    throw new PpstatError("invalid-points", `Give a list of { pattern, group, subject }, not ${quoted(samples)}.`);
  return compareGroups(samples, { ...parsed, seed: parsed.seed ?? drawSeed() });
}
