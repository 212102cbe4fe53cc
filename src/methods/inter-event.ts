// Collins, Pluzhnikov and Stein (1994): the distribution of all pairs' distances against H₀, that of uniform points.
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { EXPECTATIONS, INTER_EVENT, type Doubles, type LogScaleHandle } from "../core/kernels.js";
import { choice, fields, flag, OptionError } from "../core/options.js";
import { lengthText } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { randomnessOptions } from "../engine/options.js";
import type { PatternPlan } from "../engine/patterns/definition.js";
import { defineRandomnessTest } from "../engine/patterns/randomness.js";
import { numberRanking } from "../engine/ranking/number.js";
import { monteCarloPlan, type Ranking } from "../engine/ranking/ranking.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import { secondsForDiscs } from "../geometry/outline-work.js";
import type { Pattern } from "../geometry/pattern.js";
import { meanOverlapTable, secondsForMeanOverlapTable } from "../geometry/tables.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn, type Window } from "../geometry/window.js";
import { withCurves, type PointwiseEnvelope } from "../inference/curves.js";
import type { NullTable } from "../inference/null-table.js";
import type { Statistic } from "../inference/statistic.js";
import type { Null, NullWords } from "../nulls/null.js";
import type { InterEventOptions } from "./option-types.js";
import { planUnmarked, summaryOptions } from "./summary/test.js";

/** The power of 1/√H₀ in each weight. The kernel takes a negative one to mean t⁻². */
const HALF_POWERS = { h0: 2, none: 0, "h0-1.5": 3, "h0-2": 4, "t-2": -1 } as const;

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    projected: flag("remove the part of the variance that is due to the edges", true),
    weight: choice("1/H₀, 1, H₀ to the power −1.5 or −2, or 1/t²", ["h0", "none", "h0-1.5", "h0-2", "t-2"]),
    distances: choice("all pairs, or the paper's nearest-neighbour test, which has no projection or weight", [
      "all",
      "nearest",
    ]),
    alternative: choice(
      "greater looks for distances further from uniform points' than the null's are; auto is that for random points, and two-sided for a model",
      ["auto", "greater", "less", "two-sided"],
    ),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export interface InterEventCurve extends PointwiseEnvelope {
  r: number[];
  /** H₀, or for nearest neighbours the mean of all curves. */
  expected: number[];
  observed: number[];
  envelope: "pointwise";
}

export interface InterEventDetails {
  /** The distribution that was tested. */
  curve: InterEventCurve;
  /** Both versions, whichever was tested. Null for nearest neighbours. */
  curves: { standard: InterEventCurve; projected: InterEventCurve } | null;
  /** Present if the conclusion names a distance: the shares of pairs within it, in the data and under the null. */
  widestGap?: { r: number; observed: number; expected: number };
}

export type InterEventResult = TestResult<Resolved> & InterEventDetails;

const NODES_PER_DOUBLING = 128;
/** Curves show every eighth node, and stop four doublings above the integral's shortest distance. */
const STRIDE = 8;
const HIDDEN_DOUBLINGS = 4;

/** The integral starts at 1/(64 n) of the diagonal or less, where a random pattern almost never has a pair. */
function doublingsFor(n: number): number {
  return 6 + (32 - Math.clz32(n - 1));
}

function createScale(
  workspace: Workspace,
  window: Window,
  n: number,
): { scale: LogScaleHandle; count: number; expected: Doubles } {
  const kernels = workspace.load(INTER_EVENT);
  const handle = uploadWindow(workspace, window);
  const scale = kernels.createLogScale(handle, doublingsFor(n));
  const count = NODES_PER_DOUBLING * doublingsFor(n) + 1;
  const expected = workspace
    .load(EXPECTATIONS)
    .nullDistanceDistribution(handle, meanOverlapTable(workspace, window), kernels.logScaleDistances(scale), count);
  return { scale, count, expected };
}

export function interEventStatistic(
  window: Window,
  n: number,
  { projected, weight }: Pick<Resolved, "projected" | "weight">,
  shown = 0,
): Statistic {
  const excessKey = keyOn(window, `inter-event excess ${doublingsFor(n)}`);
  return {
    key: `${projected} ${weight} ${shown} ${excessKey}`,
    width: 1 + 2 * shown,
    seconds: (1e-9 * n * n) / 2 + (projected || shown > 0 ? n * secondsForDiscs(window) : 0),
    secondsToSetUp: secondsForMeanOverlapTable(window),
    create(workspace) {
      const excess = workspace.once(excessKey, () => {
        const { scale, expected } = createScale(workspace, window, n);
        return workspace.load(INTER_EVENT).createInterEventExcess(uploadWindow(workspace, window), scale, expected);
      });
      return workspace.load(INTER_EVENT).createInterEvent(excess, projected, HALF_POWERS[weight], shown, STRIDE);
    },
  };
}

function curvesOf(
  window: Window,
  n: number,
  observed: Float64Array,
  table: NullTable,
  level: number,
): NonNullable<InterEventDetails["curves"]> {
  const shown = (observed.length - 1) / 2;
  const [r, expected] = withWorkspace((workspace) => {
    const { scale, count, expected } = createScale(workspace, window, n);
    return [workspace.load(INTER_EVENT).logScaleDistances(scale), expected].map((values) =>
      Array.from(workspace.read(values, count).filter((_, node) => node % STRIDE === 0)).slice(-shown),
    );
  });
  const [standard, projected] = [1, 1 + shown].map((first): InterEventCurve => {
    const excess = observed.subarray(first, first + shown);
    const band = withCurves(excess, table.slice(first, shown), (curves) => curves.pointwise(level));
    const total = (values: ArrayLike<number>): number[] => expected.map((each, k) => each + values[k]);
    return {
      r,
      expected,
      observed: total(excess),
      ...band,
      lower: total(band.lower),
      upper: total(band.upper),
      envelope: "pointwise",
    };
  });
  return { standard, projected };
}

type Gap = InterEventDetails["widestGap"];

/** Where the data lie furthest out, in widths of the envelope. */
function widestGapOf({ r, expected, observed, lower, upper }: InterEventCurve, { isUniform }: Null): Gap {
  // H₀ is the centre of the envelope only for random points.
  const centre = isUniform ? expected : lower.map((least, k) => (least + upper[k]) / 2);
  const gaps = observed.map((value, k) =>
    upper[k] > lower[k] && expected[k] < 0.99 ? (value - centre[k]) / (upper[k] - lower[k]) : 0,
  );
  const widest = gaps.reduce((best, gap, k) => (Math.abs(gap) > Math.abs(gaps[best]) ? k : best), 0);
  return gaps[widest] === 0 ? undefined : { r: r[widest], observed: observed[widest], expected: centre[widest] };
}

function describeGap(gap: Gap, { words, isUniform }: Null, { unit }: Window): string {
  if (!gap) return `The distances are not those of ${words.points}.`;
  const [amount, meaning] = gap.observed > gap.expected ? ["many", "clustering"] : ["few", "regularity"];
  const beyond = isUniform ? "" : ` beyond that of ${words.name}`;
  return `Too ${amount} points are within about ${lengthText(gap.r, unit, 2)} of each other, which suggests ${meaning}${beyond}.`;
}

/** Ranks the weighted integral, and shows the distributions that follow it in the statistic. */
function integralRanking(window: Window, nullModel: Null, options: Resolved): Ranking<InterEventDetails> {
  const usual = nullModel.isUniform ? "greater" : "two-sided";
  const alternative = options.alternative === "auto" ? usual : options.alternative;
  const meaning = ({ source }: NullWords): { high: string; low: string } => ({
    high: `The distances are further from those of uniform points than ${source} allows.`,
    low: `The distances are closer to those of uniform points than ${source} allows.`,
  });
  return (observed, simulation, words) => {
    const { explain, ...assessment } = numberRanking(alternative, meaning)(observed, simulation, words);
    return {
      ...assessment,
      explain(tables, outcome) {
        const { expected, ...findings } = explain(tables, outcome);
        const curves = curvesOf(window, nullModel.n, observed, tables[0], options.level);
        const curve = options.projected ? curves.projected : curves.standard;
        if (!outcome.reject || findings.conclusion !== meaning(words).high) return { ...findings, curve, curves };
        const widestGap = widestGapOf(curve, nullModel);
        const conclusion = describeGap(widestGap, nullModel, window);
        return { ...findings, conclusion, curve, curves, ...(widestGap && { widestGap }) };
      },
    };
  };
}

function planNearest(
  window: Window,
  nullModel: Null,
  { alternative, simulations, level }: Resolved,
): PatternPlan<InterEventDetails> {
  if (alternative !== "auto")
    throw new OptionError(
      ["alternative"],
      "does not apply to nearest neighbours, whose test sees any departure. Leave it out.",
    );
  // A random pattern's G is within 10⁻⁵ of 1 by here even at a corner.
  const rmax = 4 * Math.sqrt(window.area / nullModel.n);
  const options = summaryOptions({
    summary: "G",
    correction: "none",
    deviation: "integral",
    rmax,
    steps: 128,
    simulations,
    level,
  });
  const { assess, settled, ...plan } = planUnmarked(window, nullModel, options);
  return {
    ...plan,
    cheaper: "Lower simulations",
    assess(values, data) {
      const { explain, ...assessment } = assess(values, data);
      return {
        ...assessment,
        explain(tables, outcome) {
          const {
            curve: { r, expected, observed, pointwise },
            departures,
            ...findings
          } = explain(tables, outcome);
          const curve = { r, expected, observed, ...pointwise, envelope: "pointwise" as const };
          const widestGap = outcome.reject ? widestGapOf(curve, nullModel) : undefined;
          const conclusion = outcome.reject ? describeGap(widestGap, nullModel, window) : findings.conclusion;
          return {
            ...findings,
            statistic: findings.statistic / Math.sqrt(window.area),
            simulated: findings.simulated?.map((value) => value / Math.sqrt(window.area)),
            conclusion,
            curve,
            curves: null,
            ...(widestGap && { widestGap }),
          };
        },
      };
    },
  };
}

export const interEvent = /* @__PURE__ */ defineRandomnessTest<Resolved, InterEventDetails>({
  name: "inter-event",
  title: "Inter-event distance test (Collins, Pluzhnikov and Stein 1994)",
  question: "Are the distances between points those of random points?",
  fewestPoints: 3,
  schema,
  planOn(window, _, options, { purpose, nullModel }) {
    if (options.distances === "nearest") return planNearest(window, nullModel, options);
    const { n } = nullModel;
    const shown = purpose === "p-value" ? 0 : ((doublingsFor(n) - HIDDEN_DOUBLINGS) * NODES_PER_DOUBLING) / STRIDE + 1;
    const statistic = interEventStatistic(window, n, options, shown);
    return {
      ...monteCarloPlan(statistic, nullModel, integralRanking(window, nullModel, options), options.simulations),
      cheaper: "Lower simulations, use the summary test with a short rmax",
    };
  },
});

/**
 * Tests the distribution of the distances between all pairs of points (Collins, Pluzhnikov and Stein 1994).
 *
 * @example
 * const { pValue, curve } = interEventTest(trees, { simulations: 199, seed: 1 });
 */
export function interEventTest(pattern: Pattern, options?: InterEventOptions): InterEventResult {
  return runAnalysis(interEvent, pattern, options);
}
