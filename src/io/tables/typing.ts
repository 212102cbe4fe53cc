// Gives each row a type, from conditions on its other columns.
import type { Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { counted, listed, quoted } from "../../core/words.js";
import { findColumn } from "./columns.js";
import { Equality, MOST_SEEN, Order, type Findings } from "./comparisons.js";
import { isMissingLabel, labelOf, type LabelsMet } from "./labels.js";
import { isErrorCell, isMissing, type NumberReader } from "./numbers.js";
import type { Cell, Table } from "./table.js";
import type { Rule, TypeDefinition } from "./type-text.js";

/** The name of the column that the types make. */
export const TYPE_COLUMN = "type";
const OTHER_TYPE = "other";

/** Undefined if the answer depends on a missing value. */
type Test = (cells: readonly Cell[], place: number) => boolean | undefined;

/** `asked` has the columns that each option names. A mark is not among them, since types are defined to be one. */
export function checkNoneHidden({ columns, addedColumns = 0 }: Table, asked: Record<string, readonly string[]>): void {
  const own = columns.indexOf(TYPE_COLUMN);
  const option = Object.keys(asked).find((each) => asked[each].includes(TYPE_COLUMN));
  if (own < 0 || option === undefined) return;
  throw new OptionError(
    ["types"],
    `makes a column "type", which would hide the file's own, and --${option} asks for that name. For the file's column give its number, ${own + 1 - addedColumns}; for the new one, rename the file's.`,
  );
}

/** Counts the rows of some kind, and remembers the first. */
interface Tally {
  count: number;
  place: number;
}

export class Typing {
  /** A type's code is its place here. */
  readonly labels: readonly string[];
  readonly columns: number[] = [];
  readonly readers: NumberReader[] = [];
  private readonly equalities: { equality: Equality; seen: Set<string> }[] = [];
  private readonly tests: Test[];
  /** For each definition, the rows that meet it and those that got its type. */
  private readonly met: number[];
  private readonly given: number[];
  private readonly several: Tally & { types: number[] } = { count: 0, place: 0, types: [] };
  private readonly undecided: Tally = { count: 0, place: 0 };

  constructor(
    private readonly table: Table,
    definitions: readonly TypeDefinition[],
    private readonly findings: Findings,
  ) {
    this.labels = [...definitions.map(({ name }) => name), OTHER_TYPE];
    this.tests = definitions.map(({ rule }) => this.testOf(rule));
    this.met = definitions.map(() => 0);
    this.given = definitions.map(() => 0);
  }

  private testOf(rule: Rule): Test {
    if (rule.kind === "not") {
      const test = this.testOf(rule.part);
      return (cells, place) => {
        const holds = test(cells, place);
        return holds === undefined ? undefined : !holds;
      };
    }
    if ("parts" in rule) {
      const [tests, decisive] = [rule.parts.map((part) => this.testOf(part)), rule.kind === "or"];
      // Every part is tried, so that a damaged value is found wherever it is.
      return (cells, place) => {
        let answer: boolean | undefined = !decisive;
        for (const test of tests) {
          const holds = test(cells, place);
          if (answer !== decisive && holds !== !decisive) answer = holds;
        }
        return answer;
      };
    }
    const column = findColumn(this.table, "types", rule.column);
    this.columns.push(column);
    return rule.kind === "order"
      ? this.testOfOrder(new Order(column, rule.sign, rule.bound, this.findings))
      : this.testOfEquality(new Equality(column, rule.values, !rule.isQuoted, this.findings));
  }

  private testOfOrder(order: Order): Test {
    this.readers.push(order.reader);
    return (cells, place) => {
      const cell = cells[order.column];
      const holds = order.test(cell);
      if (holds !== undefined || isMissing(cell) || isErrorCell(cell)) return holds;
      throw order.refusal(this.table, cell, place, "--type");
    };
  }

  private testOfEquality(equality: Equality): Test {
    const seen = new Set<string>();
    this.equalities.push({ equality, seen });
    return (cells) => {
      const label = labelOf(cells[equality.column]);
      if (seen.size < MOST_SEEN) seen.add(label);
      if (equality.hasDoubts) equality.observe(label);
      return equality.find(label) >= 0 || (isMissingLabel(label) ? undefined : false);
    };
  }

  /** The code of the row's type, or NaN if a missing value leaves it undecided. */
  read(cells: readonly Cell[], place: number): number {
    const { tests, several, undecided } = this;
    let [first, second, isOpen] = [-1, -1, false];
    for (let type = 0; type < tests.length; type++) {
      const holds = tests[type](cells, place);
      if (holds === undefined && first < 0) isOpen = true;
      if (!holds) continue;
      this.met[type]++;
      if (first < 0) first = type;
      else if (second < 0) second = type;
    }
    if (isOpen) {
      if (undecided.count++ === 0) undecided.place = place;
      return NaN;
    }
    if (first < 0) return tests.length;
    if (second >= 0 && several.count++ === 0) Object.assign(several, { place, types: [first, second] });
    this.given[first]++;
    return first;
  }

  /** Call at the end. */
  checkSpellings(): void {
    for (const { equality } of this.equalities) equality.checkSpellings();
  }

  labelsMet(): LabelsMet[] {
    return this.equalities.map(({ equality: { column, wanted }, seen }) => ({ column, labels: seen, wanted }));
  }

  warnings(): Warning[] {
    const { labels, several, undecided, table } = this;
    const warnings: Warning[] = [];
    if (several.count > 0) {
      const types = listed(several.types.map((type) => quoted(labels[type])));
      const message = `${counted(several.count, "point meets", "points meet")} the conditions of several types and got the first of them; ${table.placeName} ${several.place} meets those of ${types}. If that is not meant, reorder the types or narrow them with "and not".`;
      warnings.push({ code: "overlapping-types", message });
    }
    if (undecided.count > 0) {
      const message = `${counted(undecided.count, "point has", "points have")} no type, since a value that would decide it is missing, first in ${table.placeName} ${undecided.place}.`;
      warnings.push({ code: "missing-values", message });
    }
    this.given.forEach((count, type) => {
      if (count > 0) return;
      const cause =
        this.met[type] > 0
          ? "All that meet its condition meet an earlier one, or may do so. Define it first."
          : "None meets its condition. Check its thresholds and labels.";
      warnings.push({ code: "empty-type", message: `No point has the type ${quoted(labels[type])}. ${cause}` });
    });
    return warnings;
  }
}
