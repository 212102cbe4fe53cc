// The rows that `where` keeps.
import { PpstatError } from "../../core/errors.js";
import { OptionError, suggestion } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import { findColumn } from "./columns.js";
import { isBlank, numbersIn } from "../formats/header.js";
import { folded, labelOf, NumeralsFound, type LabelsMet } from "./labels.js";
import type { Ledger } from "./ledger.js";
import { isErrorCell, isMissing, isNumeric, NumberReader, type Mark } from "./numbers.js";
import { hasTellingZero } from "./spellings.js";
import type { Selection } from "../options.js";
import { isLongWhole, type Cell, type Table } from "./table.js";

const ORDERS = {
  "<": (value: number, bound: number) => value < bound,
  "<=": (value: number, bound: number) => value <= bound,
  ">": (value: number, bound: number) => value > bound,
  ">=": (value: number, bound: number) => value >= bound,
};

interface Test {
  readonly column: number;
  /** The labels that are compared with. Empty for an order. */
  readonly wanted: readonly string[];
  readonly seen: Set<string>;
  failures: number;
  passes(cells: readonly Cell[], place: number): boolean;
}

const MOST_SEEN = 1000;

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

export class Filter {
  readonly columns: number[];
  readonly readers: NumberReader[] = [];
  unselected = 0;
  private readonly tests: Test[];
  /** Where text was given and padded numerals may match it: what the column holds, in rows that are kept or not. */
  private readonly doubts: { column: number; texts: string[]; numerals: Set<string> }[] = [];

  constructor(
    private readonly table: Table,
    where: NonNullable<Selection["where"]>,
    private readonly mark: Mark | undefined,
    private readonly ledger: Ledger,
    /** The columns whose numerals are known to be labels. */
    private readonly ofNumerals: ReadonlySet<number>,
  ) {
    this.tests = Object.entries(where).flatMap(([name, condition]) => {
      const column = findColumn(table, "where", name);
      const comparisons = Object.entries(typeof condition === "object" ? condition : { "=": condition });
      return comparisons.flatMap(([sign, value]) => {
        if (value === undefined) return [];
        return sign in ORDERS
          ? this.order(column, ORDERS[sign as "<"], value as number)
          : this.equality(column, [value].flat(), sign === "=");
      });
    });
    this.columns = this.tests.map(({ column }) => column);
  }

  private equality(column: number, values: readonly (string | number)[], isWanted: boolean): Test {
    const [wanted, seen] = [values.map((value) => String(value).trim().normalize()), new Set<string>()];
    const lowered = wanted.map(folded);
    // A number is compared as one, however it is written.
    const mayBePadded = values.map((value) => typeof value === "number" || !this.ofNumerals.has(column));
    const texts = wanted.filter((each, k) => typeof values[k] === "string" && mayBePadded[k] && isNumeric(each));
    if (texts.length > 0) this.doubts.push({ column, texts, numerals: new Set() });
    const passes = (cells: readonly Cell[], place: number): boolean => {
      const label = labelOf(cells[column]);
      if (seen.size < MOST_SEEN || lowered.includes(folded(label))) seen.add(label);
      if (isWanted && label.startsWith("#") && isErrorCell(label)) this.ledger.enter("incomparable", place);
      return wanted.some((each, k) => label === each || (mayBePadded[k] && isPadded(label, each))) === isWanted;
    };
    return { column, wanted, seen, failures: 0, passes };
  }

  private order(column: number, holds: (value: number, bound: number) => boolean, bound: number): Test {
    const { table, ledger } = this;
    const [reader, seen] = [new NumberReader(this.mark), new Set<string>()];
    this.readers.push(reader);
    const passes = (cells: readonly Cell[], place: number): boolean => {
      const value = reader.read(cells[column]);
      if (seen.size < 8) seen.add(labelOf(cells[column]));
      if (!Number.isNaN(value)) return holds(value, bound);
      // Blank rows, notes and repeated headers are for the extraction to judge.
      if (!table.isOfRecords && numbersIn(cells) === 0) return true;
      if (!isMissing(cells[column])) {
        const message = `In ${table.placeName} ${place}, ${quoted(table.columns[column])} is ${quoted(labelOf(cells[column]))}, which --where cannot compare with ${bound}. Write it as a plain number, or as NA.`;
        throw new PpstatError("invalid-points", message);
      }
      ledger.enter("incomparable", place);
      return false;
    };
    return { column, wanted: [], seen, failures: 0, passes };
  }

  selects(cells: readonly Cell[], place: number): boolean {
    for (const { column, texts, numerals } of this.doubts) {
      const label = labelOf(cells[column]);
      if (numerals.size < MOST_SEEN || texts.some((text) => Number(text) === Number(label))) numerals.add(label);
    }
    const failed = this.tests.find((test) => !test.passes(cells, place));
    if (!failed) return true;
    failed.failures++;
    if (this.table.isOfRecords || !isBlank(cells)) this.unselected++;
    return false;
  }

  /** Call at the end. */
  checkSpellings(): void {
    const mistaken = this.doubts.find(({ texts, numerals }) => texts.some((text) => isMistaken(text, [...numerals])));
    if (mistaken) throw new NumeralsFound(mistaken.column);
  }

  labelsMet(): LabelsMet[] {
    return this.tests
      .filter(({ wanted }) => wanted.length > 0)
      .map(({ column, seen, wanted }) => ({ column, labels: seen, wanted }));
  }

  /** The error for a file with no point left, if that is the filter's doing. */
  nothingSelected(): PpstatError | undefined {
    const failed = this.tests.findLast(({ failures }) => failures > 0);
    if (!failed) return undefined;
    const seen = [...failed.seen].filter(Boolean);
    const values = `${quoted(this.table.columns[failed.column])} has values such as ${listed(seen.slice(0, 8).map(quoted))}.`;
    const codePage = this.table.isEncodingGuessed ? " If they look garbled, give --encoding." : "";
    return new OptionError(
      ["where"],
      `selects no point.${failed.wanted.length > 0 ? suggestion(failed.wanted[0], seen) : ""} Column ${values}${codePage}`,
    );
  }
}
