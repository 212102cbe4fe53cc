// A raster in the module: constant on each cell, and NaN where it is unknown.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, tableSize } from "../memory";
import { Stream } from "../random/stream";
import { Sampler } from "../simulation";

@final
export class Field {
  constructor(
    private values: Doubles,
    public columns: i32,
    public rows: i32,
    /** The lower left corner, and a cell's sides. */
    public x: f64,
    public y: f64,
    public stepX: f64,
    public stepY: f64,
  ) {}

  /** For a place within the raster. */
  at(x: f64, y: f64): f64 {
    const column = max(0, min(this.columns - 1, <i32>((x - this.x) / this.stepX)));
    return this.values[max(0, min(this.rows - 1, <i32>((y - this.y) / this.stepY))) * this.columns + column];
  }
}

/** `placing` holds the lower left corner and a cell's sides. @host */
export function createField(values: Doubles, columns: i32, rows: i32, placing: Doubles): Field {
  return new Field(values, columns, rows, placing[0], placing[1], placing[2], placing[3]);
}

/** @host */
export function fieldAtPoints(field: Field, points: Points): Doubles {
  const values = Doubles.allocate(points.count);
  for (let i = 0; i < points.count; i++) values[i] = field.at(points.x[i], points.y[i]);
  return values;
}

/** The area of the window in each cell, from `probes` × `probes` places in it. @host */
export function areasOfCells(field: Field, window: Window, probes: i32): Doubles {
  const areas = Doubles.zeros(tableSize(field.columns, field.rows));
  const share = 1.0 / <f64>probes;
  for (let up = 0; up < probes * field.rows; up++) {
    for (let across = 0; across < probes * field.columns; across++) {
      if (
        window.contains(
          field.x + (<f64>across + 0.5) * share * field.stepX,
          field.y + (<f64>up + 0.5) * share * field.stepY,
        )
      )
        areas.add((up / probes) * field.columns + across / probes, share * share * field.stepX * field.stepY);
    }
  }
  return areas;
}

/** Mrkvička and others (2021): the covariate's mean at the shifted points that stay in the window, and their number. */
@final
class CovariateShifts extends Sampler {
  window!: Window;
  points!: Points;
  field!: Field;

  draw(stream: Stream, values: Doubles): void {
    const window = this.window;
    const points = this.points;
    let u = 1.0;
    let v = 1.0;
    while (u * u + v * v > 1.0) {
      u = 2.0 * stream.uniform() - 1.0;
      v = 2.0 * stream.uniform() - 1.0;
    }
    let total = 0.0;
    let kept = 0.0;
    for (let i = 0; i < points.count; i++) {
      const x = points.x[i] + 0.5 * u * window.width;
      const y = points.y[i] + 0.5 * v * window.height;
      if (!window.inBox(x, y, 0.0) || !(window.isRectangle || window.contains(x, y))) continue;
      const value = this.field.at(x, y);
      if (isNaN(value)) continue;
      total += value;
      kept += 1.0;
    }
    values.setPair(0, f64x2(total / max(kept, 1.0), kept));
  }
}

/** @host */
export function createCovariateShifts(window: Window, points: Points, field: Field): Sampler {
  const sampler = new CovariateShifts(2);
  sampler.window = window;
  sampler.points = points;
  sampler.field = field;
  return sampler;
}
