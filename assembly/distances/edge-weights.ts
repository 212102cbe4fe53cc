import { Doubles } from "../memory";
import { PairSearch } from "./pairs";

/** One pair near a corner could otherwise outweigh all the rest. spatstat has the same limit. */
export const HEAVIEST_WEIGHT: f64 = 100.0;

/** What makes up for the pairs that the window's edges hide. */
export abstract class EdgeWeights {
  /** A weight for each pair of the batch. Ripley's need the pairs to share their first point. */
  abstract of(pairs: PairSearch): Doubles;
}
