import { Points } from "../geometry/points";
import { Doubles } from "../memory";
import { Statistic } from "../simulation";

/** A sum over close pairs. Ranges of the points each give a part of it, and the parts add up to the whole. */
export abstract class PairSum extends Statistic {
  /** All that comes before the first pair. */
  abstract arrange(points: Points): void;

  /** What the pairs of one range of the arranged points add. */
  abstract measurePart(points: Points, part: i32, parts: i32, values: Doubles): void;

  measure(points: Points, values: Doubles): void {
    this.arrange(points);
    this.measurePart(points, 0, 1, values);
  }
}

/** The position at which a range begins. */
export function startOfPart(count: i32, part: i32, parts: i32): i32 {
  return <i32>((<i64>count * part) / parts);
}

/** `k` must be a `PairSum`. `isNew` says that it has not yet seen these points. @host */
export function measurePartOfK(
  k: Statistic,
  points: Points,
  part: i32,
  parts: i32,
  isNew: bool,
  values: Doubles,
): void {
  if (isNew) changetype<PairSum>(k).arrange(points);
  changetype<PairSum>(k).measurePart(points, part, parts, values);
}
