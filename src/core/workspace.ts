import { addressLimit, asOutOfMemory, limitInWords } from "./address-space.js";
import { PpstatError } from "./errors.js";
import type { Handle } from "./handle.js";
import type { Bytes, Doubles, HostFunctions, Ints, Kernels } from "./kernels.js";
import { Instance } from "./module.js";
import type { Piece } from "./piece.js";

/** WASM memory cannot shrink, so an instance that grew past this is dropped after use. */
const MOST_IDLE_BYTES = 256 * 2 ** 20;

let instance: Instance | undefined;
let innermost: Workspace | undefined;
/** What open workspaces have lent to the module, which knows each by its place here. */
const loans: unknown[] = [];

/** The module names a lent function, and this calls it with the other arguments. */
const HOST: HostFunctions = {
  measureInHost: (callback, points, values) => (loans[callback] as Callback<"measureInHost">)(points, values),
  generateInHost: (callback, stream, points) => (loans[callback] as Callback<"generateInHost">)(stream, points),
};

export type Callback<Name extends keyof HostFunctions> = HostFunctions[Name] extends (
  callback: number,
  ...rest: infer Rest
) => void
  ? (...rest: Rest) => void
  : never;

/** A stretch of the module's memory, and the only place where pointers become arrays. */
export class Workspace {
  /** The core's kernels. The others come from `load`. */
  readonly kernels: Kernels;
  private readonly heap: Instance["core"];
  private readonly made = new Map<unknown, unknown>();

  constructor(
    readonly instance: Instance,
    private readonly outer: Workspace | undefined,
  ) {
    this.kernels = this.heap = instance.core;
  }

  /** A piece's kernels, with the core's. */
  load<Exports extends Kernels>(piece: Piece<Exports>): Exports {
    return this.instance.load(piece);
  }

  doubles(count: number): Doubles {
    return this.allocate(8 * count) as Doubles;
  }

  ints(count: number): Ints {
    return this.allocate(4 * count) as Ints;
  }

  bytes(count: number): Bytes {
    return this.allocate(count) as Bytes;
  }

  /** Several arrays go end to end. */
  upload(...parts: ArrayLike<number>[]): Doubles {
    const target = this.doubles(parts.reduce((sum, part) => sum + part.length, 0));
    let offset = 0;
    for (const part of parts) {
      this.write(target, part, offset);
      offset += part.length;
    }
    return target;
  }

  uploadInts(values: ArrayLike<number> | readonly Handle<never>[]): Ints {
    const target = this.ints(values.length);
    new Int32Array(this.heap.memory.buffer, address(target), values.length).set(values as ArrayLike<number>);
    return target;
  }

  uploadBytes(values: Uint8Array): Bytes {
    const target = this.bytes(values.length);
    new Uint8Array(this.heap.memory.buffer, address(target), values.length).set(values);
    return target;
  }

  write(target: Doubles, values: ArrayLike<number>, offset = 0): void {
    new Float64Array(this.heap.memory.buffer, address(target) + 8 * offset, values.length).set(values);
  }

  /** A copy: a view would die when the memory grows. */
  read(source: Doubles, count: number, offset = 0): Float64Array {
    return new Float64Array(this.heap.memory.buffer, address(source) + 8 * offset, count).slice();
  }

  readInts(source: Ints, count: number): Int32Array {
    return new Int32Array(this.heap.memory.buffer, address(source), count).slice();
  }

  readBytes(source: Bytes, count: number): Uint8Array {
    return new Uint8Array(this.heap.memory.buffer, address(source), count).slice();
  }

  /** A ticket by which the module can refer to a JavaScript value until this workspace closes. */
  lend(value: unknown): number {
    return loans.push(value) - 1;
  }

  borrowed<Value>(ticket: number): Value {
    return loans[ticket] as Value;
  }

  /** Makes a thing once in this workspace, so that kernels can share it. The key must name all that it depends on. */
  once<Value>(key: unknown, make: () => Value): Value {
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as Value;
  }

  /** The same for things that never allocate once made, which may therefore come from an enclosing workspace. */
  constant<Value>(key: unknown, make: () => Value): Value {
    for (let outer = this.outer; outer; outer = outer.outer)
      if (outer.made.has(key)) return outer.made.get(key) as Value;
    return this.once(key, make);
  }

  /** The address at which the memory in use ends. */
  top(): number {
    return address(this.doubles(0));
  }

  private allocate(bytes: number): unknown {
    if (bytes > 2 ** 30 - 128) throw outOfMemory();
    return this.heap.allocate(bytes);
  }
}

function address(handle: Handle<never>): number {
  return (handle as unknown as number) >>> 0;
}

function outOfMemory(): PpstatError {
  const limit = addressLimit();
  const limited =
    limit === undefined ? "" : ` ${limitInWords(limit)}, which its threads share: raise that, or use one thread.`;
  return new PpstatError(
    "out-of-memory",
    `This needs more memory than WebAssembly can get here. Use fewer points or fewer simulations.${limited}`,
  );
}

/**
 * Runs synchronous work in a workspace and frees all that it allocated. Workspaces nest, but while an inner one is open
 * the outer one's kernels must not run, because what they allocate would be freed with the inner one.
 */
export function withWorkspace<Result>(work: (workspace: Workspace) => Result): Result {
  const heap = (instance ??= new Instance(HOST)).core;
  const outer = innermost;
  const mark = heap.markHeap();
  const earlierLoans = loans.length;
  try {
    return work((innermost = new Workspace(instance, outer)));
  } catch (error) {
    const trap = error instanceof WebAssembly.RuntimeError ? error.message : "";
    // Only the allocator traps on purpose.
    if (trap.includes("unreachable")) throw outOfMemory();
    if (/null|signature/.test(trap))
      throw new Error("ppstat ran a kernel without loading its piece.", { cause: error });
    throw asOutOfMemory(error) ?? error;
  } finally {
    innermost = outer;
    if (loans.length > earlierLoans) loans.length = earlierLoans;
    if (!outer && heap.memory.buffer.byteLength > MOST_IDLE_BYTES) instance = undefined;
    else heap.releaseHeap(mark);
  }
}

/** The size of the module's memory, for tests and benchmarks. */
export function heapBytes(): number {
  return instance?.core.memory.buffer.byteLength ?? 0;
}
