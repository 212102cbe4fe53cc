// A window as a table of vertices in order.
import type { Warning } from "../../core/errors.js";
import type { Position } from "../../geometry/window.js";
import { coordinateColumns } from "../tables/columns.js";
import { extract } from "../tables/extract.js";
import type { Rows } from "../tables/rows.js";
import type { ReadSettings } from "../options.js";
import { nestRings } from "./rings.js";
import { badFile, type Polygons, type Table } from "../tables/table.js";

const RING_COLUMN = /^(id|ring|ring_?id|part|piece|polygon|poly_?id|group)$/i;
const FEWEST_VERTICES = 3;

/** Whatever it is called, a column tells rings apart if its values come in runs that are long enough for rings. */
function groupsRings(name: string, values: Float64Array): boolean {
  const starts = [...values.keys()].filter((row) => row === 0 || !Object.is(values[row], values[row - 1]));
  const lengths = starts.map((start, run) => (starts[run + 1] ?? values.length) - start);
  if (RING_COLUMN.test(name)) return lengths[0] >= FEWEST_VERTICES;
  // Heights may stay level for a while. A label's one short run is left to be refused as a ring.
  return (
    !/^(z|m|h|elev\w*|alt\w*|height)$/i.test(name) &&
    lengths.filter((length) => length < FEWEST_VERTICES).length <= (lengths.length - 1) / 2 &&
    lengths[0] >= FEWEST_VERTICES
  );
}

/** A ring also ends where it comes back to its first vertex. */
function closedRings(vertices: readonly Position[]): Position[][] {
  const rings: Position[][] = [[]];
  for (const vertex of vertices) {
    const ring = rings[rings.length - 1];
    if (ring.length >= FEWEST_VERTICES && vertex[0] === ring[0][0] && vertex[1] === ring[0][1]) rings.push([]);
    else ring.push(vertex);
  }
  const rest = rings[rings.length - 1];
  // What follows may be the same ring going on, or its first vertex once more.
  return rest.length === 0 ? rings.slice(0, -1) : rest.length < FEWEST_VERTICES ? [[...vertices]] : rings;
}

function polygonsOf(rows: Rows, names: readonly string[]): Polygons {
  const keys = names.map((_, k) => rows.column(2 + k)).filter((values, k) => groupsRings(names[k], values));
  const [x, y] = [rows.column(0), rows.column(1)];
  const byKey = new Map<string, Position[]>();
  for (let row = 0; row < rows.count; row++) {
    const key = keys.map((values) => values[row]).join();
    (byKey.get(key) ?? byKey.set(key, []).get(key)!).push([x[row], y[row]]);
  }
  return nestRings([...byKey.values()].flatMap(closedRings));
}

export interface VertexTable {
  /** For each combination of values in the `by` columns. */
  readonly outlines: { readonly values: readonly string[]; readonly polygons: Polygons }[];
  readonly isGeographic: boolean;
  readonly warnings: Warning[];
}

const MOST_KEY_COLUMNS = 50;

export async function readVertexTable(table: Table, settings: ReadSettings, by: string[]): Promise<VertexTable> {
  const { x, y, isGeographic, warnings: guesses } = coordinateColumns(table, {});
  const others = [...table.columns.keys()].filter((column) => column !== x && column !== y).slice(0, MOST_KEY_COLUMNS);
  const { groups, warnings } = await extract(table, [x, y], settings, { by }, others);
  const problem = warnings.find(({ code }) => code === "missing-coordinates" || code === "joined-rows");
  if (problem)
    throw badFile(
      `${problem.message.replace(/ and (was|were) left out/, "")} Complete the table, and number any rings in a column "id".`,
    );
  const names = others.map((column) => table.columns[column]);
  return {
    outlines: groups.map(({ values, rows }) => ({ values, polygons: polygonsOf(rows, names) })),
    isGeographic,
    warnings: [...guesses, ...warnings.filter(({ code }) => code !== "guessed-encoding")],
  };
}
