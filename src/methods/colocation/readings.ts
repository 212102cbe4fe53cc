// Reads a pair of types from both null hypotheses, since neither alone says whether they lie together.
import { rejects } from "../../inference/p-values.js";
import type { TypeAssociation } from "../association/details.js";
import { clearance, clearestPlace, effectAt, type Side } from "../association/effects.js";
import { reachOnSide } from "../association/pair-ranks.js";
import { mainDepartures } from "../summary/scales.js";
import type { PairEnvelope, Reading, TypeColocation } from "./details.js";

/** By the side on which the shifts are left, and by whether the labels are left there too. */
export const READINGS: Record<Side, Record<"both" | "shifts", Exclude<Reading, "none">>> = {
  above: { both: "attract", shifts: "together" },
  below: { both: "avoid", shifts: "apart" },
};

function departsAt({ departures }: PairEnvelope, distance: number, side: Side): boolean {
  return departures.some((each) => each.side === side && each.from <= distance && distance <= each.to);
}

/** K adds up shorter distances, so a later departure on the other side may only be what makes up for the first. */
function startsOnSide({ departures, curve }: PairEnvelope, side: Side): boolean {
  return mainDepartures(departures, curve.r)[0]?.side === side;
}

/**
 * Types that are each regular are more mixed than random labels, as each keeps from its own kind. If they share their ground
 * too, both nulls are left with no attraction. So where the mixing is clearest, the pair's neighbours must rise above the
 * level a little further out by more than those of all its points sink below it.
 */
function isMixedByAttraction({ curve }: PairEnvelope, labels: PairEnvelope): boolean {
  const { observed, expected } = curve;
  const near = clearestPlace(labels.curve, "above")!;
  const far = Math.min(2 * near + 1, curve.r.length - 1);
  if (far === near) return true;
  const furtherOut = (observed[far] - observed[near]) / (expected[far] - expected[near]);
  return (observed[near] + labels.curve.expected[near]) / 2 > furtherOut * expected[near];
}

/**
 * Types that each cluster are less mixed than random labels, even within compartments. If they favour different ones too,
 * both nulls are left with no avoidance. So the data must also lie below the shifts' envelope when that is lowered, on the
 * scale of L, by all that the compartments could explain.
 */
function isScarcerThanOverlap({ curve }: PairEnvelope, place: number, overlap: number | undefined): boolean {
  if (overlap === undefined) return true;
  return clearance(curve, place, "below") > (1 - Math.sqrt(overlap)) * Math.sqrt(curve.expected[place]);
}

/**
 * A curve may leave on both sides, as when cells that cannot overlap gather round each other. A side that the labels
 * confirm at the same distance then comes first, and otherwise the clearer one.
 */
function mainDeparture(shifts: PairEnvelope, labels: PairEnvelope, level: number, overlap: number | undefined) {
  const { curve } = shifts;
  const candidates = (["above", "below"] as const).flatMap((side) => {
    const place = clearestPlace(curve, side);
    if (place === undefined) return [];
    const isConfirmed =
      rejects(labels.pValue, level) &&
      startsOnSide(labels, side) &&
      [shifts, labels].every((each) => departsAt(each, curve.r[place], side)) &&
      (side === "below" ? isScarcerThanOverlap(shifts, place, overlap) : isMixedByAttraction(shifts, labels));
    return [{ side, place, isConfirmed, clarity: clearance(curve, place, side) }];
  });
  return candidates.sort((a, b) => Number(b.isConfirmed) - Number(a.isConfirmed) || b.clarity - a.clarity).at(0);
}

/** `labels` is null for a pair that the shifts did not find. `overlap` is set if compartments are known. */
export function readPair(
  shifts: TypeAssociation,
  labels: PairEnvelope | null,
  level: number,
  overlap?: number,
): TypeColocation {
  const { from, to, pValue, adjustedPValue, reject, departures, curve } = shifts;
  const main = labels && mainDeparture(shifts, labels, level, overlap);
  return {
    from,
    to,
    reading: main ? READINGS[main.side][main.isConfirmed ? "both" : "shifts"] : "none",
    pValue,
    adjustedPValue,
    reject,
    ...effectAt(curve, main ? main.place : curve.r.length - 1),
    reach: main ? reachOnSide(shifts, main.side) : null,
    departures,
    curve,
    labels,
  };
}
