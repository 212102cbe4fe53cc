// What HDF5 and Zarr have in common: a tree of groups and arrays, each with attributes.
import { PpstatError } from "../../../core/errors.js";
import { quoted } from "../../../core/words.js";

export type Numbers =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Booleans are 0 and 1. */
export type Values = Numbers | BigInt64Array | BigUint64Array | string[];

export type Span = readonly [start: number, end: number];

export interface StoredArray {
  readonly shape: readonly number[];
  /** The blocks that are unpacked as a whole, if it is stored in such. */
  readonly chunks: readonly number[] | undefined;
  readonly isBoolean: boolean;
  /** Row by row. It takes a span for each dimension. */
  read(spans: readonly Span[]): Promise<Values>;
}

export interface Node {
  readonly path: string;
  /** Only text, lists of text and numbers need come through. */
  readonly attributes: Readonly<Record<string, unknown>>;
  /** Undefined for a group. */
  readonly shape: readonly number[] | undefined;
  /** Throws `Unsupported` if its type or its compression is not read. */
  array(): Promise<StoredArray>;
}

export interface Hierarchy {
  readonly format: string;
  node(path: string): Promise<Node | undefined>;
  /** The names in a group, among which may be some that are no node. */
  names(path: string): string[];
  /** Lets go of the file until it is next read. */
  release(): void;
}

/** A part that is sound but cannot be read. It is an error only once that part is asked for. */
export class Unsupported extends PpstatError {
  constructor(path: string, cause: string, remedy: string) {
    super("invalid-file", `The file's ${quoted(path)} ${cause}, which is not read. ${remedy}`);
  }
}

export async function requiredNode(hierarchy: Hierarchy, path: string): Promise<Node> {
  const node = await hierarchy.node(path);
  if (!node) throw new RangeError(`${path} is missing`);
  return node;
}

export const productOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);
