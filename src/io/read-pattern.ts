import { PpstatError, type Warning } from "../core/errors.js";
import { OptionError, parseOptions } from "../core/options.js";
import { isList, isRecord } from "../core/records.js";
import { withStandingDefaults } from "../core/standing-defaults.js";
import { counted, listed, percent, quoted } from "../core/words.js";
import type { Widened } from "../core/widened.js";
import { concaveWindow } from "../geometry/concave.js";
import { readCoordinates } from "../geometry/coordinates.js";
import type { WindowEstimate } from "../geometry/estimated-window.js";
import type { Range } from "../geometry/depth.js";
import { acceptWindow, checkOrder, type Limits } from "../geometry/limits.js";
import { patternFromRows, type Pattern } from "../geometry/pattern.js";
import { baseOf, heightOf, widthOf, type Window } from "../geometry/window.js";
import { inSpace, rangeAskedFor } from "./in-space.js";
import { HEIGHTS } from "./formats/features.js";
import { fileOf, openTable, type Input } from "./open.js";
import type { FormatOptions } from "./option-types.js";
import { readSchema, selectionSchema, type Condition, type ReadSettings } from "./options.js";
import { frame, type Claims } from "./systems/frame.js";
import { coordinateColumns, ignoredColumns, unitOf } from "./tables/columns.js";
import { extract, type Extracted } from "./tables/extract.js";
import type { Group } from "./tables/grouping.js";
import { overlayWarnings } from "./tables/overlays.js";
import { badFile, type InputFile, type Polygons, type Table } from "./tables/table.js";
import { typeDefinitions } from "./tables/type-text.js";
import { zColumnOf, zColumns } from "./tables/z-column.js";
import { openWindow, outlineOfShapes, sampleKey, type Outline } from "./windows/read-window.js";

// Not an interface, which could not be passed as a Record<string, unknown>.
export type ReadOptions = FormatOptions & {
  /**
   * In the points' own units, unless it is a file that names its coordinate system. The default is the file's own
   * window, or else "bbox". A box or a prism needs `z`, and is in the file's own numbers, before `zScale`.
   */
  window?: Window | WindowEstimate | "concave" | InputFile | undefined;
  /** Keeps the rows that meet all these conditions, such as `{ species: "oak", dbh: { ">": 30 } }`. */
  where?: Record<string, Condition> | undefined;
  /** Columns that the points carry as marks. */
  marks?: string | readonly string[] | undefined;
  /**
   * Makes the mark "type" from conditions on other columns, such as `{ "CD8 T": "CD3>0.5 and CD8>0.5" }`, or from a list
   * such as `["Tumour=PanCK>1"]`. A point gets the first type whose condition it meets, or else "other".
   */
  types?: Readonly<Record<string, string>> | readonly string[] | undefined;
};

/** In a call, the window may be bare numbers too. */
export type ReadOptionsIn<Use> = Widened<Use, ReadOptions, ReadOptionsWithLimits>;

type ReadOptionsWithLimits = Omit<ReadOptions, "window"> & { window?: ReadOptions["window"] | Limits };

/** How a file was read. */
export interface Source {
  name: string | null;
  format: string;
  encoding: string | null;
  /** The coordinate columns. */
  x: string;
  y: string;
  /** Present in space. */
  z?: string;
  /** Present if z was multiplied by it. */
  zScale?: number;
  /** Of the pattern's coordinates, if known. */
  unit: string | null;
  /** The PROJ string, if the coordinates were degrees. */
  projection: string | null;
  /** Present if the coordinate system of the pattern's coordinates is known. */
  crs?: string;
  /** Present if the points were projected from another. */
  fileCrs?: string;
  /** The number of rows that `where` left out. */
  unselected: number;
}

export interface LoadedPattern extends Pattern {
  readonly source: Source;
}

/** One group's pattern, or why it has none. `values` are those of the columns that it is told apart by. */
export type LoadedGroup = { name: string; values: readonly string[]; rows: number } & (
  { pattern: LoadedPattern } | { error: PpstatError }
);

/** A group, with the warnings that are about it alone. */
interface WarnedGroup extends Group {
  readonly warnings: readonly Warning[];
}

interface Reading {
  columns: readonly string[];
  placeName: string;
  settings: ReadSettings;
  window: Outline | Window | WindowEstimate | "concave";
  /** If the window was given as bare numbers. */
  limits: Limits | undefined;
  /** Of z, if it was given. */
  range: Range | undefined;
  claims: Claims;
  isOfBoxes: boolean;
  marks: Extracted["marks"];
  source: Source;
  warnings: Warning[];
}

/** Points that span less of their window's box than this were probably measured in another unit. */
const LEAST_SPAN = 0.35;
/** Fewer points could keep to so little by chance. */
const FEWEST_TO_SPAN = 12;

function cornerWarnings({ window, ...points }: Pattern): Warning[] {
  if (points.n < FEWEST_TO_SPAN) return [];
  const { box } = readCoordinates({ x: points.x, y: points.y });
  const share = (widthOf(box) * heightOf(box)) / (widthOf(window) * heightOf(window));
  const message =
    `The points fill only a corner or patch of the window, ${percent(share)} of its extent, which alone makes them look clustered. ` +
    "Check that both are in the same units, and not one in pixels and the other in µm.";
  return share < LEAST_SPAN ? [{ code: "empty-ground", message }] : [];
}

function polygonsFor({ polygons, bySample, label }: Outline, { values }: Group): Polygons {
  const own = bySample?.columns.map((k) => values[k]);
  const found = own ? bySample?.polygons.get(sampleKey(own)) : polygons;
  if (found) return found;
  throw new PpstatError(
    "invalid-window",
    `${label || "The file"} has no polygon for ${listed((own ?? []).map(quoted))}. Add one, or check the spelling.`,
  );
}

const fileColumns = /* @__PURE__ */ new WeakMap<Source, readonly string[]>();

/** The names of all the columns in a pattern's file. */
export function columnsBehind({ source }: LoadedPattern): readonly string[] {
  return fileColumns.get(source) ?? [];
}

async function patternOf(group: WarnedGroup, reading: Reading): Promise<LoadedPattern> {
  const { settings, window: given, isOfBoxes } = reading;
  const { rows } = group;
  if (rows.count === 0) {
    const message = `The sample has no point: ${group.unplaced === 1 ? "its only row lacks" : `all its ${counted(group.unplaced, "row")} lack`} a coordinate. Fill them in, or leave the sample out.`;
    throw new PpstatError("too-few-points", message);
  }
  const nameRow = (row: number): string => `${reading.placeName} ${rows.placeOf(row)}`;
  const column = reading.source.z;
  const axes = column === undefined ? 2 : 3;
  const [x, y, z] = Array.from({ length: axes }, (_, axis) => {
    const [low, high] = [rows.column(axis), isOfBoxes && rows.column(axes + axis)];
    return high ? low.map((value, row) => (value + high[row]) / 2) : low;
  });
  const known =
    typeof given === "string"
      ? undefined
      : "label" in given
        ? { polygons: polygonsFor(given, group), outline: given }
        : baseOf(given);
  const plane = readCoordinates({ x, y }, nameRow);
  if (reading.limits) checkOrder(reading.limits, plane.box, rows.count);
  const { points, window, unit, projection, crs, fileCrs, warnings } = await frame(
    plane,
    known,
    reading.claims,
    settings,
    nameRow,
  );
  const marks = reading.marks.map((mark, k) => [mark.name, mark.markOf(rows.column((isOfBoxes ? 2 : 1) * axes + k))]);
  const marked = { x: points.x, y: points.y, ...(marks.length > 0 && { marks: Object.fromEntries(marks) }) };
  if (unit && settings.unit && settings.unit !== unit) {
    const problem = `cannot be ${quoted(settings.unit)}: the coordinate system puts the points in ${unit}, and nothing is converted. Leave it out.`;
    throw new OptionError(["unit"], problem);
  }
  const named = unit ?? settings.unit ?? reading.source.unit;
  const base = window ?? (given === "concave" ? concaveWindow(points) : (given as WindowEstimate));
  const heights = { z, range: reading.range, unit: named, isProjected: projection !== undefined };
  const solid = column === undefined ? undefined : inSpace(points, base, { ...heights, column }, settings, nameRow);
  const made = patternFromRows(
    solid ? { ...marked, z: solid.z } : marked,
    solid?.window ?? base,
    { ...settings, unit: named ?? undefined },
    nameRow,
  );
  const source = {
    ...reading.source,
    unit: named,
    projection: projection ?? null,
    ...(crs && { crs }),
    ...(fileCrs && { fileCrs }),
  };
  fileColumns.set(source, reading.columns);
  return Object.freeze({
    ...made,
    warnings: [
      ...reading.warnings,
      ...group.warnings,
      ...warnings,
      ...(solid?.warnings ?? []),
      ...made.warnings,
      ...(window ? cornerWarnings(made) : []),
    ],
    source,
  });
}

function ownWindow(table: Table, by: readonly string[]): Reading["window"] {
  if (table.window) return table.window;
  if (!table.shapes?.length || table.isWithoutWindow) return "bbox";
  return { ...outlineOfShapes(table, by), crs: undefined, mayBeDegrees: false, warnings: [], label: "" };
}

async function read(
  input: Input,
  { window: asked, where, marks, types, ...options }: ReadOptionsWithLimits,
  by: string | readonly string[] = [],
): Promise<[WarnedGroup[], Reading]> {
  const settings = parseOptions(readSchema(), withStandingDefaults("read", options));
  const selection = parseOptions(selectionSchema(), { where, by, marks, types });
  const definitions = selection.types && typeDefinitions(selection.types);
  const byNames = [by].flat();
  const opened =
    isRecord(asked) && "content" in asked ? await openWindow(asked as InputFile, settings, byNames) : undefined;
  const isEstimated = asked === undefined || asked === "bbox" || asked === "hull" || asked === "concave";
  const given = opened || isEstimated ? undefined : acceptWindow(asked);
  const range = rangeAskedFor(settings, given);
  const plain = await openTable(input, settings);
  const ofZ = settings.z === undefined ? undefined : zColumnOf(plain, settings.z);
  const table = ofZ?.table ?? plain;
  const outlines = table.isWithoutWindow ? (table.shapes?.length ?? 0) : 0;
  if (outlines > 0 && outlines < 3 && table.sample.length === outlines)
    throw badFile(
      `The file holds ${counted(outlines, "polygon")} and no point. Give it as the --window of a file of points.`,
    );
  const columns = coordinateColumns(table, settings, ofZ?.column);
  const { x, y, opposite = [], isGeographic } = columns;
  const heights = ofZ ? zColumns(ofZ, columns) : [];
  const axes = [x, y, ...heights.slice(0, 1), ...opposite, ...heights.slice(1)];
  const extracted = await extract(table, axes, settings, {
    ...selection,
    definitions,
    watchesSamples: true,
  });
  const isOwn = x === 0 || !table.isGeometry;
  const claims: Claims = {
    crs: isOwn ? table.crs : undefined,
    implies: isGeographic ? "lonlat" : isOwn || table.implies === "planar" ? table.implies : undefined,
    isGeometry: table.isGeometry === true,
  };
  const source: Source = {
    name: fileOf(input).name ?? null,
    format: table.format,
    encoding: table.encoding ?? null,
    x: table.columns[x],
    y: table.columns[y],
    ...(ofZ && { z: table.columns[heights[0]] }),
    ...(settings.zScale !== undefined && { zScale: settings.zScale }),
    unit: unitOf(table.columns[x]) ?? null,
    projection: null,
    unselected: extracted.unselected,
  };
  const warnings = [
    ...columns.warnings,
    ...(ofZ?.warnings ?? []),
    ...extracted.warnings.filter((warning) => !ofZ || warning !== HEIGHTS),
    ...ignoredColumns(table, columns, [...extracted.used, ...heights], ofZ !== undefined),
    ...(opened?.warnings ?? []),
  ];
  const window = opened ?? (isEstimated ? asked : given) ?? ownWindow(table, byNames);
  const isOfBoxes = opposite.length > 0;
  const overlays = overlayWarnings(
    extracted.groups.map(({ rows }) => rows),
    extracted.watched,
    byNames.length > 0,
    ofZ !== undefined,
  );
  return [
    extracted.groups.map((group, k) => ({ ...group, warnings: overlays[k] })),
    {
      columns: table.columns,
      placeName: table.placeName,
      settings,
      window,
      limits: isList(asked) ? (asked as Limits) : undefined,
      range,
      claims,
      isOfBoxes,
      marks: extracted.marks,
      source,
      warnings,
    },
  ];
}

/**
 * Reads a pattern from a file's text or bytes. The format is told from the content.
 *
 * @example
 * const wood = await readPattern("x,y\n1,2\n5,7\n8,3", { window: rectangle(0, 0, 10, 10) });
 */
export async function readPattern<Use extends string = "call">(
  input: Input,
  options: ReadOptionsIn<Use> = {},
): Promise<LoadedPattern> {
  const [groups, reading] = await read(input, options);
  return patternOf(groups[0], reading);
}

/**
 * A pattern for each value of a column, or each combination of several. If the window's file has such columns too, each
 * group gets its own window. A group that cannot be made does not stop the others.
 *
 * @example
 * const text = "x,y,species\n1,2,oak\n5,7,ash\n8,3,oak";
 * const groups = await readGroups(text, "species", { window: rectangle(0, 0, 10, 10) });
 */
export async function readGroups<Use extends string = "call">(
  input: Input,
  by: string | readonly string[],
  options: ReadOptionsIn<Use> = {},
): Promise<LoadedGroup[]> {
  const [groups, reading] = await read(input, options, by);
  const loaded: LoadedGroup[] = [];
  // Each group's rows are let go once its pattern is made, so that the two are never in memory in full together.
  for (let group = groups.shift(); group; group = groups.shift()) {
    const about = { name: group.values.join(" / "), values: group.values, rows: group.rows.count };
    try {
      loaded.push({ ...about, pattern: await patternOf(group, reading) });
    } catch (error) {
      if (!(error instanceof PpstatError)) throw error;
      loaded.push({ ...about, error });
    }
  }
  return loaded;
}
