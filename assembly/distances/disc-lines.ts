import { add, high, highs, low, lows, mul, splat, sub } from "../simd";
import { BELOW } from "./disc-edges";

const FULL_TURN: f64 = 2.0 * Math.PI;

/** An edge, with the window's diagonal as the unit. A place's coordinates in its frame are along it and to its left. */
@unmanaged
@final
export class Line {
  alongX: f64;
  alongY: f64;
  /** In its frame. */
  middle: v128;
  /** Half its length, and the height below which it is seen edge-on. */
  limits: v128;
  /**
   * Seen from (a, b) in its frame, the outline sweeps out half of `swept` + a (b − `shift`) from its ring's start to the foot
   * of the perpendicular, give or take what is the same for the whole ring.
   */
  swept: f64;
  shift: f64;
  /**
   * The perpendicular's direction, from a point on the left and then from one on the right. Each comes on the branch that
   * suits a vertex above the point, whose own direction is from 0 to π, and then on that for one below.
   */
  directions: v128;
  directionsFromRight: v128;

  /** `sweptBefore` is twice the area that its ring has swept out round the origin so far. Returns the same after it. */
  describe(start: v128, direction: v128, length: f64, edgeOn: f64, sweptBefore: f64): f64 {
    this.alongX = low(direction);
    this.alongY = high(direction);
    const inFrame = this.inFrame(start, f64x2(high(start), -low(start)));
    this.middle = add(inFrame, f64x2(0.5 * length, 0.0));
    this.limits = f64x2(0.5 * length, edgeOn);
    this.swept = sweptBefore + low(inFrame) * high(inFrame);
    this.shift = 2.0 * high(inFrame);
    this.directions = branchesOf(Math.atan2(-this.alongX, this.alongY));
    this.directionsFromRight = branchesOf(Math.atan2(this.alongX, -this.alongY));
    return sweptBefore - length * high(inFrame);
  }

  /** `turned` is the place turned clockwise by a right angle. */
  @inline inFrame(place: v128, turned: v128): v128 {
    const along = v128.load(changetype<usize>(this));
    return add(mul(lows(along, along), place), mul(highs(along, along), turned));
  }

  /** The perpendicular's direction and twice the area swept out, seen from a place. `code` is that of one of its vertices. */
  @inline changeAt(inFrame: v128, fromMiddle: v128, code: i32): v128 {
    const own = changetype<usize>(this);
    const swept = add(
      v128.load64_zero(own, offsetof<Line>("swept")),
      mul(inFrame, sub(highs(inFrame, inFrame), v128.load64_zero(own, offsetof<Line>("shift")))),
    );
    return lows(
      v128.load64_zero(own + 8 * (i64x2.bitmask(fromMiddle) & 2) + (code & BELOW), offsetof<Line>("directions")),
      swept,
    );
  }
}

/** The same direction within half a turn of straight up, and of straight down. */
function branchesOf(direction: f64): v128 {
  const turns = f64x2.nearest(sub(f64x2(0.25, 0.75), splat(direction / FULL_TURN)));
  return add(splat(direction), mul(splat(FULL_TURN), turns));
}
