// Which column holds z.
import type { Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { findColumn, heightColumns, MissingColumn, plainName, type CoordinateColumns } from "./columns.js";
import { isNumeric } from "./numbers.js";
import { GEOMETRY_Z, textOf, type Table } from "./table.js";

/** What the formats call a geometry's third coordinate. */
const OF_GEOMETRY = /^(geometry z|z|ele|altitude)$/i;

export interface ZColumn {
  /** With a column for the geometry's z, if that is the one. */
  readonly table: Table;
  /** Undefined where "z" names no column, and is left to be found beside x. */
  readonly column: number | undefined;
  readonly warnings: Warning[];
}

function rivalWarnings({ withZ }: Table, column: number): Warning[] {
  const table = withZ?.();
  if (!table) return [];
  const own = table.columns.lastIndexOf(GEOMETRY_Z);
  const name = table.columns[column + Number(own <= column)];
  const pairs = table.sample.map((row) => [row[own], row[column + Number(own <= column)]]);
  const isRival =
    OF_GEOMETRY.test(name) &&
    new Set(pairs.map(([z]) => z)).size > 1 &&
    pairs.some(([z, cell]) => !isNumeric(cell) || Math.abs(Number(textOf(cell)) / Number(z) - 1) > 1e-6);
  const message = `Column ${quoted(name)} is used as z, and the geometry has another. For that one, give ${quoted(GEOMETRY_Z)} as --z.`;
  return isRival ? [{ code: "ignored-column", message }] : [];
}

/** A column of the file's wins over the geometry, which "geometry z" always reaches. */
export function zColumnOf(table: Table, wanted: string | number): ZColumn {
  try {
    const column = findColumn(table, "z", wanted);
    return { table, column, warnings: rivalWarnings(table, column) };
  } catch (error) {
    if (!(error instanceof MissingColumn) || !OF_GEOMETRY.test(error.column)) throw error;
    const solid = table.withZ?.();
    if (solid) return { table: solid, column: solid.columns.lastIndexOf(GEOMETRY_Z), warnings: [] };
    if (table.isGeometry) throw new OptionError(["z"], `${error.problem} No point of the geometry has a z either.`);
    if (error.column.toLowerCase() === "z") return { table, column: undefined, warnings: [] };
    throw error;
  }
}

/** The column of z, and for boxes that of the opposite corner, which is the same if they have no depth. */
export function zColumns({ table, column }: ZColumn, { x, y, opposite }: CoordinateColumns): number[] {
  const beside = heightColumns(table, x);
  const z = column ?? (beside.length === 1 ? beside[0] : findColumn(table, "z", "z"));
  if (z === x || z === y)
    throw new OptionError(
      ["z"],
      `is the column of ${z === x ? "x" : "y"}, ${quoted(table.columns[z])}. Name three different ones, with --x and --y too.`,
    );
  if (!opposite) return [z];
  const names = table.columns.map(plainName);
  const other = names.indexOf(names[z].replace(/min|max/, (end) => (end === "min" ? "max" : "min")));
  return [z, other < 0 ? z : other];
}
