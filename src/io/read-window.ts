import { PpstatError } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { polygon } from "../geometry/polygon.js";
import type { Position, Window } from "../geometry/window.js";
import { coordinateColumns } from "./columns.js";
import { extract } from "./extract.js";
import { fileOf, openTable, type Input } from "./open.js";
import { readSchema, type ReadSettings } from "./options.js";
import { nestRings } from "./rings.js";
import { badFile, orBadFile, type Polygons, type Table } from "./table.js";

/** Neighbouring plots share edges, which the parts of a window may not, so they are merged. */
export async function windowOfPolygons(polygons: Polygons): Promise<Window> {
  try {
    return polygon({ type: "MultiPolygon", coordinates: polygons });
  } catch (error) {
    if (polygons.length < 2) throw error;
    // Merging would also repair a crossed ring, silently, so each part must first be valid alone.
    const parts = polygons.map(
      (coordinates) => polygon({ type: "Polygon", coordinates }).parts as [number, number][][][],
    );
    const { union } = await import("polyclip-ts");
    return polygon({
      type: "MultiPolygon",
      coordinates: await orBadFile("as a set of polygons", () => union(parts.flat())),
    });
  }
}

const RING_COLUMN = /^(id|ring|ring_?id|part|piece|polygon|poly_?id|group)$/i;

/** A table of vertices in order. A column such as `id` numbers the rings. */
function ringsOf(table: Table, settings: ReadSettings): { polygons: Polygons; isGeographic: boolean } {
  const { x, y, isGeographic } = coordinateColumns(table, {});
  const byRing = extract(table, [x, y], settings, {});
  const [problem] = byRing.warnings.filter(({ code }) => code === "missing-coordinates");
  if (problem)
    throw badFile(
      `${problem.message.replace(/ and (was|were) left out/, "")} Complete it, or number the rings in a column "id".`,
    );
  // An id that differs in every row numbers the vertices.
  const numbers = (index: number): boolean => new Set(table.sample.slice(0, 3).map((row) => row[index])).size === 1;
  const by = table.columns.find((name, index) => RING_COLUMN.test(name) && numbers(index));
  const { groups } = by === undefined ? byRing : extract(table, [x, y], settings, { by });
  const rings = [...groups.values()].map((rows) =>
    Array.from(rows.column(0), (each, k): Position => [each, rows.column(1)[k]]),
  );
  return { polygons: nestRings(rings), isGeographic };
}

/** Names the file in any error, because it is not the one that the user thinks of first. */
export async function openWindow(
  input: Input,
  given: Pick<ReadSettings, "decimal"> | undefined,
): Promise<{ window: Window; isGeographic: boolean }> {
  const settings = parseOptions(readSchema(), { decimal: given?.decimal });
  try {
    const table = await openTable(input, settings);
    if (table.window) return { window: table.window, isGeographic: false };
    if (table.polygons?.length === 0) throw badFile("It holds no polygon. Give the outline of the surveyed area.");
    const { polygons, isGeographic } = table.polygons
      ? { polygons: table.polygons, isGeographic: table.format !== "GeoJSON" && table.declares === "lonlat" }
      : ringsOf(table, settings);
    return { window: await windowOfPolygons(polygons), isGeographic };
  } catch (error) {
    if (!(error instanceof PpstatError)) throw error;
    const advice = error.message.replace(/ with --x and --y/, ' by naming them "x" and "y"');
    throw new PpstatError(
      error.code,
      `Window file${fileOf(input).name ? ` ${JSON.stringify(fileOf(input).name)}` : ""}: ${advice}`,
    );
  }
}

/**
 * Reads a window from GeoJSON, WKT, a shapefile or a table of vertices, in the file's own units.
 *
 * @example
 * const triangle = await readWindow("POLYGON ((0 0, 4 0, 0 3, 0 0))");
 */
export async function readWindow(input: Input): Promise<Window> {
  return (await openWindow(input, undefined)).window;
}
