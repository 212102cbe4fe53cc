import { strFromU8, strToU8, zipSync } from "fflate";
import readWorkbook from "read-excel-file/universal";
import { PpstatError } from "../../core/errors.js";
import { quoted } from "../../core/words.js";
import { Ledger } from "../tables/ledger.js";
import type { ReadSettings } from "../options.js";
import {
  cellOf,
  chooseAmong,
  isLongWhole,
  LIMITS,
  orBadFile,
  SAMPLE_ROWS,
  type Cell,
  type Table,
} from "../tables/table.js";
import { findHeading, namesIn, numbersIn, tableRows } from "./header.js";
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

/** The parser would drop error cells as empty ones, and fails on tabs that hold no cells, such as charts. */
function readable(parts: Record<string, Uint8Array>): Record<string, Uint8Array> {
  const relations =
    strFromU8(parts["xl/_rels/workbook.xml.rels"] ?? new Uint8Array()).match(/<(\w+:)?Relationship\s[^>]*>/g) ?? [];
  const tabs = relations
    .filter((tag) => /(chart|dialog|macro)sheet["']/i.test(tag))
    .map((tag) => /\sId=["']([^"']*)/.exec(tag)?.[1]);
  const mend = (name: string, part: Uint8Array): Uint8Array => {
    const text = strFromU8(part);
    checkExtent(text);
    const mended =
      name === "xl/workbook.xml"
        ? text.replace(/<(\w+:)?sheet\s[^>]*\/>/g, (tag) =>
            tabs.includes(/:id=["']([^"']*)/.exec(tag)?.[1]) ? "" : tag,
          )
        : text.replace(/(<(?:\w+:)?c\s[^<>]*\bt=)["']e["']/g, '$1"str"');
    return mended.length === text.length ? part : strToU8(mended);
  };
  return Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, mend(name, part)]));
}

export async function readXlsx(bytes: Uint8Array, settings: ReadSettings): Promise<Table> {
  const parts = await unzip(bytes, LIMITS.documentBytes, (name) => /\.(xml|rels)$/.test(name));
  // Zipping the checked parts again, uncompressed, keeps the parser within the same limits.
  const sheets = await orBadFile("xlsx", () =>
    readWorkbook(zipSync(readable(parts), { level: 0 }).buffer as ArrayBuffer, {
      parseNumber: (text) => (isLongWhole(text) ? text : Number(text)),
    }),
  );
  const { headedBy } = settings;
  const isOfTable = (cells: Cell[]): boolean => (headedBy ? namesIn({ cells }, headedBy) : numbersIn(cells)) >= 2;
  const withTables = sheets.filter(({ data }) => data.slice(0, SAMPLE_ROWS).some((row) => isOfTable(row.map(cellOf))));
  const names = sheets.map(({ sheet }) => sheet);
  const name = chooseAmong(names, names.length === 1 ? names : withTables.map(({ sheet }) => sheet), settings.sheet);
  const all = sheets[names.indexOf(name)].data
    .map((row, index) => ({ cells: row.map(cellOf), place: index + 1 }))
    .slice(settings.skip ?? 0);
  const heading = findHeading(all.slice(0, 2 * SAMPLE_ROWS), settings);
  const scan: Table["scan"] = (visit, ledger) => {
    const take = tableRows(heading, visit, ledger);
    for (const { cells, place } of all) take(cells, place);
  };
  const sample: (readonly Cell[])[] = [];
  const keep = tableRows(heading, (cells) => sample.push(cells), new Ledger("row"));
  for (const { cells, place } of all.slice(0, 2 * SAMPLE_ROWS)) keep(cells, place);
  const { columns, hasHeader } = heading;
  return { format: `xlsx, sheet ${quoted(name)}`, columns, hasHeader, sample, placeName: "row", warnings: [], scan };
}
