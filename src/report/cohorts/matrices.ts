// The matrix of differences between groups, with a cell for each pair of types.
import { capitalised, lengthText, percent } from "../../core/words.js";
import type { GroupReading, PairComparison } from "../../methods/groups/details.js";
import type { Chart, Key } from "../plots/chart.js";
import { effectScale } from "../plots/effect-scale.js";
import { typeMatrix, type Cell } from "../plots/matrix.js";
import {
  betweenName,
  contrastOf,
  distanceText,
  distanceWord,
  everyTwoGroups,
  intervalText,
  READING_NAMES,
  type Between,
  type Cohort,
} from "./comparisons.js";
import { BLACK, INK, MUTED } from "../plots/theme.js";
import { linesOf, valueLine } from "../plots/readouts.js";

/** Four groups have this many. */
const MOST_MATRICES = 6;

type Marking = Exclude<GroupReading, "none"> | "untested";

const KEYS: Record<Marking, Key> = {
  differs: { label: "Differs", colour: BLACK, shape: "dot" },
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
  readonly details: string;
}

const UNTESTED = { marking: "untested", details: "Not tested" } as const;

/** Without `between`, the pair as it describes itself. */
function entryOf(result: Cohort, pair: PairComparison, between: Between | undefined, unit: string | undefined): Entry {
  const { from, to } = pair;
  const own = between ? contrastOf(pair, between) : pair;
  if (!own) return { from, to, ...UNTESTED };
  const { reading, effectSize, effectAt, adjustedPValue } = own;
  const details = linesOf(
    `95% interval: ${intervalText(own)}`,
    capitalised(distanceText(result, effectAt, unit)),
    valueLine("Adjusted p", adjustedPValue),
    capitalised(READING_NAMES[reading]),
  );
  return { from, to, marking: reading, effectSize, effectAt, details };
}

function cellOf({ from, to, marking, effectSize, details }: Entry): Cell {
  return { from, to, effectSize, details, symbol: marking === "none" ? undefined : KEYS[marking] };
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
    ...pairs.map((pair) => entryOf(result, pair, between, unit)),
    ...untested.map((names) => ({ ...names, ...UNTESTED })),
  ]);
  const scale = effectScale(
    entries.flat().map(({ effectSize, marking }) => ({ effectSize, isFound: marking === "differs" })),
    options.numeric ? "Change for each unit" : "Change in neighbours",
    options.numeric,
  );
  const used = new Set(entries.flat().map(({ marking }) => marking)).add("differs");
  const keys = (Object.keys(KEYS) as Marking[]).filter((marking) => used.has(marking)).map((marking) => KEYS[marking]);
  const rule =
    options.relativeTo === "both"
      ? `A pair differs if both references agree, with adjusted p at most ${percent(options.level)}. The colour is the smaller of their effects.`
      : `A pair differs if its adjusted p is at most ${percent(options.level)}.`;
  const whole = options.numeric ? "Slope of each pair of types" : "Each pair's two most different groups";
  return shown.map((between, k) =>
    typeMatrix(types, entries[k].map(cellOf), scale, {
      name: shown.length > 1 ? `differences-${k + 1}` : "differences",
      family: "differences",
      title: between ? `Neighbours: ${betweenName(between)}` : whole,
      keys,
      caption: `${whereText(result, entries[k], unit)} ${rule}`,
    }),
  );
}
