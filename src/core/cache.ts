/** Keeps recently used values, up to a total weight. The newest always stays. */
export class RecentCache<Value> {
  private readonly entries = new Map<string, { value: Value; isUsed: boolean }>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weigh: (value: Value) => number = () => 1,
  ) {}

  get(key: string, make: () => Value): Value {
    const known = this.entries.get(key);
    if (known) {
      // Moving it to the end on every use would fill the engine's old generation with discarded tables.
      known.isUsed = true;
      return known.value;
    }
    const value = make();
    this.weight += this.weigh(value);
    this.makeRoom();
    this.entries.set(key, { value, isUsed: false });
    return value;
  }

  /** Drops the oldest entries. One that was used since it was added goes to the end instead, once. */
  private makeRoom(): void {
    for (const [key, { value, isUsed }] of this.entries) {
      if (this.weight <= this.capacity) return;
      this.entries.delete(key);
      if (isUsed) this.entries.set(key, { value, isUsed: false });
      else this.weight -= this.weigh(value);
    }
  }
}

/** Defers work from import to first use. */
export function lazy<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

const numbers = /* @__PURE__ */ new WeakMap<object, number>();
let objectsSeen = 0;

/** A number that stands for one object in keys. */
export function keyOfObject(object: object): number {
  if (!numbers.has(object)) numbers.set(object, ++objectsSeen);
  return numbers.get(object)!;
}
