import { Doubles, Ints } from "../memory";
import { Stream } from "./stream";

/** Draws an index with given weights in constant time (Vose 1991). */
@final
export class AliasTable {
  private keep: Doubles;
  private alias: Ints;

  constructor(
    weights: Doubles,
    private count: i32,
  ) {
    const keep = (this.keep = Doubles.allocate(count));
    const alias = (this.alias = Ints.allocate(count));
    let total = 0.0;
    for (let i = 0; i < count; i++) total += weights[i];

    // One array holds two stacks: light entries grow from the front, heavy ones from the back.
    const stacks = Ints.allocate(count);
    let light = 0;
    let heavy = count;
    for (let i = 0; i < count; i++) {
      keep[i] = (weights[i] / total) * <f64>count;
      alias[i] = i;
      stacks[keep[i] < 1.0 ? light++ : --heavy] = i;
    }
    while (light > 0 && heavy < count) {
      const taker = stacks[--light];
      const giver = stacks[heavy];
      alias[taker] = giver;
      keep.add(giver, keep[taker] - 1.0);
      if (keep[giver] < 1.0) {
        heavy++;
        stacks[light++] = giver;
      }
    }
  }

  @inline draw(stream: Stream): i32 {
    const index = stream.below(this.count);
    return select<i32>(index, this.alias[index], stream.uniform() < this.keep[index]);
  }
}
