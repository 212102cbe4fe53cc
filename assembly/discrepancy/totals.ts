import { Doubles } from "../memory";
import { add, sub } from "../simd";

/** Running sums, two to a slot, that keep what rounding drops (Knuth's two-sum). */
@unmanaged
@final
export class Totals {
  static allocate(slots: i32): Totals {
    return changetype<Totals>(Doubles.zeros(4 * slots));
  }

  @inline clear(slots: i32): void {
    changetype<Doubles>(this).clear(4 * slots);
  }

  add(slot: i32, term: v128): void {
    const cells = changetype<Doubles>(this).from(4 * slot);
    const before = cells.pair(0);
    const after = add(before, term);
    const taken = sub(after, before);
    cells.setPair(0, after);
    cells.setPair(2, add(cells.pair(2), add(sub(before, sub(after, taken)), sub(term, taken))));
  }

  @inline get(slot: i32): v128 {
    const cells = changetype<Doubles>(this).from(4 * slot);
    return add(cells.pair(0), cells.pair(2));
  }
}
