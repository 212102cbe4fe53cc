// What a summary function's departures from its envelope mean.
import { lengthText, listed } from "../../core/words.js";
import type { RankedCurve } from "../../engine/ranking/curve.js";
import { isSmoothed, type Summary } from "../../estimators/summary/estimator.js";
import type { Departure } from "../../inference/curves.js";
import type { NullWords } from "../../nulls/null.js";

/** Clustering raises the functions of pairs and neighbours, and lowers F and J. */
export function meaningOf(summary: Summary, side: Departure["side"]): "clustered" | "regular" {
  return (side === "above") === (summary !== "F" && summary !== "J") ? "clustered" : "regular";
}

/** The pair correlation has died away once its excess is this share of the mean excess at shorter distances. */
const FADED = 0.2;
/** It is read from the rise of K over this ratio of distances. */
const RING_RATIO = 1.3;

/**
 * K adds up all shorter distances, so it stays outside its envelope long after pairs have ceased to be in excess. This
 * starts where K's excess is clearest, and goes out to where the pair correlation fades. Undefined if it never does.
 */
export function reachOfExcess(
  summary: Summary,
  curve: Pick<RankedCurve, "r" | "observed" | "expected">,
  own: readonly Departure[],
): number | undefined {
  const { r } = curve;
  const [found, due] = [curve.observed, curve.expected].map((values) =>
    summary === "L" ? values.map((value) => value * value) : values,
  );
  const sign = own[0].side === "above" ? 1 : -1;
  const clarity = r.map((distance, k) =>
    due[k] > 0 && own.some(({ from, to }) => distance >= from && distance <= to)
      ? (sign * (found[k] - due[k])) / Math.sqrt(due[k])
      : -Infinity,
  );
  const clearest = clarity.reduce((best, value, k) => (value > clarity[best] ? k : best), 0);
  for (let k = clearest; ; k++) {
    const outer = Math.max(k + 2, Math.round(RING_RATIO * (k + 1)) - 1);
    if (outer >= r.length) return undefined;
    const correlation = (found[outer] - found[k]) / (due[outer] - due[k]);
    if (sign * (correlation - 1) <= FADED * sign * (found[k] / due[k] - 1)) return r[k];
  }
}

const OF_NEAREST = {
  G: { clustered: "nearest neighbours are closer", regular: "nearest neighbours are further apart" },
  F: { clustered: "the gaps between them are larger", regular: "the gaps between them are smaller" },
  J: {
    clustered: "neighbours are closer, beside the gaps,",
    regular: "neighbours are further apart, beside the gaps,",
  },
};

export function describeDepartures(
  summary: Summary,
  departures: readonly Departure[],
  words: NullWords,
  curve: RankedCurve,
  unit: string | undefined,
): string {
  if (departures.length === 0) return `The ${summary} function is not that of ${words.points}.`;
  const { subject = "The points" } = words;
  const sides = [...new Set(departures.map(({ side }) => side))];
  const traits = sides.map((side) => meaningOf(summary, side));
  if (summary === "G" || summary === "F" || summary === "J") {
    // These functions saturate, so where they leave the envelope says little about scale.
    if (traits.length === 1)
      return `${subject} are ${words.trait(traits[0])} at short range: ${OF_NEAREST[summary][traits[0]]} than ${words.source} allows.`;
    return `${subject} are ${words.trait(traits[0])} at the shortest distances, and ${words.trait(traits[1])} at longer ones.`;
  }
  const longest = curve.r[curve.r.length - 1];
  const findings = sides.map((side, place) => {
    const own = departures.filter((departure) => departure.side === side);
    const { to } = own[own.length - 1];
    const reach = !isSmoothed(summary) ? reachOfExcess(summary, curve, own) : to < longest ? to : undefined;
    const start = isSmoothed(summary) && own[0].from > curve.r[0] && own[0].from < to ? own[0].from : undefined;
    const which = `${place > 0 ? "longer " : ""}distances${start === undefined ? "" : ` from about ${lengthText(start, unit, 2)}`}`;
    const isLone = isSmoothed(summary) && own[0].from === reach;
    const range =
      reach === undefined
        ? `${which} up to ${lengthText(longest, unit, 3)}, the longest examined, and perhaps beyond`
        : `${isLone ? "a distance of" : `${which} up to`} about ${lengthText(reach, unit, 2)}`;
    return {
      text: `${words.trait(traits[place])} at ${range}`,
      isWide: reach === undefined && traits[place] === "clustered",
    };
  });
  const caution = words.ifWide && findings.some(({ isWide }) => isWide) ? ` ${words.ifWide}` : "";
  return `${subject} are ${listed(findings.map(({ text }) => text))}.${caution}`;
}
