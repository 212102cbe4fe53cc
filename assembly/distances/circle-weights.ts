import { Boundary } from "../geometry/boundary";
import { Doubles } from "../memory";
import { ArcWeights } from "./arc-weights";
import { CrossingWeights } from "./crossing-weights";
import { EdgeWeights } from "./edge-weights";
import { PairSearch } from "./pairs";

/** Up to this many edges, trying each against every circle is quicker than finding out which cross which. */
const FEW_EDGES = 12;

/** Ripley's weights in any window: one over the share of a circle that lies inside. */
@final
export class CircleWeights extends EdgeWeights {
  arcs: ArcWeights | null = null;
  crossings: CrossingWeights | null = null;

  constructor(boundary: Boundary, reach: f64) {
    super();
    if (boundary.window.edgeCount <= FEW_EDGES) this.arcs = new ArcWeights(boundary.window, reach);
    else this.crossings = new CrossingWeights(boundary, reach);
  }

  of(pairs: PairSearch): Doubles {
    return this.arcs !== null ? this.arcs!.of(pairs) : this.crossings!.of(pairs);
  }
}
