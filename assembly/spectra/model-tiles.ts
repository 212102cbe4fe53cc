// How far a stationary model's tiles, as they lie, stand out among their own rearrangements.
import { Points } from "../geometry/points";
import { Doubles, Ints } from "../memory";
import { Process } from "../processes/process";
import { Stream } from "../random/stream";
import { Sampler, Statistic } from "../simulation";
import { Arrangement } from "./arrangements";

/** Each pattern needs only a few, because the results of many are pooled. */
const REARRANGEMENTS = 7;

/**
 * For each arrangement's first `effects` values: the cube root as the tiles lie, over its mean among that and some
 * rearrangements. Exchangeable tiles give 1 on average.
 */
@final
class ModelTiles extends Sampler {
  process!: Process;
  periodograms!: Statistic;
  /** The cell of the periodograms' grid that each tile is. */
  cells!: Ints;
  /** 1, or 2 for a comparison. */
  patterns: i32 = 0;
  arrangements!: Ints;
  effects: i32 = 0;
  measured!: Doubles;
  scratch!: Doubles;
  private points: Points = new Points();

  draw(stream: Stream, values: Doubles): void {
    // The arrangements share one table of tiles.
    const tiles = changetype<Arrangement>(this.arrangements[0]).tiles;
    const width = tiles.frequencyCount;
    for (let pattern = 0; pattern < this.patterns; pattern++) {
      this.process.generate(stream, this.points);
      if (this.points.count < 0) this.points.reset(0);
      this.periodograms.measure(this.points, this.measured);
      for (let tile = 0; tile < tiles.count; tile++)
        tiles.values
          .from((pattern * tiles.count + tile) * width)
          .copy(this.measured.from(this.cells[tile] * (1 + width) + 1), width);
    }
    for (let first = 0; first < this.width; first += this.effects)
      this.compare(changetype<Arrangement>(this.arrangements[first / this.effects]), stream, values.from(first));
  }

  private compare(arrangement: Arrangement, stream: Stream, values: Doubles): void {
    const scratch = this.scratch;
    const totals = scratch.from(arrangement.width);
    arrangement.observe(scratch);
    for (let effect = 0; effect < this.effects; effect++) values[effect] = totals[effect] = Math.cbrt(scratch[effect]);
    for (let turn = 0; turn < REARRANGEMENTS; turn++) {
      arrangement.draw(stream, scratch);
      for (let effect = 0; effect < this.effects; effect++) totals.add(effect, Math.cbrt(scratch[effect]));
    }
    for (let effect = 0; effect < this.effects; effect++)
      values[effect] = totals[effect] > 0.0 ? (values[effect] * <f64>(1 + REARRANGEMENTS)) / totals[effect] : 1.0;
  }
}

/** The factor by which lying in place raises a value, from the mean of what `createModelTiles` draws. @host */
export function inflationOf(mean: f64): f64 {
  const root = (mean * <f64>REARRANGEMENTS) / max(1e-3, <f64>(1 + REARRANGEMENTS) - mean);
  return root * root * root;
}

/** @host */
export function createModelTiles(
  process: Process,
  periodograms: Statistic,
  cells: Ints,
  patterns: i32,
  arrangements: Ints,
  arrangementCount: i32,
  effects: i32,
): Sampler {
  const sampler = new ModelTiles(arrangementCount * effects);
  sampler.process = process;
  sampler.periodograms = periodograms;
  sampler.cells = cells;
  sampler.patterns = patterns;
  sampler.arrangements = arrangements;
  sampler.effects = effects;
  sampler.measured = Doubles.allocate(periodograms.width);
  sampler.scratch = Doubles.allocate(changetype<Arrangement>(arrangements[0]).width + effects);
  return sampler;
}
