// Hahn (2012): the studentised differences between groups' mean curves, with the subjects dealt to groups at random.
import { Doubles, Ints, tableSize } from "../memory";
import { fillPermutation } from "../random/shuffle";
import { Stream } from "../random/stream";
import { add, mul } from "../simd";
import { Sampler } from "../simulation";
import { Curves } from "../curves/curves";

/** A variance is at least this share of the squared difference, so that two flat groups that lie apart count the most. */
const LEAST_VARIANCE: f64 = 1e-12;
/** A squared difference this far below the squared mean is rounding error. */
const NO_DIFFERENCE: f64 = 1e-24;

/** Gives the sum over the distances, and the greatest value at any one. */
@final
export class GroupDifferences extends Sampler {
  curves!: Curves;
  /** The subjects are in order of their groups, which have these sizes. */
  sizes: Ints = Ints.allocate(0);
  groups: i32 = 0;
  order: Ints = Ints.allocate(0);
  /** For each group its means, and then its variances of the mean. */
  moments: Doubles = Doubles.allocate(0);
  pointwise: Doubles = Doubles.allocate(0);

  draw(stream: Stream, values: Doubles): void {
    fillPermutation(stream, this.order, this.curves.count);
    this.evaluate(values);
  }

  evaluate(values: Doubles): void {
    const columns = this.curves.columns;
    const stride = columns + 1;
    const moments = this.moments.clear(2 * stride * this.groups);
    for (let group = 0, subject = 0; group < this.groups; group++) {
      const means = moments.from(2 * group * stride);
      const variances = means.from(stride);
      const size = <f64>this.sizes[group];
      const origin = this.curves.row(this.order[subject]);
      for (const end = subject + this.sizes[group]; subject < end; subject++) {
        const curve = this.curves.row(this.order[subject]);
        for (let k = 0; k < columns; k += 2) {
          const gap = f64x2.sub(curve.pair(k), origin.pair(k));
          means.setPair(k, add(means.pair(k), gap));
          variances.setPair(k, add(variances.pair(k), mul(gap, gap)));
        }
      }
      for (let k = 0; k < columns; k++) {
        variances[k] = (variances[k] - (means[k] * means[k]) / size) / (size * (size - 1.0));
        means[k] = origin[k] + means[k] / size;
      }
    }
    const pointwise = this.pointwise.clear(columns);
    for (let a = 0; a < this.groups; a++) {
      for (let b = 0; b < a; b++) {
        const first = moments.from(2 * a * stride);
        const second = moments.from(2 * b * stride);
        for (let k = 0; k < columns; k++) {
          const squared = (first[k] - second[k]) * (first[k] - second[k]);
          const variance = first[stride + k] + second[stride + k];
          if (squared > NO_DIFFERENCE * first[k] * first[k])
            pointwise.add(k, squared / max(variance, LEAST_VARIANCE * squared));
        }
      }
    }
    values.clear(2);
    for (let k = 0; k < columns; k++) values.setPair(0, f64x2(values[0] + pointwise[k], max(values[1], pointwise[k])));
  }
}

/** @host */
export function createGroupDifferences(curves: Curves, sizes: Ints, groups: i32): GroupDifferences {
  const sampler = new GroupDifferences(2);
  sampler.curves = curves;
  sampler.sizes = sizes;
  sampler.groups = groups;
  sampler.order = Ints.allocate(curves.count);
  sampler.moments = Doubles.allocate(tableSize(2 * groups, curves.columns + 1));
  sampler.pointwise = Doubles.allocate(curves.columns);
  return sampler;
}

/** Writes the two values for the groups as they are, and returns the value at each distance. @host */
export function observeGroups(sampler: GroupDifferences, values: Doubles): Doubles {
  for (let subject = 0; subject < sampler.curves.count; subject++) sampler.order[subject] = subject;
  sampler.evaluate(values);
  return sampler.pointwise;
}
