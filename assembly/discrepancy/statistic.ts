import { Cells } from "../geometry/cells";
import { LastSeen, Points } from "../geometry/points";
import { Doubles, Ints, Scratch } from "../memory";
import { mul, splat, sub } from "../simd";
import { Statistic } from "../simulation";
import { Kernel } from "./kernel";
import { Moments } from "./moments";
import { Sweep } from "./sweep";
import { addWindowMeans } from "./window-means";

/** The moments of each tile of the bounding box, rescaled to the unit square. All schemes share one of these. */
@final
export class TileMoments {
  count: i32;
  /** Where each tile's points end when the points are grouped by tile. */
  private ends: Ints;
  private moments: Ints;
  private sweep: Sweep = new Sweep();
  private tileOfPoint: Scratch = new Scratch();
  private lastSeen: LastSeen = new LastSeen();

  constructor(public cells: Cells) {
    const count = (this.count = cells.count);
    this.ends = Ints.allocate(count);
    const moments = (this.moments = Ints.allocate(count));
    for (let tile = 0; tile < count; tile++) moments[tile] = changetype<i32>(new Moments());
  }

  @inline of(tile: i32): Moments {
    return changetype<Moments>(this.moments[tile]);
  }

  @inline pointsIn(tile: i32): i32 {
    return this.ends[tile] - (tile == 0 ? 0 : this.ends[tile - 1]);
  }

  update(points: Points): void {
    if (!this.lastSeen.changed(points)) return;
    const records = this.sweep.input(points.count);
    this.group(points, records);
    for (let tile = 0; tile < this.count; tile++) {
      const size = this.pointsIn(tile);
      if (size > 0) this.sweep.plane(records.from(2 * (this.ends[tile] - size)), size, this.of(tile));
    }
  }

  private group(points: Points, records: Doubles): void {
    const columns = this.cells.columns;
    const scale = f64x2(this.cells.perY, this.cells.perX);
    if (this.count == 1) {
      for (let i = 0; i < points.count; i++) records.setPair(2 * i, centred(points, i, scale, splat(0.5)));
      this.ends[0] = points.count;
      return;
    }
    const tiles = this.tileOfPoint.ints(points.count);
    const cursors = this.cells.classify(points, tiles, this.ends);
    for (let i = 0; i < points.count; i++) {
      const centre = f64x2(<f64>(tiles[i] / columns) + 0.5, <f64>(tiles[i] % columns) + 0.5);
      records.setPair(2 * cursors.increment(tiles[i]), centred(points, i, scale, centre));
    }
  }
}

function centred(points: Points, index: i32, scale: v128, centre: v128): v128 {
  const offset = sub(mul(f64x2(points.y[index], points.x[index]), scale), centre);
  return f64x2.pmin(splat(0.5), f64x2.pmax(splat(-0.5), offset));
}

/** How the tiles' values are summed. */
export enum TileSum {
  /** Σ D², where an empty tile adds nothing. */
  Squared,
  /** Σ D. */
  Root,
  /** Σ (share of the points) D². */
  Weighted,
}

/** The squared discrepancy in the plane, plus `axisWeight` times those on the axes, summed over tiles. */
@final
class Discrepancy extends Statistic {
  tiles!: TileMoments;
  kx!: Kernel;
  ky!: Kernel;
  planeWeight: f64 = 0.0;
  xWeight: f64 = 0.0;
  yWeight: f64 = 0.0;
  sum: TileSum = TileSum.Squared;
  /** For a polygon as one tile. Otherwise each tile is compared with the uniform measure on all of it. */
  windowMeans: Doubles | null = null;
  private means: Doubles = Doubles.allocate(3);

  measure(points: Points, values: Doubles): void {
    const tiles = this.tiles;
    tiles.update(points);
    let total = 0.0;
    for (let tile = 0; tile < tiles.count; tile++) {
      const size = tiles.pointsIn(tile);
      if (size == 0) continue;
      const value = max(0.0, this.windowMeans ? this.ofPolygon(points, tiles.of(tile)) : this.ofTile(tiles.of(tile)));
      if (this.sum == TileSum.Root) total += sqrt(value);
      else total += this.sum == TileSum.Weighted ? (value * <f64>size) / <f64>points.count : value;
    }
    values[0] = total;
  }

  private ofTile(moments: Moments): f64 {
    let value = 0.0;
    if (this.planeWeight != 0.0) value += this.planeWeight * moments.planeDiscrepancy(this.kx, this.ky);
    if (this.xWeight != 0.0) value += this.xWeight * moments.axisDiscrepancy(this.kx, 0);
    if (this.yWeight != 0.0) value += this.yWeight * moments.axisDiscrepancy(this.ky, 1);
    return value;
  }

  private ofPolygon(points: Points, moments: Moments): f64 {
    const table = this.windowMeans!;
    const window = this.tiles.cells.window;
    const means = this.means;
    means.copy(table, 3);
    for (let i = 0; i < points.count; i++) {
      addWindowMeans(
        table,
        this.kx,
        this.ky,
        points.x[i] / window.width,
        points.y[i] / window.height,
        -2.0 / <f64>points.count,
        means,
      );
    }
    return (
      this.planeWeight * (moments.pairMean(this.kx, this.ky) + means[0]) +
      this.xWeight * (moments.axisPairMean(this.kx, 0) + means[1]) +
      this.yWeight * (moments.axisPairMean(this.ky, 1) + means[2])
    );
  }
}

/** @host */
export function createTileMoments(cells: Cells): TileMoments {
  return new TileMoments(cells);
}

/** @host */
export function createDiscrepancy(
  tiles: TileMoments,
  kx: Kernel,
  ky: Kernel,
  planeWeight: f64,
  xWeight: f64,
  yWeight: f64,
  sum: TileSum,
  windowMeans: Doubles | null,
): Statistic {
  const statistic = new Discrepancy(1);
  statistic.tiles = tiles;
  statistic.kx = kx;
  statistic.ky = ky;
  statistic.planeWeight = planeWeight;
  statistic.xWeight = xWeight;
  statistic.yWeight = yWeight;
  statistic.sum = sum;
  statistic.windowMeans = windowMeans;
  return statistic;
}
