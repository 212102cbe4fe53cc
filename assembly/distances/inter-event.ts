// Collins, Pluzhnikov and Stein (1994).
import { LastSeen, Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Scratch } from "../memory";
import { add, laneSum, mul, splat, squaredLength, sub, upperHalves } from "../simd";
import { Statistic } from "../simulation";
import { DiscAreas } from "./disc-areas";
import { DROPPED_BITS, LogScale } from "./log-scale";

/** The empirical distribution of all pairs' distances and its projection, less H₀. All weights share one of these. */
@final
export class InterEventExcess {
  private standard: Doubles;
  private projected: Doubles;
  /** One count for each lane at each node, so that the two increments never wait for each other. */
  private counts: Doubles;
  private discs: DiscAreas;
  /** What projection adds. It is smooth, so it is computed at every fourth node and interpolated. */
  private correction: Doubles;
  private scaled: Scratch = new Scratch();
  /** For one point, the addresses of its distances' counts. */
  private slots: Scratch = new Scratch();
  private lastCounted: LastSeen = new LastSeen();
  private lastProjected: LastSeen = new LastSeen();

  constructor(
    public window: Window,
    public scale: LogScale,
    public expected: Doubles,
  ) {
    this.standard = Doubles.zeros(scale.count + 1);
    this.projected = Doubles.zeros(scale.count + 1);
    this.counts = Doubles.allocate(2 * scale.count);
    this.discs = new DiscAreas(window, scale.doublings);
    this.correction = Doubles.zeros(scale.count / 4 + 2);
  }

  of(points: Points, isProjected: bool): Doubles {
    if (this.lastCounted.changed(points)) this.count(points);
    if (!isProjected) return this.standard;
    const projected = this.projected;
    if (this.lastProjected.changed(points)) {
      const correction = this.correction;
      const perArea = 1.0 / (this.window.area * <f64>points.count);
      this.discs.sum(points, correction);
      for (let k = 0; 4 * k < this.scale.count; k++)
        correction[k] = 2.0 * (this.expected[4 * k] - perArea * correction[k]);
      for (let node = 0; node < this.scale.count; node++) {
        const ends = correction.from(node >> 2);
        projected[node] = this.standard[node] + ends[0] + 0.25 * <f64>(node & 3) * (ends[1] - ends[0]);
      }
    }
    return projected;
  }

  private count(points: Points): void {
    const scale = this.scale;
    const n = points.count;
    const x = this.scaled.doubles(2 * n);
    const y = x.from(n);
    for (let i = 0; i < n; i++) {
      x[i] = points.x[i] * scale.unit;
      y[i] = points.y[i] * scale.unit;
    }
    const counts = changetype<usize>(this.counts.clear(2 * scale.count));
    const origin = i32x4.splat(<i32>counts - (scale.base << 4));
    const shortest = i32x4.splat(scale.base << (DROPPED_BITS - 32));
    const slots = this.slots.ints(n + 4);
    for (let i = 1; i < n; i++) {
      const ownX = x.twice(i);
      const ownY = y.twice(i);
      for (let j = 0; j < i; j += 4) {
        const first = squaredLength(sub(x.pair(j), ownX), sub(y.pair(j), ownY));
        const second = squaredLength(sub(x.pair(j + 2), ownX), sub(y.pair(j + 2), ownY));
        const keys = i32x4.shr_u(i32x4.max_s(shortest, upperHalves(first, second)), DROPPED_BITS - 32);
        v128.store(changetype<usize>(slots.from(j)), i32x4.add(origin, i32x4.shl(keys, 4)));
      }
      let slot = changetype<usize>(slots);
      for (const end = slot + 4 * (i & ~3); slot < end; slot += 16) {
        increment(load<usize>(slot), 0);
        increment(load<usize>(slot, 4), 8);
        increment(load<usize>(slot, 8), 0);
        increment(load<usize>(slot, 12), 8);
      }
      for (let j = i & ~3; j < i; j++) increment(slots[j], 0);
    }
    const perPair = 2.0 / (<f64>n * <f64>(n - 1));
    for (let node = 0, within: i64 = 0; node < scale.count; node++) {
      within += load<i64>(counts + ((<usize>node) << 4)) + load<i64>(counts + ((<usize>node) << 4), 8);
      this.standard[node] = <f64>within * perPair - this.expected[node];
    }
  }
}

function increment(counts: usize, lane: usize): void {
  store<i64>(counts + lane, load<i64>(counts + lane) + 1);
}

/** The weighted integral of the squared excess, then both excesses at every `stride`th node, ending at the last. */
@final
class InterEvent extends Statistic {
  excess!: InterEventExcess;
  weights: Doubles = Doubles.allocate(0);
  isProjected: bool = false;
  stride: i32 = 0;

  measure(points: Points, values: Doubles): void {
    const count = this.excess.scale.count;
    const excess = this.excess.of(points, this.isProjected);
    let integral = splat(0.0);
    for (let node = 0; node < count; node += 2) {
      integral = add(integral, mul(this.weights.pair(node), mul(excess.pair(node), excess.pair(node))));
    }
    values[0] = laneSum(integral);
    const shown = this.width >> 1;
    for (let k = 0; k < shown; k++) {
      const node = count - 1 - (shown - 1 - k) * this.stride;
      values[1 + k] = this.excess.of(points, false)[node];
      values[1 + shown + k] = this.excess.of(points, true)[node];
    }
  }
}

/** @host */
export function createLogScale(window: Window, doublings: i32): LogScale {
  return new LogScale(window.diagonal(), doublings, DROPPED_BITS);
}

/** @host */
export function logScaleDistances(scale: LogScale): Doubles {
  return scale.distances;
}

/** @host */
export function createInterEventExcess(window: Window, scale: LogScale, expected: Doubles): InterEventExcess {
  return new InterEventExcess(window, scale, expected);
}

/** The weight is H₀ to the power −`halfPowers` / 2, or t⁻² if that is negative. t is in units of √area. @host */
export function createInterEvent(
  excess: InterEventExcess,
  isProjected: bool,
  halfPowers: i32,
  shown: i32,
  stride: i32,
): Statistic {
  const count = excess.scale.count;
  const t = excess.scale.distances;
  const unit = sqrt(excess.window.area);
  const statistic = new InterEvent(1 + 2 * shown);
  statistic.excess = excess;
  statistic.isProjected = isProjected;
  statistic.stride = stride;
  statistic.weights = Doubles.zeros(count + 1);
  for (let node = 0; node < count; node++) {
    let weight = (0.5 * (t[min(node + 1, count - 1)] - t[max(node - 1, 0)])) / unit;
    if (halfPowers < 0) weight *= excess.window.area / (t[node] * t[node]);
    for (let power = 0; power < halfPowers; power++) weight /= sqrt(excess.expected[node]);
    statistic.weights[node] = weight;
  }
  return statistic;
}
