import { parseOptions } from "../../core/options.js";
import { provideSpace } from "../../core/space.js";
import type { Window } from "../../geometry/window.js";
import { sqlite } from "../../io/formats/sqlite.js";
import { openTable } from "../../io/open.js";
import { readSchema } from "../../io/options.js";
import type { ReadOptions } from "../../io/read-pattern.js";
import { coordinateColumns } from "../../io/tables/columns.js";
import type { Table } from "../../io/tables/table.js";
import { zColumnOf } from "../../io/tables/z-column.js";
import { readWindow } from "../../io/windows/read-window.js";
import { read, unlessFaulty, windowOf, type Reading } from "../engine/reading.js";

// @ts-expect-error This build, which holds its own WebAssembly, comes without types.
sqlite.load = () => import("sql.js/dist/sql-wasm-inline.js");
provideSpace();

/** The points as seen from above, in the file's own units, in which a window is given and drawn. */
async function asWritten(
  { window, ...reading }: Reading,
  columns: Pick<ReadOptions, "x" | "y">,
): Promise<{ x: Float64Array; y: Float64Array; outline: Window["parts"] }> {
  const { z, zScale, depth, ...planar } = reading.options;
  const options = { ...planar, ...columns, coordinates: "planar", outside: "drop", duplicates: "keep" } as const;
  const {
    x,
    y,
    window: own,
  } = await read({ ...reading, options, window: typeof window === "string" ? window : undefined });
  if (typeof window !== "object") return { x, y, outline: own.parts };
  if ("corners" in window) return { x, y, outline: [[window.corners]] };
  const chosen = await unlessFaulty(
    (async () => ("file" in window ? readWindow(window.file) : (windowOf(window) as Window)))(),
  );
  return { x, y, outline: chosen?.parts ?? [] };
}

/** Columns with no usual names may be told for x and y only once z is set aside. */
function besidesZ(table: Table, settings: Reading["options"]): Pick<ReadOptions, "x" | "y"> {
  if (settings.z === undefined || table.isGeometry) return {};
  const { x, y, opposite } = coordinateColumns(table, settings, zColumnOf(table, settings.z).column);
  const named = (column: number): string | number => table.columns[column] || column + 1;
  return opposite ? {} : { x: named(x), y: named(y) };
}

async function sceneOf(reading: Reading): ReturnType<typeof asWritten> {
  const { marks, types, ...settings } = reading.options;
  return asWritten(reading, besidesZ(await openTable(reading.file, parseOptions(readSchema(), settings)), settings));
}

self.onmessage = async ({ data: { id, reading } }: MessageEvent<{ id: number; reading: Reading }>) =>
  self.postMessage({ id, scene: await unlessFaulty(sceneOf(reading)) });
