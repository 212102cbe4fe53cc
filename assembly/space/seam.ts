import { Doubles } from "../memory";
import { Stream } from "../random/stream";

/**
 * Wraps shifted points round an axis whose sites lie on both faces of the window. If each face has a whole share of the points,
 * the faces are neighbours. If each has half, as rounding gives, they are one site, whose points are dealt to either.
 */
@final
export class Seam {
  constructor(
    private side: f64,
    private step: f64,
    private areOneSite: bool,
  ) {}

  /** Every site is as likely a destination as any other. */
  drawShift(stream: Stream): f64 {
    return this.step * <f64>stream.below(<i32>nearest(this.side / this.step) + i32(!this.areOneSite));
  }

  wrap(place: f64, stream: Stream): f64 {
    const half = 0.5 * this.step;
    const period = this.areOneSite ? this.side : this.side + this.step;
    place -= period * floor((place + half) / period);
    if (this.areOneSite && place < half && stream.below(2) == 1) place += period;
    // What rounding or jitter left beyond a face is mirrored, so that jittered points stay apart.
    return this.side - abs(this.side - abs(place));
  }
}

/** Null unless the points are rounded to `step`, and some lie on each face. */
export function seamOf(places: Doubles, count: i32, side: f64, step: f64): Seam | null {
  let onNear = 0;
  let onFar = 0;
  for (let i = 0; i < count; i++) {
    onNear += i32(places[i] < 0.1 * step);
    onFar += i32(places[i] > side - 0.1 * step);
  }
  if (onNear == 0 || onFar == 0) return null;
  const perSite = (<f64>count * step) / (side + 0.5 * step);
  return new Seam(side, side / max(1.0, nearest(side / step)), <f64>(onNear + onFar) < Math.SQRT2 * perSite);
}
