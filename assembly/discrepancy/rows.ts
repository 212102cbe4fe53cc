// The discrepancy of rows in the unit cube of any dimension, for the data and for random rows that are rounded like them.
import { Doubles, markHeap, releaseHeap, tableSize } from "../memory";
import { Stream } from "../random/stream";
import { Sampler } from "../simulation";
import { createDoubleSum, discrepancyOfPairs, summedPairs } from "./double-sum";
import { Kernel, withProjections } from "./kernel";
import { sweptDiscrepancy } from "./sweep";

/**
 * How an axis is read is five numbers. A uniform u becomes first + step ⌊offset + span u⌋, unless the step is 0. The last
 * is 1 if the axis is mirrored.
 */
const READING = 5;

@final
export class RowSampler extends Sampler {
  count: i32 = 0;
  dimensions: i32 = 0;
  kernel!: Kernel;
  axisWeight: f64 = 0.0;
  scale: f64 = 1.0;
  sweeps: bool = false;
  readings: Doubles = Doubles.allocate(0);

  draw(stream: Stream, values: Doubles): void {
    // The sums take their working space anew for each draw.
    const mark = markHeap();
    const size = tableSize(this.count, this.dimensions);
    const rows = Doubles.allocate(size);
    stream.fillUniform(rows, size, 1.0);
    for (let axis = 0; axis < this.dimensions; axis++) {
      const reading = this.readings.from(READING * axis);
      for (let at = axis; reading[1] > 0.0 && at < size; at += this.dimensions)
        rows[at] = max(0.0, min(1.0, reading[0] + reading[1] * floor(reading[2] + reading[3] * rows[at])));
    }
    values[0] = discrepancyOfRows(this, rows);
    releaseHeap(mark);
  }
}

/** The same statistic as the sampler's, of rows that it overwrites. @host */
export function discrepancyOfRows(sampler: RowSampler, rows: Doubles): f64 {
  const count = sampler.count;
  const dimensions = sampler.dimensions;
  for (let axis = 0; axis < dimensions; axis++) {
    if (sampler.readings[READING * axis + 4] == 0.0) continue;
    for (let at = axis; at < count * dimensions; at += dimensions) rows[at] = 1.0 - rows[at];
  }
  if (sampler.sweeps)
    return sampler.scale * max(0.0, sweptDiscrepancy(rows, count, dimensions, sampler.kernel, sampler.axisWeight));
  const kernel = withProjections(sampler.kernel, sampler.axisWeight);
  const pairs = Doubles.allocate(1);
  pairs[0] = summedPairs(createDoubleSum(rows, count, dimensions, kernel), 0, 1);
  return sampler.scale * max(0.0, discrepancyOfPairs(rows, count, dimensions, kernel, pairs, 1));
}

/** It may sweep only in one or two dimensions. @host */
export function createRowSampler(
  count: i32,
  dimensions: i32,
  kernel: Kernel,
  axisWeight: f64,
  scale: f64,
  sweeps: bool,
  readings: Doubles,
): RowSampler {
  const sampler = new RowSampler(1);
  sampler.count = count;
  sampler.dimensions = dimensions;
  sampler.kernel = kernel;
  sampler.axisWeight = axisWeight;
  sampler.scale = scale;
  sampler.sweeps = sweeps;
  sampler.readings = readings;
  return sampler;
}
