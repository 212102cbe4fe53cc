/** Values this close, relative to their size, are ties: rounding must not decide a rank. */
const TIE_TOLERANCE = 1e-10;

/** Simulated values under a null hypothesis: a row for each simulation. */
export class NullTable {
  readonly rows: number;
  private readonly derived = new Map<string | number, unknown>();

  constructor(
    readonly values: Float64Array,
    readonly width: number,
  ) {
    this.rows = values.length / width;
  }

  column(index: number): Float64Array {
    const column = new Float64Array(this.rows);
    for (let row = 0; row < this.rows; row++) column[row] = this.values[row * this.width + index];
    return column;
  }

  /** Some neighbouring columns, as a table of their own. */
  slice(first: number, width: number): NullTable {
    if (width === this.width) return this;
    return this.memo(`slice ${first} ${width}`, () => {
      const values = new Float64Array(this.rows * width);
      for (let row = 0, at = 0; row < this.rows; row++) {
        for (let column = first; column < first + width; column++)
          values[at++] = this.values[row * this.width + column];
      }
      return new NullTable(values, width);
    });
  }

  /** Computes something once for a table, which may serve many patterns. */
  memo<Value>(key: string | number, make: () => Value): Value {
    if (!this.derived.has(key)) this.derived.set(key, make());
    return this.derived.get(key) as Value;
  }

  /** A column in ascending order. */
  sorted(index: number): Float64Array {
    return this.memo(index, () => this.column(index).sort());
  }

  countAtLeast(index: number, value: number): number {
    return this.rows - countBelow(this.sorted(index), value - TIE_TOLERANCE * Math.abs(value), false);
  }

  countAtMost(index: number, value: number): number {
    return countBelow(this.sorted(index), value + TIE_TOLERANCE * Math.abs(value), true);
  }
}

function countBelow(sorted: Float64Array, limit: number, inclusive: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < limit || (inclusive && sorted[middle] === limit)) low = middle + 1;
    else high = middle;
  }
  return low;
}
