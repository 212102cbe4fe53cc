// From a table's rows to numbers. Every row is used, counted in a warning, or the cause of an error.
import { PpstatError, type Warning } from "../core/errors.js";
import { OptionError, suggestion } from "../core/options.js";
import { counted, listed, quoted } from "../core/words.js";
import { checkPointCount, MOST_POINTS } from "../geometry/coordinates.js";
import { findColumn } from "./columns.js";
import { isBlank, numbersIn } from "./formats/header.js";
import { isMissing, isNumeric, MarkFound, NumberReader, type Mark } from "./numbers.js";
import type { ReadSettings, Selection } from "./options.js";
import { ambiguous, badFile, LIMITS, textOf, type Cell, type Table } from "./table.js";

/** Numbers by column, and where each row came from. */
export class Rows {
  count = 0;
  private stores: Float64Array[];

  constructor(width: number) {
    this.stores = Array.from({ length: width + 1 }, () => new Float64Array(16));
  }

  add(values: Float64Array, place: number): void {
    if (this.count === this.stores[0].length) {
      checkPointCount(this.count);
      this.stores = this.stores.map((store) => {
        const larger = new Float64Array(Math.min(2 * this.count, MOST_POINTS + 1));
        larger.set(store);
        return larger;
      });
    }
    for (let k = 0; k < values.length; k++) this.stores[k + 1][this.count] = values[k];
    this.stores[0][this.count++] = place;
  }

  column(index: number): Float64Array {
    return this.stores[index + 1].subarray(0, this.count);
  }

  placeOf(row: number): number {
    return this.stores[0][row];
  }
}

export interface Extracted {
  /** By the value of the `by` column, in order of appearance. Without one, there is one group. */
  groups: Map<string, Rows>;
  /** The rows that `where` left out. */
  unselected: number;
  warnings: Warning[];
}

export function extract(
  table: Table,
  columns: readonly number[],
  settings: Pick<ReadSettings, "decimal">,
  selection: Selection,
): Extracted {
  try {
    return new Extraction(table, columns, settings.decimal === "auto" ? undefined : settings.decimal, selection).run();
  } catch (error) {
    if (!(error instanceof MarkFound)) throw error;
    return new Extraction(table, columns, error.mark, selection).run();
  }
}

function matches(cell: Cell, wanted: string): boolean {
  const text = textOf(cell);
  // A table may hold 3 as 3.000, but 007 is a label.
  return text.normalize() === wanted || (/\.\d*0$/.test(text) && isNumeric(wanted) && Number(text) === Number(wanted));
}

/** Rows that spreadsheets and ImageJ add below the data. */
const SUMMARY_LABEL = /^((grand )?totals?|sum|mean|average|sd|min|max):?$/i;

class Extraction {
  private readonly numbers: NumberReader;
  private readonly values: Float64Array;
  private readonly conditions: { column: number; wanted: string; seen: Set<string> }[];
  private readonly by: number | undefined;
  private readonly groups = new Map<string, Rows>();
  private unselected = 0;
  private hasData = false;
  private readonly missing = { count: 0, first: 0 };
  /** Rows of words. They are harmless above and below the data, and an error among it. */
  private readonly notes: number[] = [];
  private noteAmongData: PpstatError | undefined;
  private lastCells: readonly Cell[] = [];
  private lastPlace = 0;

  constructor(
    private readonly table: Table,
    private readonly columns: readonly number[],
    mark: Mark | undefined,
    { where = {}, by }: Selection,
  ) {
    this.numbers = new NumberReader(mark);
    this.values = new Float64Array(columns.length);
    this.conditions = Object.entries(where).map(([name, value]) => ({
      column: findColumn(table, "where", name),
      wanted: String(value).trim().normalize(),
      seen: new Set(),
    }));
    this.by = by === undefined ? undefined : findColumn(table, "by", by);
  }

  run(): Extracted {
    const { table, missing, notes } = this;
    table.scan((cells, place) => this.visit(cells, place));
    this.numbers.checkSettled(table.prefersDecimalComma ?? false);
    this.checkForTotals();
    if (this.groups.size === 0) throw this.nothingFound();
    const warnings = [...table.warnings];
    if (missing.count > 0) {
      const message = `${counted(missing.count, "row lacks", "rows lack")} a coordinate and ${missing.count === 1 ? "was" : "were"} left out, first ${table.placeName} ${missing.first}.`;
      warnings.push({ code: "missing-coordinates", message });
    }
    if (notes.length > 0) {
      const message = `${counted(notes.length, "row")} of words above or below the numbers ${notes.length === 1 ? "was" : "were"} skipped, first ${table.placeName} ${notes[0]}.`;
      warnings.push({ code: "skipped-rows", message });
    }
    return { groups: this.groups, unselected: this.unselected, warnings };
  }

  private visit(cells: readonly Cell[], place: number): void {
    const { columns, values, table } = this;
    if (cells.length !== table.columns.length && !table.isGeometry) this.checkLength(cells, place);
    if (this.conditions.length > 0 && !this.isSelected(cells)) return;
    for (let k = 0; k < columns.length; k++) {
      values[k] = this.numbers.read(cells[columns[k]]);
      if (!Number.isFinite(values[k])) return this.visitIrregular(cells, place);
    }
    if (this.noteAmongData) throw this.noteAmongData;
    this.hasData = true;
    this.lastCells = cells;
    this.lastPlace = place;
    const name = this.by === undefined ? "" : textOf(cells[this.by]).normalize();
    (this.groups.get(name) ?? this.addGroup(name)).add(values, place);
  }

  private addGroup(name: string): Rows {
    if (this.groups.size === LIMITS.groups)
      throw new OptionError(["by"], "makes over 10,000 groups. Name a column with fewer values.");
    const rows = new Rows(this.columns.length);
    this.groups.set(name, rows);
    return rows;
  }

  private isSelected(cells: readonly Cell[]): boolean {
    const failed = this.conditions.find(({ column, wanted }) => !matches(cells[column], wanted));
    if (!failed) return true;
    if (!isBlank(cells)) this.unselected++;
    if (failed.seen.size < 1000) failed.seen.add(textOf(cells[failed.column]));
    return false;
  }

  /** A row of another length may have its values in the wrong columns. */
  private checkLength(cells: readonly Cell[], place: number): void {
    const { columns, needsFullRows, placeName } = this.table;
    const isSafe = cells.length > columns.length ? isBlank(cells.slice(columns.length)) : !needsFullRows;
    if (
      isSafe ||
      numbersIn(cells) === 0 ||
      (!this.columns.some((column) => isNumeric(cells[column])) && numbersIn(cells) < 2)
    )
      return;
    const remedy = needsFullRows
      ? "Write NA in empty fields, and quote names that hold spaces."
      : "Quote any field that holds the delimiter, such as a number with a decimal comma.";
    throw badFile(
      `In ${placeName} ${place} there are ${counted(cells.length, "field")}, and ${counted(columns.length, "column")} were expected. ${remedy}`,
    );
  }

  private visitIrregular(cells: readonly Cell[], place: number): void {
    const { columns, table } = this;
    if (isBlank(cells) && !table.isGeometry) return;
    const bad = columns.find(
      (column) => !isMissing(cells[column]) && !Number.isFinite(this.numbers.read(cells[column])),
    );
    const isRepeatedHeader =
      table.hasHeader && columns.every((column) => textOf(cells[column]) === table.columns[column]);
    if (isRepeatedHeader) return;
    if (bad === undefined) {
      if (this.missing.count++ === 0) this.missing.first = place;
      return;
    }
    const remedy = isNumeric(cells[bad])
      ? "The file mixes decimal marks, or the number is too large. Correct it."
      : "Write it as a plain number, or as NA.";
    const error = new PpstatError(
      "invalid-points",
      `In ${table.placeName} ${place}, ${quoted(table.columns[bad])} is ${quoted(textOf(cells[bad]))}. ${remedy}`,
    );
    if (table.isGeometry || columns.some((column) => /^[^\p{L}]*\d[^\s]*$|^[+-]?inf/iu.test(textOf(cells[column]))))
      throw error;
    this.notes.push(place);
    if (this.hasData) this.noteAmongData ??= error;
  }

  private checkForTotals(): void {
    const { lastCells: cells, lastPlace: place } = this;
    const label = cells.findIndex((cell) => SUMMARY_LABEL.test(textOf(cell)));
    if (label < 0 || this.table.sample.slice(0, 2).some((row) => SUMMARY_LABEL.test(textOf(row[label])))) return;
    throw ambiguous(
      `The last ${this.table.placeName}, ${place}, is labelled ${quoted(textOf(cells[label]))}, so it may be a summary and not a point. Remove such rows, or relabel it.`,
    );
  }

  private nothingFound(): PpstatError {
    const failed = this.conditions.findLast(({ seen }) => seen.size > 0);
    if (!failed) return badFile("No row of the file has all its coordinates. Check the file, and --x and --y.");
    const seen = [...failed.seen].filter(Boolean);
    const values = `${quoted(this.table.columns[failed.column])} has values such as ${listed(seen.slice(0, 8).map(quoted))}.`;
    const codePage = this.table.encoding === "windows-1252" ? " If they look garbled, give --encoding." : "";
    return new OptionError(
      ["where"],
      `selects no point.${suggestion(failed.wanted, seen)} Column ${values}${codePage}`,
    );
  }
}
