// A Poisson process whose log intensity is linear in covariates, fitted by Newton's method on its likelihood.
import { Doubles } from "../memory";
import { addMultiple, dot } from "../simd";

const MOST_STEPS = 60;
/** No cell's log intensity moves further in one step, which keeps a far start from overshooting. */
const LONGEST_STEP: f64 = 3.0;

/** Solves in place by elimination, which is safe for a positive definite matrix. False if it is singular. */
function solve(matrix: Doubles, vector: Doubles, size: i32): bool {
  const scale = matrix[0];
  for (let pivot = 0; pivot < size; pivot++) {
    const row = matrix.from(pivot * size);
    if (!(row[pivot] > 1e-10 * scale)) return false;
    for (let other = 0; other < size; other++) {
      if (other == pivot) continue;
      const factor = matrix[other * size + pivot] / row[pivot];
      for (let k = 0; k < size; k++) matrix.add(other * size + k, -factor * row[k]);
      vector.add(other, -factor * vector[pivot]);
    }
  }
  for (let k = 0; k < size; k++) vector[k] = vector[k] / matrix[k * size + k];
  return true;
}

/**
 * `design` holds each term's values on the cells, the constant first and the others standardised. `totals` are their sums
 * over the points. Improves `coefficients` in place, and returns whether they converged.
 * @host
 */
export function fitLogLinear(
  design: Doubles,
  areas: Doubles,
  cells: i32,
  totals: Doubles,
  coefficients: Doubles,
  terms: i32,
): bool {
  const expected = Doubles.allocate(cells);
  const weighted = Doubles.allocate(cells);
  const information = Doubles.allocate(terms * terms);
  const step = Doubles.allocate(terms);
  for (let round = 0; round < MOST_STEPS; round++) {
    fillExpected(design, areas, cells, coefficients, terms, expected);
    for (let a = 0; a < terms; a++) {
      for (let cell = 0; cell < cells; cell++) weighted[cell] = expected[cell] * design[a * cells + cell];
      for (let b = 0; b <= a; b++)
        information[a * terms + b] = information[b * terms + a] = dot(weighted, design.from(b * cells), cells);
      step[a] = totals[a] - information[a * terms];
    }
    if (!solve(information, step, terms)) return false;
    combine(design, cells, step, terms, weighted);
    let longest = 0.0;
    for (let cell = 0; cell < cells; cell++) longest = max(longest, abs(weighted[cell]));
    for (let a = 0; a < terms; a++) coefficients.add(a, step[a] * min(1.0, LONGEST_STEP / longest));
    if (longest < 1e-5) return true;
  }
  return false;
}

function fillExpected(
  design: Doubles,
  areas: Doubles,
  cells: i32,
  coefficients: Doubles,
  terms: i32,
  expected: Doubles,
): void {
  combine(design, cells, coefficients, terms, expected);
  for (let cell = 0; cell < cells; cell++) expected[cell] = areas[cell] * Math.exp(expected[cell]);
}

/** Each cell's mean number of points. @host */
export function expectedCounts(
  design: Doubles,
  areas: Doubles,
  cells: i32,
  coefficients: Doubles,
  terms: i32,
): Doubles {
  const expected = Doubles.allocate(cells);
  fillExpected(design, areas, cells, coefficients, terms, expected);
  return expected;
}

function combine(design: Doubles, cells: i32, weights: Doubles, terms: i32, target: Doubles): void {
  target.clear(cells);
  for (let term = 0; term < terms; term++) addMultiple(target, design.from(term * cells), weights.twice(term), cells);
}
