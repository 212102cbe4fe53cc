// The functions of a covariate in which the log intensity is taken to be linear.
import { OptionError } from "../../core/options.js";
import { grouped } from "../../core/words.js";
import { classesOf, MOST_CLASSES } from "../../estimators/covariates.js";
import type { Cells } from "./details.js";

export type Term = (value: number) => number;

const SAMPLED = 2048;

/** Cells that are taken evenly by area, in ascending order of their values. */
export function sampledCells({ values, areas }: Cells): number[] {
  let total = 0;
  for (let cell = 0; cell < areas.length; cell++) total += areas[cell];
  const step = total / SAMPLED;
  const sample: number[] = [];
  for (let [cell, passed, next] = [0, 0, step / 2]; cell < areas.length; cell++) {
    // Uneven strides keep the sample from falling in step with the rows.
    for (passed += areas[cell]; next < passed; next = step * (sample.length + ((sample.length * 0.618034) % 1)))
      sample.push(cell);
  }
  return sample.sort((a, b) => values[a] - values[b]);
}

const sampleOf = (cells: Cells): number[] => sampledCells(cells).map((cell) => cells.values[cell]);

function quantilesOf(sample: readonly number[], parts: number): number[] {
  return Array.from({ length: parts - 1 }, (_, k) => sample[Math.floor(((k + 1) * sample.length) / parts)]);
}

function lineBentAt(knots: readonly number[]): Term[] {
  return [
    (value) => value,
    ...[...new Set(knots)].map(
      (knot): Term =>
        (value) =>
          Math.max(0, value - knot),
    ),
  ];
}

/** A line that may bend between `pieces` ranges of equal area. */
export function brokenLine(cells: Cells, pieces: number): Term[] {
  return lineBentAt(quantilesOf(sampleOf(cells), pieces));
}

/** For amounts that are never negative. A 0 counts as half the least value above it. */
export function logarithmOver(values: Float64Array): Term {
  const leastAbove = values.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), Infinity);
  return (value) => Math.log(Math.max(value, leastAbove / 2));
}

/**
 * Up to twice `pieces` terms, and one for each further bend. The intensity is often in proportion to a population, which takes a logarithm, or changes
 * most on the little ground that holds most of the points, which takes bends among them.
 */
export function curveOfGiven(
  cells: Cells,
  counts: Float64Array,
  pieces: number,
  bends: readonly number[],
  mayBendAt: (knot: number) => boolean,
): Term[] {
  const least = cells.values.reduce((a, b) => Math.min(a, b));
  const atPoints = sampleOf({ ...cells, areas: counts });
  // Where many points share a value, the bends go on to the next ones.
  let last = atPoints[0];
  const amongPoints = quantilesOf(atPoints, pieces).map(
    (knot) => (last = knot > last ? knot : (atPoints.find((value) => value > last) ?? last)),
  );
  const logarithm: Term[] = least >= 0 ? [logarithmOver(cells.values)] : [];
  const knots = [...quantilesOf(sampleOf(cells), pieces), ...amongPoints].filter(mayBendAt);
  return [...lineBentAt([...knots, ...bends]), ...logarithm];
}

/** Each class but the first, against the others. */
export function classTerms(cells: Cells, option: string): Term[] {
  const classes = classesOf(cells);
  if (!classes)
    throw new OptionError(
      [option],
      `has over ${grouped(MOST_CLASSES)} different values, too many for classes. Merge some, or take them as numbers.`,
    );
  return classes.slice(1).map((code) => (value) => Number(value === code));
}

/** A hump needs three. */
export const piecesOfAnyShape = (n: number): number => (n < 200 ? 3 : 4);

/** Of all the given amounts together. */
const MOST_PIECES = 36;

/** What a given covariate's line misses would be put down to the tested one, so its pieces grow in number with n. */
export function piecesOfGiven(n: number, covariates: number): number {
  const wanted = Math.max(2, Math.min(12, Math.round(0.6 * Math.cbrt(n))));
  return Math.max(1, Math.min(wanted, Math.floor(Math.min(MOST_PIECES, n / 10) / covariates)));
}
