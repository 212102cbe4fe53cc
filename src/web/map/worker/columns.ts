// The columns by which a map can colour its points, or part them into samples.
import { findColumn } from "../../../io/tables/columns.js";
import { TYPE_COLUMN } from "../../../io/tables/typing.js";
import type { ColumnName } from "../messages.js";
import type { Cloud } from "./cloud.js";
import type { StoredColumn } from "./stored-column.js";
import { areCodes, labelsOf, numbersOf, type Cells, type Labels } from "./values.js";

/** Stands for the column that definitions of types make, among the indices of the file's own. */
export const DEFINED = -1;

/** A menu of 30,000 genes would be of no use, and slow to make. */
const MOST_OFFERED = 300;
const MOST_FOUND = 20;
export const MOST_GUESSED_TYPES = 40;

const TYPE_NAME = /type|class|species|cluster|leiden|louvain|mark|label|kind|annotation|lineage/i;

export type Variable = { index: number; cells: StoredColumn | undefined } & (
  { labels: Labels; numbers?: undefined } | { numbers: Float64Array; labels?: undefined }
);

export class Columns {
  private readonly uses = new Map<string, number>();

  constructor(private readonly cloud: Cloud) {
    for (const name of [...this.names, ...(cloud.defined ? [TYPE_COLUMN] : [])])
      this.uses.set(name, (this.uses.get(name) ?? 0) + 1);
  }

  private get names(): readonly string[] {
    return this.cloud.stored.table.columns;
  }

  nameOf(index: number): ColumnName {
    if (index === DEFINED) return { key: TYPE_COLUMN, name: TYPE_COLUMN };
    const { addedColumns = 0, fullNames, hasHeader } = this.cloud.stored.table;
    const [name, number] = [this.names[index], String(index + 1 - addedColumns)];
    if (name === "" || (!hasHeader && name === number)) return { key: name || number, name: `column ${number}` };
    if (this.uses.get(name) === 1) return { key: name, name };
    return { key: number, name: fullNames?.[index] ?? `${name} (column ${number})` };
  }

  /** Throws if there is no such column. */
  indexOf(key: string): number {
    return this.cloud.defined && key === TYPE_COLUMN ? DEFINED : findColumn(this.cloud.stored.table, "mark", key);
  }

  /** Coordinates come last, as they are the least likely to be wanted. */
  offered(): { columns: ColumnName[]; furtherColumns: number } {
    const { stored, axes, defined } = this.cloud;
    const plain = [...this.names.slice(0, stored.table.plainColumns).keys()].slice(0, MOST_OFFERED);
    const ordered = plain.toSorted((a, b) => Number(axes.includes(a)) - Number(axes.includes(b)));
    return {
      columns: [...(defined ? [DEFINED] : []), ...ordered].map((index) => this.nameOf(index)),
      furtherColumns: this.names.length - plain.length,
    };
  }

  /** The names that hold some text, the shortest first. */
  search(text: string): string[] {
    const wanted = text.trim().toLowerCase();
    return [...this.names.keys()]
      .filter((index) => this.names[index].toLowerCase().includes(wanted))
      .sort((a, b) => this.names[a].length - this.names[b].length)
      .slice(0, MOST_FOUND)
      .map((index) => this.nameOf(index).name);
  }

  async variable(index: number): Promise<Variable> {
    if (index === DEFINED) return { index, cells: undefined, labels: this.cloud.defined! };
    const cells = await this.cloud.stored.column(index);
    const numbers = numbersOf(cells, this.cloud);
    return numbers ? { index, cells, numbers } : { index, cells, labels: labelsOf(cells) };
  }

  async labels(index: number): Promise<Labels> {
    return index === DEFINED ? this.cloud.defined! : labelsOf(await this.cloud.stored.column(index));
  }

  /** A column that seems to hold types, by its name and its first rows. */
  guessTypes(besides: readonly number[]): number | undefined {
    const { stored, axes, defined, piled } = this.cloud;
    if (defined) return DEFINED;
    const isNamed = (index: number): boolean => TYPE_NAME.test(this.names[index]);
    const candidates = [...stored.kept].flatMap(([index, column]) => {
      if ([...axes, ...piled, ...besides].includes(index)) return [];
      const first: Cells = column.first();
      const numbers = numbersOf(first, this.cloud);
      if (numbers) return isNamed(index) && areCodes(numbers, MOST_GUESSED_TYPES) ? [index] : [];
      const { length } = labelsOf(first).names;
      return length <= Math.min(MOST_GUESSED_TYPES, first.length / 2) && (isNamed(index) || length > 1) ? [index] : [];
    });
    return candidates.find(isNamed) ?? candidates[0];
  }
}
