import { strFromU8, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { PpstatError } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import type { ReadSettings } from "../options.js";
import { ambiguous, badFile, LIMITS, orBadFile, SAMPLE_ROWS, tableOfRows, type Cell, type Table } from "../table.js";
import { findHeading, isComment, numbersIn } from "./header.js";
import { unzip } from "./zip.js";

/** The parser fills the rectangle out to the furthest cell, however empty it is. */
function checkExtent(sheet: string): void {
  let [columns, rows] = [1, 1];
  for (const [, letters, digits] of sheet.matchAll(/\sr\s*=\s*["']([A-Za-z]*)(\d+)/g)) {
    columns = Math.max(
      columns,
      [...letters.toUpperCase()].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
    rows = Math.max(rows, Number(digits));
  }
  if (columns * rows > LIMITS.sheetCells) {
    throw new PpstatError(
      "file-too-large",
      "A sheet spans over 50 million cells. Delete stray cells far from the table, or save it as CSV.",
    );
  }
}

/** Picks one of several sheets or files. */
export function chooseAmong(
  names: readonly string[],
  candidates: readonly string[],
  wanted: string | number | undefined,
): string {
  const choices = listed(names.slice(0, 20).map(quoted), "or");
  if (wanted === undefined) {
    if (candidates.length === 0)
      throw badFile("The file holds no table of numbers and no shapefile. Check that it is the right one.");
    if (candidates.length > 1) throw ambiguous(`The file holds several tables. Choose ${choices} with --sheet.`);
    return candidates[0];
  }
  const found = names.find((name) => name.toLowerCase() === String(wanted).toLowerCase()) ?? names[Number(wanted) - 1];
  if (found === undefined) throw new OptionError(["sheet"], `must be ${choices}, not ${quoted(wanted)}.`);
  return found;
}

export async function readXlsx(bytes: Uint8Array, settings: ReadSettings): Promise<Table> {
  const parts = await unzip(bytes, LIMITS.documentBytes, (name) => /\.(xml|rels)$/.test(name));
  for (const part of Object.values(parts)) checkExtent(strFromU8(part));
  // Zipping the checked parts again, uncompressed, keeps the parser within the same limits.
  const sheets = await orBadFile("xlsx", () => readWorkbook(zipSync(parts, { level: 0 }).buffer as ArrayBuffer));
  const cellOf = (value: unknown): Cell =>
    value instanceof Date
      ? String(value.toJSON()).replace("T00:00:00.000Z", "")
      : typeof value === "boolean"
        ? String(value)
        : (value as Cell);
  const withNumbers = sheets.filter(({ data }) =>
    data.slice(0, SAMPLE_ROWS).some((row) => numbersIn(row.map(cellOf)) >= 2),
  );
  const names = sheets.map(({ sheet }) => sheet);
  const name = chooseAmong(
    names,
    withNumbers.map(({ sheet }) => sheet),
    settings.sheet,
  );
  const all = sheets[names.indexOf(name)].data
    .map((row, index) => ({ cells: row.map(cellOf), place: index + 1 }))
    .slice(settings.skip ?? 0);
  const { firstPlace, hasComments, ...heading } = findHeading(all.slice(0, 2 * SAMPLE_ROWS), settings);
  const rows = all.filter(
    ({ cells, place }) => place >= firstPlace && !(hasComments && isComment(cells) && numbersIn(cells) < 2),
  );
  const about = { format: `xlsx, sheet ${quoted(name)}`, ...heading, placeName: "row", warnings: [] };
  return tableOfRows(
    rows.map(({ cells }) => cells),
    about,
    (index) => rows[index].place,
  );
}
