import { Kernel } from "../discrepancy/kernel";
import { Doubles } from "../memory";
import { add, highs, lows, mul, splat, sub } from "../simd";

/** The matrix K of a kernel at evenly spaced positions. Prefix sums apply it in time linear in the cells. */
@final
export class GridKernel {
  private positions: Doubles;
  private oneSided: Doubles;

  /** `size` must be even. */
  constructor(
    private kernel: Kernel,
    public size: i32,
    first: f64,
    step: f64,
  ) {
    const positions = (this.positions = Doubles.allocate(size));
    const oneSided = (this.oneSided = Doubles.allocate(size));
    for (let i = 0; i < size; i++) {
      positions[i] = first + <f64>i * step;
      oneSided[i] = kernel.oneSided(positions[i]);
    }
  }

  /** target = K source, for a matrix of `size` rows and an even number of columns. Lanes are neighbouring columns. */
  apply(source: Doubles, target: Doubles, columns: i32): void {
    const size = this.size;
    const positions = this.positions;
    const oneSided = this.oneSided;
    const distance = splat(this.kernel.distance);
    const twiceDistance = add(distance, distance);
    for (let column = 0; column < columns; column += 2) {
      let mass = splat(0.0);
      let moment = mass;
      let sided = mass;
      for (let i = 0, at = column; i < size; i++, at += columns) {
        const z = source.pair(at);
        const u = positions.twice(i);
        // Σ |u − u′| z′ is twice this sum over the rows before, less the same sum over all rows.
        target.setPair(at, sub(mul(u, mass), moment));
        mass = add(mass, z);
        moment = add(moment, mul(u, z));
        sided = add(sided, mul(oneSided.twice(i), z));
      }
      const slope = add(mul(splat(this.kernel.product), moment), mul(distance, mass));
      const offset = sub(sided, mul(distance, moment));
      for (let i = 0, at = column; i < size; i++, at += columns) {
        const smooth = add(add(mul(oneSided.twice(i), mass), mul(positions.twice(i), slope)), offset);
        target.setPair(at, sub(smooth, mul(twiceDistance, target.pair(at))));
      }
    }
  }
}

/** Transposes a square matrix of even size, in 2 × 2 blocks. */
export function transpose(source: Doubles, target: Doubles, size: i32): void {
  for (let row = 0; row < size; row += 2) {
    for (let column = 0; column < size; column += 2) {
      const upper = source.pair(row * size + column);
      const lower = source.pair((row + 1) * size + column);
      target.setPair(column * size + row, lows(upper, lower));
      target.setPair((column + 1) * size + row, highs(upper, lower));
    }
  }
}
