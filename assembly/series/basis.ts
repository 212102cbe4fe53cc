// Products of cosines, made orthonormal on a window. They are constant on the cells of a grid, so that their integrals
// over the window are exact however many points there are.
import { cellCoverage } from "../geometry/coverage";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, tableSize } from "../memory";
import { add, dot, laneSum, mul, splat } from "../simd";

/** Along an axis, functions 0, 1 and 2 are 1, u and u². Function 2 + k is the cosine of order k. */
const POWERS = 3;
const HEADER = 6;

/** A view of one block of numbers, which the host can keep between workspaces. */
@final
export class Basis {
  columns: i32;
  rows: i32;
  /** How many functions each axis has. Both are even. */
  xCount: i32;
  yCount: i32;
  /** For each product that was kept: its function of x, that of y, and its place among the candidates. */
  products: Doubles;
  /** Cell by cell. */
  xValues: Doubles;
  yValues: Doubles;
  /** The Cholesky factor of the products' Gram matrix, row by row. */
  factor: Doubles;

  constructor(public block: Doubles) {
    const columns = (this.columns = <i32>block[1]);
    const rows = (this.rows = <i32>block[2]);
    const xCount = (this.xCount = <i32>block[3]);
    const yCount = (this.yCount = <i32>block[4]);
    const xValues = (this.xValues = block.from(HEADER));
    const yValues = (this.yValues = xValues.from(columns * xCount));
    this.products = yValues.from(rows * yCount);
    this.factor = yValues.from(rows * yCount + 3 * <i32>block[5]);
  }

  /** The number of products that were kept. */
  @inline get count(): i32 {
    return <i32>this.block[0];
  }

  @inline rowOfFactor(index: i32): Doubles {
    return this.factor.from((index * (index + 1)) / 2);
  }

  /** Turns sums of the first `count` products into those of their orthonormal versions, in place. */
  orthonormalise(sums: Doubles, count: i32): void {
    for (let k = 0; k < count; k++) {
      const row = this.rowOfFactor(k);
      sums[k] = (sums[k] - dot(row, sums, k)) / row[k];
    }
  }
}

/** target += weight × source, for an even count. */
function addScaled(target: Doubles, weight: f64, source: Doubles, count: i32): void {
  const factor = splat(weight);
  for (let k = 0; k < count; k += 2) target.setPair(k, add(target.pair(k), mul(factor, source.pair(k))));
}

/** The cosine of order 1 makes `halfWaves` half waves along the axis. */
function fillAxis(values: Doubles, cells: i32, count: i32, halfWaves: f64): void {
  for (let cell = 0; cell < cells; cell++) {
    const own = values.from(cell * count);
    const u = (<f64>cell + 0.5) / <f64>cells;
    own[0] = 1.0;
    own[1] = 2.0 * u - 1.0;
    own[2] = 1.5 * own[1] * own[1] - 0.5;
    const first = Math.cos(Math.PI * halfWaves * u);
    for (let k = POWERS, before = 1.0, last = first; k < count; k++) {
      own[k] = last;
      last = 2.0 * first * last - before;
      before = own[k];
    }
  }
}

/** Means over the window of products of two basis functions. It sums along the axis with fewer functions first. */
@final
class Gram {
  private isSwapped: bool;
  private lines: i32;
  private innerCount: i32;
  /** For each two inner functions, their integral along each line. */
  private along: Doubles;
  /** The outer functions, one after another. */
  private across: Doubles;

  constructor(basis: Basis, shares: Doubles) {
    const isSwapped = (this.isSwapped = basis.yCount < basis.xCount);
    const lines = (this.lines = isSwapped ? basis.columns : basis.rows);
    const cells = isSwapped ? basis.rows : basis.columns;
    const count = (this.innerCount = isSwapped ? basis.yCount : basis.xCount);
    const outerCount = isSwapped ? basis.xCount : basis.yCount;
    const inner = isSwapped ? basis.yValues : basis.xValues;
    const outer = isSwapped ? basis.xValues : basis.yValues;
    const along = (this.along = Doubles.allocate(tableSize(count * count, lines)));
    const across = (this.across = Doubles.allocate(tableSize(outerCount, lines)));
    // Neighbouring lines cover nearly the same cells, so each adds only what has changed.
    const sums = Doubles.zeros(count * count);
    const before = Doubles.zeros(cells);
    for (let line = 0; line < lines; line++) {
      for (let cell = 0; cell < cells; cell++) {
        const share = shares[isSwapped ? cell * lines + line : line * cells + cell];
        if (share == before[cell]) continue;
        const values = inner.from(cell * count);
        for (let a = 0; a < count; a++)
          addScaled(sums.from(a * count), (share - before[cell]) * values[a], values, count);
        before[cell] = share;
      }
      for (let pair = 0; pair < count * count; pair++) along[pair * lines + line] = sums[pair];
      for (let b = 0; b < outerCount; b++) across[b * lines + line] = outer[line * outerCount + b];
    }
  }

  /** Each product is a function of x, then one of y. */
  between(first: Doubles, second: Doubles): f64 {
    const axis = i32(this.isSwapped);
    const along = this.along.from((<i32>first[axis] * this.innerCount + <i32>second[axis]) * this.lines);
    const a = this.across.from(<i32>first[1 - axis] * this.lines);
    const b = this.across.from(<i32>second[1 - axis] * this.lines);
    let total = splat(0.0);
    for (let line = 0; line < this.lines; line += 2)
      total = add(total, mul(along.pair(line), mul(a.pair(line), b.pair(line))));
    return laneSum(total);
  }
}

/** Powers are nearly dependent only on a window of few cells. */
const LEAST_NEW_POWER: f64 = 1e-7;

/**
 * Takes candidates, each a function of x and one of y, until it has `wanted`. One is skipped if less than `leastNew` of
 * its mean square is left by those before it. The grid's sides must be even. Returns the block, of `basisSize` numbers.
 * @host
 */
export function buildBasis(
  window: Window,
  columns: i32,
  rows: i32,
  halfWaves: f64,
  candidates: Doubles,
  candidateCount: i32,
  wanted: i32,
  leastNew: f64,
): Doubles {
  let xCount = POWERS;
  let yCount = POWERS;
  for (let k = 0; k < candidateCount; k++) {
    xCount = max(xCount, <i32>candidates[2 * k] + 1);
    yCount = max(yCount, <i32>candidates[2 * k + 1] + 1);
  }
  xCount += xCount & 1;
  yCount += yCount & 1;
  const block = Doubles.zeros(sizeOf(columns * xCount + rows * yCount, wanted));
  block.setPair(0, f64x2(0.0, <f64>columns));
  block.setPair(2, f64x2(<f64>rows, <f64>xCount));
  block.setPair(4, f64x2(<f64>yCount, <f64>wanted));
  const basis = new Basis(block);
  fillAxis(basis.xValues, columns, xCount, halfWaves);
  fillAxis(basis.yValues, rows, yCount, halfWaves);

  const shares = cellCoverage(window, columns, rows, window.width / <f64>columns, window.height / <f64>rows);
  const perCell = window.boxMeasure(0.0) / (window.area * <f64>columns * <f64>rows);
  for (let cell = 0; cell < columns * rows; cell++)
    shares[cell] = shares[cell] < 1e-9 ? 0.0 : shares[cell] > 1.0 - 1e-9 ? perCell : shares[cell] * perCell;
  const gram = new Gram(basis, shares);

  for (let k = 0; k < candidateCount && basis.count < wanted; k++) {
    const count = basis.count;
    const candidate = candidates.from(2 * k);
    const row = basis.rowOfFactor(count);
    for (let j = 0; j < count; j++) row[j] = gram.between(candidate, basis.products.from(3 * j));
    basis.orthonormalise(row, count);
    const whole = gram.between(candidate, candidate);
    const left = whole - dot(row, row, count);
    const isPower = max(candidate[0], candidate[1]) < <f64>POWERS;
    if (!(left > (isPower ? LEAST_NEW_POWER : leastNew) * max(whole, 1e-3))) continue;
    row[count] = sqrt(left);
    basis.products.setPair(3 * count, candidate.pair(0));
    basis.products[3 * count + 2] = <f64>k;
    block[0] = <f64>(count + 1);
  }
  return block;
}

function sizeOf(axisValues: i32, wanted: i32): i32 {
  return HEADER + axisValues + 3 * wanted + (wanted * (wanted + 1)) / 2;
}

/** @host */
export function basisSize(block: Doubles): i32 {
  return sizeOf(<i32>(block[1] * block[3] + block[2] * block[4]), <i32>block[5]);
}

/** Writes the places among the candidates of the products that were kept, and returns how many there are. @host */
export function keptCandidates(block: Doubles, places: Doubles): i32 {
  const basis = new Basis(block);
  for (let k = 0; k < basis.count; k++) places[k] = basis.products[3 * k + 2];
  return basis.count;
}

/** Finds the coefficients of points, or of a grid of noise. For white noise each has variance 1. */
@final
export class Projector {
  /** For each row of cells, the sums of the functions of x. */
  private byRow: Doubles;
  private byProduct: Doubles;

  constructor(public basis: Basis) {
    this.byRow = Doubles.allocate(basis.rows * basis.xCount);
    this.byProduct = Doubles.allocate(basis.yCount * basis.xCount);
  }

  ofPoints(points: Points, window: Window, coefficients: Doubles): void {
    const basis = this.basis;
    const count = basis.xCount;
    const byRow = this.byRow.clear(basis.rows * count);
    const perX = <f64>basis.columns / window.width;
    const perY = <f64>basis.rows / window.height;
    const weight = 1.0 / sqrt(<f64>points.count);
    for (let i = 0; i < points.count; i++) {
      const column = min(basis.columns - 1, <i32>(points.x[i] * perX));
      const row = min(basis.rows - 1, <i32>(points.y[i] * perY));
      addScaled(byRow.from(row * count), weight, basis.xValues.from(column * count), count);
    }
    this.finish(coefficients);
  }

  ofGrid(noise: Doubles, coefficients: Doubles): void {
    const basis = this.basis;
    const count = basis.xCount;
    const columns = basis.columns;
    const xValues = basis.xValues;
    // Two rows by two functions at a time, so that the sums stay in registers.
    for (let row = 0; row < basis.rows; row += 2) {
      const lower = noise.from(row * columns);
      for (let k = 0; k < count; k += 2) {
        let first = splat(0.0);
        let second = first;
        for (let column = 0; column < columns; column++) {
          const values = xValues.pair(column * count + k);
          first = add(first, mul(lower.twice(column), values));
          second = add(second, mul(lower.twice(columns + column), values));
        }
        this.byRow.setPair(row * count + k, first);
        this.byRow.setPair((row + 1) * count + k, second);
      }
    }
    this.finish(coefficients);
  }

  private finish(coefficients: Doubles): void {
    const basis = this.basis;
    const count = basis.xCount;
    const byProduct = this.byProduct.clear(basis.yCount * count);
    for (let row = 0; row < basis.rows; row++) {
      const sums = this.byRow.from(row * count);
      for (let b = 0; b < basis.yCount; b++)
        addScaled(byProduct.from(b * count), basis.yValues[row * basis.yCount + b], sums, count);
    }
    for (let k = 0; k < basis.count; k++)
      coefficients[k] = byProduct[<i32>basis.products[3 * k + 1] * count + <i32>basis.products[3 * k]];
    basis.orthonormalise(coefficients, basis.count);
  }
}
