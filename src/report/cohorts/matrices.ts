// The matrix of differences between groups, with a cell for each pair of types.
import { quantile } from "d3-array";
import { lengthText, percent } from "../../core/words.js";
import type { GroupReading, PairComparison } from "../../methods/groups/details.js";
import { INK, label, MUTED, symbols, type Chart, type Key } from "../plots/chart.js";
import { divergingColour, typeMatrix, type Cell } from "../plots/matrix.js";
import {
  betweenName,
  contrastOf,
  distanceText,
  distanceWord,
  everyTwoGroups,
  signedPercent,
  type Between,
  type Cohort,
} from "./comparisons.js";

/** Four groups have this many. */
const MOST_MATRICES = 6;
const SMALLEST_SIDE_WITH_TEXT = 38;

type Marking = Exclude<GroupReading, "none"> | "untested";

const KEYS: Record<Marking, Key> = {
  differs: { label: "Differs", colour: "#000", shape: "dot" },
  "like-most": { label: "Like most pairs", colour: INK, shape: "dot", isHollow: true },
  "window-only": { label: "Window only", colour: INK, shape: "dot", variant: 1, isHollow: true },
  "points-only": { label: "Points only", colour: INK, shape: "dot", variant: 4, isHollow: true },
  opposed: { label: "Opposed", colour: INK, shape: "dot", variant: 3, isHollow: true },
  untested: { label: "Not tested", colour: MUTED, shape: "dot", variant: 6 },
};

interface Entry {
  readonly from: string;
  readonly to: string;
  readonly marking: Marking | "none";
  readonly effectSize?: number;
  readonly effectAt?: number;
}

/** Without `between`, the pair as it describes itself. */
function entryOf(pair: PairComparison, between: Between | undefined): Entry {
  const { from, to } = pair;
  const own = between ? contrastOf(pair, between) : pair;
  if (!own) return { from, to, marking: "untested" };
  return { from, to, marking: own.reading, effectSize: own.effectSize, effectAt: own.effectAt };
}

interface Scale {
  readonly bar: NonNullable<Chart["colourBar"]>;
  /** From 0 to 1. */
  shareOf(effectSize: number): number;
}

/** The ratios at which the scale may end, each with one to mark on the way. */
// prettier-ignore
const ENDS = [[1.1, 1.05], [1.25, 1.1], [1.5, 1.25], [2, 1.5], [4, 2], [10, 3]];

/** A few rare pairs have wild effects, which would leave all others pale. So the scale holds most, and all that differ. */
function reachOf(entries: readonly Entry[], strengthOf: (effectSize: number) => number): number {
  const sizes = (own: readonly Entry[]): number[] =>
    own.flatMap(({ effectSize }) =>
      effectSize === undefined ? [] : Math.min(Math.abs(strengthOf(effectSize)), 1e300),
    );
  return Math.max(
    quantile(sizes(entries), 0.95) ?? 0,
    ...sizes(entries.filter(({ marking }) => marking === "differs")),
  );
}

/** Ratios go by their logarithm, so that a halving is as strong as a doubling. A slope is no ratio, and goes as it is. */
function scaleOf(entries: readonly Entry[], isSlope: boolean): Scale {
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
      label: isSlope ? "Change for each unit" : "Change in neighbours",
      domain: [-reach, reach],
      marks: marked.map((mark) => [strengthOf(mark), `${beyond(mark)}${signedPercent(mark)}`]),
      colourAt: divergingColour,
    },
  };
}

function cellOf({ from, to, marking, effectSize }: Entry, { shareOf }: Scale): Cell {
  const share = effectSize === undefined ? undefined : shareOf(effectSize);
  return {
    from,
    to,
    fill: share === undefined ? "#fff" : divergingColour(share),
    draw(x, y, side) {
      const hasText = share !== undefined && side >= SMALLEST_SIDE_WITH_TEXT;
      const isMarked = marking !== "none";
      const radius = Math.min(4.5, (marking === "untested" ? 0.16 : 0.25) * side);
      return [
        hasText && label(x, y + (isMarked ? -2 : 4), signedPercent(effectSize!), "middle", share < 0.1 ? "#fff" : INK),
        isMarked && symbols([[x, hasText ? y + 9 : y]], KEYS[marking], radius),
      ];
    },
  };
}

function whereText(result: Cohort, entries: readonly Entry[], unit: string | undefined): string {
  const distances = entries.flatMap(({ effectAt }) => effectAt ?? []).sort((a, b) => a - b);
  if (distances.length === 0) return "No pair could be compared between these groups.";
  const [least, most] = [distances[0], distances.at(-1)!];
  return least === most
    ? `Effects are ${distanceText(result, least, unit)}.`
    : `Effects are ${distanceWord(result)} each pair's own distance, from ${lengthText(least, undefined, 3)} to ${lengthText(most, unit, 3)}.`;
}

/** One for every two groups, on one scale. With more than four groups, each pair shows its own clearest two. */
export function differenceMatrices(result: Cohort, unit: string | undefined): Chart[] {
  const { pairs, untested, types, options } = result;
  const contrasts = everyTwoGroups(result);
  const shown = options.numeric || contrasts.length > MOST_MATRICES ? [undefined] : contrasts;
  const entries = shown.map((between): Entry[] => [
    ...pairs.map((pair) => entryOf(pair, between)),
    ...untested.map((names) => ({ ...names, marking: "untested" as const })),
  ]);
  const scale = scaleOf(entries.flat(), options.numeric === true);
  const used = new Set(entries.flat().map(({ marking }) => marking)).add("differs");
  const keys = (Object.keys(KEYS) as Marking[]).filter((marking) => used.has(marking)).map((marking) => KEYS[marking]);
  const rule =
    options.relativeTo === "both"
      ? `A pair differs if both references agree, with adjusted p at most ${percent(options.level)}. The colour is the smaller of their effects.`
      : `A pair differs if its adjusted p is at most ${percent(options.level)}.`;
  const whole = options.numeric ? "Slope of each pair of types" : "Each pair's two most different groups";
  return shown.map((between, k) =>
    typeMatrix(
      types,
      entries[k].map((entry) => cellOf(entry, scale)),
      {
        name: shown.length > 1 ? `differences-${k + 1}` : "differences",
        family: "differences",
        title: between ? `Neighbours: ${betweenName(between)}` : whole,
        keys,
        colourBar: scale.bar,
        caption: `${whereText(result, entries[k], unit)} ${rule}`,
      },
    ),
  );
}
