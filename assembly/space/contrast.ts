// The K of cluster models in space, for minimum contrast. The strength is one over the parents' intensity per unit volume.
import { ClusterModel, ClusterFamily } from "../fitting/contrast";

const ROOT_PI: f64 = 1.772453850905516;

/** The chance that three independent normals of variance ½ make a vector no longer than t, by its power series. */
function shareOfNormalPairs(t: f64): f64 {
  if (t >= 6.0) return 1.0;
  let term = (4.0 * t * t * t) / (3.0 * ROOT_PI);
  let sum = term;
  for (let k = 2.5; term > 1e-16 * sum; k += 1.0) sum += term *= (t * t) / k;
  return sum * Math.exp(-t * t);
}

/** The chance that two uniform points of a ball are within this share of its diameter. */
function shareOfBallPairs(t: f64): f64 {
  return t >= 1.0 ? 1.0 : t * t * t * (8.0 - t * (9.0 - 2.0 * t * t));
}

@final
class InSpace extends ClusterModel {
  ofRandomPoints(ring: f64): f64 {
    const r = ring / <f64>this.count;
    return (4.0 / 3.0) * Math.PI * r * r * r;
  }

  setScale(scale: f64): void {
    for (let k = 0; k < this.count; k++) {
      const t = <f64>(k + 1) / (<f64>this.count * 2.0 * scale);
      this.shape[k] = this.family == ClusterFamily.Thomas ? shareOfNormalPairs(t) : shareOfBallPairs(t);
    }
  }
}

/** Of the midpoint rule along z. */
const NODES = 32;

/** The density of the offset between two points of a ball, integrated over a plane from its centre out to the length t. */
function overPlane(length: f64): f64 {
  const t = min(1.0, length);
  return 6.0 * t * t * (1.0 - t + 0.2 * t * t * t);
}

/**
 * The planar K of a window's points as seen from above. Of a cluster's pairs that are dz apart, the share 1 − |dz| / depth
 * lie within the depth, so the excess over random points is the strength, times the mean of that share, over the depth.
 */
@final
class FromAbove extends ClusterModel {
  depth: f64 = 0.0;

  setScale(scale: f64): void {
    // Lengths are in twice the scale from here on.
    const depth = this.depth / (2.0 * scale);
    if (this.family == ClusterFamily.Thomas) {
      const atDepth = Math.exp(-depth * depth);
      const withinDepth = shareOfNormalPairs(depth) + (2.0 * depth * atDepth) / ROOT_PI;
      const seen = withinDepth - (1.0 - atDepth) / (depth * ROOT_PI);
      super.setScale(scale);
      for (let k = 0; k < this.count; k++) this.shape[k] = (this.shape[k] * seen) / this.depth;
      return;
    }
    const step = min(1.0, depth) / NODES;
    for (let k = 0; k < this.count; k++) {
      const r = <f64>(k + 1) / (<f64>this.count * 2.0 * scale);
      let sum = 0.0;
      for (let node = 0; node < NODES; node++) {
        const dz = (<f64>node + 0.5) * step;
        sum += (1.0 - dz / depth) * (overPlane(sqrt(r * r + dz * dz)) - overPlane(dz));
      }
      this.shape[k] = (2.0 * step * sum) / this.depth;
    }
  }
}

/** @host */
export function createClusterModelInSpace(family: ClusterFamily, count: i32): ClusterModel {
  return new InSpace().prepare(family, count);
}

/** The depth is in units of the longest radius. @host */
export function createClusterModelFromAbove(family: ClusterFamily, count: i32, depth: f64): ClusterModel {
  const model = new FromAbove();
  model.depth = depth;
  return model.prepare(family, count);
}
