import { allocate, Doubles } from "../memory";
import { add, multiplyAdd } from "../simd";
import { DiscNode, NODE_SHIFT } from "./disc-nodes";

/** The area of the unit disc beyond a line at distance q, over (1 − q)^1.5, in powers of q; good to 10⁻⁷. Then 1. */
const SEGMENT = memory.data<f32>([
  1.57079637, 0.35619055, -0.0546916614, 0.0190314679, -0.00801726823, 0.00284384442, -0.000535240088, 1.0,
]);
/** A line that cuts more discs than this is added at once, and any other is queued. */
export const MOST_QUEUED = 8;

/**
 * Sums of the segments that lines cut from the discs of a scale, each as of the unit disc. Most edges of a detailed outline
 * cut one disc or two, so they are queued until their segments can fill the lanes. Single precision makes the order of the
 * additions to a node matter, and the queue keeps it.
 */
@final
export class DiscSegments {
  totals: Doubles;
  /** As f32, the signed distances of lines in radii; and as u16, their nodes' offsets. */
  heights: usize;
  offsets: usize;
  queued: i32 = 0;
  /** As f32: the latest segments. */
  private recent: usize;

  constructor(
    private nodes: i32,
    private nodeCount: i32,
    edges: i32,
  ) {
    this.totals = Doubles.allocate(nodeCount);
    this.recent = changetype<usize>(Doubles.zeros(nodeCount));
    this.heights = allocate(4 * MOST_QUEUED * edges);
    this.offsets = allocate(2 * MOST_QUEUED * edges);
  }

  clear(): void {
    this.totals.clear(this.nodeCount);
  }

  /**
   * For a line whose signed distance is `height` times the longest. The nodes from `from` up to `middle` get its segment
   * twice, and those from there up to `to` once.
   */
  add(height: f32, from: i32, middle: i32, to: i32): void {
    if (from >= middle && to - middle <= MOST_QUEUED) {
      DiscNode.at(this.nodes + (middle << NODE_SHIFT)).enqueue(
        this.heights,
        this.offsets,
        this.queued,
        f32x4.splat(height),
      );
      this.queued += to - middle;
      return;
    }
    if (this.queued > 0) this.drain();
    const c0 = constant(0);
    const c1 = constant(1);
    const c2 = constant(2);
    const c3 = constant(3);
    const c4 = constant(4);
    const c5 = constant(5);
    const c6 = constant(6);
    const one = constant(7);
    const sign = f32x4.splat(copysign<f32>(1.0, height));
    const heights = f32x4.splat(abs(height));
    // The discs before `from` that this takes in do not reach the line.
    const twice = from < middle ? f32x4.add(sign, sign) : f32x4.splat(0.0);
    const middles = i32x4.splat(4 * middle);
    const ends = i32x4.splat(4 * to);
    // Aligned vectors can be forwarded from the last edge's stores.
    let node = this.nodes + ((from & ~3) << NODE_SHIFT);
    for (
      let sums = this.recent + 4 * (from & ~3), end = this.recent + 4 * to;
      sums < end;
      sums += 16, node += 4 << NODE_SHIFT
    ) {
      const offsets = v128.load16x4_u(node, offsetof<DiscNode>("offsets"));
      const weights = v128.bitselect(twice, v128.and(sign, i32x4.lt_s(offsets, ends)), i32x4.lt_s(offsets, middles));
      const distances = f32x4.mul(heights, changetype<DiscNode>(node).inverses);
      const areas = inline.always(segments(distances, one, c0, c1, c2, c3, c4, c5, c6));
      v128.store(sums, f32x4.add(v128.load(sums), f32x4.mul(weights, areas)));
    }
  }

  drain(): void {
    const c0 = constant(0);
    const c1 = constant(1);
    const c2 = constant(2);
    const c3 = constant(3);
    const c4 = constant(4);
    const c5 = constant(5);
    const c6 = constant(6);
    const one = constant(7);
    const heights = this.heights;
    const end = heights + 4 * this.queued;
    // The lanes beyond the last add nothing to the first node.
    v128.store(end, one);
    store<i64>(this.offsets + 2 * this.queued, 0);
    for (let at = heights; at < end; at += 16) {
      const signed = v128.load(at);
      const size = f32x4.abs(signed);
      v128.store(at, v128.xor(inline.always(segments(size, one, c0, c1, c2, c3, c4, c5, c6)), v128.xor(signed, size)));
    }
    const recent = this.recent;
    for (let at = heights, offsets = this.offsets; at < end; at += 16, offsets += 8) {
      addTo(recent + load<u16>(offsets), load<f32>(at));
      addTo(recent + load<u16>(offsets, 2), load<f32>(at, 4));
      addTo(recent + load<u16>(offsets, 4), load<f32>(at, 8));
      addTo(recent + load<u16>(offsets, 6), load<f32>(at, 12));
    }
    this.queued = 0;
  }

  /** Moves the latest segments to the totals. The queue must be empty. */
  flush(): void {
    for (let node = 0; node < this.nodeCount; node += 2) {
      this.totals.setPair(
        node,
        add(this.totals.pair(node), f64x2.promote_low_f32x4(v128.load64_zero(this.recent + 4 * node))),
      );
    }
    memory.fill(this.recent, 0, 4 * this.nodeCount);
  }
}

function addTo(sum: usize, value: f32): void {
  store<f32>(sum, load<f32>(sum) + value);
}

function constant(index: usize): v128 {
  return v128.load32_splat(SEGMENT + 4 * index);
}

function segments(
  distance: v128,
  one: v128,
  c0: v128,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
  c6: v128,
): v128 {
  const q = f32x4.pmin(one, distance);
  const q2 = f32x4.mul(q, q);
  const upper = multiplyAdd(multiplyAdd(c6, q2, multiplyAdd(c5, q, c4)), q2, multiplyAdd(c3, q, c2));
  const depth = f32x4.sub(one, q);
  return f32x4.mul(f32x4.mul(depth, f32x4.sqrt(depth)), multiplyAdd(upper, q2, multiplyAdd(c1, q, c0)));
}
