import { PpstatError, type Warning } from "../core/errors.js";
import { OptionError, parseOptions } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { figure } from "../core/words.js";
import { inspect, outsideError } from "../geometry/cleaning.js";
import { readCoordinates, type Coordinates } from "../geometry/coordinates.js";
import type { WindowEstimate } from "../geometry/estimated-window.js";
import { patternFromRows, type Pattern } from "../geometry/pattern.js";
import { heightOf, widthOf, type Box, type Window } from "../geometry/window.js";
import type { FormatOptions } from "../option-types.js";
import { coordinateColumns, unitOf } from "./columns.js";
import { extract, type Rows } from "./extract.js";
import { fileOf, openTable, type Input } from "./open.js";
import { readSchema, selectionSchema, type ReadSettings } from "./options.js";
import { openWindow, windowOfPolygons } from "./read-window.js";
import type { InputFile, Table } from "./table.js";

export interface ReadOptions extends FormatOptions {
  /** In the file's own units, so in degrees if the points are. The default is the file's own window, or else "bbox". */
  window?: Window | WindowEstimate | InputFile | undefined;
  /** Keeps the rows that have all these values. */
  where?: Record<string, string | number> | undefined;
}

/** How a file was read. */
export interface Source {
  name: string | null;
  format: string;
  encoding: string | null;
  /** The coordinate columns. */
  x: string;
  y: string;
  /** Of the pattern's coordinates, if known. */
  unit: string | null;
  /** The PROJ string, if the coordinates were degrees. */
  projection: string | null;
  /** The number of rows that `where` left out. */
  unselected: number;
}

export interface LoadedPattern extends Pattern {
  readonly source: Source;
}

/** One group's pattern, or why it has none. */
export type LoadedGroup = { name: string; pattern: LoadedPattern } | { name: string; error: PpstatError };

interface Reading {
  table: Table;
  settings: ReadSettings;
  window: Window | WindowEstimate;
  claimsDegrees: boolean;
  source: Source;
  warnings: Warning[];
}

function couldBeDegrees({ xmin, ymin, xmax, ymax }: Box): boolean {
  return xmin >= -180 && xmax <= 360 && ymin >= -90 && ymax <= 90;
}

/** Whether to project, and what to tell the user if that is in doubt. */
function judgeUnits(
  box: Box,
  { settings, claimsDegrees, table }: Reading,
): { isGeographic: boolean; warnings: Warning[] } {
  if (settings.coordinates !== "auto") return { isGeographic: settings.coordinates === "lonlat", warnings: [] };
  if (claimsDegrees && couldBeDegrees(box)) return { isGeographic: true, warnings: [] };
  if (claimsDegrees) {
    // A planar file is far out of range. One that is out only in latitude has a slip or swapped columns.
    if (Math.max(-box.xmin, box.xmax, -box.ymin, box.ymax) <= 180 && !table.isGeometry) {
      throw new OptionError(
        ["coordinates"],
        `is in doubt: latitudes run from ${figure(box.ymin)} to ${figure(box.ymax)}. Check for swapped columns, or give "planar".`,
        "ambiguous-file",
      );
    }
    const message =
      "The file claims longitude and latitude, but its values are beyond their range, so they are used as planar.";
    return { isGeographic: false, warnings: [{ code: "not-degrees", message }] };
  }
  const isSmallAndFarOut =
    Math.max(widthOf(box), heightOf(box)) < 0.2 * Math.min(Math.abs(box.ymin), Math.abs(box.ymax));
  const message =
    "The coordinates look like degrees, but are used as planar. If they are degrees, give --coordinates lonlat.";
  return {
    isGeographic: false,
    warnings:
      table.declares !== "planar" && couldBeDegrees(box) && isSmallAndFarOut
        ? [{ code: "maybe-degrees", message }]
        : [],
  };
}

async function patternOf(rows: Rows, reading: Reading): Promise<LoadedPattern> {
  const { table, settings } = reading;
  const nameRow = (row: number): string => `${table.placeName} ${rows.placeOf(row)}`;
  let points: Coordinates = { x: rows.column(0), y: rows.column(1) };
  let { window, source } = reading;
  const { isGeographic, warnings } = judgeUnits(readCoordinates(points, nameRow).box, reading);
  if (isGeographic) {
    const given = typeof window === "string" ? undefined : window;
    const projected = (await import("./projection.js")).project(points, given);
    const outside =
      projected.window && settings.outside === "error" ? inspect(projected.points, projected.window).outside : [];
    if (outside.length > 0) throw outsideError(points, Int32Array.from(outside), nameRow);
    [points, window] = [projected.points, projected.window ?? window];
    source = { ...source, unit: "m", projection: projected.projection };
    const message = `Longitude and latitude were projected to a local equal-area plane (${projected.projection}), so distances are in metres. If they are not degrees, give --coordinates planar.`;
    warnings.push({ code: "projected", message });
  }
  const made = patternFromRows(points, window, settings, nameRow);
  return Object.freeze({ ...made, warnings: [...reading.warnings, ...warnings, ...made.warnings], source });
}

async function read(
  input: Input,
  { window: given, where, ...options }: ReadOptions,
  by?: string,
): Promise<[Map<string, Rows>, Reading]> {
  const settings = parseOptions(readSchema(), options);
  const selection = parseOptions(selectionSchema(), { where, by });
  const opened = isRecord(given) && "content" in given ? await openWindow(given as InputFile, settings) : undefined;
  const table = await openTable(input, settings);
  const { x, y, isGeographic, warnings } = coordinateColumns(table, settings);
  const { groups, unselected, warnings: rowWarnings } = extract(table, [x, y], settings, selection);
  const own = async (): Promise<Window | undefined> =>
    table.window ?? (table.polygons?.length ? windowOfPolygons(table.polygons) : undefined);
  const window = opened?.window ?? (given as Window | WindowEstimate | undefined) ?? (await own()) ?? "bbox";
  const claimsDegrees =
    isGeographic ||
    (x === 0 && table.declares === "lonlat") ||
    (opened?.isGeographic === true && table.declares !== "planar");
  const source: Source = {
    name: fileOf(input).name ?? null,
    format: table.format,
    encoding: table.encoding ?? null,
    x: table.columns[x],
    y: table.columns[y],
    unit: unitOf(table.columns[x]) ?? null,
    projection: null,
    unselected,
  };
  return [groups, { table, settings, window, claimsDegrees, source, warnings: [...warnings, ...rowWarnings] }];
}

/**
 * Reads a pattern from a file's text or bytes. The format is told from the content.
 *
 * @example
 * const wood = await readPattern("x,y\n1,2\n5,7\n8,3", { window: rectangle(0, 0, 10, 10) });
 */
export async function readPattern(input: Input, options: ReadOptions = {}): Promise<LoadedPattern> {
  const [groups, reading] = await read(input, options);
  return patternOf([...groups.values()][0], reading);
}

/**
 * A pattern for each value of a column. A group that cannot be made does not stop the others.
 *
 * @example
 * const text = "x,y,species\n1,2,oak\n5,7,ash\n8,3,oak";
 * const groups = await readGroups(text, "species", { window: rectangle(0, 0, 10, 10) });
 */
export async function readGroups(input: Input, by: string, options: ReadOptions = {}): Promise<LoadedGroup[]> {
  const [groups, reading] = await read(input, options, by);
  const loaded: LoadedGroup[] = [];
  for (const [name, rows] of groups) {
    try {
      loaded.push({ name, pattern: await patternOf(rows, reading) });
    } catch (error) {
      if (!(error instanceof PpstatError)) throw error;
      loaded.push({ name, error });
    }
  }
  return loaded;
}
