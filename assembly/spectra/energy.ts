// Equation (3) of Saadatjouy, Taheriyoun and Vahidi-Asl (2018), whose integrand is |J| at u, not at z. With box filters
// it is the integral over a region of |Σ exp(i ω·x)|², summed over the points within h of u on both axes.
import { Points } from "../geometry/points";
import { Doubles, Ints, Scratch, tableSize } from "../memory";
import { add, high, low, mul, splat, sub } from "../simd";
import { Waves } from "./waves";

/** Up to this many points, the sum over pairs is quicker than the grid. */
const MOST_FOR_PAIRS = 400;
/** The grid's error, at most about 1% for tight clusters, is in proportion to its cells' share of h. */
const CELLS_PER_H: f64 = 20.0;
const MOST_CELLS: f64 = 384.0;

@final
export class LocalEnergy {
  /** Each point's box, cut to the region: (left, bottom), (right, top). */
  private boxes: Scratch = new Scratch();
  private phases: Scratch = new Scratch();
  private grid: Scratch = new Scratch();
  private nodes: i32 = 0;
  private sums: Doubles;
  private running: Doubles;
  /** Of the boxes that meet the current one: the shared area, and where their phases start. */
  private overlaps: Doubles = Doubles.allocate(MOST_FOR_PAIRS);
  private partners: Ints = Ints.allocate(MOST_FOR_PAIRS);

  constructor(
    private waves: Waves,
    private h: f64,
  ) {
    this.sums = Doubles.allocate(waves.size);
    this.running = Doubles.allocate(waves.size);
  }

  /** The region is [0, width] × [0, height], and every point is within h of it. Writes a value for each frequency. */
  integrate(points: Points, width: f64, height: f64, values: Doubles): void {
    const boxes = this.boxes.doubles(4 * points.count);
    for (let i = 0; i < points.count; i++) {
      const point = f64x2(points.x[i], points.y[i]);
      boxes.setPair(4 * i, f64x2.pmax(splat(0.0), sub(point, splat(this.h))));
      boxes.setPair(4 * i + 2, f64x2.pmin(f64x2(width, height), add(point, splat(this.h))));
    }
    this.sums.clear(this.waves.size);
    const ownTerms =
      points.count <= MOST_FOR_PAIRS ? this.overPairs(points, boxes) : this.overGrid(points, boxes, width, height);
    for (let k = 0; k < this.waves.count; k++) {
      const cosines = 2 * (k & ~1) + (k & 1);
      values[k] = max(0.0, ownTerms + this.sums[cosines] + this.sums[cosines + 2]);
    }
  }

  /** Exactly: cos(ω·Δ) times the area that two boxes share. Returns the terms that pair a point with itself. */
  private overPairs(points: Points, boxes: Doubles): f64 {
    const size = this.waves.size;
    const overlaps = this.overlaps;
    const partners = this.partners;
    const phases = this.phases.doubles(tableSize(size, points.count));
    let ownTerms = 0.0;
    for (let i = 0; i < points.count; i++) {
      const own = phases.from(i * size);
      const box = boxes.from(4 * i);
      this.waves.at(points.x[i], points.y[i], own);
      ownTerms += (box[2] - box[0]) * (box[3] - box[1]);
      const lower = box.pair(0);
      const upper = box.pair(2);
      let count = 0;
      for (let j = 0; j < i; j++) {
        const sides = sub(f64x2.pmin(upper, boxes.pair(4 * j + 2)), f64x2.pmax(lower, boxes.pair(4 * j)));
        overlaps[count] = low(sides) * high(sides);
        partners[count] = j * size;
        count += i32(i64x2.bitmask(sides) == 0);
      }
      for (let k = 0; k < size; k += 10) this.addPartners(count, own.from(k), phases.from(k), this.sums.from(k));
    }
    return ownTerms;
  }

  /** Five vectors of frequencies stay in registers. Those past the last fall in the allocation's slack. */
  private addPartners(count: i32, own: Doubles, phases: Doubles, sums: Doubles): void {
    const overlaps = this.overlaps;
    const partners = this.partners;
    let a = splat(0.0);
    let b = a;
    let c = a;
    let d = a;
    let e = a;
    for (let j = 0; j < count; j++) {
      const area = overlaps.twice(j);
      const other = phases.from(partners[j]);
      a = add(a, mul(area, other.pair(0)));
      b = add(b, mul(area, other.pair(2)));
      c = add(c, mul(area, other.pair(4)));
      d = add(d, mul(area, other.pair(6)));
      e = add(e, mul(area, other.pair(8)));
    }
    sums.setPair(0, add(sums.pair(0), mul(add(a, a), own.pair(0))));
    sums.setPair(2, add(sums.pair(2), mul(add(b, b), own.pair(2))));
    sums.setPair(4, add(sums.pair(4), mul(add(c, c), own.pair(4))));
    sums.setPair(6, add(sums.pair(6), mul(add(d, d), own.pair(6))));
    sums.setPair(8, add(sums.pair(8), mul(add(e, e), own.pair(8))));
  }

  /**
   * In time linear in the points. Spreading each box's corners over their nearest nodes and taking prefix sums gives
   * the exact mean of the sum on every cell. Squaring means loses the variation within cells; the part of that loss which
   * pairs a point with itself is nearly all of it, and is returned so that it can be put back.
   */
  private overGrid(points: Points, boxes: Doubles, width: f64, height: f64): f64 {
    const size = this.waves.size;
    const cells = <i32>min(MOST_CELLS, ceil((CELLS_PER_H * max(width, height)) / this.h));
    const nodes = (this.nodes = cells + 2);
    const grid = this.grid.doubles(tableSize(tableSize(nodes, nodes), size)).clear(nodes * nodes * size);
    const phases = this.phases.doubles(size);
    const cellsPerUnit = f64x2(<f64>cells / width, <f64>cells / height);
    let lost = 0.0;
    for (let i = 0; i < points.count; i++) {
      const box = boxes.from(4 * i);
      box.setPair(0, mul(box.pair(0), cellsPerUnit));
      box.setPair(2, mul(box.pair(2), cellsPerUnit));
      this.waves.at(points.x[i], points.y[i], phases);
      for (let corner = 0; corner < 4; corner++) {
        this.spread(
          grid,
          box[2 * (corner & 1)],
          box[1 + (corner & 2)],
          corner == 0 || corner == 3 ? 1.0 : -1.0,
          phases,
        );
      }
      lost += (box[2] - box[0]) * (box[3] - box[1]) - squaredShares(box[0], box[2]) * squaredShares(box[1], box[3]);
    }

    const sums = this.sums;
    const running = this.running;
    const cellArea = (width * height) / <f64>(cells * cells);
    for (let row = 0; row < cells; row++) {
      running.clear(size);
      for (let column = 0; column < cells; column++) {
        const cell = grid.from((row * nodes + column) * size);
        const above = cell.from(nodes * size);
        for (let k = 0; k < size; k += 2) {
          const mean = add(running.pair(k), cell.pair(k));
          above.setPair(k, add(above.pair(k), cell.pair(k)));
          running.setPair(k, mean);
          sums.setPair(k, add(sums.pair(k), mul(mean, mean)));
        }
      }
    }
    for (let k = 0; k < size; k++) sums[k] = sums[k] * cellArea;
    return lost * cellArea;
  }

  private spread(grid: Doubles, x: f64, y: f64, sign: f64, phases: Doubles): void {
    const size = this.waves.size;
    const right = splat(x - floor(x));
    const up = splat(sign * (y - floor(y)));
    const down = sub(splat(sign), up);
    for (let row = 0; row < 2; row++) {
      const node = grid.from(((<i32>y + row) * this.nodes + <i32>x) * size);
      const next = node.from(size);
      for (let k = 0; k < size; k += 2) {
        const both = mul(row == 0 ? down : up, phases.pair(k));
        const share = mul(right, both);
        node.setPair(k, add(node.pair(k), sub(both, share)));
        next.setPair(k, add(next.pair(k), share));
      }
    }
  }
}

/** The sum, over unit cells, of the squared share of each that an interval covers. */
function squaredShares(from: f64, to: f64): f64 {
  if (floor(from) == floor(to)) return (to - from) * (to - from);
  const first = floor(from) + 1.0 - from;
  const last = to - floor(to);
  return first * first + (floor(to) - floor(from) - 1.0) + last * last;
}
