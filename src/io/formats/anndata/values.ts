// From stored arrays to a table's cells, a run of rows at a time.
import { cellOf, type Cell } from "../../tables/table.js";
import { asPrinted } from "./float32.js";
import { requiredNode, type Hierarchy, type Numbers, type Span, type StoredArray, type Values } from "./hierarchy.js";

/** Gives what is in the rows from `start` up to `end`. It is quickest if each run follows the last. */
export type RowReader<Run> = (start: number, end: number) => Promise<Run>;

/** Reads on to the end of a chunk and keeps the rest, so that a chunk is not unpacked anew for each run. */
export function rowReader(array: StoredArray, columns?: Span): RowReader<Values> {
  const [height, width] = [array.chunks?.[0] ?? 1, columns ? columns[1] - columns[0] : 1];
  let kept: { start: number; end: number; values: Values } = { start: 0, end: 0, values: [] };
  return async (start, end) => {
    if (start === end) return [];
    if (start < kept.start || end > kept.end) {
      const rows = [start, Math.min(array.shape[0], Math.ceil(end / height) * height)] as const;
      kept = { start, end: rows[1], values: await array.read(columns ? [rows, columns] : [rows]) };
    }
    const { values } = kept;
    const [from, to] = [(start - kept.start) * width, (end - kept.start) * width];
    return Array.isArray(values) ? values.slice(from, to) : values.subarray(from, to);
  };
}

/** An array of one dimension, whose length is checked if it is given. */
export async function vectorAt(hierarchy: Hierarchy, path: string, length?: number): Promise<StoredArray> {
  const node = await requiredNode(hierarchy, path);
  if (node.shape?.length !== 1 || (length !== undefined && node.shape[0] !== length))
    throw new RangeError(`${path} has the wrong shape`);
  return node.array();
}

/** For codes and positions, which a double holds exactly. It goes by halves, as making each a BigInt is slow. */
export function numbersOf(values: Values): Numbers {
  if (Array.isArray(values)) return Float64Array.from(values, Number);
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return values;
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const numbers = new Float64Array(values.length);
  for (let k = 0; k < numbers.length; k++) numbers[k] = (halves[2 * k] >>> 0) + halves[2 * k + 1] * 2 ** 32;
  return numbers;
}

/** Each as pandas would write it. With `first` and `step`, they are one column of several. */
export function cellsOf(values: Values, isBoolean: boolean, first = 0, step = 1): Cell[] {
  const isSingle = values instanceof Float32Array;
  const cells = new Array<Cell>(values.length / step);
  for (let row = 0; row < cells.length; row++) {
    const value = values[first + row * step];
    if (isBoolean) cells[row] = value ? "True" : "False";
    else if (typeof value !== "number") cells[row] = cellOf(value);
    else cells[row] = Number.isNaN(value) ? null : isSingle ? asPrinted(value) : value;
  }
  return cells;
}
