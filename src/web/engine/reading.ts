// From the page's choices of file, columns and window to a pattern.
import { parseOptions } from "../../core/options.js";
import { polygon } from "../../geometry/polygon.js";
import { boxOf, rectangle, type Position, type Window } from "../../geometry/window.js";
import { openTable } from "../../io/open.js";
import { readSchema } from "../../io/options.js";
import { readPattern, type LoadedPattern, type ReadOptions } from "../../io/read-pattern.js";
import { readWindow } from "../../io/read-window.js";
import type { InputFile } from "../../io/table.js";
import { warningBoxes } from "../../report/html.js";
import { markup } from "../../report/markup.js";
import { describePattern } from "../../report/sections.js";
import { refusalOf } from "../../study/tasks.js";

export type WindowChoice = "hull" | { limits: number[] } | { corners: Position[] } | { file: InputFile } | undefined;

export interface Reading {
  file: InputFile;
  options: Omit<ReadOptions, "window">;
  window: WindowChoice;
}

function windowOf(choice: WindowChoice): ReadOptions["window"] {
  if (choice === undefined || choice === "hull") return choice;
  if ("file" in choice) return choice.file;
  return "limits" in choice
    ? rectangle(...(choice.limits as [number, number, number, number]))
    : polygon({ type: "Polygon", coordinates: [choice.corners] });
}

export function windowFlag(choice: WindowChoice): string | undefined {
  if (choice === undefined || choice === "hull") return choice;
  if ("corners" in choice)
    return `POLYGON ((${[...choice.corners, choice.corners[0]].map((corner) => corner.join(" ")).join(", ")}))`;
  return "file" in choice ? choice.file.name : choice.limits.join();
}

export function read({ file, options, window }: Reading): Promise<LoadedPattern> {
  return readPattern(file, { ...options, window: windowOf(window) });
}

/** The points in the file's own units, in which a window is given and drawn. */
async function asWritten({
  file,
  options,
  window,
}: Reading): Promise<{ x: Float64Array; y: Float64Array; outline: Window["parts"] }> {
  const plain = { ...options, coordinates: "planar", outside: "drop", duplicates: "keep" } as const;
  const { x, y, window: own } = await readPattern(file, { ...plain, window: window === "hull" ? window : undefined });
  if (typeof window !== "object") return { x, y, outline: own.parts };
  const { xmin, ymin, xmax, ymax } =
    "limits" in window ? boxOf([window.limits.slice(0, 2), window.limits.slice(2)] as unknown as Position[]) : own;
  const corners =
    "corners" in window
      ? window.corners
      : ([
          [xmin, ymin],
          [xmax, ymin],
          [xmax, ymax],
          [xmin, ymax],
        ] as const);
  return { x, y, outline: "file" in window ? (await readWindow(window.file)).parts : [[corners]] };
}

/** Undefined if the input is at fault, which another step reports. */
function unlessFaulty<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return work.catch((error: unknown) => void refusalOf(error));
}

/** As much as can be shown, even when the reading as a whole fails. */
export async function preview(reading: Reading) {
  const { where, ...settings } = reading.options;
  const columns = await unlessFaulty(
    (async () => (await openTable(reading.file, parseOptions(readSchema(), settings))).columns)(),
  );
  const shown = { columns: columns ?? [], points: await unlessFaulty(asWritten(reading)) };
  try {
    const pattern = await read(reading);
    return {
      ...shown,
      source: pattern.source,
      text: describePattern(pattern).join("\n"),
      warnings: markup`${warningBoxes(pattern.warnings)}`.source,
    };
  } catch (error) {
    return { ...shown, failure: refusalOf(error).refusal };
  }
}
