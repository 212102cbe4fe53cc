// A table of x, y and a value whose rows are the cells of a grid.
import type { Warning } from "../../core/errors.js";
import { listed, quoted } from "../../core/words.js";
import type { Mark } from "../../geometry/marks.js";
import type { Raster } from "../../geometry/raster.js";
import type { ReadSettings } from "../options.js";
import { coordinateColumns, findColumn, isRowNumber } from "../tables/columns.js";
import { extract } from "../tables/extract.js";
import { isNumeric } from "../tables/numbers.js";
import { ambiguous, badFile, type Table } from "../tables/table.js";

/** A table's places, and the columns that could hold their values. */
export interface Places {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly isGeographic: boolean;
  readonly others: readonly string[];
  readonly warnings: readonly Warning[];
  /** With `asLabels`, 1.1 and 1.10 are told apart. */
  valuesIn(column: string, asLabels: boolean): Promise<Mark>;
}

export async function placesIn(table: Table, settings: ReadSettings): Promise<Places> {
  // Such a file with no header is x, y and value, as GDAL writes it.
  const isPlain = !table.hasHeader && table.columns.length === 3;
  const { x, y, isGeographic, warnings } = coordinateColumns(table, isPlain ? { x: 1, y: 2 } : {});
  const { groups, warnings: skipped } = await extract(table, [x, y], settings, {});
  return {
    x: groups[0].rows.column(0),
    y: groups[0].rows.column(1),
    isGeographic,
    others: table.columns.filter((_, k) => k !== x && k !== y && !isRowNumber(table, k)),
    warnings: [...warnings, ...skipped],
    async valuesIn(column, asLabels) {
      const marks = [table.columns[findColumn(table, "layer", column)]];
      const found = await extract(
        table,
        [x, y],
        { ...settings, numerals: asLabels ? undefined : "numbers" },
        { marks },
      );
      return found.marks[0].markOf(found.groups[0].rows.column(2));
    },
  };
}

interface Axis {
  /** The first cell's centre. */
  readonly start: number;
  readonly step: number;
  readonly count: number;
  /** Of each place. */
  readonly cells: Float64Array;
}

/** Of a step. Coordinates are written with few decimals. */
const LEEWAY = 0.1;

function axisOf(positions: Float64Array): Axis | undefined {
  const sorted = positions.toSorted();
  const [start, span] = [sorted[0], sorted[sorted.length - 1] - sorted[0]];
  const gaps = sorted.map((value, k) => value - sorted[Math.max(0, k - 1)]).filter((gap) => gap > 1e-7 * span);
  if (gaps.length === 0) return undefined;
  const usual = gaps.toSorted()[(gaps.length - 1) >> 1];
  const steps = gaps.reduce((sum, gap) => sum + Math.round(gap / usual), 0);
  const step = span / steps;
  const cells = positions.map((value) => Math.round((value - start) / step));
  const isEven = positions.every((value, k) => Math.abs((value - start) / step - cells[k]) <= LEEWAY);
  return isEven ? { start, step, count: steps + 1, cells } : undefined;
}

export type Lattice = readonly [across: Axis, up: Axis];

/** Scattered places with rounded coordinates lie on a grid too, but few of them have the next cells filled. */
const LEAST_JOINED = 0.75;

/** Undefined for scattered places. */
export function latticeOf({ x, y }: Places): Lattice | undefined {
  const [across, up] = [axisOf(x), axisOf(y)];
  if (!across || !up) return undefined;
  const stride = across.count + 1;
  const filled = new Set(across.cells.map((column, k) => up.cells[k] * stride + column));
  let joined = 0;
  for (const cell of filled)
    joined += Number([1, stride].every((step) => filled.has(cell + step) || filled.has(cell - step)));
  return joined >= LEAST_JOINED * filled.size ? [across, up] : undefined;
}

export type Kind = "amounts" | "classes" | undefined;

function valueColumn({ others }: Places): string {
  if (others.length === 1) return others[0];
  if (others.length === 0) throw badFile("The table has coordinates and no values. Add a column of them.");
  throw ambiguous(
    `The values could be in column ${listed(others.slice(0, 20).map(quoted), "or")}. Name one as the layer, as in FILE#${others[0]}.`,
  );
}

/** Labels become classes, coded from 1 in the order of their text. */
function coded(mark: Mark, kind: Kind): Pick<Raster, "categorical" | "labels"> & { values: ArrayLike<number> } {
  if (mark instanceof Float64Array) return { values: mark };
  const names = [...new Set(mark)].filter((label) => label !== null).sort();
  const words = names.filter((name) => !isNumeric(name));
  if (kind === "amounts" || (kind === undefined && words.length > 0 && 2 * words.length < names.length))
    throw badFile(
      `Its values include ${quoted(words[0] ?? names[0])}, which is not an amount. Write a gap as NA, or read them all as labels with classes:FILE.`,
    );
  const codes = new Map(names.map((label, k) => [label, k + 1]));
  return {
    values: Array.from(mark, (label) => codes.get(label!) ?? NaN),
    categorical: true,
    labels: Object.fromEntries(names.map((label, k) => [k + 1, label])),
  };
}

/** A cell with no row is unknown. */
export async function rasterOfPlaces(
  places: Places,
  [across, up]: Lattice,
  column = valueColumn(places),
  kind?: Kind,
): Promise<Raster> {
  const { values, ...classes } = coded(await places.valuesIn(column, kind === "classes"), kind);
  const grid = Array.from({ length: up.count }, () => new Array<number>(across.count).fill(NaN));
  across.cells.forEach((cell, k) => {
    const row = grid[up.cells[k]];
    if (Number.isNaN(values[k])) return;
    if (!Number.isNaN(row[cell]) && row[cell] !== values[k])
      throw badFile(
        `The table has two values for the place (${places.x[k]}, ${places.y[k]}). Keep one row for each cell.`,
      );
    row[cell] = values[k];
  });
  const [[left, right], [bottom, top]] = [across, up].map(({ start, step, count }) => [
    start - step / 2,
    start + (count - 0.5) * step,
  ]);
  return { type: "raster", values: grid, box: [left, bottom, right, top], ...classes };
}

export const NOT_A_GRID =
  "The table's places do not form a grid. Interpolate its values onto one first, as gdal_grid does.";
