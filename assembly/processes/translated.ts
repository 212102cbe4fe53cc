// Mrkvička and others (2021): the data, moved as a whole by up to half the window's sides. Points that leave it are lost.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Stream } from "../random/stream";
import { Process } from "./process";

@final
class Translated extends Process {
  data!: Points;

  generate(stream: Stream, points: Points): void {
    const window = this.window;
    const data = this.data;
    // A uniform place in the unit disc.
    let u = 1.0;
    let v = 1.0;
    while (u * u + v * v > 1.0) {
      u = 2.0 * stream.uniform() - 1.0;
      v = 2.0 * stream.uniform() - 1.0;
    }
    const dx = 0.5 * u * window.width;
    const dy = 0.5 * v * window.height;
    points.reset(data.count);
    let kept = 0;
    for (let i = 0, count = data.count; i < count; i++) {
      const x = data.x[i] + dx;
      const y = data.y[i] + dy;
      points.put(kept, x, y);
      kept += i32(window.isRectangle ? window.inBox(x, y, 0.0) : window.inBox(x, y, 0.0) && window.contains(x, y));
    }
    points.count = kept;
  }
}

/** @host */
export function createTranslated(window: Window, data: Points): Process {
  const process = new Translated(window);
  process.data = data;
  return process;
}
