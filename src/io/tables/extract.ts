// From a table's rows to numbers. Every row is used, counted in a warning, or the cause of an error.
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { counted, quoted } from "../../core/words.js";
import { checkPointCount, MOST_POINTS } from "../../geometry/coordinates.js";
import { findColumn } from "./columns.js";
import { isBlank, numbersIn } from "../formats/header.js";
import { Filter } from "./filter.js";
import { labelOf, LabelsFound, labelWarnings, MarkColumn, NumeralsFound } from "./labels.js";
import { Ledger } from "./ledger.js";
import { isErrorCell, isMissing, isNumeric, MarkFound, NumberReader, type Mark } from "./numbers.js";
import type { ReadSettings, Selection } from "../options.js";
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

export interface Group {
  /** In each of the `by` columns. */
  readonly values: readonly string[];
  /** The coordinate columns, and then the marks. */
  readonly rows: Rows;
}

export interface Extracted {
  /** In order of appearance. Without `by`, there is one. */
  groups: Group[];
  marks: readonly MarkColumn[];
  /** Every column that the selection names. */
  used: number[];
  /** The rows that `where` left out. */
  unselected: number;
  warnings: Warning[];
}

/** `keys` are further columns to read as labels. A file is read again if a late row shows that earlier ones were misread. */
export async function extract(
  table: Table,
  columns: readonly number[],
  settings: Pick<ReadSettings, "decimal" | "numerals">,
  selection: Selection,
  keys: readonly number[] = [],
): Promise<Extracted> {
  const known = { labels: new Set(keys), numerals: new Set<number>(), areAllNumbers: settings.numerals === "numbers" };
  for (let mark = settings.decimal === "auto" ? undefined : settings.decimal; ;) {
    try {
      return await new Extraction(table, columns, mark, selection, keys, known).run();
    } catch (error) {
      if (error instanceof MarkFound) mark = error.mark;
      else if (error instanceof LabelsFound) known.labels.add(error.column);
      else if (error instanceof NumeralsFound) known.numerals.add(error.column);
      else throw error;
    }
  }
}

/** Rows that spreadsheets and ImageJ add below the data. */
const SUMMARY_LABEL = /^((grand )?totals?|sum|mean|average|sd|min|max):?$/i;

class Extraction {
  private readonly numbers: NumberReader;
  private readonly values: Float64Array;
  private readonly filter: Filter;
  private readonly by: number[];
  private readonly marks: MarkColumn[];
  private readonly groups = new Map<string, Group>();
  private readonly ledger: Ledger;
  private hasData = false;
  /** Rows of words are harmless above and below the data, and an error among it. */
  private noteAmongData: PpstatError | undefined;
  private lastCells: readonly Cell[] = [];
  private lastPlace = 0;

  constructor(
    private readonly table: Table,
    private readonly columns: readonly number[],
    mark: Mark | undefined,
    { where = {}, by = [], marks = [] }: Selection,
    keys: readonly number[],
    private readonly known: Record<"labels" | "numerals", ReadonlySet<number>> & { areAllNumbers: boolean },
  ) {
    const { labels, numerals, areAllNumbers } = known;
    this.numbers = new NumberReader(mark);
    this.ledger = new Ledger(table.placeName);
    this.filter = new Filter(table, where, mark, this.ledger, numerals);
    this.by = [by].flat().map((name) => findColumn(table, "by", name));
    const named = [marks].flat().map((name) => [name, findColumn(table, "mark", name)] as const);
    this.marks = [...named, ...keys.map((column) => ["", column] as const)].map(
      ([name, column]) =>
        new MarkColumn(
          name,
          column,
          labels.has(column) ? undefined : new NumberReader(mark),
          areAllNumbers ? "numbers" : numerals.has(column) ? "labels" : "in doubt",
        ),
    );
    this.values = new Float64Array(columns.length + this.marks.length);
  }

  async run(): Promise<Extracted> {
    const { table, filter, marks, numbers, ledger } = this;
    const used = [...filter.columns, ...this.by, ...marks.map(({ column }) => column)];
    await table.scan((cells, place) => this.visit(cells, place), ledger, [...this.columns, ...used]);
    numbers.checkSettled(table.prefersDecimalComma ?? false);
    for (const reader of [...filter.readers, ...marks.flatMap(({ reader }) => reader ?? [])]) {
      if (reader.isInDoubt && numbers.mark === "comma") throw new MarkFound("comma");
      if (!numbers.mark) reader.checkSettled(table.prefersDecimalComma ?? false);
    }
    if (!this.known.areAllNumbers) for (const each of [filter, ...marks]) each.checkSpellings();
    if (!table.isOfRecords) this.checkForTotals();
    if (this.groups.size === 0)
      throw (
        filter.nothingSelected() ??
        badFile("No row of the file has all its coordinates. Check the file, and --x and --y.")
      );
    const groups = [...this.groups.values()];
    const labels = [
      ...this.by.map((column, k) => ({ column, labels: new Set(groups.map(({ values }) => values[k])) })),
      ...marks.map(({ column, codes }) => ({ column, labels: new Set(codes.keys()) })),
      ...filter.labelsMet(),
    ];
    const warnings = [...table.warnings, ...ledger.warnings(), ...labelWarnings(table, labels)];
    return { groups, marks, used, unselected: filter.unselected, warnings };
  }

  private visit(cells: readonly Cell[], place: number): void {
    const { columns, values, table, marks, by } = this;
    if (cells.length !== table.columns.length && !table.isOfRecords) this.checkLength(cells, place);
    if (this.filter.columns.length > 0 && !this.filter.selects(cells, place)) return;
    for (let k = 0; k < columns.length; k++) {
      values[k] = this.numbers.read(cells[columns[k]]);
      if (!Number.isFinite(values[k])) return this.visitIrregular(cells, place);
    }
    if (this.noteAmongData) throw this.noteAmongData;
    for (let k = 0; k < marks.length; k++) values[columns.length + k] = marks[k].read(cells);
    this.hasData = true;
    this.lastCells = cells;
    this.lastPlace = place;
    const key = by.length === 0 ? "" : by.map((column) => labelOf(cells[column])).join("\0");
    (this.groups.get(key) ?? this.addGroup(key)).rows.add(values, place);
  }

  private addGroup(key: string): Group {
    if (this.groups.size === LIMITS.groups)
      throw new OptionError(["by"], "makes over 10,000 groups. Name a column with fewer values.");
    const group = { values: key.split("\0"), rows: new Rows(this.values.length) };
    this.groups.set(key, group);
    return group;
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
    if (isBlank(cells) && !table.isOfRecords) return;
    const bad = columns.find(
      (column) => !isMissing(cells[column]) && !Number.isFinite(this.numbers.read(cells[column])),
    );
    const isRepeatedHeader =
      table.hasHeader && columns.every((column) => textOf(cells[column]) === table.columns[column]);
    if (isRepeatedHeader) return;
    // A footer's short lines have nothing in the coordinates' columns.
    const isNote =
      !table.isOfRecords && !table.isGeometry && cells.length === 1 && columns[0] > 0 && numbersIn(cells) === 0;
    if (bad === undefined) return this.ledger.enter(isNote ? "words" : "missing", place);
    const remedy = isNumeric(cells[bad])
      ? "The file mixes decimal marks, or the number is too large. Correct it."
      : "Write it as a plain number, or as NA.";
    const error = new PpstatError(
      "invalid-points",
      `In ${table.placeName} ${place}, ${quoted(table.columns[bad])} is ${quoted(textOf(cells[bad]))}. ${remedy}`,
    );
    const isDamaged = (cell: Cell): boolean =>
      isErrorCell(cell) || /^[^\p{L}]*\d[^\s]*$|^[+-]?inf/iu.test(textOf(cell));
    if (table.isOfRecords || columns.some((column) => isDamaged(cells[column]))) throw error;
    this.ledger.enter("words", place);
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
}
