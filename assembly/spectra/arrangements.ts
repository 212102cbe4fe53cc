// Statistics of tiles' periodograms grouped into zones, as they lie and when rearranged at random.
import { Doubles, Ints } from "../memory";
import { fillPermutation } from "../random/shuffle";
import { Stream } from "../random/stream";
import { Sampler } from "../simulation";

/** The periodograms of tiles, listed zone by zone. The published test is the case of one tile to a zone. */
@final
export class Tiles {
  count: i32 = 0;
  /** The mean periodogram of each zone, for one pattern or two. */
  means: Doubles;

  constructor(
    public values: Doubles,
    /** The number of tiles in each zone. */
    public sizes: Doubles,
    public zoneCount: i32,
    public frequencyCount: i32,
    /** Half of what one point adds. It stands in for an empty zone, whose logarithm would be infinite. */
    public least: f64,
  ) {
    this.means = Doubles.allocate(2 * zoneCount * frequencyCount);
    for (let zone = 0; zone < zoneCount; zone++) this.count += <i32>sizes[zone];
  }

  /** Averages the rows of `values` that `order` lists for each zone. */
  average(order: Ints, means: Doubles): void {
    const width = this.frequencyCount;
    means.clear(this.zoneCount * width);
    for (let zone = 0, place = 0; zone < this.zoneCount; zone++) {
      const own = means.from(zone * width);
      for (const end = place + <i32>this.sizes[zone]; place < end; place++) {
        for (let k = 0; k < width; k++) own.add(k, this.values[order[place] * width + k]);
      }
      for (let k = 0; k < width; k++) own[k] = (own[k] > 0.0 ? own[k] : this.least) / this.sizes[zone];
    }
  }

  logAverage(order: Ints): Doubles {
    const means = this.means;
    this.average(order, means);
    for (let k = 0; k < this.zoneCount * this.frequencyCount; k++) means[k] = Math.log(means[k]);
    return means;
  }

  /** A zone with more tiles has a less variable mean, and counts for more. */
  @inline weightOf(zone: i32): f64 {
    return (this.sizes[zone] * <f64>this.zoneCount) / <f64>this.count;
  }
}

/** @host */
export function createTiles(values: Doubles, sizes: Doubles, zoneCount: i32, frequencyCount: i32, least: f64): Tiles {
  return new Tiles(values, sizes, zoneCount, frequencyCount, least);
}

export abstract class Arrangement extends Sampler {
  tiles: Tiles;
  /** Room for twice the tiles. */
  protected order: Ints;

  constructor(tiles: Tiles, width: i32) {
    super(width);
    this.tiles = tiles;
    this.order = Ints.allocate(2 * tiles.count);
  }

  protected abstract rearrange(stream: Stream): void;
  protected abstract evaluate(values: Doubles): void;

  draw(stream: Stream, values: Doubles): void {
    this.rearrange(stream);
    this.evaluate(values);
  }

  observe(values: Doubles): void {
    for (let place = 0; place < 2 * this.tiles.count; place++) this.order[place] = place;
    this.evaluate(values);
  }
}

/** @host */
export function observeArrangement(arrangement: Arrangement, values: Doubles): void {
  arrangement.observe(values);
}

const SUMS = 3;

/**
 * The sums of squares for location, interaction and frequency. If there is room, then: the greatest difference between
 * two zones, and for each pair of zones the difference in level and the whole difference.
 */
@final
class AnalysisOfVariance extends Arrangement {
  /** Where each zone's tiles are in the table, if it is not listed zone by zone. Zonings of one table then mix it alike. */
  places: Ints | null = null;

  protected rearrange(stream: Stream): void {
    const count = this.tiles.count;
    if (this.places === null) return fillPermutation(stream, this.order, count);
    const mixed = this.order.from(count);
    fillPermutation(stream, mixed, count);
    for (let k = 0; k < count; k++) this.order[k] = mixed[this.places![k]];
  }

  observe(values: Doubles): void {
    if (this.places === null) return super.observe(values);
    for (let k = 0; k < this.tiles.count; k++) this.order[k] = this.places![k];
    this.evaluate(values);
  }

  protected evaluate(values: Doubles): void {
    const tiles = this.tiles;
    const zones = tiles.zoneCount;
    const width = tiles.frequencyCount;
    const logs = tiles.logAverage(this.order);
    let sum = 0.0;
    let squares = 0.0;
    for (let k = 0; k < width; k++) {
      let mean = 0.0;
      for (let zone = 0; zone < zones; zone++) mean += (tiles.weightOf(zone) * logs[zone * width + k]) / <f64>zones;
      for (let zone = 0; zone < zones; zone++) logs.add(zone * width + k, -mean);
      sum += mean;
      squares += mean * mean;
    }
    values.clear(this.width);
    values[2] = <f64>zones * max(0.0, squares - (sum * sum) / <f64>width);
    for (let zone = 0; zone < zones; zone++) {
      const parts = splitSquares(logs.from(zone * width), null, width);
      values.add(0, tiles.weightOf(zone) * f64x2.extract_lane(parts, 0));
      values.add(1, tiles.weightOf(zone) * max(0.0, f64x2.extract_lane(parts, 1) - f64x2.extract_lane(parts, 0)));
    }
    if (this.width == SUMS) return;
    for (let a = 0, slot = SUMS + 1; a < zones; a++) {
      for (let b = a + 1; b < zones; b++, slot += 2) {
        const variance = f64x2.splat(1.0 / tiles.weightOf(a) + 1.0 / tiles.weightOf(b));
        values.setPair(slot, f64x2.div(splitSquares(logs.from(a * width), logs.from(b * width), width), variance));
        values[SUMS] = max(values[SUMS], values[slot + 1]);
      }
    }
  }
}

/** Of a row, or of two rows' difference: the sum of squares that is due to its mean, and the whole sum of squares. */
function splitSquares(row: Doubles, other: Doubles | null, width: i32): v128 {
  let sum = 0.0;
  let squares = 0.0;
  for (let k = 0; k < width; k++) {
    const value = other ? row[k] - other[k] : row[k];
    sum += value;
    squares += value * value;
  }
  return f64x2((sum * sum) / <f64>width, squares);
}

/** @host */
export function createAnalysisOfVariance(tiles: Tiles, withPairs: bool, places: Ints | null): Arrangement {
  const analysis = new AnalysisOfVariance(tiles, withPairs ? SUMS + 1 + tiles.zoneCount * (tiles.zoneCount - 1) : SUMS);
  analysis.places = places;
  return analysis;
}

/** Frequencies come in mirror pairs, and the tiles are followed by their mirror images. Each is mirrored at random. */
@final
class Isotropy extends Arrangement {
  protected rearrange(stream: Stream): void {
    for (let tile = 0; tile < this.tiles.count; tile++) this.order[tile] = tile + stream.below(2) * this.tiles.count;
  }

  protected evaluate(values: Doubles): void {
    const tiles = this.tiles;
    const logs = tiles.logAverage(this.order);
    values[0] = 0.0;
    for (let k = 0; k < tiles.frequencyCount; k += 2) {
      let gap = 0.0;
      for (let zone = 0, at = k; zone < tiles.zoneCount; zone++, at += tiles.frequencyCount)
        gap += tiles.weightOf(zone) * (logs[at] - logs[at + 1]);
      values.add(0, (gap * gap) / <f64>(2 * tiles.zoneCount));
    }
  }
}

/** @host */
export function createIsotropy(tiles: Tiles): Arrangement {
  return new Isotropy(tiles, 1);
}

/** −ln Λ summed over zones, then for each zone. The second pattern's tiles follow the first's, and mix within zones. */
@final
class SpectralRatios extends Arrangement {
  /** The paper's null, in which periodograms are unsmoothed and so exponential. */
  isExponential: bool = false;
  mixed: Ints = Ints.allocate(0);

  draw(stream: Stream, values: Doubles): void {
    if (!this.isExponential) return super.draw(stream, values);
    for (let k = 0; k < 2 * this.tiles.zoneCount * this.tiles.frequencyCount; k++)
      this.tiles.means[k] = stream.exponential();
    this.compare(values);
  }

  protected rearrange(stream: Stream): void {
    const tiles = this.tiles;
    for (let zone = 0, first = 0; zone < tiles.zoneCount; first += <i32>tiles.sizes[zone++]) {
      const size = <i32>tiles.sizes[zone];
      fillPermutation(stream, this.mixed, 2 * size);
      for (let k = 0; k < 2 * size; k++) {
        this.order[first + (k % size) + (k / size) * tiles.count] =
          first + (this.mixed[k] % size) + (this.mixed[k] / size) * tiles.count;
      }
    }
  }

  protected evaluate(values: Doubles): void {
    const tiles = this.tiles;
    tiles.average(this.order, tiles.means);
    tiles.average(this.order.from(tiles.count), tiles.means.from(tiles.zoneCount * tiles.frequencyCount));
    this.compare(values);
  }

  private compare(values: Doubles): void {
    const tiles = this.tiles;
    const second = tiles.means.from(tiles.zoneCount * tiles.frequencyCount);
    values[0] = 0.0;
    for (let zone = 0, k = 0; zone < tiles.zoneCount; zone++) {
      let inverse = 1.0;
      for (const end = k + tiles.frequencyCount; k < end; k++) {
        const total = tiles.means[k] + second[k];
        inverse *= (total * total) / (4.0 * tiles.means[k] * second[k]);
      }
      values[1 + zone] = Math.log(max(1.0, inverse));
      values.add(0, values[1 + zone]);
    }
  }
}

/** @host */
export function createSpectralRatios(tiles: Tiles, isExponential: bool): Arrangement {
  const ratios = new SpectralRatios(tiles, 1 + tiles.zoneCount);
  ratios.isExponential = isExponential;
  ratios.mixed = Ints.allocate(2 * tiles.count);
  return ratios;
}
