// Files of WKT, and tables with a column of geometry.
import { PpstatError } from "../../core/errors.js";
import { quoted } from "../../core/words.js";
import { Ledger } from "../tables/ledger.js";
import { isMissing } from "../tables/numbers.js";
import {
  ambiguous,
  badFile,
  GEOMETRY_Z,
  textOf,
  type Cell,
  type Parts,
  type Role,
  type Shape,
  type Table,
  type Visit,
} from "../tables/table.js";
import { centroidOf, HEIGHTS, partsOf, tableOfFeatures, type Feature } from "./features.js";
import {
  crsOfWkt,
  endOfGeometry,
  geometryParser,
  isGeometryText,
  startsAsWkt,
  type GeometryParser,
} from "./geometry-text.js";
import { isBlank } from "./header.js";

/** Whether the text is geometry alone, and not a table whose first column is. */
export function isWkt(start: string): boolean {
  if (!startsAsWkt(start) || /^\s*"/.test(start)) return false;
  const end = endOfGeometry(start, 0);
  return end < 0 || !/^[,;\t|]\s*[^\s]/.test(start.slice(end).split("\n")[0]) || startsAsWkt(start.slice(end + 1));
}

function oneSystem(systems: ReadonlySet<string | undefined>): string | undefined {
  if (systems.size > 1) throw badFile("The geometries name different coordinate systems. Export them in one.");
  return [...systems][0];
}

/** Any number of geometries, and nothing else. */
export async function readWkt(text: string): Promise<Table> {
  const parse = await geometryParser();
  const features: Feature[] = [];
  const systems = new Set<string | undefined>();
  const gap = /[\s,;]*/y;
  for (let at = 0; (gap.lastIndex = at), gap.test(text), (at = gap.lastIndex) < text.length;) {
    const start = at;
    const where = (): string => `line ${text.slice(0, start).split("\n").length}`;
    at = endOfGeometry(text, start);
    if (at < 0)
      throw badFile(
        `In ${where()}, ${quoted(text.slice(start, start + 40))} is not a whole geometry in WKT. Correct or remove it.`,
      );
    const source = text.slice(start, at);
    // The first geometry's SRID may stand for all.
    if (features.length === 0 || crsOfWkt(source)) systems.add(crsOfWkt(source));
    features.push({ geometry: parse(source, where) });
  }
  return tableOfFeatures(features, { format: "WKT", crs: oneSystem(systems) });
}

export function geometryColumn({ columns, sample }: Table): number | undefined {
  const found = [...columns.keys()].filter((column) => sample.some((row) => isGeometryText(row[column])));
  const usual = found.filter((column) => /^(wkt|(the_)?geom(etry)?|shape)$/i.test(columns[column]));
  if (found.length < 2 || usual.length === 1) return usual[0] ?? found[0];
  throw ambiguous(
    `Columns ${found.map((column) => quoted(columns[column])).join(" and ")} all hold geometry. Name the one to use "geometry".`,
  );
}

/** The z of each point in the first rows. A fault in one is left to be met when the rows are read, if it is selected. */
function sampledHeights({ sample }: Table, column: number, parse: GeometryParser): unknown[][] {
  return sample.map((cells) => {
    try {
      const text = textOf(cells[column]);
      return /POLYGON/i.test(text) ? [] : partsOf(parse(text, String), 0).points.flatMap((point) => point[2] ?? []);
    } catch (error) {
      if (error instanceof PpstatError) return [];
      throw error;
    }
  });
}

/** The same table with the coordinates of a column of geometry in front. An outline gives its centroid. */
export async function withGeometry(table: Table, column: number, role: Role): Promise<Table> {
  const parse = await geometryParser();
  const crs = table.crs ?? crsOfWkt(textOf(table.sample.find((row) => isGeometryText(row[column]))?.[column]));
  const shapes: Shape[] = [];
  const parts: Parts[] = [];
  const located =
    (visit: Visit, ledger: Ledger, isGathering = false, hasZ = false): Visit =>
    (cells, place) => {
      const text = textOf(cells[column]);
      if (isBlank(cells) || (table.hasHeader && text === table.columns[column])) return;
      const where = (): string => `${table.placeName} ${place}`;
      if (crsOfWkt(text)) oneSystem(new Set([crs, crsOfWkt(text)]));
      const { points, polygons, lines } = partsOf(isMissing(text) ? null : parse(text, where), place);
      if (isGathering) return void parts.push({ points, lines, polygons });
      if (lines.length > 0) throw badFile(`In ${where()}, the geometry is a line. Keep only points or outlines.`);
      if (role === "window" && polygons.length > 0)
        return void shapes.push({ polygons, valueOf: (at) => cells[at - 2] });
      if (polygons.length > 0) ledger.enter("outline", place);
      const positions = polygons.length > 0 ? [centroidOf(polygons, place)] : points.length > 0 ? points : [[]];
      for (const [x, y, z] of positions as Cell[][]) visit(hasZ ? [x, y, z, ...cells] : [x, y, ...cells], place);
    };
  const ledger = new Ledger(table.placeName);
  if (role !== "points")
    await table.scan(
      located((_, place) => ledger.enter("missing", place), ledger, role === "covariate"),
      ledger,
      [...table.columns.keys()],
    );
  const heights = role === "points" ? sampledHeights(table, column, parse) : [];
  const tableOf = (added: readonly string[]): Table => ({
    ...table,
    columns: [...added, ...table.columns],
    sample:
      role === "window"
        ? []
        : table.sample.map((cells, k) => [...[0, 0, heights[k]?.[0] as Cell].slice(0, added.length), ...cells]),
    isGeometry: true,
    addedColumns: added.length,
    crs,
    ...(role === "window" && { shapes, warnings: [...table.warnings, ...ledger.warnings()] }),
    ...(role === "covariate" && { parts }),
    scan: (visit, own, wanted) =>
      table.scan(located(visit, own, false, added.length === 3), own, [
        column,
        ...wanted.map((at) => at - added.length).filter((at) => at >= 0),
      ]),
  });
  const added = ["geometry x", "geometry y"];
  const levels = new Set(heights.flat()).size;
  return {
    ...tableOf(added),
    ...(levels > 0 && { withZ: () => tableOf([...added, GEOMETRY_Z]) }),
    ...(levels > 1 && { warnings: [...table.warnings, HEIGHTS] }),
  };
}
