// Parquet and GeoParquet. Only the columns that are needed are unpacked, one group of rows at a time.
import { parquetMetadata, parquetRead, parquetSchema } from "hyparquet";
import type { Warning } from "../../core/errors.js";
import { quoted } from "../../core/words.js";
import { checkPointCount } from "../../geometry/coordinates.js";
import { namedPairs } from "../tables/columns.js";
import { badFile, bufferOf, cellOf, orBadFile, SAMPLE_ROWS, type Cell, type Table } from "../tables/table.js";
import { tableOfFeatures, type Feature } from "./features.js";
import { geometryColumns, geometryReader, type GeometryColumn } from "./parquet-geometry.js";
import { columnChecker, compressors } from "./parquet-pages.js";
import { parsers, takeOverConversion, unreadTypeOf } from "./parquet-values.js";

interface ParquetFile {
  readonly columns: readonly string[];
  /** For each column whose values cannot be read, why. */
  readonly refusals: ReadonlyMap<string, string>;
  readonly geometries: readonly GeometryColumn[];
  /** The number of rows in each group. */
  readonly counts: readonly number[];
  /** From the start of a group. There may be more values than were asked for. */
  read(names: readonly string[], rowStart: number, rowEnd: number): Promise<ArrayLike<unknown>[]>;
}

function openParquet(bytes: Uint8Array): ParquetFile {
  const file = bufferOf(bytes);
  const metadata = parquetMetadata(file, { geoparquet: false });
  const counts = metadata.row_groups.map((group) => Number(group.num_rows));
  if (counts.reduce((sum, count) => sum + count, 0) !== Number(metadata.num_rows))
    throw new RangeError("its counts of rows differ");
  const { children } = parquetSchema(metadata);
  const geometries = geometryColumns(metadata, children);
  const elements = children.map(({ element }) => element);
  const conversions = new Map(elements.map((element) => [element.name, takeOverConversion(element)]));
  const refusals = new Map(
    elements.flatMap((element): [string, string][] => {
      const type = unreadTypeOf(element);
      const refusal = `Column ${quoted(element.name)} cannot be read, as its type is ${type}. To use it, save it as text or numbers.`;
      return type ? [[element.name, refusal]] : [];
    }),
  );
  const check = columnChecker(bytes, metadata);

  async function read(names: readonly string[], rowStart: number, rowEnd: number): Promise<ArrayLike<unknown>[]> {
    const refused = names.find((name) => refusals.has(name));
    if (refused !== undefined) throw badFile(refusals.get(refused)!);
    check(names);
    const pieces: ArrayLike<unknown>[][] = names.map(() => []);
    const onChunk = ({ columnName, columnData }: { columnName: string; columnData: ArrayLike<unknown> }): void =>
      void pieces[names.indexOf(columnName)].push(columnData);
    // Bytes that are not declared to be text may be a geometry or a decimal.
    const source = { file, metadata, compressors, parsers, utf8: false };
    await parquetRead({ ...source, columns: [...names], rowStart, rowEnd, onChunk });
    return pieces.map((own, k) => {
      const values = own.length === 1 ? own[0] : own.flatMap((piece) => Array.from(piece));
      if (values.length < rowEnd - rowStart) throw new RangeError("a column is cut short");
      const convert = conversions.get(names[k]);
      return convert ? Array.from(values, convert) : values;
    });
  }
  return {
    columns: elements.map(({ name }) => name),
    refusals,
    geometries,
    counts,
    read: (...range) => orBadFile("Parquet", () => read(...range)),
  };
}

async function tableOfGeometry({ columns, refusals, geometries, counts, read }: ParquetFile): Promise<Table> {
  const [main, ...others] = geometries;
  const geometryOf = await geometryReader(main);
  checkPointCount(counts.reduce((sum, count) => sum + count, 0));
  const attributes = columns.filter(
    (column) => !refusals.has(column) && !geometries.some(({ name }) => name === column),
  );
  const features: Feature[] = [];
  for (const count of counts.filter(Boolean)) {
    const [shapes, ...values] = await read([main.name, ...attributes], features.length, features.length + count);
    for (let row = 0; row < count; row++) {
      const properties = Object.fromEntries(attributes.map((name, k) => [name, values[k][row]]));
      features.push({ geometry: geometryOf(shapes[row], features.length + 1), properties });
    }
  }
  const unused = others.map(
    ({ name }) =>
      `The geometry is that of column ${quoted(main.name)}. To use the one in ${quoted(name)}, save it as the file's only one.`,
  );
  const warnings = [...unused, ...refusals.values()].map((message): Warning => ({ code: "ignored-column", message }));
  return tableOfFeatures(features, { format: "GeoParquet", crs: main.crs, warnings });
}

async function tableOfColumns({ columns, refusals, counts, read }: ParquetFile): Promise<Table> {
  async function visitRows(
    wanted: readonly number[],
    first: number,
    count: number,
    visit: (cells: Cell[], place: number) => void,
  ): Promise<void> {
    const values =
      count > 0
        ? await read(
            wanted.map((column) => columns[column]),
            first,
            first + count,
          )
        : [];
    for (let row = 0; row < count; row++) {
      const cells: Cell[] = [];
      for (let k = 0; k < wanted.length; k++) cells[wanted[k]] = cellOf(values[k][row]);
      visit(cells, first + row + 1);
    }
  }

  // A wide file's sample would cost more than its coordinates, so named ones are sampled with few others.
  const isTelling = (name: string): boolean =>
    namedPairs(columns).length === 0 || /z|count|^n$|abund|wkt|geom/i.test(name);
  const sample: Cell[][] = [];
  const sampled = [...columns.keys()].filter((column) => isTelling(columns[column]) && !refusals.has(columns[column]));
  if (sampled.length > 0)
    await visitRows(sampled, 0, Math.min(SAMPLE_ROWS, counts[0] ?? 0), (cells) => sample.push(cells));
  return {
    format: "Parquet",
    columns,
    hasHeader: true,
    isOfRecords: true,
    sample,
    placeName: "row",
    warnings: [],
    async scan(visit, _, wanted) {
      let first = 0;
      for (const count of counts) await visitRows([...new Set(wanted)], (first += count) - count, count, visit);
    },
  };
}

export function readParquet(bytes: Uint8Array): Promise<Table> {
  return orBadFile("Parquet", () => {
    const file = openParquet(bytes);
    return file.geometries.length > 0 ? tableOfGeometry(file) : tableOfColumns(file);
  });
}
