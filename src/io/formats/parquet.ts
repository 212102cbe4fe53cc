// Parquet and GeoParquet. Only the columns that are needed are unpacked, one group of rows at a time.
import { gunzipSync } from "fflate";
import { decompress } from "fzstd";
import { parquetMetadata, parquetRead, parquetReadObjects, parquetSchema, type FileMetaData } from "hyparquet";
import { checkPointCount } from "../../geometry/coordinates.js";
import { namedPairs } from "../tables/columns.js";
import {
  badFile,
  bufferOf,
  cellOf,
  checkSize,
  LIMITS,
  orBadFile,
  SAMPLE_ROWS,
  type Cell,
  type Table,
} from "../tables/table.js";
import { tableOfFeatures } from "./features.js";

const compressors = {
  GZIP: (input: Uint8Array, size: number) => gunzipSync(input, { out: new Uint8Array(size) }),
  ZSTD: (input: Uint8Array, size: number) => decompress(input, new Uint8Array(size)),
};

function checkColumns({ row_groups: groups }: FileMetaData, names: readonly string[]): void {
  const chunks = groups.flatMap(({ columns }) =>
    columns.flatMap(({ meta_data: about }) => (about && names.includes(about.path_in_schema[0]) ? [about] : [])),
  );
  checkSize(
    "The unpacked size",
    chunks.reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0),
    LIMITS.fileBytes,
  );
  const odd = chunks.find(({ codec }) => !["UNCOMPRESSED", "SNAPPY", ...Object.keys(compressors)].includes(codec));
  if (odd)
    throw badFile(
      `The file is Parquet compressed with ${odd.codec}, which is not read. Save it with Snappy or Zstandard.`,
    );
}

/** GeoParquet's geometry column and its coordinate system, which is WGS 84 unless it says otherwise. */
function geometryIn({
  key_value_metadata: pairs,
}: FileMetaData): { name: string; crs: string | undefined } | undefined {
  const text = pairs?.find(({ key }) => key === "geo")?.value;
  if (!text) return undefined;
  const { primary_column: name, columns } = JSON.parse(text);
  const { crs } = columns[name];
  return {
    name,
    crs:
      crs === undefined
        ? "EPSG:4326"
        : crs?.id
          ? `${crs.id.authority}:${crs.id.code}`
          : crs
            ? JSON.stringify(crs)
            : undefined,
  };
}

export function readParquet(bytes: Uint8Array): Promise<Table> {
  return orBadFile("Parquet", async () => {
    const file = bufferOf(bytes);
    const metadata = parquetMetadata(file);
    const source = { file, metadata, compressors };
    const columns = parquetSchema(metadata).children.map(({ element }) => element.name);
    const geometry = geometryIn(metadata);
    if (geometry) {
      checkPointCount(Number(metadata.num_rows));
      checkColumns(metadata, columns);
      const features = (await parquetReadObjects(source)).map(({ [geometry.name]: own, ...properties }) => ({
        geometry: own,
        properties,
      }));
      return tableOfFeatures(features, { format: "GeoParquet", crs: geometry.crs });
    }

    async function readColumns(
      wanted: readonly number[],
      rowStart: number,
      rowEnd: number,
    ): Promise<ArrayLike<unknown>[]> {
      const names = wanted.map((column) => columns[column]);
      checkColumns(metadata, names);
      const pieces: ArrayLike<unknown>[][] = wanted.map(() => []);
      const onChunk = ({ columnName, columnData }: { columnName: string; columnData: ArrayLike<unknown> }): void =>
        void pieces[names.indexOf(columnName)].push(columnData);
      await orBadFile("Parquet", () => parquetRead({ ...source, columns: names, rowStart, rowEnd, onChunk }));
      const values = pieces.map((own) => (own.length === 1 ? own[0] : own.flatMap((piece) => Array.from(piece))));
      if (values.some(({ length }) => length < rowEnd - rowStart))
        throw badFile("The file is not valid Parquet (a column is cut short). Export it again.");
      return values;
    }
    async function visitRows(
      wanted: readonly number[],
      first: number,
      count: number,
      visit: (cells: Cell[], place: number) => void,
    ): Promise<void> {
      const values = count > 0 ? await readColumns(wanted, first, first + count) : [];
      for (let row = 0; row < count; row++) {
        const cells: Cell[] = [];
        for (let k = 0; k < wanted.length; k++) cells[wanted[k]] = cellOf(values[k][row]);
        visit(cells, first + row + 1);
      }
    }

    const counts = metadata.row_groups.map((group) => Number(group.num_rows));
    if (counts.reduce((sum, count) => sum + count, 0) !== Number(metadata.num_rows))
      throw new RangeError("its counts of rows differ");
    // A wide file's sample would cost more than its coordinates, so named ones are sampled with few others.
    const isTelling = (name: string): boolean =>
      namedPairs(columns).length === 0 || /z|count|^n$|abund|wkt|geom/i.test(name);
    const sample: Cell[][] = [];
    const sampled = [...columns.keys()].filter((column) => isTelling(columns[column]));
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
  });
}
