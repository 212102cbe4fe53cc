import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { NeymanScott } from "../processes/cluster";
import { Process } from "../processes/process";
import { fillNormal } from "../random/normal";
import { Stream } from "../random/stream";

@final
class ThomasInSpace extends NeymanScott {
  drawOffsets(stream: Stream, offsets: Doubles, count: i32): void {
    fillNormal(stream, offsets, 3 * count);
  }
}

/** @host */
export function createThomasInSpace(
  window: Window,
  parentIntensity: f64,
  clusterSize: f64,
  sigma: f64,
  margin: f64,
): Process {
  return new ThomasInSpace(window).configure(parentIntensity, clusterSize, sigma, margin);
}

@final
class MaternClusterInSpace extends NeymanScott {
  drawOffsets(stream: Stream, offsets: Doubles, count: i32): void {
    for (let k = 0; k < count;) {
      const x = (offsets[2 * k] = 2.0 * stream.uniform() - 1.0);
      const y = (offsets[2 * k + 1] = 2.0 * stream.uniform() - 1.0);
      const z = (offsets[2 * count + k] = 2.0 * stream.uniform() - 1.0);
      k += i32(x * x + y * y + z * z < 1.0);
    }
  }
}

/** @host */
export function createMaternClusterInSpace(
  window: Window,
  parentIntensity: f64,
  clusterSize: f64,
  radius: f64,
): Process {
  return new MaternClusterInSpace(window).configure(parentIntensity, clusterSize, radius, radius);
}
