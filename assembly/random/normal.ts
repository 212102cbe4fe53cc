// The ziggurat method (Marsaglia and Tsang 2000), with separate bits for the layer and the value (Doornik 2005).
import { Doubles } from "../memory";
import { Stream } from "./stream";

const LAYERS = 1024;
const TAIL_START: f64 = 4.038849846109505;
const LAYER_AREA: f64 = 0.0012263246463530852;
const SIGNED_STEP: f64 = 1.0 / 4503599627370496.0;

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
  const x = <f64>(bits >> 11) * SIGNED_STEP * edge[0];
  return abs(x) < edge[1] ? x : settleEdge(stream, layer, x);
}

export function fillNormal(stream: Stream, target: Doubles, count: i32): void {
  if (load<f64>(EDGES) == 0.0) buildLayers();
  stream.fillBits(target, count);
  for (let i = 0; i < count; i++) {
    target[i] = inline.always(normalFromBits(stream, load<i64>(changetype<usize>(target.from(i)))));
  }
}
