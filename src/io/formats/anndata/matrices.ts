// Some columns of a matrix, such as X, which may be dense or sparse. The matrix is never held whole.
import { quoted } from "../../../core/words.js";
import { checkPointCount } from "../../../geometry/coordinates.js";
import type { Cell } from "../../tables/table.js";
import { encodingOf } from "./frames.js";
import { Unsupported, type Hierarchy, type Node, type Numbers, type StoredArray, type Values } from "./hierarchy.js";
import { cellsOf, numbersOf, rowReader, vectorAt, type RowReader } from "./values.js";

/** The most values that are asked for at once, unless a chunk has more. */
const PIECE = 2 ** 20;
/** Where there are no chunks, columns this near each other cost less to read together than apart. */
const NEAR_COLUMNS = 1024;

export function shapeOf({ shape, attributes }: Node): readonly number[] | undefined {
  return shape ?? (Array.isArray(attributes.shape) ? attributes.shape.map(Number) : undefined);
}

function denseColumns(array: StoredArray, columns: readonly number[]): RowReader<Cell[][]> {
  const bandOf = (column: number): number => Math.floor(column / (array.chunks?.[1] ?? NEAR_COLUMNS));
  const bands = [...new Set(columns.map(bandOf))].map((band) => {
    const own = columns.filter((column) => bandOf(column) === band);
    const [left, right] = [Math.min(...own), Math.max(...own) + 1];
    return { own, left, width: right - left, read: rowReader(array, [left, right]) };
  });
  return async (start, end) => {
    const runs = new Map(columns.map((column) => [column, [] as Cell[][]]));
    for (const { own, left, width, read } of bands) {
      const step = Math.ceil(PIECE / width);
      for (let row = start; row < end; row += step) {
        const values = await read(row, Math.min(end, row + step));
        for (const column of own) runs.get(column)!.push(cellsOf(values, array.isBoolean, column - left, width));
      }
    }
    return columns.map((column) => ([] as Cell[]).concat(...runs.get(column)!));
  };
}

/** A compressed matrix is a list of lines, which are its rows or its columns. */
interface SparseLines {
  readonly isBoolean: boolean;
  /** Calls `visit` with pieces of the lines from `start` up to `end`: the entries from `first` up to `last` of each. */
  scan(
    start: number,
    end: number,
    visit: (line: number, places: Numbers, values: Numbers, first: number, last: number) => void,
  ): Promise<void>;
  /** Zeros in the precision that is stored. */
  zeros(length: number): Float32Array | Float64Array;
}

async function sparseLines(hierarchy: Hierarchy, path: string, lines: number): Promise<SparseLines> {
  const data = await vectorAt(hierarchy, `${path}/data`);
  const [count] = data.shape;
  const readValues = rowReader(data);
  const readPlaces = rowReader(await vectorAt(hierarchy, `${path}/indices`, count));
  const readStarts = rowReader(await vectorAt(hierarchy, `${path}/indptr`, lines + 1));
  const some: Values = await readValues(0, Math.min(1, count));
  return {
    isBoolean: data.isBoolean,
    zeros: (length) => (some instanceof Float32Array ? new Float32Array(length) : new Float64Array(length)),
    async scan(start, end, visit) {
      const starts = numbersOf(await readStarts(start, end + 1));
      if (starts.some((at, k) => at < (starts[k - 1] ?? 0) || at > count))
        throw new RangeError(`${path}/indptr is out of order`);
      const stop = starts[end - start];
      for (let from = starts[0], k = 0; from < stop; from += PIECE) {
        const to = Math.min(stop, from + PIECE);
        const [places, values] = [numbersOf(await readPlaces(from, to)), numbersOf(await readValues(from, to))];
        for (; starts[k] < to; k++) {
          visit(start + k, places, values, Math.max(starts[k], from) - from, Math.min(starts[k + 1], to) - from);
          if (starts[k + 1] > to) break;
        }
      }
    },
  };
}

const outOfRange = (path: string): Error => new RangeError(`${path}/indices is out of range`);

// In both layouts, entries for one place add up, as they do in SciPy.

function columnsOfRows(
  matrix: SparseLines,
  path: string,
  width: number,
  columns: readonly number[],
): RowReader<Cell[][]> {
  const slots = new Int32Array(width).fill(-1);
  columns.forEach((column, slot) => (slots[column] = slot));
  return async (start, end) => {
    const sums = columns.map(() => matrix.zeros(end - start));
    await matrix.scan(start, end, (row, places, values, first, last) => {
      for (let k = first; k < last; k++) {
        if (!(places[k] >= 0 && places[k] < width)) throw outOfRange(path);
        const slot = slots[places[k]];
        if (slot >= 0) sums[slot][row - start] += values[k];
      }
    });
    return sums.map((own) => cellsOf(own, matrix.isBoolean));
  };
}

/** A column's entries need not be in the order of the rows, so each wanted one is held whole. */
async function columnsOfColumns(
  matrix: SparseLines,
  path: string,
  height: number,
  columns: readonly number[],
): Promise<RowReader<Cell[][]>> {
  checkPointCount(height);
  const sums = columns.map(() => matrix.zeros(height));
  for (const [slot, column] of columns.entries()) {
    await matrix.scan(column, column + 1, (_, places, values, first, last) => {
      for (let k = first; k < last; k++) {
        if (!(places[k] >= 0 && places[k] < height)) throw outOfRange(path);
        sums[slot][places[k]] += values[k];
      }
    });
  }
  return async (start, end) => sums.map((own) => cellsOf(own.subarray(start, end), matrix.isBoolean));
}

/** `shape` is the one that it must have, and no column may be named twice. */
export async function matrixColumns(
  hierarchy: Hierarchy,
  node: Node,
  [height, width]: readonly [number, number],
  columns: readonly number[],
): Promise<RowReader<Cell[][]>> {
  const { path } = node;
  const encoding = encodingOf(node) ?? (node.shape && "array");
  if (!["array", "string-array", "csr_matrix", "csc_matrix"].includes(encoding as string))
    throw new Unsupported(path, `has the encoding ${quoted(encoding)}`, "Store it as an array, or as CSR or CSC.");
  if (shapeOf(node)?.join() !== `${height},${width}`) throw new RangeError(`${path} has the wrong shape`);
  if (encoding === "csr_matrix") return columnsOfRows(await sparseLines(hierarchy, path, height), path, width, columns);
  if (encoding === "csc_matrix")
    return columnsOfColumns(await sparseLines(hierarchy, path, width), path, height, columns);
  return denseColumns(await node.array(), columns);
}
