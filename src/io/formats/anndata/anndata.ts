// An AnnData object as a table: its positions, the columns of obs, the rest of obsm, and a column for each variable.
import { namedPairs, pixelPair } from "../../tables/columns.js";
import { orBadFile, SAMPLE_ROWS, type Axes, type Cell, type Table, type Visit } from "../../tables/table.js";
import { Unsupported, type Hierarchy } from "./hierarchy.js";
import { obsFrame, obsmParts, obsPart, spatialParts, variablesPart, type Part } from "./parts.js";

/** How many rows are in memory at once. */
const RUN_ROWS = 2 ** 15;

/** A part, and the place of its first column in the table. */
interface Placed {
  readonly part: Part;
  readonly first: number;
}

/** A data frame's columns go by their names if those tell, as it may have y before x. */
function axesOf({ part: { columns, ownNames = [] }, first }: Placed): Axes[] {
  const pixels = pixelPair(ownNames);
  const pairs = pixels ? [{ x: pixels[0], y: pixels[1], isGeographic: false }] : namedPairs(ownNames);
  if (pairs.length > 0) return pairs.map(({ x, y, isGeographic }) => ({ x: first + x, y: first + y, isGeographic }));
  if (columns.length < 2 || columns.length > 3) return [];
  return [{ x: first, y: first + 1, ...(columns.length === 3 && { z: first + 2 }), isGeographic: false }];
}

async function visitRows(
  placed: readonly Placed[],
  wanted: readonly number[],
  rows: number,
  visit: Visit,
): Promise<void> {
  const distinct = [...new Set(wanted)].sort((a, b) => a - b);
  const sources = await asAnnData(async () => {
    const opened = [];
    for (const { part, first } of placed) {
      const own = distinct.filter((column) => column >= first && column < first + part.columns.length);
      if (own.length > 0) opened.push({ own, read: await part.open(own.map((column) => column - first)) });
    }
    return opened;
  });
  const columns = sources.flatMap(({ own }) => own);
  for (let start = 0; start < rows; start += RUN_ROWS) {
    const end = Math.min(rows, start + RUN_ROWS);
    const values: Cell[][] = [];
    for (const { read } of sources) values.push(...(await asAnnData(() => read(start, end))));
    for (let row = start; row < end; row++) {
      const cells: Cell[] = [];
      for (let k = 0; k < columns.length; k++) cells[columns[k]] = values[k][row - start];
      visit(cells, row + 1);
    }
  }
}

/** A column that cannot be read is left empty, since it may never be asked for. */
async function sampleOf(placed: readonly Placed[], width: number, rows: number): Promise<Cell[][]> {
  const sample = Array.from({ length: Math.min(rows, SAMPLE_ROWS) }, (): Cell[] => []);
  for (let column = 0; column < width; column++) {
    try {
      await visitRows(placed, [column], sample.length, (cells, place) => (sample[place - 1][column] = cells[column]));
    } catch (error) {
      if (!(error instanceof Unsupported)) throw error;
    }
  }
  return sample;
}

function asAnnData<Result>(read: () => Result | Promise<Result>): Promise<Result> {
  return orBadFile("AnnData", read);
}

async function tableOf(hierarchy: Hierarchy): Promise<Table> {
  const obs = await obsFrame(hierarchy);
  const entries = await obsmParts(hierarchy, obs.rows);
  const spatial = spatialParts(entries);
  const plain = [...spatial, obsPart(hierarchy, obs)];
  const parts = [
    ...plain,
    ...entries.filter((part) => !spatial.includes(part)),
    await variablesPart(hierarchy, obs.rows),
  ];
  let width = 0;
  const placed = parts.map((part) => ({ part, first: (width += part.columns.length) - part.columns.length }));
  const plainColumns = placed[plain.length].first;
  return {
    format: hierarchy.format,
    columns: parts.flatMap(({ columns }) => columns),
    plainColumns,
    fullNames: parts.flatMap(({ slot, columns }) => columns.map((name) => `${slot}.${name}`)),
    positions: placed.slice(0, spatial.length).flatMap(axesOf),
    hasHeader: true,
    isOfRecords: true,
    sample: await sampleOf(placed, plainColumns, obs.rows),
    placeName: "row",
    warnings: [],
    scan: (visit, _, wanted) =>
      visitRows(placed, wanted, obs.rows, visit).finally(() => asAnnData(() => hierarchy.release())),
  };
}

export function readAnnData(open: () => Hierarchy | Promise<Hierarchy>): Promise<Table> {
  return asAnnData(async () => {
    const hierarchy = await open();
    return tableOf(hierarchy).finally(() => hierarchy.release());
  });
}
