// The parts of an AnnData object that have a row for each cell: obs, the entries of obsm, and X.
import { quoted } from "../../../core/words.js";
import { checkPointCount } from "../../../geometry/coordinates.js";
import { isEmbedding } from "../../tables/columns.js";
import { badFile, type Cell } from "../../tables/table.js";
import { columnOf, encodingOf, frameOf, type Frame } from "./frames.js";
import { requiredNode, Unsupported, type Hierarchy } from "./hierarchy.js";
import { matrixColumns, shapeOf } from "./matrices.js";
import type { RowReader } from "./values.js";

/** Some columns that are stored together. */
export interface Part {
  readonly slot: "obs" | "obsm" | "var";
  /** Its name within the slot. */
  readonly key: string;
  readonly columns: readonly string[];
  /** What a data frame itself calls its columns. */
  readonly ownNames?: readonly string[];
  /** Opens some of its columns, none twice. */
  open(columns: readonly number[]): Promise<RowReader<Cell[][]>>;
}

/** Wider entries of obsm, such as graphs, are not listed column by column. */
const WIDEST_ENTRY = 100_000;

function frameOpener(hierarchy: Hierarchy, frame: Frame, names: readonly string[]): Part["open"] {
  return async (columns) => {
    const readers: RowReader<Cell[]>[] = [];
    for (const column of columns) readers.push(await columnOf(hierarchy, frame, names[column]));
    return (start, end) => Promise.all(readers.map((read) => read(start, end)));
  };
}

export async function obsFrame(hierarchy: Hierarchy): Promise<Frame> {
  const node = await hierarchy.node("obs");
  if (!node) throw badFile('The file is HDF5 but not AnnData: it has no "obs". Export the table as CSV or Parquet.');
  if (node.shape)
    throw badFile("The file is from anndata 0.6 or older, which is not read. Read and write it with a later release.");
  return frameOf(hierarchy, node);
}

export function obsPart(hierarchy: Hierarchy, obs: Frame): Part {
  const stored = [...new Set([...obs.columns, obs.index])];
  const columns = stored.map((name) => (name === "_index" ? "obs_names" : name));
  return { slot: "obs", key: "", columns, open: frameOpener(hierarchy, obs, stored) };
}

/** An array's columns are named as anndata's own export names them: spatial1, spatial2. */
async function entryPart(hierarchy: Hierarchy, key: string, rows: number): Promise<Part> {
  const node = await requiredNode(hierarchy, `obsm/${key}`);
  if (encodingOf(node) === "dataframe") {
    const frame = { ...(await frameOf(hierarchy, node)), rows };
    const ownNames = frame.columns;
    const columns = ownNames.map((name) => `${key}.${name}`);
    return { slot: "obsm", key, columns, ownNames, open: frameOpener(hierarchy, frame, ownNames) };
  }
  const shape = shapeOf(node);
  if (shape?.length !== 2 || shape[1] > WIDEST_ENTRY) {
    const cause = shape ? `has the shape (${shape.join(", ")})` : `has the encoding ${quoted(encodingOf(node))}`;
    throw new Unsupported(node.path, cause, "Store it as an array with a column for each coordinate.");
  }
  const columns = Array.from({ length: shape[1] }, (_, k) => `${key}${k + 1}`);
  return { slot: "obsm", key, columns, open: (wanted) => matrixColumns(hierarchy, node, [rows, shape[1]], wanted) };
}

/** An entry that cannot be read is listed as two columns, so that asking for it tells why. */
export async function obsmParts(hierarchy: Hierarchy, rows: number): Promise<Part[]> {
  const parts: Part[] = [];
  for (const key of hierarchy.names("obsm").sort()) {
    const part = await entryPart(hierarchy, key, rows).catch((error: unknown): Part => {
      if (!(error instanceof Unsupported)) throw error;
      return { slot: "obsm", key, columns: [`${key}1`, `${key}2`], open: () => Promise.reject(error) };
    });
    parts.push(part);
  }
  return parts;
}

/** X is not looked at until one of its columns is opened. */
export async function variablesPart(hierarchy: Hierarchy, rows: number): Promise<Part> {
  const node = await hierarchy.node("var");
  const frame = node && (await frameOf(hierarchy, node));
  checkPointCount(frame?.rows ?? 0);
  const names = frame?.rows ? await (await columnOf(hierarchy, frame, frame.index))(0, frame.rows) : [];
  const columns = names.map((name) => String(name ?? ""));
  return {
    slot: "var",
    key: "",
    columns,
    async open(wanted) {
      const matrix = await hierarchy.node("X");
      if (!matrix || encodingOf(matrix) === "null")
        throw badFile(`The file has no X, and so no values of ${quoted(columns[wanted[0]])}. Copy a layer to X.`);
      return matrixColumns(hierarchy, matrix, [rows, columns.length], wanted);
    },
  };
}

/** The entries of obsm that may be where the cells lie. The usual name wins over any that is only like it. */
export function spatialParts(parts: readonly Part[]): Part[] {
  const named = (pattern: RegExp): Part[] => parts.filter(({ key }) => pattern.test(key));
  const alike = named(/spatial|coord|centroid|position|^(x_)?xyz?$/i).filter(
    ({ key, columns }) => !isEmbedding(key) && [2, 3].includes(columns.length),
  );
  return [named(/^spatial$/i), named(/^x_spatial$/i), alike].find(({ length }) => length > 0) ?? [];
}
