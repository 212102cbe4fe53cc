// ESRI's ASCII grid, read a piece at a time.
import { counted, quoted } from "../../../core/words.js";
import { badFile } from "../../tables/table.js";
import { textFrom } from "../decode.js";
import type { Image, Rows, Span } from "./image.js";

export const isAsciiGrid = (start: Uint8Array): boolean =>
  /^\W*(ncols|nrows)\s/i.test(new TextDecoder().decode(start.subarray(0, 100)));

/** Returns a function that gives the next word, or undefined at the end. */
function wordsOf(bytes: Uint8Array): () => string | undefined {
  const pieces = textFrom(bytes).pieces();
  let [words, place, held]: [string[], number, string] = [[], 0, ""];
  return () => {
    while (place === words.length) {
      const { value: piece, done } = pieces.next();
      if (done && held === "") return undefined;
      const all = (held + (done ? " " : piece)).split(/\s+/);
      held = all.pop()!;
      [words, place] = [all.filter(Boolean), 0];
    }
    return words[place++];
  };
}

const isGapWord = (word: string): boolean => /^([-+]?(nan|inf(inity)?)|null)$/i.test(word);

function numberOf(word: string): number {
  const value = Number(word);
  return Number.isNaN(value) ? Number(word.replace(",", ".")) : value;
}

const KEYS = /^(ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata_value|byteorder)$/;

/** `first` is the first word after the header. */
function headerOf(next: () => string | undefined): { header: Map<string, number>; first: string | undefined } {
  const header = new Map<string, number>();
  let word = next();
  for (; word !== undefined && /^[a-z_]+$/i.test(word) && !isGapWord(word); word = next()) {
    header.set(word.toLowerCase().replace(/^nodata$/, "nodata_value"), numberOf(next() ?? "none"));
  }
  return { header, first: word };
}

function rowsOf(bytes: Uint8Array, columns: number, rows: number, { left, right }: Span): Rows {
  const next = wordsOf(bytes);
  let word = headerOf(next).first;
  let count = 0;
  const miscount = (): Error =>
    badFile(`The grid announces ${columns} × ${rows} cells and holds ${counted(count, "value")}. Export it again.`);
  function take(): number {
    if (word === undefined) throw miscount();
    const value = numberOf(word);
    if (Number.isNaN(value) && !isGapWord(word))
      throw badFile(`Value ${count + 1} of the grid is ${quoted(word)}. Write it as a number.`);
    word = next();
    count++;
    return value;
  }
  const values = new Float64Array(right - left);
  return {
    read(row) {
      while (count < row * columns + left) take();
      for (let column = 0; column < values.length; column++) values[column] = take();
      return values;
    },
    // One value too few would put all after it in the wrong cells.
    finish() {
      while (word !== undefined) take();
      if (count !== columns * rows) throw miscount();
      return [];
    },
  };
}

export function openAsciiGrid(bytes: Uint8Array): Image {
  const { header } = headerOf(wordsOf(bytes));
  const [columns = 0, rows = 0] = [header.get("ncols"), header.get("nrows")];
  const [stepX = 0, stepY = 0] = ["dx", "dy"].map((name) => header.get("cellsize") ?? header.get(name));
  const [x, y] = [["x", stepX] as const, ["y", stepY] as const].map(
    ([axis, step]) => header.get(`${axis}llcorner`) ?? (header.get(`${axis}llcenter`) ?? NaN) - step / 2,
  );
  const isWhole = Number.isInteger(columns) && Number.isInteger(rows);
  if (!(isWhole && Math.min(columns, rows, stepX, stepY) > 0 && Number.isFinite(x + y)))
    throw badFile("The grid's header must give ncols, nrows, xllcorner, yllcorner and cellsize. Export it again.");
  const noData = header.get("nodata_value");
  return {
    format: "ESRI ASCII grid",
    columns,
    rows,
    bands: [{ noData }],
    // Grids of floats give their code in more digits than their cells, or in fewer.
    isFloat: !Number.isInteger(noData) || Math.abs(noData!) > 2 ** 32,
    placing: { x, y: y + rows * stepY, stepX, stepY: -stepY },
    warnings: [...header.keys()]
      .filter((key) => !KEYS.test(key))
      .map((key) => ({
        code: "skipped-rows",
        message: `Its header has ${quoted(key)}, which is not known, and was ignored.`,
      })),
    open: async (span) => rowsOf(bytes, columns, rows, span),
  };
}
