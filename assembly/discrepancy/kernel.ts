/**
 * The per-axis kernel of a discrepancy, in coordinates centred on the unit interval:
 *
 *   k(u, v) = constant + linear (u + v) + folded (|u| + |v|) + square (u² + v²) + product u v − distance |u − v|
 *
 * The squared discrepancy is the product of these over the axes, integrated twice against (points − uniform).
 */
@final
export class Kernel {
  constructor(
    public constant: f64,
    public linear: f64,
    public folded: f64,
    public square: f64,
    public product: f64,
    public distance: f64,
  ) {}

  /** h(u) in k = h(u) + h(v) + product u v − distance |u − v|. */
  @inline oneSided(u: f64): f64 {
    return 0.5 * this.constant + this.linear * u + this.folded * abs(u) + this.square * u * u;
  }

  /** The integral of k(0, v) over v. */
  @inline meanAtCentre(): f64 {
    return this.constant + 0.25 * (this.folded - this.distance) + this.square / 12.0;
  }

  /** The integral of k(u, v) over v. */
  @inline meanAt(u: f64): f64 {
    return this.meanAtCentre() + this.linear * u + this.folded * abs(u) + (this.square - this.distance) * u * u;
  }

  /** The integral of k over both arguments. */
  @inline mean(): f64 {
    return this.constant + 0.5 * this.folded + this.square / 6.0 - this.distance / 3.0;
  }
}

/** @host */
export function createKernel(
  constant: f64,
  linear: f64,
  folded: f64,
  square: f64,
  product: f64,
  distance: f64,
): Kernel {
  return new Kernel(constant, linear, folded, square, product, distance);
}

/** Multiplying out the product of (weight + k) over the axes gives one term for each projection. @host */
export function withProjections(plain: Kernel, axisWeight: f64): Kernel {
  return new Kernel(
    plain.constant + axisWeight,
    plain.linear,
    plain.folded,
    plain.square,
    plain.product,
    plain.distance,
  );
}
