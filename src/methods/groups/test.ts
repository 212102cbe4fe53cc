// Hahn (2012): whether groups of samples differ in a summary function. Subjects are the units, and are permuted whole.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import type { Warning } from "../../core/errors.js";
import type { GroupDifferencesHandle } from "../../core/kernels.js";
import { autoOr, between, fields, listOf, optional, OptionError, whole, withDefault } from "../../core/options.js";
import { isList } from "../../core/records.js";
import { counted, figure, lengthText, listed, quoted } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import type { Assessment } from "../../engine/assessment.js";
import { SAMPLES, type Sample } from "../../engine/domains.js";
import { commonOptions } from "../../engine/options.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { defineTest, type TestPlan } from "../../engine/test.js";
import { estimateAt, type SummaryEstimate } from "../../estimators/summary/estimate.js";
import { correctionFor, estimatorOptions } from "../../estimators/summary/estimator.js";
import { DEFAULT_STEPS, MOST_STEPS, neverDefined, radiiFrom, rangeCutWarning } from "../../estimators/summary/range.js";
import { valuesOf, type Correction, type Radii } from "../../estimators/summary/statistics.js";
import { extremenessOf } from "../../inference/combine.js";
import { departuresFrom, greatestAccepted } from "../../inference/curves.js";
import { measureWhole, partByPart } from "../../inference/measurement.js";
import type { Simulation } from "../../inference/monte-carlo.js";
import { monteCarloError, monteCarloP } from "../../inference/p-values.js";
import type { GroupOptions } from "../option-types.js";
import { experiment } from "./experiment.js";
import {
  pooled,
  subjectsOf,
  usableSamples,
  type PooledCurve,
  type SubjectCurve,
  type UsableSample,
} from "./samples.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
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
    r: optional("the distances, in place of rmax and steps", listOf("distances", between(0, 1e60), MOST_STEPS)),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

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
  pooledCurves: readonly PooledCurve[],
  differences: GroupDetails["differences"],
  r: readonly number[],
  pointwise: Float64Array,
  summary: string,
  unit: string | undefined,
): string {
  const clearest = pointwise.reduce((best, value, k) => (value > pointwise[best] ? k : best), 0);
  const ranked = pooledCurves.toSorted((a, b) => b.mean[clearest] - a.mean[clearest]).map(({ group }) => quoted(group));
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

/** The groups' differences as they are, overall and at each distance, and the null that permutes the subjects. */
function differencesOf(subjects: readonly (readonly SubjectCurve[])[], columns: number, simulations: number) {
  const create = (workspace: Workspace): GroupDifferencesHandle => {
    const curves = subjects.flat().map(({ values }) => values.subarray(0, columns));
    const all = workspace.kernels.createCurves(workspace.upload(...curves), curves.length, columns);
    return workspace.kernels.createGroupDifferences(
      all,
      workspace.uploadInts(subjects.map(({ length }) => length)),
      subjects.length,
    );
  };
  return withWorkspace((workspace) => {
    const values = workspace.doubles(2);
    const pointwise = workspace.read(workspace.kernels.observeGroups(create(workspace), values), columns);
    const [total, greatest] = workspace.read(values, 2);
    const permutations: Simulation = { width: 2, simulations, create, fewestTogether: 500 };
    return { total, greatest, pointwise, permutations };
  });
}

function fewSubjectsWarnings(subjects: readonly (readonly SubjectCurve[])[], level: number): Warning[] {
  const arrangements = arrangementsOf(subjects.map(({ length }) => length));
  const message = `${counted(subjects.flat().length, "subject")} can be dealt to the groups in only ${Math.round(arrangements)} different ways, so p cannot be much below ${figure(1 / arrangements, 2)}. More subjects are needed, and more samples of each do not help.`;
  return 1 / arrangements > 0.99 * level ? [{ code: "small-sample", message }] : [];
}

/** `curves` has an entry for each sample, with a value for each of `all`. */
function assess(
  samples: readonly UsableSample[],
  curves: readonly (Float64Array | undefined)[],
  all: readonly number[],
  { summary, simulations, level, correction, rmax }: Resolved & { correction: Correction; rmax: number },
  unit: string | undefined,
): Assessment<GroupDetails> {
  const subjects = subjectsOf(samples, curves);
  const undefinedAt = all.findIndex((_, k) => subjects.flat().some(({ values }) => !Number.isFinite(values[k])));
  const r = all.slice(0, undefinedAt < 0 ? undefined : undefinedAt);
  if (r.length === 0) throw neverDefined(summary, correction, all[0]);
  const { total, greatest, pointwise, permutations } = differencesOf(subjects, r.length, simulations);
  const meanStep = rmax / all.length;
  return {
    nulls: [permutations],
    pValue: ([table]) => monteCarloP(table, 0, total, "greater"),
    explain([table], { pValue, reject }) {
      const upper = r.map(() => 0).fill(greatestAccepted(extremenessOf(greatest, table, 1), level));
      const differences = reject
        ? departuresFrom({ lower: r.map(() => 0), upper }, r, pointwise).map(({ from, to }) => ({ from, to }))
        : [];
      const pooledCurves = subjects.map((own) => pooled(own, r.length));
      return {
        statistic: total * meanStep,
        simulated: table.column(0).map((value) => value * meanStep),
        monteCarloError: monteCarloError(pValue, simulations),
        conclusion: reject
          ? describe(pooledCurves, differences, r, pointwise, summary, unit)
          : "There is no evidence that the groups differ, which is not proof that they are alike.",
        r,
        groups: pooledCurves,
        differences,
        samples: samples.map(({ name, group, subject, n }, k) => ({
          name,
          group,
          subject,
          n,
          value: curves[k] ? Array.from(curves[k].subarray(0, r.length)) : null,
        })),
        warnings: [
          ...(r.length < all.length ? [rangeCutWarning(summary, correction, all[r.length])] : []),
          ...fewSubjectsWarnings(subjects, level),
        ],
      };
    },
  };
}

function plan(given: readonly Sample[], options: Resolved): TestPlan<GroupDetails, Resolved> {
  const { summary, steps } = options;
  if (isList(options.intensity))
    throw new OptionError(["intensity"], 'must be "kernel" or a raster, which serve every sample.');
  const { samples, reach, unit, warnings } = usableSamples(given, options);
  const used = samples.filter(({ select }) => select);
  const rmax = options.r?.at(-1) ?? (options.rmax === "auto" ? reach : options.rmax);
  const radii: Radii = options.r ? radiiFrom(options.r) : { step: rmax / steps, count: steps };
  const settled = { rmax, correction: correctionFor(options, true) };
  const width = options.r?.length ?? steps;
  const estimateOf = (part: number): SummaryEstimate => estimateAt(used[part].select!(), radii, options, true);
  const n = used.reduce((sum, sample) => sum + sample.n, 0);
  return {
    data: { n, unit, warnings },
    nullHypothesis: `The subjects of every group have the same ${summary} function on average.`,
    settled,
    measurement: {
      parts: used.length,
      width,
      seconds: used.length > 0 ? (estimateOf(0).measurement.seconds * n) / used[0].n : 0,
      measure: partByPart(width, (part) => {
        const { measurement, valuesFrom } = estimateOf(part);
        return valuesFrom(measureWhole(measurement));
      }),
    },
    assess(observed) {
      let end = 0;
      const curves = samples.map(({ select }) => select && observed.subarray(end, (end += width)));
      return assess(samples, curves, valuesOf(radii), { ...options, ...settled }, unit);
    },
  };
}

export const groups = /* @__PURE__ */ defineTest<readonly Sample[], Resolved, GroupDetails>({
  name: "groups",
  title: "Comparison of groups of samples (Hahn 2012)",
  question: "Do the groups differ in how their points are arranged?",
  domain: SAMPLES,
  design: experiment,
  schema,
  plan,
});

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
  return runAnalysis(groups, samples, options);
}
