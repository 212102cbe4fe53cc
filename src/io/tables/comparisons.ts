// A column's cells against given values, as `where` and `types` compare them.
import { PpstatError } from "../../core/errors.js";
import { numberOrText } from "../../core/option-text.js";
import { quoted } from "../../core/words.js";
import { hasTellingZero } from "../../geometry/spellings.js";
import { compareDates, dateDigits } from "./dates.js";
import { labelOf, NumeralsFound } from "./labels.js";
import { isNumeric, NumberReader, type Mark } from "./numbers.js";
import { isLongWhole, textOf, type Cell, type Table } from "./table.js";

/** What earlier passes over a file have shown. */
export interface Findings {
  mark: Mark | undefined;
  /** The columns whose numerals are labels. */
  readonly numerals: Set<number>;
  /** The columns in which a comma is part of a value. */
  readonly commas: Set<number>;
}

/** Thrown to start a file again once text that was taken for a list proves to be one value. */
export class CommasFound {
  constructor(readonly column: number) {}
}

const ORDERS = {
  "<": (value: number, bound: number) => value < bound,
  "<=": (value: number, bound: number) => value <= bound,
  ">": (value: number, bound: number) => value > bound,
  ">=": (value: number, bound: number) => value >= bound,
};

export type OrderSign = keyof typeof ORDERS;

const DECIMAL_COMMA = /^[+-]?\d+,\d+$/;

/** A typed bound: a number, or the text of a date. Undefined if it is neither, or could be two numbers as 1,000 could. */
export function boundIn(typed: string): number | string | undefined {
  const text = typed.trim();
  if (dateDigits(text)) return text;
  const hasDecimalComma = DECIMAL_COMMA.test(text) && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(text);
  const bound = numberOrText(hasDecimalComma ? text.replace(",", ".") : text);
  return Number.isFinite(bound) ? bound : undefined;
}

export const notABound = (typed: string): string =>
  `must compare with a number such as 1000 or 0.5, or a date such as 2018-03-16, not ${quoted(typed)}.`;

/** Whether a cell lies on one side of a number or a date. */
export class Order {
  /** Its doubts about the decimal mark must be settled at the end. */
  readonly reader: NumberReader;
  private readonly holds: (value: number, bound: number) => boolean;
  private readonly date: string | undefined;

  constructor(
    readonly column: number,
    sign: OrderSign,
    private readonly bound: number | string,
    { mark }: Findings,
  ) {
    this.reader = new NumberReader(mark);
    this.holds = ORDERS[sign];
    this.date = typeof bound === "string" ? dateDigits(bound) : undefined;
  }

  /** Undefined if the cell is not of the bound's kind, or cannot be told from it. */
  test(cell: Cell): boolean | undefined {
    if (this.date === undefined) {
      const value = this.reader.read(cell);
      return Number.isNaN(value) || this.isTooClose(cell, value) ? undefined : this.holds(value, this.bound as number);
    }
    const digits = dateDigits(textOf(cell));
    return digits === undefined ? undefined : this.holds(compareDates(digits, this.date), 0);
  }

  /** A double cannot tell a long identifier from its neighbours, and the bound is one. */
  private isTooClose(cell: Cell, value: number): boolean {
    return value === this.bound && Math.abs(value) > Number.MAX_SAFE_INTEGER && isLongWhole(textOf(cell));
  }

  refusal({ placeName, columns }: Table, cell: Cell, place: number, flag: string): PpstatError {
    const remedy =
      this.date !== undefined
        ? "Write it with the year first, as 2018-03-16, or as NA."
        : dateDigits(textOf(cell))
          ? "Compare it with a date, such as 2018-03-16."
          : isLongWhole(textOf(cell))
            ? "Whole numbers this long are exact only with = and !=. List them, or choose a bound further from them."
            : "Write it as a plain number, or as NA.";
    return new PpstatError(
      "invalid-points",
      `In ${placeName} ${place}, ${quoted(columns[this.column])} is ${quoted(labelOf(cell))}, which ${flag} cannot compare with ${this.bound}. ${remedy}`,
    );
  }
}

export const MOST_SEEN = 1000;

/** A table may hold 3 as 3.000, but 007 is a label. */
function isPadded(label: string, wanted: string): boolean {
  if (!/\.\d*0$/.test(label) || label === wanted) return false;
  if (isLongWhole(label)) return label.replace(/\.0+$/, "") === wanted;
  return isNumeric(wanted) && Number(label) === Number(wanted);
}

/** Whether the padded numerals that were taken for `wanted` are labels of their own. */
function isMistaken(wanted: string, numerals: readonly string[]): boolean {
  if (!numerals.some((numeral) => isPadded(numeral, wanted))) return false;
  return numerals.includes(wanted) || (!Number.isInteger(Number(wanted)) && hasTellingZero(numerals));
}

/** Whether a cell is one of some labels or numbers. */
export class Equality {
  readonly wanted: readonly string[];
  private readonly mayBePadded: readonly boolean[];
  /** Numerals that were given as text, which padded ones may match. */
  private readonly doubtful: readonly string[];
  /** Text that was cut at its commas. */
  private readonly lists: readonly string[];
  private readonly numerals = new Set<string>();

  /** If `mayBeLists`, commas part the values in a text, unless the column holds that very text or decimal commas. */
  constructor(
    readonly column: number,
    given: readonly (string | number)[],
    mayBeLists: boolean,
    { numerals, commas }: Findings,
  ) {
    const plain = (value: string | number): string => String(value).trim().normalize();
    const isList = (value: string | number): value is string =>
      mayBeLists && !commas.has(column) && typeof value === "string" && value.includes(",");
    const values = given.flatMap((value): (string | number)[] =>
      isList(value) ? value.split(",").filter(plain) : [value],
    );
    this.lists = given.filter(isList).map(plain);
    this.wanted = values.map(plain);
    // A number is compared as one, however it is written.
    this.mayBePadded = values.map((value) => typeof value === "number" || !numerals.has(column));
    this.doubtful = this.wanted.filter(
      (each, k) => typeof values[k] === "string" && this.mayBePadded[k] && isNumeric(each),
    );
  }

  /** Whether `observe` must see every row, kept or not. */
  get hasDoubts(): boolean {
    return this.doubtful.length + this.lists.length > 0;
  }

  observe(label: string): void {
    const { doubtful, numerals, lists } = this;
    const isOneValue = (list: string): boolean =>
      list === label || (DECIMAL_COMMA.test(list) && DECIMAL_COMMA.test(label));
    if (label.includes(",") && lists.some(isOneValue)) throw new CommasFound(this.column);
    if (doubtful.length === 0) return;
    if (numerals.size < MOST_SEEN || doubtful.some((text) => Number(text) === Number(label))) numerals.add(label);
  }

  /** The label's place among those wanted, or -1. */
  find(label: string): number {
    return this.wanted.findIndex((each, k) => label === each || (this.mayBePadded[k] && isPadded(label, each)));
  }

  /** Call at the end. */
  checkSpellings(): void {
    if (this.doubtful.some((text) => isMistaken(text, [...this.numerals]))) throw new NumeralsFound(this.column);
  }
}
