import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Scratch } from "../memory";
import { Stream } from "../random/stream";
import { Neighbourhood } from "./neighbourhood";
import { Process } from "./process";
import { Surroundings } from "./uniform";

/** Cells in nests and cells that are scattered, each of a random type, less those that fall in round holes. */
@final
class Tissue extends Process {
  nested!: Process;
  scattered!: Process;
  holes!: Surroundings;
  /** The holes' centres, measured from the corner of their margin. */
  centres!: Neighbourhood;
  /** The chance of each type or an earlier one: for a cell in a nest, and for a scattered one. */
  nestedTypes!: Doubles;
  scatteredTypes!: Doubles;
  legend: i32 = 0;
  private part: Points = new Points();
  private rows: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    const margin = this.holes.margin;
    const holes = this.holes.draw(stream);
    this.centres.clear();
    for (let k = 0; k < holes.count; k++) this.centres.insert(holes.x[k] + margin, holes.y[k] + margin);

    const part = this.part;
    this.nested.generate(stream, points);
    const inNests = points.count;
    this.scattered.generate(stream, part);
    for (let i = 0; i < part.count; i++) points.push(part.x[i], part.y[i]);

    points.resetColumns(1, this.legend);
    const rows = this.rows.ints(points.count);
    let kept = 0;
    for (let i = 0; i < points.count; i++) {
      const chances = i < inNests ? this.nestedTypes : this.scatteredTypes;
      const drawn = stream.uniform();
      let type = 0;
      while (drawn >= chances[type]) type++;
      points.column(0)[i] = <f64>type;
      rows[kept] = i;
      kept += i32(this.centres.countNear(points.x[i] + margin, points.y[i] + margin) == 0);
    }
    points.keep(rows, kept);
  }
}

/** Each list of chances must end in 1. @host */
export function createTissue(
  nested: Process,
  nestedTypes: Doubles,
  scattered: Process,
  scatteredTypes: Doubles,
  holeIntensity: f64,
  holeRadius: f64,
  legend: i32,
): Process {
  const window = nested.window;
  const process = new Tissue(window);
  process.nested = nested;
  process.nestedTypes = nestedTypes;
  process.scattered = scattered;
  process.scatteredTypes = scatteredTypes;
  process.holes = new Surroundings(window, holeIntensity, holeRadius);
  const enlarged = new Window(window.width + 2.0 * holeRadius, window.height + 2.0 * holeRadius, 0.0);
  process.centres = new Neighbourhood(enlarged, holeRadius, false, <i32>(holeIntensity * enlarged.area));
  process.legend = legend;
  return process;
}
