// From a table's rows to numbers. Every row is used, counted in a warning, or the cause of an error.
import { distinctWarnings, PpstatError, type Warning } from "../../core/errors.js";
import { counted, quoted } from "../../core/words.js";
import { findColumn } from "./columns.js";
import { CommasFound, type Findings } from "./comparisons.js";
import { isBlank, numbersIn } from "../formats/header.js";
import { Filter } from "./filter.js";
import { Grouping, type Group } from "./grouping.js";
import { labelsOfCodes, LabelsFound, labelWarnings, MarkColumn, NumeralsFound } from "./labels.js";
import { Ledger } from "./ledger.js";
import { forWantOfPoints } from "./no-points.js";
import { isErrorCell, isMissing, isNumeric, MarkFound, NumberReader } from "./numbers.js";
import type { ReadSettings, Selection } from "../options.js";
import type { WatchedColumn } from "./overlays.js";
import { sampleColumns, type SampleColumn } from "./sample-columns.js";
import { ambiguous, badFile, textOf, type Cell, type Table } from "./table.js";
import type { TypeDefinition } from "./type-text.js";
import { checkNoneHidden, TYPE_COLUMN, Typing } from "./typing.js";

export interface Request extends Omit<Selection, "types"> {
  readonly definitions?: readonly TypeDefinition[] | undefined;
  /** Whether to read the columns that may tell samples apart, though they were not asked for. */
  readonly watchesSamples?: boolean;
}

export interface Extracted {
  /** In order of appearance. Without `by`, there is one. With it, some may have no row with coordinates. */
  groups: Group[];
  marks: readonly Pick<MarkColumn, "name" | "markOf">[];
  /** Those of the watched columns that may hold samples. */
  watched: WatchedColumn[];
  /** Every column that the selection names. */
  used: number[];
  /** The rows that `where` left out. */
  unselected: number;
  warnings: Warning[];
}

interface Known extends Findings {
  readonly labels: Set<number>;
  readonly areAllNumbers: boolean;
}

/** `keys` are further columns to read as labels. A file is read again if a late row shows that earlier ones were misread. */
export async function extract(
  table: Table,
  columns: readonly number[],
  settings: Pick<ReadSettings, "decimal" | "numerals">,
  request: Request,
  keys: readonly number[] = [],
): Promise<Extracted> {
  const known: Known = {
    mark: settings.decimal === "auto" ? undefined : settings.decimal,
    labels: new Set(keys),
    numerals: new Set(),
    commas: new Set(),
    areAllNumbers: settings.numerals === "numbers",
  };
  for (;;) {
    try {
      return await new Extraction(table, columns, request, keys, known).run();
    } catch (error) {
      if (error instanceof MarkFound) known.mark = error.mark;
      else if (error instanceof LabelsFound) known.labels.add(error.column);
      else if (error instanceof NumeralsFound) known.numerals.add(error.column);
      else if (error instanceof CommasFound) known.commas.add(error.column);
      else throw error;
    }
  }
}

/** Stands for the column that the types make, among the file's own. */
const OF_TYPES = -1;

/** Rows that spreadsheets and ImageJ add below the data. */
const SUMMARY_LABEL = /^((grand )?totals?|sum|mean|average|sd|min|max):?$/i;

class Extraction {
  private readonly numbers: NumberReader;
  private readonly values: Float64Array;
  private readonly filter: Filter;
  private readonly by: number[];
  /** The present row's cells in those columns. */
  private readonly byCells: Cell[] = [];
  private readonly marks: MarkColumn[];
  private readonly typing: Typing | undefined;
  /** What `where` asks of the types, as of a table with that one column. */
  private readonly typeFilter: Filter;
  private readonly watched: SampleColumn[];
  private readonly grouping: Grouping;
  private readonly ledger: Ledger;
  private hasIrregularRows = false;
  private hasData = false;
  private hasWordsForCoordinates = false;
  /** Rows of words are harmless above and below the data, and an error among it. */
  private noteAmongData: PpstatError | undefined;
  private lastCells: readonly Cell[] = [];
  private lastPlace = 0;

  constructor(
    private readonly table: Table,
    private readonly columns: readonly number[],
    { where = {}, by = [], marks = [], definitions, watchesSamples }: Request,
    keys: readonly number[],
    private readonly known: Known,
  ) {
    const { mark, labels, numerals, areAllNumbers } = known;
    const asked = { mark: [marks].flat(), by: [by].flat(), where: Object.keys(where) };
    if (definitions) checkNoneHidden(table, { by: asked.by, where: asked.where });
    const isOfTypes = (name: string): boolean => definitions !== undefined && name === TYPE_COLUMN;
    const conditions = (onTypes: boolean): typeof where =>
      Object.fromEntries(Object.entries(where).filter(([name]) => isOfTypes(name) === onTypes));
    this.numbers = new NumberReader(mark);
    this.ledger = new Ledger(table.placeName);
    this.filter = new Filter(table, conditions(false), known, this.ledger);
    this.typing = definitions && new Typing(table, definitions, known);
    const types = { ...table, columns: [TYPE_COLUMN], isOfRecords: true };
    this.typeFilter = new Filter(types, conditions(true), known, this.ledger);
    this.by = asked.by.map((name) => (isOfTypes(name) ? OF_TYPES : findColumn(table, "by", name)));
    const named = asked.mark
      .filter((name) => !isOfTypes(name))
      .map((name) => [name, findColumn(table, "mark", name)] as const);
    this.marks = [...named, ...keys.map((column) => ["", column] as const)].map(
      ([name, column]) =>
        new MarkColumn(
          name,
          column,
          labels.has(column) ? undefined : new NumberReader(mark),
          areAllNumbers ? "numbers" : numerals.has(column) ? "labels" : "in doubt",
        ),
    );
    this.watched = watchesSamples ? sampleColumns(table, [...columns, ...this.carried]) : [];
    this.values = new Float64Array(columns.length + this.marks.length + (this.typing ? 1 : 0) + this.watched.length);
    this.grouping = new Grouping(this.values.length);
  }

  /** The columns that groups, marks and types come from. */
  private get carried(): number[] {
    const own = this.by.filter((column) => column !== OF_TYPES);
    return [...own, ...this.marks.map(({ column }) => column), ...(this.typing?.columns ?? [])];
  }

  async run(): Promise<Extracted> {
    const { table, filter, typeFilter, marks, typing, watched, ledger } = this;
    const used = [...filter.columns, ...this.carried];
    const wanted = new Set([...this.columns, ...used, ...watched.map(({ column }) => column)]);
    await table.scan((cells, place) => this.visit(cells, place), ledger, [...wanted]);
    this.checkReading();
    const { groups } = this.grouping;
    if (!groups.some(({ rows }) => rows.count > 0)) throw this.withoutPoints();
    const labels = [
      ...this.by.map((column, k) => ({ column, labels: new Set(groups.map(({ values }) => values[k])) })),
      ...marks.map(({ column, codes }) => ({ column, labels: new Set(codes.keys()) })),
      ...filter.labelsMet(),
      ...(typing?.labelsMet() ?? []),
    ].filter(({ column }) => column !== OF_TYPES);
    const types = typing && { name: TYPE_COLUMN, markOf: labelsOfCodes.bind(null, typing.labels) };
    const firstWatched = this.values.length - watched.length;
    return {
      groups,
      marks: types ? [...marks, types] : marks,
      watched: watched.flatMap(({ column, isNamed, mayHoldSamples }, k) =>
        mayHoldSamples ? [{ name: table.columns[column], isNamed, index: firstWatched + k }] : [],
      ),
      used,
      unselected: filter.unselected + typeFilter.unselected,
      warnings: [
        ...table.warnings,
        ...[ledger, filter, typeFilter, typing].flatMap((each) => each?.warnings() ?? []),
        ...distinctWarnings(labelWarnings(table, labels)),
      ],
    };
  }

  private withoutPoints(): PpstatError {
    const error =
      this.typeFilter.nothingSelected() ??
      this.filter.nothingSelected() ??
      badFile(
        this.hasIrregularRows
          ? `No row of the file has all its coordinates. Check the file, and ${this.columns.length % 3 === 0 ? "--x, --y and --z" : "--x and --y"}.`
          : "The file has no rows of numbers. Check that it is the right one.",
      );
    return this.hasWordsForCoordinates && !this.hasData ? error : forWantOfPoints(error);
  }

  /** Throws if the whole file shows that some of it was misread, or leaves that in doubt. */
  private checkReading(): void {
    const { table, filter, marks, typing, numbers } = this;
    numbers.checkSettled(table.prefersDecimalComma ?? false);
    const readers = [...filter.readers, ...(typing?.readers ?? []), ...marks.flatMap(({ reader }) => reader ?? [])];
    for (const reader of readers) {
      if (reader.isInDoubt && numbers.mark === "comma") throw new MarkFound("comma");
      if (!numbers.mark) reader.checkSettled(table.prefersDecimalComma ?? false);
    }
    if (!this.known.areAllNumbers) for (const each of [filter, typing, ...marks]) each?.checkSpellings();
    if (!table.isOfRecords) this.checkForTotals();
  }

  private visit(cells: readonly Cell[], place: number): void {
    const { columns, values, table, marks, typing, watched } = this;
    if (cells.length !== table.columns.length && !table.isOfRecords) this.checkLength(cells, place);
    if (this.filter.columns.length > 0 && !this.filter.selects(cells, place)) return;
    for (let k = 0; k < columns.length; k++) {
      values[k] = this.numbers.read(cells[columns[k]]);
      if (!Number.isFinite(values[k])) return this.visitIrregular(cells, place);
    }
    if (this.noteAmongData) throw this.noteAmongData;
    let next = columns.length;
    for (let k = 0; k < marks.length; k++) values[next++] = marks[k].read(cells);
    const type = typing?.labels[(values[next++] = typing.read(cells, place))];
    for (let k = 0; k < watched.length; k++) values[next++] = watched[k].read(cells);
    this.hasData = true;
    this.lastCells = cells;
    this.lastPlace = place;
    if (this.typeFilter.columns.length > 0 && !this.typeFilter.selects([type], place)) return;
    this.grouping.groupOf(this.byCellsOf(cells, type)).rows.add(values, place);
  }

  private byCellsOf(cells: readonly Cell[], type: Cell): readonly Cell[] {
    const { by, byCells } = this;
    for (let k = 0; k < by.length; k++) byCells[k] = by[k] === OF_TYPES ? type : cells[by[k]];
    return byCells;
  }

  /** A row with no coordinates still shows that its sample exists, unless it names none. */
  private visitUnplaced(cells: readonly Cell[], place: number): void {
    this.ledger.enter("missing", place);
    if (this.by.includes(OF_TYPES)) return;
    const own = this.byCellsOf(cells, undefined);
    if (own.every(isMissing) || own.some((cell) => SUMMARY_LABEL.test(textOf(cell)))) return;
    this.grouping.groupOf(own).unplaced++;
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
    this.hasIrregularRows = true;
    const bad = columns.find(
      (column) => !isMissing(cells[column]) && !Number.isFinite(this.numbers.read(cells[column])),
    );
    const isRepeatedHeader =
      table.hasHeader && columns.every((column) => textOf(cells[column]) === table.columns[column]);
    if (isRepeatedHeader) return;
    // A footer's short lines have nothing in the coordinates' columns.
    const isNote =
      !table.isOfRecords && !table.isGeometry && cells.length === 1 && columns[0] > 0 && numbersIn(cells) === 0;
    if (bad === undefined) return isNote ? this.ledger.enter("words", place) : this.visitUnplaced(cells, place);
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
    this.hasWordsForCoordinates = true;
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
