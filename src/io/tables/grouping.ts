// Sorts rows into groups by their labels.
import { OptionError } from "../../core/options.js";
import { detached, labelOf } from "./labels.js";
import { Rows } from "./rows.js";
import { LIMITS, type Cell } from "./table.js";

export interface Group {
  /** In each of the `by` columns. */
  readonly values: readonly string[];
  /** The coordinate columns, and then the marks. */
  readonly rows: Rows;
  /** Further rows, which lack a coordinate. */
  unplaced: number;
}

export class Grouping {
  private readonly byKey = new Map<string, Group>();
  private lastCells: Cell[] = [];
  private last: Group | undefined;

  /** `width` is the number of columns that a group's rows have. */
  constructor(private readonly width: number) {}

  /** In order of appearance. */
  get groups(): Group[] {
    return [...this.byKey.values()];
  }

  /** From a row's cells in the `by` columns. */
  groupOf(cells: readonly Cell[]): Group {
    // Rows mostly come a sample at a time, and comparing cells is far quicker than making a key of them.
    let isAsLast = true;
    for (let k = 0; k < cells.length && isAsLast; k++) isAsLast = cells[k] === this.lastCells[k];
    if (isAsLast && this.last) return this.last;
    this.lastCells = cells.slice();
    const key = cells.map(labelOf).join("\0");
    return (this.last = this.byKey.get(key) ?? this.add(detached(key)));
  }

  private add(key: string): Group {
    if (this.byKey.size === LIMITS.groups)
      throw new OptionError(["by"], "makes over 10,000 groups. Name a column with fewer values.");
    const group = { values: key.split("\0"), rows: new Rows(this.width), unplaced: 0 };
    this.byKey.set(key, group);
    return group;
  }
}
