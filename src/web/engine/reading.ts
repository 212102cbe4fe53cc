// From the page's choices of file, columns and window to a pattern.
import type { Warning } from "../../core/errors.js";
import { parseOptions } from "../../core/options.js";
import { box } from "../../geometry/box.js";
import { disc, polygon } from "../../geometry/polygon.js";
import { rectangle, type Position } from "../../geometry/window.js";
import { isRowNumber, numericColumns } from "../../io/tables/columns.js";
import { addCondition } from "../../io/tables/condition-text.js";
import { openTable } from "../../io/open.js";
import { readSchema } from "../../io/options.js";
import {
  readGroups,
  readPattern,
  type LoadedGroup,
  type LoadedPattern,
  type ReadOptions,
  type Source,
} from "../../io/read-pattern.js";
import type { InputFile, Table } from "../../io/tables/table.js";
import { TYPE_COLUMN } from "../../io/tables/typing.js";
import { liveFigures, type LiveFigure } from "../../report/figures.js";
import { warningBoxes } from "../../report/html-parts.js";
import { markup } from "../../report/markup.js";
import { describePattern } from "../../report/results/sections.js";
import { refusalOf } from "../../execution/tasks.js";
import { inPageWords } from "../page-words.js";

export type WindowChoice =
  "hull" | "concave" | { limits: number[] } | { corners: Position[] } | { file: InputFile } | undefined;

export interface Reading {
  file: InputFile;
  options: Omit<ReadOptions, "window" | "where" | "types"> & { types?: string[] };
  /** As the command takes it. */
  condition?: string | undefined;
  window: WindowChoice;
}

export function windowOf(choice: WindowChoice): ReadOptions["window"] {
  if (typeof choice !== "object") return choice;
  if ("file" in choice) return choice.file;
  // As text, a drawn outline has its slips repaired.
  if ("corners" in choice)
    return choice.corners.length < 3
      ? polygon({ type: "Polygon", coordinates: [choice.corners] })
      : { content: windowFlag(choice)! };
  if (choice.limits.length === 6) return box(choice.limits.slice(0, 3), choice.limits.slice(3));
  const limits = choice.limits as [number, number, number, number];
  return choice.limits.length === 3 ? disc(limits[0], limits[1], limits[2]) : rectangle(...limits);
}

export function windowFlag(choice: WindowChoice): string | undefined {
  if (typeof choice !== "object") return choice;
  if ("corners" in choice)
    return `POLYGON ((${[...choice.corners, choice.corners[0]].map((corner) => corner.join(" ")).join(", ")}))`;
  return "file" in choice ? choice.file.name : `${choice.limits.length === 3 ? "disc:" : ""}${choice.limits.join()}`;
}

function readOptionsOf({ options, condition, window }: Reading, marks: readonly string[]): ReadOptions {
  return {
    ...options,
    marks,
    where: condition === undefined ? undefined : addCondition(condition),
    window: windowOf(window),
  };
}

export async function read(reading: Reading, marks: readonly string[] = []): Promise<LoadedPattern> {
  return readPattern(reading.file, readOptionsOf(reading, marks));
}

export async function readSamples(
  reading: Reading,
  by: readonly string[],
  marks: readonly string[],
): Promise<LoadedGroup[]> {
  return readGroups(reading.file, by, readOptionsOf(reading, marks));
}

/** Undefined if the input is at fault, which another step reports. */
export function unlessFaulty<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return work.catch((error: unknown) => void refusalOf(error));
}

export interface Spare {
  all: string[];
  labels: string[];
  defined?: DefinedColumn;
}

/** The column that definitions of types make. */
export interface DefinedColumn {
  name: string;
  /** The number of the file's own column of that name, if it has one. */
  namesake?: number;
}

function definedColumn({ columns, addedColumns = 0 }: Table): DefinedColumn {
  const own = columns.indexOf(TYPE_COLUMN);
  return { name: TYPE_COLUMN, ...(own >= 0 && { namesake: own + 1 - addedColumns }) };
}

function spareColumns(table: Table, { x, y, z }: Source, defined: DefinedColumn | undefined): Spare {
  const numeric = numericColumns(table);
  const spare = [...table.columns.entries()].filter(([k, name]) => ![x, y, z].includes(name) && !isRowNumber(table, k));
  const namesOf = (entries: typeof spare): string[] => entries.map(([, name]) => name);
  const isOfLabels = (k: number): boolean => k < (table.plainColumns ?? Infinity) && !numeric.includes(k);
  const [all, labels] = [namesOf(spare), namesOf(spare.filter(([k]) => isOfLabels(k)))];
  return defined ? { all: [...all, defined.name], labels: [...labels, defined.name], defined } : { all, labels };
}

/** Those of a table of subjects, which always has a header. */
export async function columnsOf(file: InputFile): Promise<readonly string[]> {
  return (await openTable(file, parseOptions(readSchema(), { header: "yes" }))).columns;
}

/** A column with more values than this holds sizes or names. */
const MOST_TYPES_LISTED = 1000;

/** Each type with its count. Without `mark`, those of the points' only mark, if they have just one. */
export async function typesIn({
  reading,
  mark,
}: {
  reading: Reading;
  mark: string | undefined;
}): Promise<[string, number][]> {
  const { marks = {} } = await read(reading, mark ? [mark] : []);
  const all = Object.values(marks);
  const values = (mark && marks[mark]) || (all.length === 1 ? all[0] : []);
  const counts = new Map<string | number, number>();
  for (const value of values) {
    if (value !== null && !Number.isNaN(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
    if (counts.size > MOST_TYPES_LISTED) return [];
  }
  const { compare } = new Intl.Collator("en", { numeric: true });
  return [...counts].map(([type, count]): [string, number] => [String(type), count]).sort(([a], [b]) => compare(a, b));
}

/** What the map, which is seen from above, cannot show. */
function viewsOf(pattern: LoadedPattern): LiveFigure[] {
  return pattern.z ? liveFigures(pattern).filter(({ name }) => name === "xz" || name === "slab") : [];
}

const boxesOf = (warnings: readonly Warning[]): string => markup`${warningBoxes(warnings, inPageWords)}`.source;
/** The preview reads all samples as one pattern, which a question that names them does not. */
const isOfPiling = ({ code }: Warning): boolean => code === "overlaid-samples";

/** As much as can be shown, even when the reading as a whole fails. */
export async function preview(reading: Reading) {
  const { marks, types, ...settings } = reading.options;
  const table = await unlessFaulty((async () => openTable(reading.file, parseOptions(readSchema(), settings)))());
  const defined = table && types && definedColumn(table);
  const shown = { columns: table?.columns ?? [], hasHeights: table?.withZ !== undefined, defined };
  try {
    const pattern = await read(reading);
    return {
      ...shown,
      source: pattern.source,
      spare: table && spareColumns(table, pattern.source, defined),
      text: describePattern(pattern).join("\n"),
      views: viewsOf(pattern),
      warnings: boxesOf(pattern.warnings.filter((warning) => !isOfPiling(warning))),
      piling: boxesOf(pattern.warnings.filter(isOfPiling)),
    };
  } catch (error) {
    return { ...shown, failure: refusalOf(error).refusal };
  }
}
