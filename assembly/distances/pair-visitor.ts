import { Doubles } from "../memory";
import { high, low, squaredLength, sub } from "../simd";
import { PairSearch } from "./pairs";

/** Fills a search's batch from the runs of candidates that it is shown, and uses the pairs. */
export abstract class PairVisitor {
  /**
   * Runs are short, and the end of each is a mispredicted branch. A visitor of unordered pairs that sets this gets a
   * quarter as many: `collectFour` is called in place of `collect`.
   */
  takesFours: bool = false;
  /** A search in space may leave out the pairs' positions for a visitor that clears this. */
  readsMembers: bool = true;

  /** Takes the `pairs.count` pairs now in the batch. */
  abstract visit(pairs: PairSearch): void;

  /** In the plane: adds a point's close pairs with a run to the batch. It writes every candidate and advances only past the close. */
  collect(pairs: PairSearch, i: i32, from: i32, to: i32): void {
    const x = pairs.x;
    const y = pairs.y;
    const ownX = x.twice(i);
    const ownY = y.twice(i);
    const limit = pairs.limit;
    const squaredDistances = pairs.squaredDistances;
    const members = changetype<Doubles>(pairs.members);
    const step = pairs.step;
    let twoPairs = i32x4(i, from, i, from + 1);
    let count = pairs.count;
    let close = 0;
    for (let j = from; j < to; j += 2) {
      const dx = sub(x.pair(j), ownX);
      const dy = sub(y.pair(j), ownY);
      const squared = squaredLength(dx, dy);
      close = i64x2.bitmask(f64x2.le(squared, limit));
      squaredDistances[count] = low(squared);
      members[count] = low(twoPairs);
      count += close & 1;
      squaredDistances[count] = high(squared);
      members[count] = high(twoPairs);
      count += close >> 1;
      twoPairs = i32x4.add(twoPairs, step);
    }
    // An odd run's last lane lies beyond it.
    pairs.count = count - ((to - from) & (close >> 1));
  }

  /** The same for the `size` points from position `i` on, which share the run. It may overlap them. */
  collectFour(_pairs: PairSearch, _i: i32, _size: i32, _from: i32, _to: i32): void {
    unreachable();
  }
}
