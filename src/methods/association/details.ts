// What the association test finds.
import type { Band, Departure } from "../../inference/curves.js";

/** Cross-type K, as the mean of both directions, with the pair's own global envelope. */
export type PairCurve = Band & { r: number[]; observed: number[]; expected: number[] };

export interface TypeAssociation {
  from: string;
  to: string;
  /** Of this pair alone, by its global rank envelope. */
  pValue: number;
  /** Allowing for all the pairs that were looked at. */
  adjustedPValue: number;
  /** By the adjusted p-value. */
  reject: boolean;
  /** Whether the types have more or fewer of each other as neighbours than the null gives, however weak the evidence. */
  direction: "attract" | "avoid";
  /** The excess of such neighbours within `effectAt`, as a share of the null's mean: −0.4 is 40% fewer. */
  effectSize: number;
  /** It is `rmax`, unless the excess there contradicts `direction`. It is then the distance of the clearest departure. */
  effectAt?: number;
  /** The distance at which the excess or lack fades. Null if it does not within `rmax`, or the curve stays in its envelope. */
  reach: number | null;
  departures: Departure[];
  curve: PairCurve;
}

export interface AssociationDetails {
  /** Those that were tested. */
  types: { type: string; count: number }[];
  pairs: TypeAssociation[];
}
