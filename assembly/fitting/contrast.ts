// Minimum contrast (Diggle and Gratton 1984): the parameters whose K is nearest the data's, comparing fourth roots.
import { Doubles } from "../memory";
import { add, laneSum, mul, splat, sub } from "../simd";

/** Each has a strength and a scale. */
export enum ClusterFamily {
  /** One over the parents' intensity, and σ. */
  Thomas,
  /** The field's variance, and the scale of its exponential covariance. */
  LogGaussianCox,
  /** One over the parents' intensity, and the clusters' radius. */
  MaternCluster,
}

/** A function of one variable, to be made least between two bounds. */
abstract class Objective {
  /** Where the last search ended. */
  best: f64 = 0.0;

  abstract at(value: f64): f64;

  /** Golden-section search. Returns the least value. */
  minimise(low: f64, high: f64, steps: i32): f64 {
    let left = high - GOLDEN * (high - low);
    let right = low + GOLDEN * (high - low);
    let atLeft = this.at(left);
    let atRight = this.at(right);
    for (let step = 0; step < steps; step++) {
      if (atLeft <= atRight) {
        high = right;
        right = left;
        atRight = atLeft;
        atLeft = this.at((left = high - GOLDEN * (high - low)));
      } else {
        low = left;
        left = right;
        atLeft = atRight;
        atRight = this.at((right = low + GOLDEN * (high - low)));
      }
    }
    this.best = atLeft <= atRight ? left : right;
    return min(atLeft, atRight);
  }
}

const GOLDEN: f64 = 0.6180339887498949;

function fourthRoots(lanes: v128): v128 {
  return f64x2.sqrt(f64x2.sqrt(lanes));
}

/** A model's K at one scale, and its contrast as a function of the strength's logarithm. Lengths are in units of the longest radius. */
export class ClusterModel extends Objective {
  family: ClusterFamily = ClusterFamily.Thomas;
  count: i32 = 0;
  /** The data's fourth roots, with 0 after the last. */
  target!: Doubles;
  /** Clusters: the share of a cluster's pairs within each radius. Cox: the correlation at two points of each ring. */
  protected shape!: Doubles;
  private random!: Doubles;
  curve!: Doubles;

  prepare(family: ClusterFamily, count: i32): ClusterModel {
    this.family = family;
    this.count = count;
    this.target = Doubles.zeros(count + 1);
    this.shape = Doubles.allocate(2 * count);
    this.curve = Doubles.zeros(count + 1);
    this.random = Doubles.allocate(count);
    for (let k = 0; k < count; k++) this.random[k] = this.ofRandomPoints(<f64>(k + 1));
    return this;
  }

  /** K at a ring's outer edge. */
  ofRandomPoints(ring: f64): f64 {
    return (Math.PI / (<f64>this.count * <f64>this.count)) * ring * ring;
  }

  setScale(scale: f64): void {
    const step = 1.0 / <f64>this.count;
    for (let k = 0; k < this.count; k++) {
      const r = <f64>(k + 1) * step;
      if (this.family == ClusterFamily.Thomas) this.shape[k] = 1.0 - Math.exp((-r * r) / (4.0 * scale * scale));
      else if (this.family == ClusterFamily.MaternCluster) this.shape[k] = shareOfDiscPairs(r / (2.0 * scale));
      else
        for (let node = 0; node < 2; node++) this.shape[2 * k + node] = Math.exp(-(gaussNode(k, node) * step) / scale);
    }
  }

  at(logStrength: f64): f64 {
    const strength = Math.exp(logStrength);
    const curve = this.curve;
    const unit = Math.PI / (<f64>this.count * <f64>this.count);
    if (this.family != ClusterFamily.LogGaussianCox) {
      for (let k = 0; k < this.count; k++) curve[k] = this.random[k] + strength * this.shape[k];
    } else {
      for (let k = 0, total = 0.0; k < this.count; k++) {
        for (let node = 0; node < 2; node++)
          total += gaussNode(k, node) * Math.exp(strength * this.shape[2 * k + node]);
        curve[k] = unit * total;
      }
    }
    let sum = splat(0.0);
    for (let k = 0; k < this.count; k += 2) {
      const gap = sub(fourthRoots(curve.pair(k)), this.target.pair(k));
      sum = add(sum, mul(gap, gap));
    }
    return laneSum(sum) / <f64>this.count;
  }
}

/** The chance that two uniform points of a disc are within this share of its diameter. */
function shareOfDiscPairs(z: f64): f64 {
  if (z >= 1.0) return 1.0;
  const angle = Math.acos(z);
  return 1.0 + (2.0 / Math.PI) * ((4.0 * z * z - 1.0) * angle - z * (1.0 + 2.0 * z * z) * sqrt(1.0 - z * z));
}

/** Of the two-point Gauss rule on a ring, in units of its width. */
function gaussNode(ring: i32, node: i32): f64 {
  return <f64>ring + (node == 0 ? 0.21132486540518713 : 0.7886751345948129);
}

/** The least contrast over all strengths, as a function of the scale's logarithm. */
@final
class AlongScale extends Objective {
  strength!: ClusterModel;
  weakest: f64 = 0.0;
  strongest: f64 = 0.0;
  steps: i32 = 0;

  at(logScale: f64): f64 {
    this.strength.setScale(Math.exp(logScale));
    return this.strength.minimise(this.weakest, this.strongest, this.steps);
  }
}

/** The contrast can have several minima in the scale, so this many are tried before the best is refined. */
const TRIAL_SCALES = 8;

/** At `count` evenly spaced radii. @host */
export function createClusterModel(family: ClusterFamily, count: i32): ClusterModel {
  return new ClusterModel().prepare(family, count);
}

/**
 * Fits K at the model's radii, in units of the longest. `bounds` are the least and greatest strength, and then
 * scale. Each of `steps` narrows the answer by 38%. Returns the strength, the scale and the contrast.
 * @host
 */
export function fitByContrast(strength: ClusterModel, k: Doubles, bounds: Doubles, steps: i32): Doubles {
  for (let index = 0; index < strength.count; index++) strength.target[index] = sqrt(sqrt(max(0.0, k[index])));
  const scale = new AlongScale();
  scale.strength = strength;
  scale.weakest = Math.log(bounds[0]);
  scale.strongest = Math.log(bounds[1]);
  scale.steps = steps + 4;

  const narrowest = Math.log(bounds[2]);
  const widest = Math.log(bounds[3]);
  const gap = (widest - narrowest) / <f64>TRIAL_SCALES;
  let start = narrowest;
  let least = Infinity;
  for (let trial = 0; trial < TRIAL_SCALES; trial++) {
    const logScale = narrowest + (<f64>trial + 0.5) * gap;
    const contrast = scale.at(logScale);
    if (contrast < least) start = logScale;
    least = min(least, contrast);
  }
  scale.minimise(max(narrowest, start - gap), min(widest, start + gap), steps);
  const fit = Doubles.allocate(3);
  fit[2] = scale.at(scale.best);
  fit.setPair(0, f64x2(Math.exp(strength.best), Math.exp(scale.best)));
  return fit;
}

/** A model's K at its radii, in units of the longest. @host */
export function clusterK(model: ClusterModel, strength: f64, scale: f64): Doubles {
  model.setScale(scale);
  model.at(Math.log(strength));
  return model.curve;
}
