// Bare loops that do as little as possible beside their one kind of work.
import { Doubles } from "../../assembly/memory";
import { Stream } from "../../assembly/random/stream";
import { add, laneSum, mul, splat } from "../../assembly/simd";
import { Probe } from "./probe";

/** Six chains of additions and six of multiplications hide the latency of both. */
class Arithmetic extends Probe {
  step: v128 = splat(1.0);
  result: f64 = 0.0;

  run(): void {
    const step = this.step;
    let a = splat(1.0),
      b = splat(2.0),
      c = splat(3.0),
      d = splat(4.0),
      e = splat(5.0),
      f = splat(6.0);
    let g = a,
      h = b,
      i = c,
      j = d,
      k = e,
      l = f;
    for (let left = this.count; left > 0; left -= 24) {
      a = add(add(a, step), step);
      g = mul(mul(g, step), step);
      b = add(add(b, step), step);
      h = mul(mul(h, step), step);
      c = add(add(c, step), step);
      i = mul(mul(i, step), step);
      d = add(add(d, step), step);
      j = mul(mul(j, step), step);
      e = add(add(e, step), step);
      k = mul(mul(k, step), step);
      f = add(add(f, step), step);
      l = mul(mul(l, step), step);
    }
    this.result = laneSum(add(add(add(add(add(a, b), c), d), e), add(add(add(add(add(add(f, g), h), i), j), k), l)));
  }
}

class Copy extends Probe {
  records!: Doubles;

  run(): void {
    this.records.copy(this.records.from(2 * this.count), 2 * this.count);
  }
}

class RandomBits extends Probe {
  stream: Stream = new Stream();
  words!: Doubles;

  run(): void {
    this.stream.fillBits(this.words, this.count);
  }
}

export function arithmetic(operations: i32): Probe {
  return new Arithmetic(operations);
}

export function copy(records: i32): Probe {
  const probe = new Copy(records);
  probe.records = Doubles.zeros(4 * records);
  return probe;
}

export function randomBits(words: i32): Probe {
  const probe = new RandomBits(words);
  probe.words = Doubles.zeros(words);
  return probe;
}
