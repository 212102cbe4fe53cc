// What the colocation test finds.
import type { Departure } from "../../inference/curves.js";
import type { AssociationDetails, PairCurve } from "../association/details.js";

/**
 * - `none`: placed independently, for all that can be seen.
 * - `attract`: nearer than their common ground explains.
 * - `together`: they attract or share their ground, and the data cannot say which.
 * - `avoid`: they keep apart, or hold different ground.
 * - `apart`: fewer neighbours than by chance, as among cells that cannot overlap.
 */
export type Reading = "none" | "attract" | "together" | "avoid" | "apart";

/** A pair's curve among those of one null hypothesis. */
export interface PairEnvelope {
  /** Of this pair alone. */
  pValue: number;
  departures: Departure[];
  curve: PairCurve;
}

/** Its own p-value, departures and curve are those against shifts. */
export interface TypeColocation extends PairEnvelope {
  from: string;
  to: string;
  reading: Reading;
  /** Against shifts, allowing for all the pairs that were looked at. */
  adjustedPValue: number;
  /** By the adjusted p-value. If it is false, the reading is `none`. */
  reject: boolean;
  /** The excess of each other's neighbours within `effectAt`, as a share of what shifts give: −0.4 is 40% fewer. */
  effectSize: number;
  /** The distance of the clearest departure, or `rmax` if the reading is `none`. */
  effectAt: number;
  /** The distance at which the excess or lack fades. Null if it does not within `rmax`, or the reading is `none`. */
  reach: number | null;
  /** Against labels dealt among these two types alone. Null if the reading is `none`. */
  labels: PairEnvelope | null;
}

export interface ColocationDetails {
  /** Those that were tested. */
  types: AssociationDetails["types"];
  pairs: TypeColocation[];
  /** How many times the labels are dealt for each pair that the shifts find. */
  labellings: number;
}
