// Clusters in space. Most parents in a margin round a thin slab would put no point in it, so clusters are found from the
// window instead: each point of a Poisson process there proposes the cluster that it would belong to. One with m points in
// the window is proposed m times as often as it occurs, and so is kept with the chance 1 / m.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { Process } from "../processes/process";
import { fillNormal } from "../random/normal";
import { PoissonCount } from "../random/poisson";
import { Stream } from "../random/stream";
import { Prism } from "./prism";

/** Offsets are drawn this many at a time. */
const BATCH = 32;

@final
class ClustersInSpace extends Process {
  count!: PoissonCount;
  clusterSize!: PoissonCount;
  scale: f64 = 0.0;
  isNormal: bool = false;
  private proposers: Points = new Points();
  private offsets: Doubles = Doubles.allocate(3 * BATCH);
  private offsetsLeft: i32 = 0;

  generate(stream: Stream, points: Points): void {
    const window = changetype<Prism>(this.window);
    const proposers = this.proposers;
    const scale = this.scale;
    window.scatter(stream, proposers, this.count.draw(stream));
    points.resetWithZ(0, true);
    this.offsetsLeft = 0;
    for (let i = 0; i < proposers.count; i++) {
      const start = points.count;
      // Knowing how large it may be lets a cluster be given up early.
      const last = <f64>start + 1.0 / (1.0 - stream.uniform());
      const toParent = this.nextOffset(stream);
      const parentX = proposers.x[i] + scale * toParent[0];
      const parentY = proposers.y[i] + scale * toParent[1];
      const parentZ = proposers.z[i] + scale * toParent[2];
      points.pushFrom(proposers, i);
      for (let others = this.clusterSize.draw(stream); others > 0 && <f64>points.count <= last; others--) {
        const offset = this.nextOffset(stream);
        const x = parentX + scale * offset[0];
        const y = parentY + scale * offset[1];
        const z = parentZ + scale * offset[2];
        if (window.holds(x, y, z)) points.pushInSpace(x, y, z);
      }
      if (<f64>points.count > last) points.count = start;
    }
  }

  @inline private nextOffset(stream: Stream): Doubles {
    if (this.offsetsLeft == 0) {
      if (this.isNormal) fillNormal(stream, this.offsets, 3 * BATCH);
      else fillBall(stream, this.offsets, BATCH);
      this.offsetsLeft = BATCH;
    }
    return this.offsets.from(3 * --this.offsetsLeft);
  }
}

/** Uniform in the unit ball. */
function fillBall(stream: Stream, offsets: Doubles, count: i32): void {
  for (let k = 0; k < count;) {
    const x = (offsets[3 * k] = 2.0 * stream.uniform() - 1.0);
    const y = (offsets[3 * k + 1] = 2.0 * stream.uniform() - 1.0);
    const z = (offsets[3 * k + 2] = 2.0 * stream.uniform() - 1.0);
    k += i32(x * x + y * y + z * z < 1.0);
  }
}

/** `scale` is the standard deviation of normal offsets, or else the radius of a ball. @host */
export function createClustersInSpace(
  window: Window,
  meanCount: f64,
  clusterSize: f64,
  scale: f64,
  isNormal: bool,
): Process {
  const process = new ClustersInSpace(window);
  process.count = new PoissonCount(meanCount);
  process.clusterSize = new PoissonCount(clusterSize);
  process.scale = scale;
  process.isNormal = isNormal;
  return process;
}
