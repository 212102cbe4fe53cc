// Whether the numerals of a column are labels, such as the plots 1.1 and 1.10, which would be merged as numbers.
import { textOf, type Cell } from "./cells.js";

/** A column with more different values than this holds quantities. */
const MOST_LABELS = 200;
/** With more than this, so does one whose values hardly repeat. */
const FEW_LABELS = 20;
const ROWS_TO_A_LABEL = 5;

const placesIn = (numeral: string): number | undefined => /[.,](\d+)$/.exec(numeral)?.[1].length;

const digitsIn = (numeral: string): number => numeral.replace(/e.*|\D/gi, "").replace(/^0+/, "").length;

/** Whether a numeral ends in a zero that rounding to fixed places or digits does not explain, as 1.10 does beside 1.2. */
export function hasTellingZero(numerals: readonly string[]): boolean {
  const places = new Set(numerals.flatMap((numeral) => placesIn(numeral) ?? []));
  const digits = new Set(numerals.map(digitsIn).filter((count) => count > 0));
  return places.size > 1 && digits.size > 1 && numerals.some((numeral) => /[.,]\d*[1-9]0+$/.test(numeral));
}

export class Spellings {
  private readonly values = new Map<Cell, number>();
  private rows = 0;

  add(cell: Cell, value: number): void {
    this.rows++;
    if (this.values.size <= MOST_LABELS) this.values.set(cell, value);
  }

  get areLabels(): boolean {
    if (this.values.size > MOST_LABELS) return false;
    // A small negative measurement is rounded to -0.0.
    const numerals = [...new Set([...this.values.keys()].map((cell) => textOf(cell).replace(/^-(?=[0.,]+$)/, "")))];
    const areMerged = new Set(this.values.values()).size < numerals.length;
    const areRepeated = this.rows >= ROWS_TO_A_LABEL * numerals.length;
    return areRepeated ? areMerged || hasTellingZero(numerals) : areMerged && numerals.length <= FEW_LABELS;
  }
}
