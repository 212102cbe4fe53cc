// Close pairs with their bins and edge weights, packed so that they can be gone through again for new marks.
import { pairSearchFor } from "../distances/by-dimension";
import { CircleWeights } from "../distances/circle-weights";
import { EdgeWeights, HEAVIEST_WEIGHT } from "../distances/edge-weights";
import { startOfPart } from "../distances/pair-sum";
import { PairVisitor } from "../distances/pair-visitor";
import { BATCH, PairSearch } from "../distances/pairs";
import { Correction, Radii } from "../distances/radii";
import { Boundary } from "../geometry/boundary";
import { Overlap } from "../geometry/overlap";
import { LastSeen, Points } from "../geometry/points";
import { addImages, copiesOnTorus } from "../geometry/torus";
import { Doubles, Ints, Scratch } from "../memory";
import { spaceWeights } from "../space/pair-weights";

/** A word is the position of a pair's other point, shifted left, and the pair's bin. */
export abstract class PairSums {
  /**
   * Pairs that count 1 in both directions. A chunk is a point's position and `CHUNK` − 1 words. As chunks are all alike,
   * no branch is mispredicted. Unused words have the bin after the last.
   */
  abstract takePlain(chunks: Ints, length: i32, shift: i32): void;

  /** Pairs that count from one point. A record is its position, their number, and a word and an f32 weight for each. */
  abstract takeWeighted(records: Ints, length: i32, shift: i32): void;
}

export const CHUNK = 8;
/** Used whenever the bins and the positions fit, because a shift by a constant takes a third less time. */
export const USUAL_SHIFT = 8;
export const HEADER = 2;
/** The most that one batch writes: border pairs, each of which enters and leaves. */
const LONGEST = HEADER + 8 * BATCH;
const BLOCK = 1 << 18;
/** Beyond 640 MB the pairs are found afresh each time. */
const MOST_BLOCKS = 640;

@final
class Block {
  words: Ints = Ints.allocate(BLOCK);
  length: i32 = 0;
  isPlain: bool = false;
  next: Block | null = null;

  feed(sums: PairSums, shift: i32): void {
    if (this.isPlain) sums.takePlain(this.words, this.length, shift);
    else sums.takeWeighted(this.words, this.length, shift);
  }
}

@final
export class PairList extends PairVisitor {
  search!: PairSearch;
  /** For each position in the search, the index of its point and the number of radii at which it counts. */
  indices: Ints = Ints.allocate(0);
  limits: Ints = Ints.allocate(0);
  shift: i32 = 0;
  isByRings: bool = false;
  keepsPairs: bool = false;
  overlap!: Overlap;
  radii!: Radii;
  correction: Correction = Correction.None;
  boundary!: Boundary;
  /** Ripley's weights, or in space any. */
  edgeWeights!: EdgeWeights;

  /** Within this squared distance of each position, pairs are plain. */
  private clearances: Doubles = Doubles.allocate(0);
  private sums: PairSums | null = null;
  private isKept: bool = false;
  private isKeeping: bool = false;
  /** Blocks are reused in the order in which they were made. */
  private firstBlock: Block = new Block();
  private lastBlock: Block = this.firstBlock;
  private blockCount: i32 = 0;
  private plain: Block = this.firstBlock;
  private weighted: Block = this.firstBlock;
  private plainWords: Ints = Ints.allocate(2 * BATCH + CHUNK);
  private bins: Ints = Ints.allocate(2 * BATCH + 4);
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
    const origins = this.originStorage.ints(margin > 0.0 ? copiesOnTorus(window) * points.count : 0);
    const search = this.search;
    const searched = margin > 0.0 ? addImages(points, window, margin, this.extended, origins) : points;
    search.arrange(searched, window, margin, radii.reach);
    const count = search.pointCount;
    this.indices = this.intStorage.ints(2 * count);
    this.limits = this.indices.from(count);
    this.clearances = this.doubleStorage.doubles(count);
    const isBounded = correction == Correction.Isotropic || correction == Correction.Border;
    for (let at = 0; at < count; at++) {
      const index = search.indexAt(at);
      const clearance = isBounded ? this.boundary.distanceOf(search.x, search.y, search.z, at, radii.reach) : Infinity;
      const limit =
        index >= points.count ? 0 : correction == Correction.Border ? radii.countWithin(clearance) : radii.count;
      this.indices[at] = index < points.count ? index : origins[index];
      this.limits[at] = limit;
      const isWeighed = limit < radii.count || correction == Correction.Translation;
      this.clearances[at] = isWeighed ? -1.0 : correction == Correction.Isotropic ? clearance * clearance : Infinity;
    }
    this.shift = max(32 - clz(radii.count), min(USUAL_SHIFT, clz(count)));
    this.isKept = false;
    this.isKeeping = this.keepsPairs;
  }

  /** Only a list that keeps no pairs can be fed in parts. */
  feed(sums: PairSums, part: i32, parts: i32): void {
    if (this.isKept) {
      for (let block = this.firstBlock; block != this.lastBlock; block = block.next!) block.feed(sums, this.shift);
      this.lastBlock.feed(sums, this.shift);
      return;
    }
    this.sums = sums;
    this.blockCount = 0;
    this.plain = this.open(true);
    this.weighted = this.open(false);
    const count = this.search.pointCount;
    this.search.forEachBatchFrom(this, true, startOfPart(count, part, parts), startOfPart(count, part + 1, parts));
    this.plain.feed(sums, this.shift);
    this.weighted.feed(sums, this.shift);
    this.isKept = this.isKeeping;
  }

  private open(isPlain: bool): Block {
    if (this.blockCount > 0 && this.lastBlock.next === null) this.lastBlock.next = new Block();
    const block = (this.lastBlock = this.blockCount++ == 0 ? this.firstBlock : this.lastBlock.next!);
    block.isPlain = isPlain;
    block.length = 0;
    return block;
  }

  /** The block itself, or the one to go on in once it has been handed over. */
  private withRoom(block: Block): Block {
    if (block.length + LONGEST <= BLOCK) return block;
    block.feed(this.sums!, this.shift);
    if (this.blockCount == MOST_BLOCKS) this.isKeeping = false;
    if (this.isKeeping) return this.open(block.isPlain);
    block.length = 0;
    return block;
  }

  visit(pairs: PairSearch): void {
    const own = pairs.members[0];
    const limit = this.limits[own];
    if (limit == 0) return;
    const bins = this.bins;
    const shift = this.shift;
    const clearances = this.clearances;
    const clearance = clearances[own];
    const plainWords = this.plainWords;
    const block = (this.weighted = this.withRoom(this.weighted));
    const record = block.words.from(block.length);
    const weighted = record.from(HEADER);
    this.radii.locate(pairs.squaredDistances, pairs.count, bins);
    const isCut =
      this.correction == Correction.Isotropic
        ? clearance < this.radii.reach * this.radii.reach
        : this.correction == Correction.Translation && this.overlap.window.depth > 0.0;
    const weights = isCut ? this.edgeWeights.of(pairs) : pairs.squaredDistances;
    let plain = 0;
    let filled = 0;
    for (let k = 0, count = pairs.count; k < count; k++) {
      const other = pairs.members[2 * k + 1];
      if (bins[k] >= limit) continue;
      const word = (other << shift) | bins[k];
      if (pairs.squaredDistances[k] <= min(clearance, clearances[other])) {
        plainWords[plain] = word;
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
    record[1] = filled >> 1;
    if (filled > 0) block.length += HEADER + filled;
    this.writeChunks(own, plain);
  }

  private writeChunks(own: i32, count: i32): void {
    const block = (this.plain = this.withRoom(this.plain));
    const words = this.plainWords;
    for (let k = 0; k < CHUNK; k++) words[count + k] = (own << this.shift) | this.radii.count;
    for (let first = 0; first < count; first += CHUNK - 1, block.length += CHUNK) {
      const chunk = changetype<usize>(block.words.from(block.length));
      const source = changetype<usize>(words.from(first));
      store<i32>(chunk, own);
      v128.store(chunk, v128.load(source), 4);
      v128.store(chunk, v128.load(source, 12), 16);
    }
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
  list.search = pairSearchFor(overlap.window);
  if (overlap.window.depth > 0.0) list.edgeWeights = spaceWeights(overlap, radii, correction);
  else list.edgeWeights = new CircleWeights(list.boundary, radii.reach);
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
