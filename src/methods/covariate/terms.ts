// The functions of a covariate in which the log intensity is taken to be linear.
import { OptionError } from "../../core/options.js";
import { grouped } from "../../core/words.js";
import { classesOf, MOST_CLASSES } from "../../estimators/covariates.js";
import type { Cells } from "./details.js";

export type Term = (value: number) => number;

const SAMPLED = 2048;

/** The values that cut the window into `parts` of about equal area, from cells that are taken evenly by area. */
function quantilesOf({ values, areas }: Cells, parts: number): number[] {
  const step = areas.reduce((sum, area) => sum + area, 0) / SAMPLED;
  const sample: number[] = [];
  let [passed, next] = [0, step / 2];
  areas.forEach((area, cell) => {
    // Uneven strides keep the sample from falling in step with the rows.
    for (passed += area; next < passed; next = step * (sample.length + ((sample.length * 0.618034) % 1)))
      sample.push(values[cell]);
  });
  sample.sort((a, b) => a - b);
  return Array.from({ length: parts - 1 }, (_, k) => sample[Math.floor(((k + 1) * sample.length) / parts)]);
}

/** A line that may bend between `pieces` ranges of equal area. */
export function brokenLine(cells: Cells, pieces: number): Term[] {
  const knots = pieces > 1 ? new Set(quantilesOf(cells, pieces)) : [];
  return [
    (value) => value,
    ...[...knots].map(
      (knot): Term =>
        (value) =>
          Math.max(0, value - knot),
    ),
  ];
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

/** What a given covariate's line misses would be put down to the tested one, so its pieces grow in number with n. */
export const piecesOfGiven = (n: number): number => Math.max(2, Math.min(12, Math.round(0.6 * Math.cbrt(n))));
