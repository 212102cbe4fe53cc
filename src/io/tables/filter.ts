// The rows that `where` keeps.
import type { PpstatError, Warning } from "../../core/errors.js";
import { OptionError, suggestion } from "../../core/options.js";
import { listed, quoted } from "../../core/words.js";
import { findColumn } from "./columns.js";
import { Equality, MOST_SEEN, Order, type Findings, type OrderSign } from "./comparisons.js";
import { isBlank, numbersIn } from "../formats/header.js";
import { folded, labelOf, type LabelsMet } from "./labels.js";
import type { Ledger } from "./ledger.js";
import { isErrorCell, isMissing, type NumberReader } from "./numbers.js";
import { DATE_SIGNS, type Selection } from "../options.js";
import type { Cell, Table } from "./table.js";

interface Test {
  readonly column: number;
  /** The labels that are compared with. Empty for an order. */
  readonly wanted: readonly string[];
  /** Those that should select rows, and have selected none so far. */
  readonly unmet: Set<string>;
  readonly seen: Set<string>;
  failures: number;
  passes(cells: readonly Cell[], place: number): boolean;
}

export class Filter {
  readonly columns: number[];
  readonly readers: NumberReader[] = [];
  unselected = 0;
  private readonly tests: Test[];
  private readonly doubts: Equality[] = [];

  constructor(
    private readonly table: Table,
    where: NonNullable<Selection["where"]>,
    findings: Findings,
    private readonly ledger: Ledger,
  ) {
    this.tests = Object.entries(where).flatMap(([name, condition]) => {
      const column = findColumn(table, "where", name);
      const comparisons = Object.entries(typeof condition === "object" ? condition : { "=": condition });
      return comparisons.flatMap(([key, value]) => {
        if (value === undefined) return [];
        if (key === "=" || key === "!=" || key === "in")
          return this.equality(new Equality(column, [value].flat(), key !== "in", findings), key !== "!=");
        const sign = DATE_SIGNS[key as keyof typeof DATE_SIGNS] ?? (key as OrderSign);
        return this.order(new Order(column, sign, value as number | string, findings));
      });
    });
    this.columns = this.tests.map(({ column }) => column);
  }

  private equality(equality: Equality, isWanted: boolean): Test {
    const { column, wanted } = equality;
    const [seen, unmet, lowered] = [new Set<string>(), new Set(isWanted ? wanted : []), wanted.map(folded)];
    if (equality.hasDoubts) this.doubts.push(equality);
    const passes = (cells: readonly Cell[], place: number): boolean => {
      const label = labelOf(cells[column]);
      if (seen.size < MOST_SEEN || lowered.includes(folded(label))) seen.add(label);
      if (isWanted && label.startsWith("#") && isErrorCell(label)) this.ledger.enter("incomparable", place);
      const found = equality.find(label);
      if (found >= 0 && unmet.size > 0) unmet.delete(wanted[found]);
      return found >= 0 === isWanted;
    };
    return { column, wanted, unmet, seen, failures: 0, passes };
  }

  private order(order: Order): Test {
    const { table, ledger } = this;
    const [{ column }, seen] = [order, new Set<string>()];
    this.readers.push(order.reader);
    const passes = (cells: readonly Cell[], place: number): boolean => {
      const holds = order.test(cells[column]);
      if (seen.size < 8) seen.add(labelOf(cells[column]));
      if (holds !== undefined) return holds;
      // Blank rows, notes and repeated headers are for the extraction to judge.
      if (!table.isOfRecords && numbersIn(cells) === 0) return true;
      if (!isMissing(cells[column])) throw order.refusal(table, cells[column], place, "--where");
      ledger.enter("incomparable", place);
      return false;
    };
    return { column, wanted: [], unmet: new Set(), seen, failures: 0, passes };
  }

  selects(cells: readonly Cell[], place: number): boolean {
    for (const doubt of this.doubts) doubt.observe(labelOf(cells[doubt.column]));
    const failed = this.tests.find((test) => !test.passes(cells, place));
    if (!failed) return true;
    failed.failures++;
    if (this.table.isOfRecords || !isBlank(cells)) this.unselected++;
    return false;
  }

  /** Call at the end. */
  checkSpellings(): void {
    for (const doubt of this.doubts) doubt.checkSpellings();
  }

  labelsMet(): LabelsMet[] {
    return this.tests
      .filter(({ wanted }) => wanted.length > 0)
      .map(({ column, seen, wanted }) => ({ column, labels: seen, wanted }));
  }

  /** A misspelt value in a list would otherwise go unnoticed. */
  warnings(): Warning[] {
    return this.tests.flatMap(({ column, unmet, seen }): Warning[] => {
      if (unmet.size === 0) return [];
      const values = listed([...unmet].slice(0, 8).map(quoted), "or");
      const remedy = suggestion([...unmet][0], [...seen]) || " Check the spelling.";
      const message = `No row that --where keeps has ${values} in column ${quoted(this.table.columns[column])}.${remedy}`;
      return [{ code: "unmatched-values", message }];
    });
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
