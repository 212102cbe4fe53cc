// The ziggurat method (Marsaglia and Tsang 2000), with separate bits for the layer and the value (Doornik 2005).
import { Doubles } from "../memory";
import { highs, lows, mul, splat, sub } from "../simd";
import { Stream } from "./stream";

const LAYERS = 1024;
const TAIL_START: f64 = 4.038849846109505;
const LAYER_AREA: f64 = 0.0012263246463530852;
/** With 52 random bits below it, this exponent makes a number in [2, 4). */
const TWO: i64 = 0x4000000000000000;

/** Right edge of each layer, from the base up, and the density there. */
const EDGES = memory.data(8 * (LAYERS + 1), 8);
const HEIGHTS = memory.data(8 * (LAYERS + 1), 8);

function density(x: f64): f64 {
  return Math.exp(-0.5 * x * x);
}

function buildLayers(): void {
  const edges = changetype<Doubles>(EDGES);
  const heights = changetype<Doubles>(HEIGHTS);
  edges[0] = LAYER_AREA / density(TAIL_START);
  edges[1] = TAIL_START;
  for (let layer = 1; layer < LAYERS; layer++) {
    heights[layer] = density(edges[layer]);
    edges[layer + 1] = Math.sqrt(-2.0 * Math.log(LAYER_AREA / edges[layer] + heights[layer]));
  }
  edges[LAYERS] = 0.0;
  heights[LAYERS] = 1.0;
}

/** Settles the one draw in 230 that falls outside its layer's inner rectangle. */
function settleEdge(stream: Stream, layer: i32, x: f64): f64 {
  if (layer == 0) {
    while (true) {
      const beyond = stream.exponential() / TAIL_START;
      if (2.0 * stream.exponential() > beyond * beyond) return copysign(TAIL_START + beyond, x);
    }
  }
  const heights = changetype<Doubles>(HEIGHTS);
  const y = heights[layer] + stream.uniform() * (heights[layer + 1] - heights[layer]);
  return y < density(x) ? x : normalFromBits(stream, stream.bits());
}

function normalFromBits(stream: Stream, bits: i64): f64 {
  const layer = (<i32>bits) & (LAYERS - 1);
  const edge = changetype<Doubles>(EDGES).from(layer);
  const x = (reinterpret<f64>((bits >>> 12) | TWO) - 3.0) * edge[0];
  return abs(x) < edge[1] ? x : settleEdge(stream, layer, x);
}

/** An odd count also overwrites the element after the last. */
export function fillNormal(stream: Stream, target: Doubles, count: i32): void {
  if (load<f64>(EDGES) == 0.0) buildLayers();
  stream.fillBits(target, count + (count & 1));
  const end = changetype<usize>(target.from(count));
  for (let at = convertInnerDraws(changetype<usize>(target), end); at < end; at = convertInnerDraws(at + 16, end)) {
    store<f64>(at, normalFromBits(stream, load<i64>(at)));
    store<f64>(at, normalFromBits(stream, load<i64>(at, 8)), 8);
  }
}

/** Turns words into normals two at a time, and stops at the first two that need more. With no call, nothing spills. */
function convertInnerDraws(at: usize, end: usize): usize {
  const edges = changetype<Doubles>(EDGES);
  for (; at < end; at += 16) {
    const first = edges.pair(load<i32>(at) & (LAYERS - 1));
    const second = edges.pair(load<i32>(at, 8) & (LAYERS - 1));
    const x = mul(sub(v128.or(i64x2.shr_u(v128.load(at), 12), splat(2.0)), splat(3.0)), lows(first, second));
    if (i64x2.bitmask(f64x2.lt(f64x2.abs(x), highs(first, second))) != 3) break;
    v128.store(at, x);
  }
  return at;
}
