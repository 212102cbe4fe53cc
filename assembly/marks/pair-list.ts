// Close pairs with their bins and edge weights, packed so that they can be gone through again for new marks.
import { CircleWeights } from "../distances/isotropic";
import { HEAVIEST_WEIGHT } from "../distances/pair-weights";
import { PairVisitor } from "../distances/pair-visitor";
import { BATCH, PairSearch } from "../distances/pairs";
import { Correction, Radii } from "../distances/radii";
import { Boundary } from "../geometry/boundary";
import { Overlap } from "../geometry/overlap";
import { LastSeen, Points } from "../geometry/points";
import { addImages } from "../geometry/torus";
import { Doubles, Ints, Scratch } from "../memory";

/**
 * Takes records of one point's pairs. A record is the point's position, the numbers of plain and of weighted pairs, a
 * word for each plain pair, and a word and an f32 weight for each weighted one. A word is the other point's position,
 * shifted left, and the bin. A plain pair counts 1 in both directions, and a weighted one counts from the record's point.
 */
export abstract class PairSums {
  abstract take(records: Ints, length: i32, shift: i32): void;
}

export const HEADER = 3;
/** The longest record: a batch of border pairs, each of which enters and leaves. */
const LONGEST = HEADER + 8 * BATCH;
const BLOCK = 1 << 18;
/** Beyond 640 MB the pairs are found afresh each time. */
const MOST_BLOCKS = 640;

@final
export class PairList extends PairVisitor {
  search: PairSearch = new PairSearch();
  /** For each position in the search, the index of its point and the number of radii at which it counts. */
  indices: Ints = Ints.allocate(0);
  limits: Ints = Ints.allocate(0);
  isByRings: bool = false;
  keepsPairs: bool = false;
  overlap!: Overlap;
  radii!: Radii;
  correction: Correction = Correction.None;
  boundary!: Boundary;
  circles!: CircleWeights;

  private shift: i32 = 0;
  /** Within this squared distance of each position, pairs are plain. */
  private clearances: Doubles = Doubles.allocate(0);
  private sums: PairSums | null = null;
  private isKept: bool = false;
  private isKeeping: bool = false;
  /** Each block's address and length. */
  private blocks: Ints = Ints.allocate(2 * MOST_BLOCKS).clear(2 * MOST_BLOCKS);
  private block: i32 = 0;
  private bins: Ints = Ints.allocate(2 * BATCH + 4);
  private weighted: Ints = Ints.allocate(8 * BATCH);
  private lastSeen: LastSeen = new LastSeen();
  private extended: Points = new Points();
  private intStorage: Scratch = new Scratch();
  private originStorage: Scratch = new Scratch();
  private doubleStorage: Scratch = new Scratch();

  /** Orders the points, unless their locations are those of the last call. */
  arrange(points: Points): void {
    if (!this.lastSeen.changed(points)) return;
    const window = this.overlap.window;
    const radii = this.radii;
    const correction = this.correction;
    const margin = correction == Correction.Periodic ? radii.reach : 0.0;
    const origins = this.originStorage.ints(margin > 0.0 ? 4 * points.count : 0);
    const search = this.search;
    const searched = margin > 0.0 ? addImages(points, window, margin, this.extended, origins) : points;
    search.arrange(searched, -margin, window.width + 2.0 * margin, window.height + 2.0 * margin, radii.reach);
    const count = search.pointCount;
    this.indices = this.intStorage.ints(2 * count);
    this.limits = this.indices.from(count);
    this.clearances = this.doubleStorage.doubles(count);
    const isBounded = correction == Correction.Isotropic || correction == Correction.Border;
    for (let at = 0; at < count; at++) {
      const index = search.indexAt(at);
      const clearance = isBounded ? this.boundary.distanceFrom(search.x[at], search.y[at], radii.reach) : Infinity;
      const limit =
        index >= points.count ? 0 : correction == Correction.Border ? radii.countWithin(clearance) : radii.count;
      this.indices[at] = index < points.count ? index : origins[index];
      this.limits[at] = limit;
      const isWeighed = limit < radii.count || correction == Correction.Translation;
      this.clearances[at] = isWeighed ? -1.0 : correction == Correction.Isotropic ? clearance * clearance : Infinity;
    }
    this.shift = 32 - clz(radii.count);
    this.isKept = false;
    this.isKeeping = this.keepsPairs;
  }

  feed(sums: PairSums): void {
    if (this.isKept) {
      for (let block = 0; block <= this.block; block++)
        sums.take(changetype<Ints>(this.blocks[2 * block]), this.blocks[2 * block + 1], this.shift);
      return;
    }
    this.sums = sums;
    this.open(0);
    this.circles.begin();
    this.search.forEachBatch(this, true);
    this.close();
    this.isKept = this.isKeeping;
  }

  private open(block: i32): void {
    this.block = block;
    if (this.blocks[2 * block] == 0) this.blocks[2 * block] = changetype<i32>(Ints.allocate(BLOCK));
    this.blocks[2 * block + 1] = 0;
  }

  private close(): void {
    this.sums!.take(changetype<Ints>(this.blocks[2 * this.block]), this.blocks[2 * this.block + 1], this.shift);
  }

  visit(pairs: PairSearch): void {
    const own = pairs.members[0];
    const limit = this.limits[own];
    if (limit == 0) return;
    if (this.blocks[2 * this.block + 1] + LONGEST > BLOCK) {
      this.close();
      if (this.block + 1 == MOST_BLOCKS) this.isKeeping = false;
      this.open(this.isKeeping ? this.block + 1 : 0);
    }
    const bins = this.bins;
    const shift = this.shift;
    const clearances = this.clearances;
    const clearance = clearances[own];
    const weighted = this.weighted;
    const record = changetype<Ints>(this.blocks[2 * this.block]).from(this.blocks[2 * this.block + 1]);
    this.radii.locate(pairs.squaredDistances, pairs.count, bins);
    const isCut = this.correction == Correction.Isotropic && clearance < this.radii.reach * this.radii.reach;
    const weights = isCut ? this.circles.of(pairs) : pairs.squaredDistances;
    let plain = 0;
    let filled = 0;
    for (let k = 0, count = pairs.count; k < count; k++) {
      const other = pairs.members[2 * k + 1];
      if (bins[k] >= limit) continue;
      const word = (other << shift) | bins[k];
      if (pairs.squaredDistances[k] <= min(clearance, clearances[other])) {
        record[HEADER + plain] = word;
        plain += i32(other > own);
        continue;
      }
      weighted[filled++] = word;
      weighted[filled++] = reinterpret<i32>(<f32>(isCut ? weights[k] : this.shiftWeight(own, other)));
      if (limit == this.radii.count || this.isByRings) continue;
      weighted[filled++] = (other << shift) | limit;
      weighted[filled++] = reinterpret<i32>(<f32>-1.0);
    }
    record[0] = own;
    record[1] = plain;
    record[2] = filled >> 1;
    memory.copy(changetype<usize>(record.from(HEADER + plain)), changetype<usize>(weighted), 4 * <usize>filled);
    this.blocks[2 * this.block + 1] += HEADER + plain + filled;
  }

  @inline private shiftWeight(i: i32, j: i32): f64 {
    if (this.correction != Correction.Translation) return 1.0;
    const search = this.search;
    const area = this.overlap.window.area;
    return area / max(area / HEAVIEST_WEIGHT, this.overlap.at(search.x[i] - search.x[j], search.y[i] - search.y[j]));
  }
}

/** A position and a bin must fit in 32 bits together. `keepsPairs` pays if the marks change and the locations do not. @host */
export function createPairList(
  overlap: Overlap,
  radii: Radii,
  correction: Correction,
  isByRings: bool,
  keepsPairs: bool,
): PairList {
  const list = new PairList();
  list.overlap = overlap;
  list.radii = radii;
  list.correction = correction;
  list.isByRings = isByRings && correction == Correction.Border;
  list.keepsPairs = keepsPairs;
  list.boundary = new Boundary(overlap.window);
  list.circles = new CircleWeights(list.boundary, radii.reach);
  return list;
}

/**
 * Turns each bin's sum into the mean, over the points that count at its radius, of their sums up to it. `leaving` gives
 * for each limit the number of points that have it. NaN where no point is left.
 */
export function cumulate(list: PairList, values: Doubles, leaving: Ints, points: i32, scale: f64): void {
  for (let k = 0, total = 0.0; k < list.radii.count; k++) {
    points -= leaving[k];
    total += list.isByRings ? values[k] / <f64>points : values[k];
    values[k] = points == 0 ? NaN : scale * (list.isByRings ? total : total / <f64>points);
  }
}
