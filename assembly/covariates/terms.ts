// Arithmetic on a regression's terms, each of which has a value on every cell.
import { Doubles } from "../memory";
import { addMultiple, dot, splat } from "../simd";

/**
 * Makes the terms orthonormal by mass, in order and in place. Writes the share of each one's square that those before it
 * leave. One with less than `leastLeft` becomes 0.
 * @host
 */
export function orthonormalise(terms: Doubles, count: i32, masses: Doubles, cells: i32, leastLeft: f64): Doubles {
  const shares = Doubles.allocate(count);
  const weighted = Doubles.allocate(cells);
  for (let term = 0; term < count; term++) {
    const own = terms.from(term * cells);
    const whole = weigh(own, masses, cells, weighted);
    let left = whole;
    // One pass leaves the rounding error of all that it took away.
    for (let pass = 0, before = Infinity; pass < 2 && left < 0.5 * before; pass++) {
      for (let earlier = 0; earlier < term; earlier++)
        addMultiple(own, terms.from(earlier * cells), splat(-dot(weighted, terms.from(earlier * cells), cells)), cells);
      before = left;
      left = weigh(own, masses, cells, weighted);
    }
    shares[term] = whole > 0.0 ? left / whole : 0.0;
    const scale = shares[term] > leastLeft ? 1.0 / sqrt(left) : 0.0;
    for (let cell = 0; cell < cells; cell++) own[cell] = scale * own[cell];
  }
  return shares;
}

/** Writes the term times the masses, and returns its square by mass. */
function weigh(term: Doubles, masses: Doubles, cells: i32, weighted: Doubles): f64 {
  for (let cell = 0; cell < cells; cell++) weighted[cell] = masses[cell] * term[cell];
  return dot(weighted, term, cells);
}

/** Each term's sum over the cells, weighted by `counts`. @host */
export function sumsOfTerms(terms: Doubles, count: i32, counts: Doubles, cells: i32): Doubles {
  const sums = Doubles.allocate(count);
  for (let term = 0; term < count; term++) sums[term] = dot(terms.from(term * cells), counts, cells);
  return sums;
}

/**
 * Turns terms that are orthonormal by mass into their influences, in place: the functions whose residual sums are the
 * errors of the coefficients of `originals`, from which the terms were made.
 * @host
 */
export function toInfluences(terms: Doubles, originals: Doubles, count: i32, masses: Doubles, cells: i32): void {
  const weighted = Doubles.allocate(cells);
  for (let term = count - 1; term >= 0; term--) {
    const own = terms.from(term * cells);
    weigh(own, masses, cells, weighted);
    for (let later = term + 1; later < count; later++)
      addMultiple(own, terms.from(later * cells), splat(-dot(weighted, originals.from(later * cells), cells)), cells);
    const scale = 1.0 / dot(weighted, originals.from(term * cells), cells);
    for (let cell = 0; cell < cells; cell++) own[cell] = scale * own[cell];
  }
}
