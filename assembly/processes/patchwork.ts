import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Ints } from "../memory";
import { Stream } from "../random/stream";
import { FAILED, Process } from "./process";

/** An independent process in each zone of a grid over the bounding box. */
@final
class Patchwork extends Process {
  zones: Ints = Ints.allocate(0);
  columns: i32 = 0;
  rows: i32 = 0;
  private patch: Points = new Points();

  generate(stream: Stream, points: Points): void {
    const patch = this.patch;
    points.reset(0);
    for (let zone = 0; zone < this.columns * this.rows; zone++) {
      const process = changetype<Process>(this.zones[zone]);
      process.generate(stream, patch);
      if (patch.count == FAILED) {
        points.count = FAILED;
        return;
      }
      for (let i = 0; i < patch.count; i++) {
        const x = patch.x[i] + <f64>(zone % this.columns) * process.window.width;
        const y = patch.y[i] + <f64>(zone / this.columns) * process.window.height;
        if (this.window.contains(x, y)) points.push(x, y);
      }
    }
  }
}

/** @host */
export function createPatchwork(window: Window, zones: Ints, columns: i32, rows: i32): Process {
  const process = new Patchwork(window);
  process.zones = zones;
  process.columns = columns;
  process.rows = rows;
  return process;
}
