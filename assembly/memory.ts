// Memory is a stack: the host takes a mark, builds kernels, runs them and releases the mark.

/** @host */
export function markHeap(): usize {
  return heap.alloc(0);
}

/** The stub runtime can only free everything, so this does that and then reclaims the part below the mark. @host */
export function releaseHeap(mark: usize): void {
  heap.reset();
  const bottom = heap.alloc(0);
  if (bottom == mark) heap.reset();
  else heap.realloc(bottom, mark - bottom - sizeof<usize>());
}

/** @host */
export function allocate(bytes: usize): usize {
  // The slack lets SIMD loops run past the last element and discard those lanes.
  return heap.alloc(bytes + 64);
}

/** An unchecked view of f64 values: the reference is the address of element 0. */
@unmanaged
@final
export class Doubles {
  static allocate(count: i32): Doubles {
    return changetype<Doubles>(allocate((<usize>count) << 3));
  }

  static zeros(count: i32): Doubles {
    return Doubles.allocate(count).clear(count);
  }

  @inline @operator("[]") get(index: i32): f64 {
    return load<f64>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline @operator("[]=") set(index: i32, value: f64): void {
    store<f64>(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  @inline add(index: i32, value: f64): void {
    this[index] = this[index] + value;
  }

  /** Elements `index` and `index + 1`. */
  @inline pair(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline setPair(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 3), value);
  }

  /** Element `index` in both lanes. */
  @inline twice(index: i32): v128 {
    return v128.load64_splat(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline from(index: i32): Doubles {
    return changetype<Doubles>(changetype<usize>(this) + ((<usize>index) << 3));
  }

  @inline clear(count: i32): Doubles {
    memory.fill(changetype<usize>(this), 0, (<usize>count) << 3);
    return this;
  }

  @inline copy(source: Doubles, count: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), (<usize>count) << 3);
  }
}

/** An unchecked view of i32 values. */
@unmanaged
@final
export class Ints {
  static allocate(count: i32): Ints {
    return changetype<Ints>(allocate((<usize>count) << 2));
  }

  @inline @operator("[]") get(index: i32): i32 {
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline @operator("[]=") set(index: i32, value: i32): void {
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), value);
  }

  /** Adds one and returns the value before. */
  @inline increment(index: i32): i32 {
    const before = this[index];
    this[index] = before + 1;
    return before;
  }

  @inline from(index: i32): Ints {
    return changetype<Ints>(changetype<usize>(this) + ((<usize>index) << 2));
  }

  @inline clear(count: i32): Ints {
    memory.fill(changetype<usize>(this), 0, (<usize>count) << 2);
    return this;
  }

  /** Turns counts into the offsets at which their groups start, and returns the largest count. */
  countsToStarts(count: i32): i32 {
    let total = 0;
    let largest = 0;
    for (let i = 0; i < count; i++) {
      const size = this[i];
      this[i] = total;
      total += size;
      largest = max(largest, size);
    }
    return largest;
  }
}

/** Working space that a kernel keeps between calls. It grows geometrically and forgets its contents when it does. */
@final
export class Scratch {
  private start: usize = 0;
  private capacity: usize = 0;

  @inline doubles(count: i32): Doubles {
    return changetype<Doubles>(this.reserve((<usize>count) << 3));
  }

  @inline ints(count: i32): Ints {
    return changetype<Ints>(this.reserve((<usize>count) << 2));
  }

  private reserve(bytes: usize): usize {
    if (bytes >= this.capacity) {
      this.capacity = max(bytes + 1, this.capacity + (this.capacity >> 1));
      this.start = allocate(this.capacity);
    }
    return this.start;
  }
}
