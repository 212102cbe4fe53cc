// K between every two types of a rectangle's points, with Ripley's correction, as the mean of both directions. That mean needs
// each pair only once, so this takes hardly longer than one plain K. The points' first column holds their types, from 0.
import { RectangleIsotropicWeights } from "../distances/isotropic-rectangle";
import { PlaneSearch } from "../distances/plane-search";
import { Radii, SPARE_BINS } from "../distances/radii";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { nearestInt } from "../simd";
import { Statistic } from "../simulation";

@final
class AllPairs extends Statistic {
  window!: Window;
  radii!: Radii;
  weights!: RectangleIsotropicWeights;
  types: i32 = 0;
  counts: Ints = Ints.allocate(0);
  private search: PlaneSearch = new PlaneSearch();
  private offsetStorage: Scratch = new Scratch();

  measure(points: Points, values: Doubles): void {
    const search = this.search;
    const weights = this.weights;
    const types = this.types;
    const bins = this.radii.count;
    const places = bins + SPARE_BINS;
    const counts = this.counts.clear(types);
    const offsets = this.offsetStorage.ints(points.count);
    search.arrange(points, this.window, 0.0, this.radii.reach);
    for (let at = 0, column = points.column(0); at < points.count; at++) {
      const type = nearestInt(column[search.indexAt(at)]);
      counts.increment(type);
      offsets[at] = type * places;
    }
    weights.begin(search);
    weights.sumByTypes(offsets, types);
    const sums = weights.sums.clear(types * types * places);
    search.forEachBatch(weights, false);

    const all = values.from(this.width - bins).clear(bins);
    for (let a = 0; a < types; a++) {
      for (let b = a; b < types; b++, values = values.from(bins)) {
        const forward = sums.from((a * types + b) * places);
        const backward = sums.from((b * types + a) * places);
        const pairs = a == b ? <f64>counts[a] * <f64>(counts[a] - 1) : 2.0 * <f64>counts[a] * <f64>counts[b];
        for (let k = 0, total = 0.0; k < bins; k++) {
          total += a == b ? forward[k] : forward[k] + backward[k];
          values[k] = (total * this.window.area) / pairs;
          all.add(k, total);
        }
      }
    }
    for (let k = 0; k < bins; k++) all[k] = (all[k] * this.window.area) / (<f64>points.count * <f64>(points.count - 1));
  }
}

/**
 * Gives the curves of each type with itself and each later one, NaN where a type is absent, and then that of all the points.
 * The radii reach at most half the rectangle's shorter side.
 * @host
 */
export function createAllPairs(window: Window, radii: Radii, types: i32): Statistic {
  const statistic = new AllPairs(tableSize((types * (types + 1)) / 2 + 1, radii.count));
  statistic.window = window;
  statistic.radii = radii;
  statistic.types = types;
  statistic.counts = Ints.allocate(types);
  statistic.weights = new RectangleIsotropicWeights(radii, window);
  statistic.weights.sums = Doubles.allocate(tableSize(types * types, radii.count + SPARE_BINS));
  return statistic;
}
