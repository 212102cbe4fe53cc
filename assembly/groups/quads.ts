import { Ints } from "../memory";

export const LANES = 4;

/** An unchecked view of vectors of four f32 lanes. */
@unmanaged
@final
export class Quads {
  static zeros(count: i32): Quads {
    return changetype<Quads>(Ints.allocate(LANES * count).clear(LANES * count));
  }

  @inline @operator("[]") get(index: i32): v128 {
    return v128.load(changetype<usize>(this) + ((<usize>index) << 4));
  }

  @inline @operator("[]=") set(index: i32, value: v128): void {
    v128.store(changetype<usize>(this) + ((<usize>index) << 4), value);
  }

  @inline lane(index: i32, lane: i32): f32 {
    return load<f32>(changetype<usize>(this) + ((<usize>(LANES * index + lane)) << 2));
  }

  @inline setLane(index: i32, lane: i32, value: f64): void {
    store<f32>(changetype<usize>(this) + ((<usize>(LANES * index + lane)) << 2), <f32>value);
  }

  @inline from(index: i32): Quads {
    return changetype<Quads>(changetype<usize>(this) + ((<usize>index) << 4));
  }

  /** In each lane. */
  @inline dot(other: Quads, count: i32): v128 {
    let sum = f32x4.splat(0.0);
    for (let k = 0; k < count; k++) sum = f32x4.add(sum, f32x4.mul(this[k], other[k]));
    return sum;
  }
}
