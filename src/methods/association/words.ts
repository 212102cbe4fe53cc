import type { Warning } from "../../core/errors.js";
import { counted, lengthText, listed, quoted } from "../../core/words.js";
import type { Types } from "../../estimators/marks/coded.js";
import { rejects } from "../../inference/p-values.js";
import { mainDepartures } from "../summary/scales.js";
import type { TypeAssociation } from "./details.js";
import type { Side } from "./effects.js";

export const SEE_COLOCATION = "To ask whether two types lie together, use the colocation test.";

const MOST_NAMED = 3;

/** `side` is that of the departure which the heading words. */
type NamedPair = Pick<TypeAssociation, "from" | "to" | "effectSize" | "reach" | "departures" | "curve"> & {
  side: Side;
};

function distancesText({ reach, departures, curve, side }: NamedPair, unit: string | undefined): string {
  const about = (distance: number): string => `about ${lengthText(distance, unit, 2)}`;
  const main = mainDepartures(departures, curve.r);
  const other = main.find((each) => each.side !== side);
  const parts = [
    ...(reach === null ? [] : [`up to ${about(reach)}`]),
    ...(other ? [`the opposite ${other === main[0] ? `within ${about(other.to)}` : `from ${about(other.from)}`}`] : []),
  ];
  return parts.length > 0 ? ` (${parts.join(", but ")})` : "";
}

const withSide = (pair: TypeAssociation): NamedPair => ({
  ...pair,
  side: pair.direction === "attract" ? "above" : "below",
});

/** A sentence that names the strongest of some pairs after a heading. Empty if there are none. */
export function sentenceOfPairs(heading: string, pairs: readonly NamedPair[], unit: string | undefined): string[] {
  const named = pairs
    .toSorted((a, b) => Math.abs(b.effectSize) - Math.abs(a.effectSize))
    .slice(0, MOST_NAMED)
    .map(
      (pair) =>
        `${quoted(pair.from)} ${pair.from === pair.to ? "with itself" : `and ${quoted(pair.to)}`}${distancesText(pair, unit)}`,
    );
  const more = pairs.length > MOST_NAMED ? [counted(pairs.length - MOST_NAMED, "more pair")] : [];
  return pairs.length > 0 ? [`${heading}: ${[...named, ...more].join("; ")}.`] : [];
}

/** Against shifts. */
export function describePlacing(pairs: readonly TypeAssociation[], unit: string | undefined): string {
  const found = (direction: string) =>
    pairs.filter((pair) => pair.reject && pair.direction === direction).map(withSide);
  return [
    ...sentenceOfPairs("Segregated", found("avoid"), unit),
    ...sentenceOfPairs("Drawn together", found("attract"), unit),
  ].join(" ");
}

/** Against random labels. A type that has more of its own kind as neighbours is less mixed. */
export function describeMixing(pairs: readonly TypeAssociation[], unit: string | undefined): string {
  const found = (isMore: boolean) =>
    pairs
      .filter(({ reject, direction, from, to }) => reject && ((direction === "attract") !== (from === to)) === isMore)
      .map(withSide);
  return [
    ...sentenceOfPairs("These are less mixed than random labels", found(false), unit),
    ...sentenceOfPairs("These are more mixed than random labels", found(true), unit),
  ].join(" ");
}

export function warningsFor(
  { labels, counts, warnings }: Types,
  common: readonly number[],
  pairs: number,
  { simulations, level, fewestPoints }: { simulations: number; level: number; fewestPoints: number },
): Warning[] {
  const rare = labels.filter((_, code) => !common.includes(code));
  const named = listed([
    ...rare.slice(0, 5).map((label) => `${quoted(label)} (${counts[labels.indexOf(label)]})`),
    ...(rare.length > 5 ? [`${rare.length - 5} more`] : []),
  ]);
  const found: Warning[] = [...warnings];
  if (rare.length > 0)
    found.push({
      code: "rare-types",
      message: `Types with fewer than ${counted(fewestPoints, "point")} are in no pair: ${named}. Merge them with others, or lower fewestPoints.`,
    });
  // With so few that nothing can be rejected, the engine's own warning says so.
  if (pairs > 1 && pairs > level * (simulations + 1) && rejects(1 / (simulations + 1), level)) {
    const message = `With ${counted(pairs, "pair")} and ${counted(simulations, "simulation")}, the adjusted p-values are valid but find only pairs that stand far out. Use at least ${Math.ceil(pairs / level)} simulations to find weaker ones.`;
    found.push({ code: "too-few-simulations", message });
  }
  return found;
}
