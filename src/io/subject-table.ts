// A second file, with a row for each subject or sample and columns that describe it.
import { PpstatError, type Warning } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { isBlank } from "./formats/header.js";
import { fileOf, openTable, type Input } from "./open.js";
import { readSchema } from "./options.js";
import { findColumn, MissingColumn } from "./tables/columns.js";
import { labelOf } from "./tables/labels.js";
import { Ledger } from "./tables/ledger.js";
import { badFile, type Table } from "./tables/table.js";

export interface SubjectTable {
  /** Those of the wanted columns that it has. */
  readonly columns: readonly string[];
  readonly rows: readonly Readonly<Record<string, string>>[];
  readonly warnings: readonly Warning[];
}

function placeOf(table: Table, name: string): number | undefined {
  try {
    // A column's number is one of the points' file.
    return /^\d+$/.test(name) && !table.columns.includes(name) ? undefined : findColumn(table, "subjects", name);
  } catch (error) {
    if (error instanceof MissingColumn) return undefined;
    throw error;
  }
}

export async function readSubjectTable(input: Input, wanted: readonly string[]): Promise<SubjectTable> {
  try {
    const table = await openTable(input, { ...parseOptions(readSchema(), {}), headedBy: wanted });
    const found = [...new Set(wanted)].flatMap((name) => {
      const place = placeOf(table, name);
      return place === undefined ? [] : { name, place };
    });
    const [rows, ledger]: [Record<string, string>[], Ledger] = [[], new Ledger(table.placeName)];
    await table.scan(
      (cells, line) => {
        const { columns, needsFullRows, placeName } = table;
        if (
          !isBlank(cells.slice(columns.length)) ||
          (needsFullRows && cells.length < columns.length && !isBlank(cells))
        )
          throw badFile(
            `In ${placeName} ${line} there are ${cells.length} fields, and ${columns.length} columns were expected. Quote any field that holds the delimiter.`,
          );
        if (!isBlank(cells))
          rows.push(Object.fromEntries(found.map(({ name, place }) => [name, labelOf(cells[place])])));
      },
      ledger,
      found.map(({ place }) => place),
    );
    const warnings = ledger
      .warnings()
      .map(({ code, message }) => ({ code, message: `In the table of subjects: ${message}` }));
    return { columns: found.map(({ name }) => name), rows, warnings };
  } catch (error) {
    if (!(error instanceof PpstatError)) throw error;
    throw new PpstatError(
      error.code,
      `The table of subjects, ${JSON.stringify(fileOf(input).name ?? "as given")}: ${error.message}`,
    );
  }
}
