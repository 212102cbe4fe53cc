// A file's columns as rows in the unit cube.
import type { Warning } from "../core/errors.js";
import { OptionError, parseOptions } from "../core/options.js";
import { counted, listed, quoted } from "../core/words.js";
import type { FlatPoints } from "../engine/rows.js";
import { mappedOnto, seenFromAbove } from "../geometry/pattern.js";
import { depthOf, rectangle } from "../geometry/window.js";
import { openTable } from "../io/open.js";
import { readSchema, selectionSchema } from "../io/options.js";
import { readPattern, type ReadOptions } from "../io/read-pattern.js";
import { coordinateColumns, isRowNumber, numericColumns } from "../io/tables/columns.js";
import { extract } from "../io/tables/extract.js";
import type { InputFile } from "../io/tables/table.js";
import { zColumnOf, zColumns } from "../io/tables/z-column.js";

interface Columns {
  values: Float64Array[];
  names: string[];
  warnings: readonly Warning[];
}

export interface LoadedRows extends Omit<Columns, "values"> {
  rows: FlatPoints;
  n: number;
}

async function rescaled(file: InputFile, options: ReadOptions): Promise<Columns> {
  const pattern = await readPattern(file, options);
  const { z, window, source } = pattern;
  const { x, y } = mappedOnto(seenFromAbove(pattern), rectangle(0, 0, 1, 1));
  const heights = z ? [z.map((value) => Math.max(0, (value - window.zmin!) / depthOf(window)))] : [];
  const values = [x, y, ...heights].map((column) => column.map((value) => Math.min(1, value)));
  return { values, names: [source.x, source.y, source.z ?? []].flat(), warnings: pattern.warnings };
}

async function asGiven(file: InputFile, { where, window, types, ...options }: ReadOptions): Promise<Columns> {
  if (types) throw new OptionError(["types"], "needs --window, without which every column of numbers is a coordinate.");
  const settings = parseOptions(readSchema(), options);
  const ofWindow = (["depth", "zScale"] as const).find((name) => settings[name] !== undefined);
  if (ofWindow)
    throw new OptionError([ofWindow], "needs --window and --z. Without them, every coordinate runs from 0 to 1.");
  const plain = await openTable(file, settings);
  const ofZ = settings.z === undefined ? undefined : zColumnOf(plain, settings.z);
  const table = ofZ?.table ?? plain;
  const isNamed = table.isGeometry || (settings.x ?? settings.y ?? settings.z) !== undefined;
  const named = isNamed ? coordinateColumns(table, settings, ofZ?.column) : undefined;
  const columns = named
    ? [named.x, named.y, ...(ofZ ? zColumns(ofZ, named).slice(0, 1) : [])]
    : numericColumns(table).filter((index) => !isRowNumber(table, index));
  const { groups, warnings } = await extract(table, columns, settings, parseOptions(selectionSchema(), { where }));
  const [{ rows }] = groups;
  return {
    values: columns.map((_, k) => rows.column(k)),
    names: columns.map((index) => table.columns[index]),
    warnings,
  };
}

/** With a window, its bounding box becomes the unit square or cube. Without one, the values are taken as they are. */
export async function readRows(file: InputFile, options: ReadOptions): Promise<LoadedRows> {
  const { values, names, warnings } = await (options.window === undefined ? asGiven : rescaled)(file, options);
  const [n, dimensions] = [values[0]?.length ?? 0, values.length];
  const data = Float64Array.from(
    { length: n * dimensions },
    (_, k) => values[k % dimensions][Math.floor(k / dimensions)],
  );
  return { rows: { data, dimensions }, n, names, warnings };
}

export function describeRows({ n, names }: LoadedRows): string {
  return `${counted(n, "point")} (columns ${listed(names.map(quoted))})`;
}
