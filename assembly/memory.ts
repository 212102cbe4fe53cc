// Memory is a stack: the host takes a mark, builds kernels, runs them and releases the mark.

/** @host */
export function markHeap(): usize {
  return heap.alloc(0);
}

/**
 * The stub runtime frees only its last block, so the mark's header is rewritten to make its block reach the top.
 * @host
 */
export function releaseHeap(mark: usize): void {
  const last = heap.alloc(0);
  const top = last + load<usize>(last - sizeof<usize>());
  store<usize>(mark - sizeof<usize>(), top - mark);
  heap.free(mark);
}

const LARGEST_BLOCK: u64 = (1 << 30) - 128;

/** Traps if there is no room, which the host reports as a lack of memory. */
function allocateItems(count: u32, itemBytes: u32): usize {
  const bytes = <u64>count * <u64>itemBytes;
  if (bytes > LARGEST_BLOCK) unreachable();
  // The slack lets SIMD loops run past the last element and discard those lanes.
  const size = <usize>bytes + 64;
  const start = heap.alloc(size);
  // The runtime does not notice when the top of the heap passes 4 GB and wraps round.
  if (start + size + 64 < start) unreachable();
  return start;
}

/** @host */
export function allocate(bytes: usize): usize {
  return allocateItems(<u32>bytes, 1);
}

/** The number of items in a table. A plain product could wrap round to a size that fits. */
export function tableSize(rows: i32, columns: i32): i32 {
  if (<u64>(<i64>rows * <i64>columns) > LARGEST_BLOCK) unreachable();
  return rows * columns;
}

/** An unchecked view of f64 values: the reference is the address of element 0. */
@unmanaged
@final
export class Doubles {
  static allocate(count: i32): Doubles {
    return changetype<Doubles>(allocateItems(count, 8));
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
    return changetype<Ints>(allocateItems(count, 4));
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

/** An unchecked view of bytes. */
@unmanaged
@final
export class Bytes {
  @inline @operator("[]") get(index: i32): i32 {
    return load<u8>(changetype<usize>(this) + <usize>index);
  }

  /** Keeps the lowest eight bits. */
  @inline @operator("[]=") set(index: i32, value: i32): void {
    store<u8>(changetype<usize>(this) + <usize>index, value);
  }
}

/** Working space that a kernel keeps between calls. It grows geometrically and forgets its contents when it does. */
@final
export class Scratch {
  private start: usize = 0;
  private capacity: u64 = 0;

  @inline doubles(count: i32): Doubles {
    return changetype<Doubles>(this.reserve((<u64>(<u32>count)) << 3));
  }

  @inline ints(count: i32): Ints {
    return changetype<Ints>(this.reserve((<u64>(<u32>count)) << 2));
  }

  private reserve(bytes: u64): usize {
    if (bytes >= this.capacity) {
      if (bytes >= LARGEST_BLOCK) unreachable();
      this.capacity = max(bytes + 1, min(LARGEST_BLOCK, this.capacity + (this.capacity >> 1)));
      this.start = allocate(<usize>this.capacity);
    }
    return this.start;
  }
}
