// What passes between the map on the page and its worker.
import type { Box, Position } from "../../geometry/window.js";
import type { InputFile } from "../../io/tables/table.js";
import type { Reading, WindowChoice } from "../engine/reading.js";
import type { Choices } from "./settings.js";
import type { Frame } from "./view.js";

/** A file is sent once, and then goes by its number. */
export type FileId = number;

export interface Theme {
  paper: string;
  ink: string;
  edge: string;
  blue: string;
  isDark: boolean;
}

/** All that decides what is shown, apart from the view. */
export interface Arrangement extends Pick<Reading, "options" | "condition"> {
  file: FileId;
  window: Exclude<WindowChoice, { file: InputFile }> | { file: FileId };
  beneath: FileId | undefined;
  choices: Choices;
  theme: Theme;
}

export interface ColumnName {
  /** As an option would name it: by its number if its name is blank or shared. */
  key: string;
  name: string;
}

/** Labels are trimmed and never empty, so none is either of these. */
export const [MISSING, UNLISTED] = ["", "\n"];

export interface Entry {
  /** A label, `MISSING` or `UNLISTED`. */
  key: string;
  label: string;
  /** The unlisted labels have many. */
  colour?: string;
  count: number;
}

export interface Bar {
  colours: string[];
  low: string;
  high: string;
}

export interface Legend {
  column: ColumnName;
  entries: Entry[];
  bar?: Bar;
  /** The colours of types whose usual ones could not be told from another's. */
  parted?: Record<string, string>;
  /** Present for a column of numbers. */
  asTypes?: boolean;
}

export interface SampleList {
  columns: ColumnName[];
  /** Empty if there are no columns. */
  names: string[];
  /** -1 for all together. */
  current: number;
}

export interface BeneathKey {
  name: string;
  bar?: Bar;
  classes: { label: string; colour: string }[];
}

export interface Summary {
  axes: [x: string, y: string];
  /** Round the points that are shown, and round those with their window. */
  points: Box;
  whole: Box;
  count: number;
  /** The columns to offer, and how many more can be had by name. */
  columns: ColumnName[];
  furtherColumns: number;
  legend: Legend | undefined;
  samples: SampleList;
  beneath: BeneathKey | undefined;
  /** What could not be shown, and why. */
  notes: string[];
}

export type Query =
  /** The nearest point within `reach`, if any. */
  | { at: Position; reach: number }
  /** The nearest point that lies in a direction. */
  | { at: Position; towards: Position }
  /** The next or the previous in the file's order. */
  | { from: number | undefined; step: 1 | -1 };

export type Field = [name: string, value: string];

export interface Finding {
  at: Position;
  point?: { index: number; title: string; fields: Field[]; furtherColumns: number };
  beneath?: Field;
}

export interface Service {
  keep(given: { id: FileId; file: InputFile }): void;
  forget(id: FileId): void;
  /** Undefined if there are no points. */
  arrange(arrangement: Arrangement): Promise<Summary | undefined>;
  draw(frame: Frame): ImageBitmap | undefined;
  inspect(query: Query): Finding | undefined;
  search(text: string): string[];
}
