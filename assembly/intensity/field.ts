// A raster in the module: constant on each cell, and NaN where it is unknown.
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, tableSize } from "../memory";
import { Statistic } from "../simulation";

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

/** The field's mean at the points where it is known, and their number. */
@final
class FieldMean extends Statistic {
  field!: Field;

  measure(points: Points, values: Doubles): void {
    let total = 0.0;
    let known = 0.0;
    for (let i = 0; i < points.count; i++) {
      const value = this.field.at(points.x[i], points.y[i]);
      if (isNaN(value)) continue;
      total += value;
      known += 1.0;
    }
    values.setPair(0, f64x2(total / max(known, 1.0), known));
  }
}

/** @host */
export function createFieldMean(field: Field): Statistic {
  const statistic = new FieldMean(2);
  statistic.field = field;
  // Sorting the points first would cost more than the sum.
  statistic.seesOrder = true;
  return statistic;
}
