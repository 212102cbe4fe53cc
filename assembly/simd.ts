// Short names for arithmetic on two f64 lanes. The optimiser inlines them all.
import { Doubles, Ints } from "./memory";

export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

export function splat(value: f64): v128 {
  return f64x2.splat(value);
}

export function low(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0);
}

export function high(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 1);
}

export function laneSum(lanes: v128): f64 {
  return inline.always(low(lanes) + high(lanes));
}

export function leastLane(lanes: v128): f64 {
  return low(f64x2.pmin(lanes, v128.shuffle<f64>(lanes, lanes, 1, 0)));
}

export function squaredLength(dx: v128, dy: v128): v128 {
  return f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy));
}

export function dot(a: Doubles, b: Doubles, count: i32): f64 {
  let first = splat(0.0);
  let second = first;
  let k = 0;
  for (; k + 4 <= count; k += 4) {
    first = add(first, mul(a.pair(k), b.pair(k)));
    second = add(second, mul(a.pair(k + 2), b.pair(k + 2)));
  }
  let total = laneSum(add(first, second));
  for (; k < count; k++) total += a[k] * b[k];
  return total;
}

/** target += weight × source, with the weight in both lanes. */
export function addMultiple(target: Doubles, source: Doubles, weight: v128, count: i32): void {
  let k = 0;
  for (; k + 1 < count; k += 2) target.setPair(k, add(target.pair(k), mul(weight, source.pair(k))));
  if (k < count) target.add(k, f64x2.extract_lane(weight, 0) * source[k]);
}

/** (a₀, b₀) */
export function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** (a₁, b₁) */
export function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Of four f64: the sign, the exponent and 20 more bits. */
export function upperHalves(first: v128, second: v128): v128 {
  return v128.shuffle<i32>(first, second, 1, 3, 5, 7);
}

/** Adding this leaves a small number's nearest integer in the low bits of the sum. */
export const ROUNDING_SHIFT: f64 = 6755399441055744.0;

/** The nearest integer, without the range checks that a cast compiles to. */
export function nearestInt(value: f64): i32 {
  return <i32>reinterpret<i64>(value + ROUNDING_SHIFT);
}

/** a b + c on four f32 lanes, rounded twice so that every machine agrees. */
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** Four f64 lanes as four f32 lanes. */
export function narrowed(first: v128, second: v128): v128 {
  return v128.shuffle<f64>(f32x4.demote_f64x2_zero(first), f32x4.demote_f64x2_zero(second), 0, 2);
}

/** For each set of four lanes, the numbers of its members. */
// prettier-ignore
const MEMBERS = memory.data<i32>([
  0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,  2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
  3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,  2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
], 16);

/** Adds `first` + k to a list for each bit k of the four in `lanes`, and returns its new length. It writes four items. */
export function appendLanes(list: Ints, length: i32, first: i32, lanes: i32): i32 {
  v128.store(changetype<usize>(list.from(length)), i32x4.add(i32x4.splat(first), v128.load(16 * lanes, MEMBERS)));
  return length + popcnt(lanes);
}
