/** Keeps the values used last, up to a total weight. The newest always stays. */
export class RecentCache<Value> {
  private readonly entries = new Map<string, Value>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: string, make: () => Value): Value {
    let value = this.entries.get(key);
    if (value === undefined) {
      value = make();
      this.weight += this.weigh(value);
    }
    this.entries.delete(key);
    for (const [oldKey, old] of this.entries) {
      if (this.weight <= this.capacity) break;
      this.entries.delete(oldKey);
      this.weight -= this.weigh(old);
    }
    this.entries.set(key, value);
    return value;
  }
}

/** Defers work from import to first use. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}
