import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { Statistic } from "../simulation";
import { PairSearch, PairVisitor } from "./pairs";

/** Sums, by ring of distance, one over the area that the window shares with its shift by the pair. */
@final
class RingSums extends PairVisitor {
  sums: Doubles = Doubles.allocate(0);
  ringsPerUnit: f64 = 0.0;
  lastRing: i32 = 0;

  constructor(private window: Window) {
    super();
  }

  visit(pairs: PairSearch): void {
    const window = this.window;
    for (let k = 0; k < pairs.count; k++) {
      const i = pairs.members[2 * k];
      const j = pairs.members[2 * k + 1];
      const shared = (window.width - abs(pairs.x[i] - pairs.x[j])) * (window.height - abs(pairs.y[i] - pairs.y[j]));
      const ring = <i32>((sqrt(pairs.squaredDistances[k]) - window.resolution) * this.ringsPerUnit);
      this.sums.add(max(0, min(ring, this.lastRing)), 2.0 / shared);
    }
  }
}

/** The pair sum in equation (3) of Chiu and Liu (2013), at the outer edge of each of `width` equal rings. */
@final
class VariancePairSums extends Statistic {
  private search: PairSearch = new PairSearch();
  private rings: RingSums;
  private window: Window;
  private ringWidth: f64;

  constructor(window: Window, ringWidth: f64, ringCount: i32) {
    super(ringCount);
    this.rings = new RingSums(window);
    this.window = window;
    this.ringWidth = ringWidth;
  }

  measure(points: Points, values: Doubles): void {
    const window = this.window;
    this.rings.sums = values.clear(this.width);
    this.rings.ringsPerUnit = 1.0 / this.ringWidth;
    this.rings.lastRing = this.width - 1;
    this.search.arrange(points, 0.0, window.width, window.height, this.ringWidth * this.width + window.resolution);
    this.search.forEachBatch(this.rings);
    for (let ring = 1; ring < this.width; ring++) values.add(ring, values[ring - 1]);
  }
}

export function createVariancePairSums(window: Window, ringWidth: f64, ringCount: i32): Statistic {
  return new VariancePairSums(window, ringWidth, ringCount);
}
