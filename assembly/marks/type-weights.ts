// What Ripley's correction adds to the plain counts of pairs: each weight less 1, for the circles that leave the window.
import { CircleWeights } from "../distances/circle-weights";
import { BATCH } from "../distances/pairs";
import { PlaneSearch } from "../distances/plane-search";
import { Radii } from "../distances/radii";
import { Boundary } from "../geometry/boundary";
import { Window } from "../geometry/window";
import { Doubles, Ints, tableSize } from "../memory";
import { high, low, splat, squaredLength, sub } from "../simd";
import { Layer, TypeGrid } from "./type-grid";

@final
export class TypeWeights {
  /** By the type of the circle's centre, the other point's type, and the bin. */
  excess: Doubles;
  private boundary: Boundary;
  private circles: CircleWeights;
  /** Holds one centre's pairs as `circles` takes them. It does no searching. */
  private batch: PlaneSearch = new PlaneSearch();
  private bins: Ints = Ints.allocate(2 * BATCH + 4);

  /** `isWanted` is 1 for the two types of each curve, either way round, and otherwise 0. */
  constructor(
    private grid: TypeGrid,
    private window: Window,
    private radii: Radii,
    private typeCount: i32,
    private isWanted: Ints,
  ) {
    const boundary = new Boundary(window);
    this.boundary = boundary;
    this.circles = new CircleWeights(boundary, radii.reach);
    this.excess = Doubles.allocate(tableSize(typeCount * typeCount, radii.count));
  }

  /** Adds the circles about the points of one layer that pass through those of another, or of the same. */
  add(centres: Layer, others: Layer): void {
    const grid = this.grid;
    const window = this.window;
    const reach = this.radii.reach;
    const batch = this.batch;
    batch.x = grid.x;
    batch.y = grid.y;
    batch.pointCount = grid.typeStarts[this.typeCount];
    for (let i = centres.from; i < centres.to; i++) {
      if (window.isRectangle && window.inBox(grid.x[i], grid.y[i], -reach)) continue;
      const clearance = this.boundary.distanceFrom(grid.x[i], grid.y[i], reach);
      if (clearance >= reach) continue;
      // About a point that is on the boundary but for rounding, even the smallest circles are cut.
      const uncut = clearance <= 2.0 * window.resolution ? 0.0 : clearance;
      for (let row = -1; row <= 1; row++) {
        const starts = others.starts.from(grid.cells[i] + row * grid.columns);
        for (let from = starts[-grid.cellsApart], to = starts[grid.cellsApart + 1]; from < to; from += BATCH) {
          this.collect(i, from, min(to, from + BATCH), uncut);
          if (batch.count >= BATCH) this.weigh(i, clearance);
        }
      }
      if (batch.count > 0) this.weigh(i, clearance);
    }
  }

  /** Writes every candidate, and advances only past the wanted ones between `uncut` and the reach. */
  private collect(i: i32, from: i32, to: i32, uncut: f64): void {
    const grid = this.grid;
    const x = grid.x;
    const y = grid.y;
    const types = grid.types;
    const ownX = x.twice(i);
    const ownY = y.twice(i);
    const least = splat(uncut * uncut);
    const most = splat(this.radii.reach * this.radii.reach);
    const isWanted = this.isWanted.from(types[i] * this.typeCount);
    const squaredDistances = this.batch.squaredDistances;
    const members = this.batch.members;
    let count = this.batch.count;
    for (let j = from; j < to; j += 2) {
      const squared = squaredLength(sub(x.pair(j), ownX), sub(y.pair(j), ownY));
      const cut = i64x2.bitmask(v128.and(f64x2.gt(squared, least), f64x2.le(squared, most)));
      squaredDistances[count] = low(squared);
      members[2 * count + 1] = j;
      count += cut & isWanted[types[j]];
      if (j + 1 == to) break;
      squaredDistances[count] = high(squared);
      members[2 * count + 1] = j + 1;
      count += (cut >> 1) & isWanted[types[j + 1]];
    }
    this.batch.count = count;
  }

  private weigh(centre: i32, clearance: f64): void {
    const batch = this.batch;
    const bins = this.bins;
    const binCount = this.radii.count;
    const types = this.grid.types;
    const members = batch.members;
    const excess = this.excess.from(types[centre] * this.typeCount * binCount);
    members[0] = centre;
    this.radii.locate(batch.squaredDistances, batch.count, bins);
    const weights = this.circles.of(batch);
    for (let k = 0, count = batch.count; k < count; k++) {
      const other = members[2 * k + 1];
      const squared = batch.squaredDistances[k];
      if (bins[k] >= binCount || (squared <= clearance * clearance && this.isClear(other, squared))) continue;
      // Weights in single precision, as a pair list keeps them, add up exactly in any order.
      excess.add(types[other] * binCount + bins[k], <f64>(<f32>weights[k]) - 1.0);
    }
    batch.count = 0;
  }

  /** As in a pair list, a pair that is no longer than either of its points' clearances counts 1. */
  private isClear(i: i32, squaredDistance: f64): bool {
    const clearance = this.boundary.distanceFrom(this.grid.x[i], this.grid.y[i], this.radii.reach);
    return squaredDistance <= clearance * clearance;
  }
}
