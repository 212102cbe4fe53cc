// Columns of labels or measurements that go with the points.
import type { Warning } from "../../core/errors.js";
import { listed, quoted } from "../../core/words.js";
import { isGap, isLongKey, isMissingLabel, isNumeral, labelOf } from "../../geometry/cells.js";
import type { Mark } from "../../geometry/marks.js";
import { Spellings } from "../../geometry/spellings.js";
import type { NumberReader } from "./numbers.js";
import type { Cell, Table } from "./table.js";

export { isMissingLabel, labelOf };

/** A cell is a view of a long piece of its file, and would keep all of that in memory. This is a copy. */
export function detached(label: string): string {
  return JSON.parse(JSON.stringify(label));
}

/** Equal for labels that differ only in letter case, in the width of their letters, or by a final full stop. So are 3 and 3.0. */
export function folded(label: string): string {
  return label
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\.$/, "")
    .replace(/^(-?\d+)\.0+$/, "$1");
}

/** Thrown to start a file again once a column that began with numbers proves to hold labels. */
export class LabelsFound {
  constructor(readonly column: number) {}
}

/** Thrown to start a file again once a column's numerals prove to be told apart by their spelling, as 1.1 and 1.10 are. */
export class NumeralsFound {
  constructor(readonly column: number) {}
}

/** A code of NaN gives null. */
export function labelsOfCodes(labels: readonly string[], codes: Float64Array): Mark {
  const mark = new Array<string | null>(codes.length);
  for (let row = 0; row < codes.length; row++) mark[row] = Number.isNaN(codes[row]) ? null : labels[codes[row]];
  return mark;
}

/** A mark as it is read: each value is a number, a label's code, or NaN. */
export class MarkColumn {
  readonly codes = new Map<string, number>();
  private readonly spellings = new Spellings();

  /** Without a reader, the column is one of labels. With one, `numerals` says what its numerals are. */
  constructor(
    readonly name: string,
    readonly column: number,
    readonly reader: NumberReader | undefined,
    private readonly numerals: "numbers" | "labels" | "in doubt" = "in doubt",
  ) {}

  read(cells: readonly Cell[]): number {
    const cell = cells[this.column];
    if (this.reader) {
      const value = this.reader.read(cell);
      if (!isNumeral(cell, value)) {
        if (isGap(cell, value)) return NaN;
        throw new LabelsFound(this.column);
      }
      if (this.numerals !== "labels") return this.numerals === "numbers" ? value : this.noted(cell, value);
    }
    // Most cells need no tidying, which costs more than looking them up.
    return this.codes.get(cell as string) ?? this.codeOf(labelOf(cell));
  }

  private codeOf(label: string): number {
    const { codes } = this;
    return codes.get(label) ?? (isMissingLabel(label) ? NaN : codes.set(detached(label), codes.size).size - 1);
  }

  private noted(cell: Cell, value: number): number {
    if (isLongKey(cell, value)) throw new NumeralsFound(this.column);
    this.spellings.add(cell, value);
    return value;
  }

  /** Call at the end. */
  checkSpellings(): void {
    if (this.spellings.areLabels) throw new NumeralsFound(this.column);
  }

  markOf(values: Float64Array): Mark {
    if (this.reader && this.numerals !== "labels") return values;
    return labelsOfCodes([...this.codes.keys()], values);
  }
}

export interface LabelsMet {
  readonly column: number;
  readonly labels: ReadonlySet<string>;
  /** If only some labels matter, those. */
  readonly wanted?: readonly string[];
}

/** Labels that may be one label spelled in two ways, or that depend on a guessed code page. */
export function labelWarnings(table: Table, columns: readonly LabelsMet[]): Warning[] {
  return columns.flatMap(({ column, labels, wanted }) => {
    const name = quoted(table.columns[column]);
    const spellings = new Map<string, string[]>();
    for (const label of labels) spellings.set(folded(label), [...(spellings.get(folded(label)) ?? []), label]);
    const alike = [...spellings.values()].find(
      (each) => each.length > 1 && (!wanted || each.some((label) => wanted.includes(label))),
    );
    const foreign = table.isEncodingGuessed && [...labels].find((label) => /[^\s -~]/.test(label));
    const warnings: Warning[] = [];
    if (alike) {
      const message = `In column ${name}, ${listed(alike.slice(0, 5).map(quoted))} differ only in letter case or such details, and are kept apart. If they are one label, correct the file.`;
      warnings.push({ code: "label-case", message });
    }
    if (foreign) {
      const message = `The file does not say how its text is encoded, and ${table.encoding} was guessed. If labels such as ${quoted(foreign)} in column ${name} look garbled, give --encoding, such as windows-1251.`;
      warnings.push({ code: "guessed-encoding", message });
    }
    return warnings;
  });
}
