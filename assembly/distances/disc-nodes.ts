import { allocate } from "../memory";
import { LogScale } from "./log-scale";

/** Keeps the exponent and four more bits of a squared distance. Discs' areas are smooth, so every fourth node is enough. */
export const DISC_DROPPED_BITS = 48;
/** A node takes 2 to this power bytes. */
export const NODE_SHIFT = 6;

/** What belongs to one radius. It is all in one place, so that a loop over edges needs a single address for it. */
@unmanaged
@final
export class DiscNode {
  /** What changes when the disc reaches this size: the sectors' angle, and twice the whole triangles' area. */
  changes: v128;
  /** As f32, for this node and the next three: the longest distance over the radius. */
  inverses: v128;
  /** The same for the four after those. */
  laterInverses: v128;
  /** As u16, for all eight: four times the node's number. */
  offsets: v128;

  /** `code` is a node's address, whose lowest four bits may hold flags. */
  @inline static at(code: i32): DiscNode {
    return changetype<DiscNode>(code & ~15);
  }

  /** Puts a line in the queue of segments for eight nodes from this one on. The caller counts those that it cuts. */
  @inline enqueue(heights: usize, offsets: usize, queued: i32, height: v128): void {
    v128.store(heights + 4 * queued, f32x4.mul(height, this.inverses));
    v128.store(heights + 4 * queued, f32x4.mul(height, this.laterInverses), 16);
    v128.store(offsets + 2 * queued, this.offsets);
  }
}

/** Returns the address of the first. One more follows the last. */
export function createDiscNodes(scale: LogScale): i32 {
  const first = <i32>allocate((scale.count + 1) << NODE_SHIFT);
  for (let node = 0; node <= scale.count; node++) {
    const own = first + (node << NODE_SHIFT);
    for (let k = 0; k < 8; k++) {
      store<f32>(
        own + 4 * k,
        <f32>(scale.longest / scale.distances[min(node + k, scale.count - 1)]),
        offsetof<DiscNode>("inverses"),
      );
      store<u16>(own + 2 * k, 4 * (node + k), offsetof<DiscNode>("offsets"));
    }
  }
  return first;
}
