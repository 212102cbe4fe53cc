// Data frames, such as obs and var, and the encodings of their columns.
import { quoted } from "../../../core/words.js";
import { checkPointCount } from "../../../geometry/coordinates.js";
import type { Cell } from "../../tables/table.js";
import { requiredNode, Unsupported, type Hierarchy, type Node } from "./hierarchy.js";
import { cellsOf, numbersOf, rowReader, vectorAt, type RowReader } from "./values.js";

export interface Frame {
  readonly path: string;
  readonly rows: number;
  /** The column that names the rows. */
  readonly index: string;
  /** Without the index, unless it is a column too. */
  readonly columns: readonly string[];
}

export const encodingOf = ({ attributes }: Node): unknown => attributes["encoding-type"];

export async function frameOf(hierarchy: Hierarchy, { path, attributes }: Node): Promise<Frame> {
  const { _index: index, "column-order": order } = attributes;
  if (typeof index !== "string" || order === undefined) throw new RangeError(`${path} does not name its columns`);
  const own = await requiredNode(hierarchy, `${path}/${index}`);
  const inner = own.shape
    ? own
    : await hierarchy.node(`${own.path}/${encodingOf(own) === "categorical" ? "codes" : "values"}`);
  if (inner?.shape?.length !== 1) throw new RangeError(`the index of ${path} is not a column`);
  return { path, rows: inner.shape[0], index, columns: [order ?? []].flat().map(String) };
}

async function plainColumn(hierarchy: Hierarchy, path: string, rows: number): Promise<RowReader<Cell[]>> {
  const array = await vectorAt(hierarchy, path, rows);
  const read = rowReader(array);
  return async (start, end) => cellsOf(await read(start, end), array.isBoolean);
}

async function maskedColumn(hierarchy: Hierarchy, path: string, rows: number): Promise<RowReader<Cell[]>> {
  const readValues = await plainColumn(hierarchy, `${path}/values`, rows);
  const readMask = rowReader(await vectorAt(hierarchy, `${path}/mask`, rows));
  return async (start, end) => {
    const isMissing = await readMask(start, end);
    return (await readValues(start, end)).map((cell, row) => (isMissing[row] ? null : cell));
  };
}

async function categoricalColumn(
  hierarchy: Hierarchy,
  codesPath: string,
  categoriesPath: string,
  rows: number,
): Promise<RowReader<Cell[]>> {
  const readCodes = rowReader(await vectorAt(hierarchy, codesPath, rows));
  const node = await requiredNode(hierarchy, categoriesPath);
  const [count] = node.shape ?? (await vectorAt(hierarchy, `${categoriesPath}/values`)).shape;
  checkPointCount(count);
  const categories = await (
    await (node.shape ? plainColumn : maskedColumn)(hierarchy, categoriesPath, count)
  )(0, count);
  return async (start, end) =>
    Array.from(numbersOf(await readCodes(start, end)), (code) => {
      if (code !== -1 && !(code in categories)) throw new RangeError(`${codesPath} has a code with no category`);
      return code === -1 ? null : categories[code];
    });
}

export async function columnOf(hierarchy: Hierarchy, frame: Frame, name: string): Promise<RowReader<Cell[]>> {
  const node = await requiredNode(hierarchy, `${frame.path}/${name}`);
  const { path } = node;
  const encoding = encodingOf(node) ?? "array";
  // This is how categories were stored before anndata 0.8.
  if (node.shape && node.attributes.categories !== undefined)
    return categoricalColumn(hierarchy, path, `${frame.path}/__categories/${name}`, frame.rows);
  switch (encoding) {
    case "array":
    case "string-array":
      return plainColumn(hierarchy, path, frame.rows);
    case "categorical":
      return categoricalColumn(hierarchy, `${path}/codes`, `${path}/categories`, frame.rows);
    case "nullable-integer":
    case "nullable-boolean":
    case "nullable-string-array":
      return maskedColumn(hierarchy, path, frame.rows);
    default:
      throw new Unsupported(path, `has the encoding ${quoted(encoding)}`, "Store it as numbers, text or a category.");
  }
}
