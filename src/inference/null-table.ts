/** Values this close to one are ties with it: rounding must not decide a rank. */
export function tieMargin(value: number): number {
  return 1e-10 * Math.abs(value);
}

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

  range(first: number, count: number): NullTable {
    return new NullTable(this.values.subarray(first * this.width, (first + count) * this.width), this.width);
  }

  head(rows: number): NullTable {
    return rows === this.rows ? this : this.memo(`head ${rows}`, () => this.range(0, rows));
  }

  /** A longer table, with `values` as further rows. */
  with(values: Float64Array): NullTable {
    if (this.rows === 0) return new NullTable(values, this.width);
    const all = new Float64Array(this.values.length + values.length);
    all.set(this.values);
    all.set(values, this.values.length);
    return new NullTable(all, this.width);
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
    return this.rows - countBelow(this.sorted(index), value - tieMargin(value), false);
  }

  countAtMost(index: number, value: number): number {
    return countBelow(this.sorted(index), value + tieMargin(value), true);
  }
}

export function countBelow(sorted: Float64Array | Int32Array, limit: number, inclusive: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < limit || (inclusive && sorted[middle] === limit)) low = middle + 1;
    else high = middle;
  }
  return low;
}
