// What a summary function's departures from its envelope mean.
import { lengthText, listed } from "../../core/words.js";
import type { RankedCurve } from "../../engine/ranking/curve.js";
import { isSmoothed, type Summary } from "../../estimators/summary/estimator.js";
import { ballVolume } from "../../geometry/measures.js";
import type { Departure } from "../../inference/curves.js";
import type { NullWords } from "../../nulls/null.js";
import { withoutDips, withoutEchoes } from "./echoes.js";
import { mainDepartures, reachOfExcess, RING_RATIO } from "./scales.js";

/** Clustering raises the functions of pairs and neighbours, and lowers F and J. */
export function meaningOf(summary: Summary, side: Departure["side"]): "clustered" | "regular" {
  return (side === "above") === (summary !== "F" && summary !== "J") ? "clustered" : "regular";
}

const OF_NEAREST = {
  G: { clustered: "nearest neighbours are closer", regular: "nearest neighbours are further apart" },
  F: { clustered: "the gaps between them are larger", regular: "the gaps between them are smaller" },
  J: {
    clustered: "neighbours are closer, beside the gaps,",
    regular: "neighbours are further apart, beside the gaps,",
  },
};

/** Without `start` it begins at 0, or where the one before it ends. Without `reach` it lasts beyond the curve. */
interface Range {
  readonly side: Departure["side"];
  readonly start?: number | undefined;
  readonly reach: number | undefined;
  /** Where the curve comes back into its envelope, if the effect may end before that. */
  readonly outsideTo?: number;
}

function rangesOfSmoothed(
  summary: Summary,
  main: readonly Departure[],
  curve: RankedCurve,
  intensity: number,
  inSpace: boolean,
): Range[] {
  const { r } = curve;
  return (summary === "pcf" ? withoutEchoes(main, curve, intensity, inSpace) : main).map(({ side, from, to }) => ({
    side,
    start: from > r[0] ? from : undefined,
    reach: to < r.at(-1)! || (from === to && from > r[0]) ? to : undefined,
    outsideTo: main.at(-1)!.to,
  }));
}

/** A function that adds up all shorter distances gets one range for each run of main departures on a side. */
function rangesOfSums(
  summary: Summary,
  main: readonly Departure[],
  all: readonly Departure[],
  curve: RankedCurve,
  inSpace: boolean,
): Range[] {
  const runs: Departure[] = [];
  for (const { side, from, to } of main) {
    const run = runs.at(-1);
    if (run?.side !== side) runs.push({ side, from, to });
    // Once the curve has crossed to the other side, as on a lattice, the first effect has ended.
    else if (!all.some((each) => each.side !== side && each.from > run.from && each.to < to)) run.to = to;
  }
  return runs.map(({ side, from, to }) => {
    const own = all.filter((each) => each.from >= from && each.to <= to);
    return { side, reach: reachOfExcess(summary, curve, own, inSpace), outsideTo: to };
  });
}

function rangeText({ start, reach }: Range, isLater: boolean, longest: number, unit: string | undefined): string {
  const [from, to] = [start, reach].map((distance) => distance && `about ${lengthText(distance, unit, 2)}`);
  if (from && from === to) return `a distance of ${to}`;
  const end = to ?? `${lengthText(longest, unit, 3)}, the longest examined, and perhaps beyond`;
  return `${isLater ? "longer " : ""}distances${from ? ` from ${from}` : ""} up to ${end}`;
}

/** The figure shades the whole departure, so a conclusion that stops well short of its end says why. */
function outlastingText(
  summary: Summary,
  { reach, outsideTo }: Range,
  longest: number,
  unit: string | undefined,
): string {
  if (reach === undefined || outsideTo === undefined || outsideTo <= RING_RATIO * reach) return "";
  const end =
    outsideTo < longest
      ? `about ${lengthText(outsideTo, unit, 2)}`
      : `${lengthText(longest, unit, 3)}, the longest examined`;
  if (isSmoothed(summary))
    return ` Further out ${summary} still leaves its envelope, as far as ${end}, by what chance among such clusters or a slight trend can give.`;
  return ` ${summary} adds up all shorter distances, and any fainter effect beyond, so it stays outside its envelope as far as ${end}.`;
}

/** `intensity` is that of unmarked points. Without it, nothing is put down to chance among clusters. */
export function describeDepartures(
  summary: Summary,
  departures: readonly Departure[],
  words: NullWords,
  curve: RankedCurve,
  unit: string | undefined,
  intensity = 0,
  inSpace = false,
): string {
  if (departures.length === 0) return `The ${summary} function is not that of ${words.points}.`;
  const { subject = "The points" } = words;
  const main = mainDepartures(departures, curve.r);
  if (summary === "G" || summary === "F" || summary === "J") {
    const traits = [...new Set(main.map(({ side }) => meaningOf(summary, side)))];
    // These functions saturate, so where they leave the envelope says little about scale.
    if (traits.length === 1)
      return `${subject} are ${words.trait(traits[0])} at short range: ${OF_NEAREST[summary][traits[0]]} than ${words.source} allows.`;
    return `${subject} are ${words.trait(traits[0])} at the shortest distances, and ${words.trait(traits[1])} at longer ones.`;
  }
  const kOf = (value: number): number => (summary === "L" ? ballVolume(value) : value);
  const ranges = isSmoothed(summary)
    ? rangesOfSmoothed(summary, main, curve, intensity, inSpace)
    : rangesOfSums(summary, inSpace ? withoutDips(main, curve, intensity, kOf) : main, departures, curve, inSpace);
  const findings = ranges.map((range, place) => {
    const trait = meaningOf(summary, range.side);
    const isRepeated = range.side === ranges[place - 1]?.side;
    return {
      text: `${isRepeated ? "again" : words.trait(trait)} at ${rangeText(range, place > 0, curve.r.at(-1)!, unit)}`,
      isWide: range.reach === undefined && trait === "clustered",
    };
  });
  const caution = words.ifWide && findings.some(({ isWide }) => isWide) ? ` ${words.ifWide}` : "";
  const outlasting = outlastingText(summary, ranges.at(-1)!, curve.r.at(-1)!, unit);
  return `${subject} are ${listed(findings.map(({ text }) => text))}.${outlasting}${caution}`;
}
