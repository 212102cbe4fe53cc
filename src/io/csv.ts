import Papa from "papaparse";
import { PpstatError } from "../core/errors.js";
import { listed, quoted } from "../core/words.js";
import { checkPointCount } from "../geometry/coordinates.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

export interface NumericColumns {
  columns: number[][];
  /** The line of the file that each row came from. */
  lines: number[];
}

/** Reads the named columns of a CSV file with a header, or all of them. */
export function readColumns(text: string, wanted?: readonly string[]): NumericColumns {
  const rows = Papa.parse<string[]>(text, { delimiter: "," }).data;
  const header = (rows[0] ?? []).map((name) => name.trim());
  if (header.every((name) => name === "" || DECIMAL.test(name))) {
    throw new PpstatError("invalid-file", 'The file has no header. Start it with column names, such as "x,y".');
  }
  const indices = (wanted ?? header).map((name) => {
    const index = header.findIndex((each) => each.toLowerCase() === name.toLowerCase());
    if (index >= 0) return index;
    const message = `There is no column ${quoted(name)}. Choose among ${listed(header.map(quoted))} with --x and --y.`;
    throw new PpstatError("invalid-file", message);
  });
  checkPointCount(rows.length - 2);
  const table: NumericColumns = { columns: indices.map(() => []), lines: [] };
  rows.forEach((row, at) => {
    if (at === 0 || row.join("").trim() === "") return;
    if (row.length !== header.length) {
      throw new PpstatError(
        "invalid-file",
        `Line ${at + 1} has ${row.length} fields, not ${header.length}. Correct it.`,
      );
    }
    indices.forEach((index, k) => {
      if (!DECIMAL.test(row[index].trim())) {
        const message = `In line ${at + 1}, ${quoted(header[index])} is ${quoted(row[index])}. Correct or remove it.`;
        throw new PpstatError("invalid-points", message);
      }
      table.columns[k].push(Number(row[index]));
    });
    table.lines.push(at + 1);
  });
  return table;
}
