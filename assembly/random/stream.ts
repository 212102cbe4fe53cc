import { Doubles } from "../memory";

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;
const UNIT_STEP: f64 = 1.0 / 9007199254740992.0;

/** The SplitMix64 finaliser (Steele, Lea and Flood 2014), a bijection. */
export function scramble(word: u64): u64 {
  word += GOLDEN_GAMMA;
  word = (word ^ (word >> 30)) * 0xbf58476d1ce4e5b9;
  word = (word ^ (word >> 27)) * 0x94d049bb133111eb;
  return word ^ (word >> 31);
}

/** xoshiro256++ (Blackman and Vigna 2021). */
@final
export class Stream {
  private s0: u64 = 0;
  private s1: u64 = 0;
  private s2: u64 = 0;
  private s3: u64 = 0;

  /** Each step is invertible, so different keys give different states. */
  restart(seed: f64, cell: i32, replicate: f64, simulation: i32): void {
    const a = scramble(<u64>seed);
    const b = scramble(a ^ (<u64>cell));
    const c = scramble(b ^ (<u64>replicate));
    this.s3 = scramble(c ^ (<u64>simulation));
    this.s0 = a ^ scramble(this.s3);
    this.s1 = b ^ scramble(this.s0);
    this.s2 = c ^ scramble(this.s1);
  }

  @inline bits(): u64 {
    const s0 = this.s0;
    const s1 = this.s1;
    const s2 = this.s2 ^ s0;
    const s3 = this.s3;
    this.s0 = s0 ^ s3 ^ s1;
    this.s1 = s1 ^ s2;
    this.s2 = s2 ^ (s1 << 17);
    this.s3 = rotl<u64>(s3 ^ s1, 45);
    return rotl<u64>(s0 + s3, 23) + s0;
  }

  /** Uniform on [0, 1). */
  @inline uniform(): f64 {
    return <f64>(<i64>(this.bits() >> 11)) * UNIT_STEP;
  }

  /** Uniform on 0 … count − 1, with a bias below count / 2⁴⁰. */
  @inline below(count: i32): i32 {
    return wordBelow(this.bits(), count);
  }

  exponential(): f64 {
    return -Math.log(1.0 - this.uniform());
  }

  /** The same words as `bits`, twice as fast because the state stays in registers. */
  fillBits(target: Doubles, count: i32): void {
    let s0 = this.s0;
    let s1 = this.s1;
    let s2 = this.s2;
    let s3 = this.s3;
    for (let i = 0; i < count; i++) {
      store<u64>(changetype<usize>(target.from(i)), rotl<u64>(s0 + s3, 23) + s0);
      const shifted = s1 << 17;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = rotl<u64>(s3, 45);
    }
    this.s0 = s0;
    this.s1 = s1;
    this.s2 = s2;
    this.s3 = s3;
  }

  /** Uniform on [0, scale). An odd count also overwrites the element after the last. */
  fillUniform(target: Doubles, count: i32, scale: f64): void {
    this.fillBits(target, count);
    const one = f64x2.splat(1.0);
    const factor = f64x2.splat(scale);
    for (let i = 0; i < count; i += 2) {
      const oneToTwo = v128.or(i64x2.shr_u(target.pair(i), 12), one);
      target.setPair(i, f64x2.mul(f64x2.sub(oneToTwo, one), factor));
    }
  }
}

/** A random word as a whole number from 0 to count − 1. */
export function wordBelow(word: u64, count: i32): i32 {
  return <i32>(((word >> 24) * <u64>count) >> 40);
}
