// The colours of effects, with a bar that is marked in the percentages that the cells show.
import { quantile } from "d3-array";
import { interpolatePuOr } from "d3-scale-chromatic";
import { signedPercent } from "../cohorts/comparisons.js";
import type { ColourBar } from "./chart.js";

export const divergingColour = (share: number): string => interpolatePuOr(0.15 + 0.7 * share);

interface Effect {
  readonly effectSize?: number | undefined;
  readonly isFound: boolean;
}

export interface EffectScale {
  readonly bar: ColourBar;
  /** From 0 to 1. */
  shareOf(effectSize: number): number;
}

/** The ratios at which the scale may end, each with one to mark on the way. */
// prettier-ignore
const ENDS = [[1.1, 1.05], [1.25, 1.1], [1.5, 1.25], [2, 1.5], [4, 2], [10, 3]];

/** A few rare pairs have wild effects, which would leave all others pale. So the scale holds most, and all that were found. */
function reachOf(entries: readonly Effect[], strengthOf: (effectSize: number) => number): number {
  const sizes = (own: readonly Effect[]): number[] =>
    own.flatMap(({ effectSize }) =>
      effectSize === undefined ? [] : Math.min(Math.abs(strengthOf(effectSize)), 1e300),
    );
  return Math.max(quantile(sizes(entries), 0.95) ?? 0, ...sizes(entries.filter(({ isFound }) => isFound)));
}

/** Ratios go by their logarithm, so that a halving is as strong as a doubling. A slope is no ratio, and goes as it is. */
export function effectScale(entries: readonly Effect[], label: string, isSlope = false): EffectScale {
  const strengthOf = isSlope ? Number : Math.log1p;
  const needed = reachOf(entries, strengthOf);
  const [most, between] = ENDS.find(([end]) => Math.log(end) >= needed) ?? ENDS.at(-1)!;
  const steepest = Number((1.05 * needed).toPrecision(2)) || 0.01;
  const marked = isSlope ? [-steepest, 0, steepest] : [1 / most, 1 / between, 1, between, most].map((each) => each - 1);
  const [lowest, highest] = [marked[0], marked.at(-1)!];
  const reach = strengthOf(highest);
  const beyond = (mark: number): string =>
    mark === lowest && entries.some(({ effectSize = 0 }) => effectSize < mark)
      ? "≤"
      : mark === highest && entries.some(({ effectSize = 0 }) => effectSize > mark)
        ? "≥"
        : "";
  return {
    shareOf: (effectSize) => Math.max(0, Math.min(1, 0.5 + strengthOf(effectSize) / (2 * reach))),
    bar: {
      label,
      domain: [-reach, reach],
      marks: marked.map((mark) => [strengthOf(mark), `${beyond(mark)}${signedPercent(mark)}`]),
      colourAt: divergingColour,
    },
  };
}
