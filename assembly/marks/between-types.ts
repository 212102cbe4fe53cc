// K between different types whose points move from one pattern to the next, as the mean of both directions. It gives the
// values of cross-k.ts, but keeps no pairs: it counts each once, and then weighs only the circles that leave the window.
import { Radii } from "../distances/radii";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints, tableSize } from "../memory";
import { Statistic } from "../simulation";
import { TypeCounts } from "./type-counts";
import { Layer, TypeGrid } from "./type-grid";
import { TypeWeights } from "./type-weights";

/** Searching types apart costs about as much for each point as counting this many pairs. */
const PAIRS_PER_POINT: f64 = 16.0;

@final
class BetweenTypes extends Statistic {
  window!: Window;
  radii!: Radii;
  typeCount: i32 = 0;
  /** Two types for each curve. */
  pairs: Ints = Ints.allocate(0);
  isWanted: Ints = Ints.allocate(0);
  isWeighed: bool = false;
  grid!: TypeGrid;
  first!: Layer;
  second!: Layer;
  counter!: TypeCounts;
  weigher!: TypeWeights;
  /** Each type's pairs with itself, in the first pattern. Shifts keep them, and they only choose the way to search. */
  private crowding: Doubles | null = null;

  measure(points: Points, values: Doubles): void {
    const bins = this.radii.count;
    this.grid.take(points);
    this.counter.clear();
    this.weigher.excess.clear(this.typeCount * this.typeCount * bins);
    this.addAmong(0, this.typeCount);
    for (let curve = 0; curve * bins < this.width; curve++)
      this.estimate(this.pairs[2 * curve], this.pairs[2 * curve + 1], values.from(curve * bins));
  }

  /** One search of all the types also meets the pairs within each. Where those are many, it halves the types instead. */
  private addAmong(from: i32, to: i32): void {
    if (!this.isAnyWanted(from, to)) return;
    const middle = this.middleOf(from, to);
    const isHalved = !(this.isAnyWanted(from, middle) || this.isAnyWanted(middle, to)) || this.isCrowded(from, to);
    const first = this.grid.fill(this.first, from, isHalved ? middle : to);
    const second = isHalved ? this.grid.fill(this.second, middle, to) : first;
    // The denser a layer, the closer together its fours.
    if (first.to - first.from >= second.to - second.from) this.counter.add(first, second);
    else this.counter.add(second, first);
    if (this.isWeighed) this.weigher.add(first, second);
    if (!isHalved) return;
    if (this.isWeighed) this.weigher.add(second, first);
    this.addAmong(from, middle);
    this.addAmong(middle, to);
  }

  private isAnyWanted(from: i32, to: i32): bool {
    for (let a = from; a < to; a++)
      for (let b = a + 1; b < to; b++) if (this.isWanted[a * this.typeCount + b]) return true;
    return false;
  }

  /** Where the types part with no curve left on either side, or else with their points most evenly shared. */
  private middleOf(from: i32, to: i32): i32 {
    let middle = from + 1;
    while (!this.isAnyWanted(from, middle + 1)) middle++;
    if (!this.isAnyWanted(middle, to)) return middle;
    const starts = this.grid.typeStarts;
    middle = from + 1;
    while (middle + 1 < to && starts[middle] + starts[middle + 1] < starts[from] + starts[to]) middle++;
    return middle;
  }

  private isCrowded(from: i32, to: i32): bool {
    const grid = this.grid;
    if (this.crowding === null) {
      const crowding = (this.crowding = Doubles.allocate(this.typeCount));
      for (let type = 0; type < this.typeCount; type++)
        crowding[type] = grid.crowding(grid.fill(this.first, type, type + 1));
    }
    let pairs = 0.0;
    for (let type = from; type < to; type++) pairs += this.crowding![type];
    return pairs > PAIRS_PER_POINT * <f64>(grid.typeStarts[to] - grid.typeStarts[from]) + <f64>grid.cellCount;
  }

  private estimate(a: i32, b: i32, values: Doubles): void {
    const radii = this.radii;
    const starts = this.grid.typeStarts;
    const ofA = <f64>(starts[a + 1] - starts[a]);
    const ofB = <f64>(starts[b + 1] - starts[b]);
    if (ofA == 0.0 || ofB == 0.0) {
      // A null pattern that has lost a rare type says nothing, and so gets the value of independence.
      for (let k = 0; k < radii.count; k++) values[k] = Math.PI * radii.values[k] * radii.values[k];
      return;
    }
    const counts = this.counter.counts;
    const excess = this.weigher.excess;
    const forward = (a * this.typeCount + b) * radii.count;
    const backward = (b * this.typeCount + a) * radii.count;
    const areaPerA = this.window.area / ofA;
    const areaPerB = this.window.area / ofB;
    for (let k = 0, fromA = 0.0, fromB = 0.0; k < radii.count; k++) {
      const count = <f64>counts[forward + k] + <f64>counts[backward + k];
      fromA += count + excess[forward + k];
      fromB += count + excess[backward + k];
      values[k] = 0.5 * (areaPerB * (fromA / ofA) + areaPerA * (fromB / ofB));
    }
  }
}

/**
 * One curve after another, each for two different types, with Ripley's correction or none. The radii are evenly spaced.
 * Memory grows with the number of squares a reach wide in the window's box, whose sides are at most 2²⁰ steps.
 * @host
 */
export function createBetweenTypes(
  window: Window,
  radii: Radii,
  isWeighed: bool,
  usualCount: i32,
  typeCount: i32,
  pairs: Ints,
  pairCount: i32,
): Statistic {
  const statistic = new BetweenTypes(tableSize(pairCount, radii.count));
  const isWanted = (statistic.isWanted = Ints.allocate(typeCount * typeCount).clear(typeCount * typeCount));
  for (let k = 0; k < 2 * pairCount; k++) isWanted[pairs[k] * typeCount + pairs[k ^ 1]] = 1;
  const grid = (statistic.grid = new TypeGrid(window, radii, typeCount, usualCount));
  statistic.window = window;
  statistic.radii = radii;
  statistic.typeCount = typeCount;
  statistic.pairs = pairs;
  statistic.isWeighed = isWeighed;
  statistic.first = grid.createLayer();
  statistic.second = grid.createLayer();
  statistic.weigher = new TypeWeights(grid, window, radii, typeCount, isWanted);
  statistic.counter = new TypeCounts(grid, radii, typeCount, statistic.weigher.excess, window.resolution);
  return statistic;
}
