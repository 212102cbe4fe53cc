import { Doubles } from "./memory";
import { transpose } from "./sheet/grid-kernel";
import { add, mul, sub } from "./simd";

/** A square complex grid whose side is a power of two, with its discrete Fourier transform. */
@final
export class FourierGrid {
  real: Doubles;
  imaginary: Doubles;
  private spare: Doubles;
  /** The cosine and sine of −2π k / size. */
  private turns: Doubles;

  constructor(public size: i32) {
    this.real = Doubles.zeros(size * size);
    this.imaginary = Doubles.zeros(size * size);
    this.spare = Doubles.allocate(size * size);
    const turns = (this.turns = Doubles.allocate(size));
    for (let k = 0; k < size / 2; k++) {
      const angle = (-2.0 * Math.PI * <f64>k) / <f64>size;
      turns.setPair(2 * k, f64x2(Math.cos(angle), Math.sin(angle)));
    }
  }

  /** Leaves the transform transposed, so two in a row restore the layout. It is not normalised. */
  transform(): void {
    this.transformColumns();
    this.real = this.flipped(this.real);
    this.imaginary = this.flipped(this.imaginary);
    this.transformColumns();
  }

  private flipped(source: Doubles): Doubles {
    const target = this.spare;
    transpose(source, target, this.size);
    this.spare = source;
    return target;
  }

  /** Radix-2 butterflies between whole rows, so that the lanes are neighbouring columns. */
  private transformColumns(): void {
    const size = this.size;
    this.real = this.bitReversed(this.real);
    this.imaginary = this.bitReversed(this.imaginary);
    const real = this.real;
    const imaginary = this.imaginary;
    for (let half = 1; half < size; half *= 2) {
      for (let row = 0; row < size; row++) {
        if (row & half) continue;
        const turn = this.turns.from((row & (half - 1)) * (size / half));
        const cos = turn.twice(0);
        const sin = turn.twice(1);
        for (let a = row * size, end = a + size, b = a + half * size; a < end; a += 2, b += 2) {
          const turnedReal = sub(mul(cos, real.pair(b)), mul(sin, imaginary.pair(b)));
          const turnedImaginary = add(mul(cos, imaginary.pair(b)), mul(sin, real.pair(b)));
          real.setPair(b, sub(real.pair(a), turnedReal));
          real.setPair(a, add(real.pair(a), turnedReal));
          imaginary.setPair(b, sub(imaginary.pair(a), turnedImaginary));
          imaginary.setPair(a, add(imaginary.pair(a), turnedImaginary));
        }
      }
    }
  }

  private bitReversed(source: Doubles): Doubles {
    const size = this.size;
    const target = this.spare;
    for (let row = 0; row < size; row++) {
      let mirror = 0;
      for (let bit = 1; bit < size; bit *= 2) mirror = 2 * mirror + i32((row & bit) != 0);
      target.from(mirror * size).copy(source.from(row * size), size);
    }
    this.spare = source;
    return target;
  }
}
