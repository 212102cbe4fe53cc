import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Ints } from "../memory";
import { Trend, TrendForm } from "../processes/trend";

/** A planar trend in each of some equal layers, times a profile whose u runs through the depth. */
@final
class TrendInSpace extends Trend {
  layers!: Ints;
  layerCount: i32 = 0;
  profile!: Trend;

  retention(points: Points, index: i32): f64 {
    const w = points.z[index] / this.window.depth;
    const layer = changetype<Trend>(this.layers[min(<i32>(w * <f64>this.layerCount), this.layerCount - 1)]);
    return layer.retention(points, index) * this.profile.relativeAt(w, 0.0);
  }
}

/** @host */
export function createTrendInSpace(window: Window, layers: Ints, layerCount: i32, profile: Trend): Trend {
  const trend = new TrendInSpace(window, TrendForm.LogQuadratic, Doubles.zeros(6));
  trend.layers = layers;
  trend.layerCount = layerCount;
  trend.profile = profile;
  return trend;
}
