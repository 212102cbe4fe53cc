import { PpstatError, type Warning } from "../../core/errors.js";
import { fields, parseOptions } from "../../core/options.js";
import { depthOption, withDepth } from "../../geometry/depth.js";
import type { Window } from "../../geometry/window.js";
import { findColumn } from "../tables/columns.js";
import { openImage } from "../formats/images/open-image.js";
import { labelOf } from "../tables/labels.js";
import { fileOf, openTable, type Input } from "../open.js";
import type { FormatOptions } from "../option-types.js";
import { readSchema, type ReadSettings } from "../options.js";
import { windowOfPolygons, withWarnings } from "./repair.js";
import { badFile, type InputFile, type Polygons, type Table } from "../tables/table.js";
import { readVertexTable } from "./vertex-table.js";

/** A window as its file gives it, before it is brought into the points' coordinate system. */
export interface Outline {
  /** Of all samples together. */
  readonly polygons: Polygons;
  /** If the file has the columns that tell samples apart: each sample's own, by its values in `columns`. */
  readonly bySample?: { readonly columns: readonly number[]; readonly polygons: ReadonlyMap<string, Polygons> };
  readonly crs?: string | undefined;
  /** Set for GeoJSON that names no system. It should be in degrees, but often is not. */
  readonly mayBeDegrees?: boolean;
  readonly warnings: readonly Warning[];
  /** For errors. */
  readonly label: string;
}

export const sampleKey = (values: readonly string[]): string => values.join("\0");

/** Names the file in any error, because it is not the one that the user thinks of first. */
export async function inNamedFile<Result>(label: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof PpstatError) || label === "") throw error;
    throw new PpstatError(
      error.code,
      `${label}: ${error.message.replace(/ with --x and --y/, ' by naming them "x" and "y"')}`,
    );
  }
}

/** Which of the columns that tell samples apart the window's table has too. */
function sharedColumns({ columns }: Table, by: readonly string[]): number[] {
  return [...by.keys()].filter((k) => columns.some((name) => name.toLowerCase() === by[k].toLowerCase()));
}

function gathered(
  columns: number[],
  pieces: readonly { values: readonly string[]; polygons: Polygons }[],
): Pick<Outline, "polygons" | "bySample"> {
  const polygons = new Map<string, Polygons>();
  for (const piece of pieces) {
    const own = polygons.get(sampleKey(piece.values)) ?? [];
    for (const part of piece.polygons) own.push(part);
    polygons.set(sampleKey(piece.values), own);
  }
  return { polygons: [...polygons.values()].flat(), ...(columns.length > 0 && { bySample: { columns, polygons } }) };
}

/** Of a table that has shapes. A shape with no value in a column belongs to every sample, if all are like it. */
export function outlineOfShapes(table: Table, by: readonly string[]): Omit<Outline, "label" | "warnings"> {
  const shapes = table.shapes ?? [];
  const indexOf = (k: number): number => findColumn(table, "by", by[k]);
  const shared = sharedColumns(table, by).filter((k) =>
    shapes.some((shape) => labelOf(shape.valueOf(indexOf(k))) !== ""),
  );
  const indices = shared.map(indexOf);
  const pieces = shapes.map(({ polygons, valueOf }) => ({
    polygons,
    values: indices.map((column) => labelOf(valueOf(column))),
  }));
  return { ...gathered(shared, pieces), crs: table.crs, mayBeDegrees: table.implies === "lonlat" };
}

async function outlineIn(
  file: InputFile,
  settings: ReadSettings,
  by: readonly string[],
): Promise<Omit<Outline, "label">> {
  const image = await openImage(file);
  if (image)
    return { ...(await (await import("./mask.js")).polygonsOfMask(image, settings.pixelSize)), crs: image.crs };
  const table = await openTable(file, settings, "window");
  if (table.window) return { polygons: table.window.parts as Polygons, warnings: [] };
  if (table.shapes?.length === 0) throw badFile("It holds no polygon. Give the outline of the surveyed area.");
  if (table.shapes)
    return { ...outlineOfShapes(table, by), warnings: table.warnings.filter(({ code }) => code !== "ignored-column") };
  const shared = sharedColumns(table, by);
  const { outlines, isGeographic, warnings } = await readVertexTable(
    table,
    settings,
    shared.map((k) => by[k]),
  );
  return { ...gathered(shared, outlines), crs: isGeographic ? "CRS84" : undefined, warnings };
}

/** `by` names the columns that tell the points' samples apart. */
export function openWindow(
  input: Input,
  given: Partial<Pick<ReadSettings, "decimal" | "pixelSize">> = {},
  by: readonly string[] = [],
): Promise<Outline> {
  const settings = parseOptions(readSchema(), { decimal: given.decimal, pixelSize: given.pixelSize });
  const file = fileOf(input);
  const label = `Window file${file.name ? ` ${JSON.stringify(file.name)}` : ""}`;
  return inNamedFile(label, async () => {
    const { warnings, ...outline } = await outlineIn(file, settings, by);
    return {
      ...outline,
      label,
      warnings: warnings.map(({ code, message }) => ({ code, message: `${label}: ${message}` })),
    };
  });
}

/**
 * Reads a window from a file of polygons, a table of vertices or a mask, in the file's own units. Anything that was
 * repaired or left out is in its `warnings`. With a `depth` it is a prism.
 *
 * @example
 * const triangle = await readWindow("POLYGON ((0 0, 4 0, 0 3, 0 0))");
 */
export function readWindow(input: Input, options?: Pick<FormatOptions, "depth">): Promise<Window>;
export function readWindow(input: Input): Promise<Window>;
export async function readWindow(input: Input, options: Pick<FormatOptions, "depth"> = {}): Promise<Window> {
  // Programs pass this function to map(), which adds an index.
  const { depth } = parseOptions(fields({ depth: depthOption() }), typeof options === "number" ? {} : options);
  const { polygons, warnings, label } = await openWindow(input);
  return withDepth(withWarnings(await inNamedFile(label, () => windowOfPolygons(polygons)), warnings), depth);
}
