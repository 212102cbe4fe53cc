// The table that any geometries with attributes make.
import { polygonCentroid } from "d3-polygon";
import type { Warning } from "../../core/errors.js";
import { isPlainRecord, isRecord } from "../../core/records.js";
import { quoted } from "../../core/words.js";
import { checkPointCount } from "../../geometry/coordinates.js";
import { signedArea } from "../../geometry/polygon.js";
import type { Position } from "../../geometry/window.js";
import { Ledger } from "../tables/ledger.js";
import {
  badFile,
  cellOf,
  GEOMETRY_Z,
  SAMPLE_ROWS,
  type Cell,
  type Parts,
  type Polygons,
  type Table,
  type Visit,
} from "../tables/table.js";

export interface Feature {
  geometry: unknown;
  properties?: unknown;
  isDeleted?: boolean;
}

export function partsOf(
  geometry: unknown,
  place: number,
  parts: Parts = { points: [], lines: [], polygons: [] },
): Parts {
  const listIn = (value: unknown): unknown[] => {
    if (Array.isArray(value)) return value;
    throw badFile(`Feature ${place} has ${quoted(value)} where a list of coordinates belongs. Correct it.`);
  };
  const { type, coordinates, geometries } = Object(geometry) as Record<string, unknown>;
  if (geometry === null || geometry === undefined) parts.points.push([]);
  else if (type === "Point") parts.points.push(listIn(coordinates));
  else if (type === "MultiPoint") for (const each of listIn(coordinates)) parts.points.push(listIn(each));
  else if (type === "Polygon") parts.polygons.push(listIn(coordinates) as Polygons[number]);
  else if (type === "MultiPolygon")
    for (const each of listIn(coordinates)) parts.polygons.push(each as Polygons[number]);
  else if (type === "GeometryCollection") for (const each of listIn(geometries)) partsOf(each, place, parts);
  else if (type === "LineString") parts.lines.push(listIn(coordinates));
  else if (type === "MultiLineString") for (const each of listIn(coordinates)) parts.lines.push(listIn(each));
  else throw unusable(place, type);
  return parts;
}

export function unusable(place: number, type: unknown): Error {
  return badFile(`Feature ${place} is of type ${quoted(type)}. Keep only points, and polygons for the window.`);
}

/** The centre of mass, less any holes. Empty if there is no area. */
export function centroidOf(polygons: Polygons, place: number): number[] {
  const isRing = (ring: unknown): boolean =>
    Array.isArray(ring) &&
    ring.every((vertex) => Array.isArray(vertex) && Number.isFinite(vertex[0]) && Number.isFinite(vertex[1]));
  if (!polygons.every((rings) => Array.isArray(rings) && rings.every(isRing)))
    throw badFile(`The outline of feature ${place} is not a list of rings of [x, y] vertices. Correct it.`);
  const [x0, y0] = polygons.flat().find((ring) => ring.length > 0)?.[0] ?? [];
  let [area, x, y] = [0, 0, 0];
  for (const rings of polygons) {
    rings.forEach((ring, index) => {
      const own = ring.length < 3 ? 0 : Math.abs(signedArea(ring)) * (index === 0 ? 1 : -1);
      if (own === 0) return;
      const centre = polygonCentroid(ring.map(([u, v]: Position) => [u - x0!, v - y0!]));
      [area, x, y] = [area + own, x + own * centre[0], y + own * centre[1]];
    });
  }
  return area > 0 ? [x0! + x / area, y0! + y / area] : [];
}

/** Nested properties are named by their path. An object that has a `name`, as a class does, stands for that name. */
export class Attributes {
  readonly names: string[] = [];
  private readonly paths: string[][] = [];
  private readonly known = new Set<string>();

  learn(properties: unknown, path: readonly string[] = []): void {
    const prefix = path.map((key) => `${key}.`).join("");
    for (const [key, value] of Object.entries(membersOf(properties) ?? {})) {
      if (!this.known.has(prefix + key)) {
        this.known.add(prefix + key);
        this.names.push(prefix + key);
        this.paths.push([...path, key]);
      }
      if (typeof value === "object") this.learn(value, [...path, key]);
    }
  }

  valueIn(properties: unknown, index: number): Cell {
    const value = this.paths[index].reduce((holder, key) => {
      const members = membersOf(holder);
      return members && Object.hasOwn(members, key) ? members[key] : undefined;
    }, properties);
    return cellOf(isPlainRecord(value) && typeof value.name === "string" ? value.name : value);
  }
}

/** Older QuPath lists its measurements as { name, value }. */
function membersOf(value: unknown): Record<string, unknown> | undefined {
  if (!Array.isArray(value)) return isPlainRecord(value) ? value : undefined;
  const isNamed = (each: unknown): boolean => isRecord(each) && typeof each.name === "string" && "value" in each;
  return value.length > 0 && value.every(isNamed)
    ? Object.fromEntries(value.map((each) => [each.name, each.value]))
    : undefined;
}

/** QuPath says whether each object is a cell or an annotation. */
function kindOf({ properties, id }: Feature & { id?: unknown }): "cell" | "annotation" | undefined {
  const { objectType, object_type: older } = Object(properties) as Record<string, unknown>;
  const kind = String(objectType ?? older ?? id);
  if (/^(cell|detection|Path(Cell|Detection)Object)$/.test(kind)) return "cell";
  return /^(annotation|tile|root|tmaCore|PathAnnotationObject)$/.test(kind) ? "annotation" : undefined;
}

type About = Pick<Table, "format" | "crs" | "implies" | "encoding" | "isEncodingGuessed"> & {
  /** For formats in which tracks often come with the points. */
  skipsLines?: boolean;
  warnings?: readonly Warning[];
};

export const HEIGHTS: Warning = {
  code: "ignored-column",
  message:
    "The points have a z coordinate, which is ignored: they are analysed as seen from above. To use it, give --z z.",
};

/** Points become rows, and polygons their window. Where the polygons are all there is, they are the points. */
export function tableOfFeatures(features: readonly Feature[], { skipsLines, warnings = [], ...about }: About): Table {
  const all = features.map((feature, index) => ({
    ...feature,
    ...partsOf(feature.geometry, index + 1),
    kind: kindOf(feature),
  }));
  const lined = all.findIndex(({ lines }) => lines.length > 0);
  const hasCells = all.some(({ kind }) => kind === "cell");
  checkPointCount(all.reduce((sum, { points }) => sum + points.length, 0));
  const isOfOutlines = hasCells || !all.some(({ points }) => points.some((point) => point.length > 0));
  const attributes = new Attributes();
  for (const { properties } of all) attributes.learn(properties);
  const columns = ["geometry x", "geometry y", ...attributes.names];

  function scan(rows: typeof all, visit: Visit, ledger: Ledger, wanted: readonly number[]): void {
    const own = wanted.filter((column) => column >= 2 && column < columns.length);
    const wantsZ = wanted.includes(columns.length);
    rows.forEach(({ points, polygons, lines, properties, kind, isDeleted }, index) => {
      const place = index + 1;
      if (isDeleted) return ledger.enter("deleted", place);
      if (hasCells && kind !== "cell") return ledger.enter("annotation", place);
      if (lines.length > 0) ledger.enter("line", place);
      const isOutline = isOfOutlines && polygons.length > 0;
      if (isOutline) ledger.enter("outline", place);
      const isEmpty = points.length + polygons.length + lines.length === 0;
      for (const position of isOutline ? [centroidOf(polygons, place)] : isEmpty ? [[]] : points) {
        const cells = [cellOf(position[0]), cellOf(position[1])];
        for (const column of own) cells[column] = attributes.valueIn(properties, column - 2);
        if (wantsZ) cells[columns.length] = cellOf(position[2]);
        visit(cells, place);
      }
    });
  }
  const heights = new Set(all.slice(0, SAMPLE_ROWS).flatMap(({ points }) => points.flatMap((point) => point[2] ?? [])));
  const isImage = all.some(({ kind }) => kind);
  const hasZ = all.some(({ points }) => points.some((point) => point.length > 2));
  const tableOf = (shown: readonly string[], own: readonly Warning[]): Table => ({
    ...about,
    ...(isImage && { implies: "planar" }),
    columns: shown,
    hasHeader: true,
    isGeometry: true,
    isOfRecords: true,
    get sample() {
      const sample: (readonly Cell[])[] = [];
      scan(all.slice(0, SAMPLE_ROWS), (cells) => sample.push(cells), new Ledger("feature"), [...shown.keys()]);
      return sample;
    },
    shapes: all
      .filter(({ polygons, kind, isDeleted }) => polygons.length > 0 && kind !== "cell" && !isDeleted)
      .map(({ polygons, properties }) => ({
        polygons,
        valueOf: (column) => attributes.valueIn(properties, column - 2),
      })),
    parts: all.filter(({ isDeleted }) => !isDeleted),
    firstLine: lined >= 0 && !skipsLines && !hasCells ? lined + 1 : undefined,
    isWithoutWindow: isOfOutlines,
    placeName: "feature",
    warnings: own,
    // It comes last, so that the other columns keep their numbers.
    withZ: hasZ ? () => tableOf([...columns, GEOMETRY_Z], warnings) : undefined,
    scan: (visit, ledger, wanted) => scan(all, visit, ledger, wanted),
  });
  // Receivers record an altitude with every place, which is seldom meant as a third dimension of the pattern.
  return tableOf(columns, heights.size > 1 && !skipsLines ? [...warnings, HEIGHTS] : warnings);
}
