// Where an axis is marked, and how its numbers are written.
import { ticks } from "d3-array";
import type { Axis } from "./chart.js";

export interface Marking {
  marks: readonly (readonly [value: number, text: string])[];
  /** The axis's label, with any power of ten that was taken out of the numbers. */
  label: string;
}

function powerOfTen(exponent: number): string {
  return `10${String(exponent).replace(/./g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)] ?? "⁻")}`;
}

const exponentOf = (value: number): number => Number(value.toExponential(8).split("e")[1]);

/** Powers of ten, with their doubles and fivefolds if there are few. */
function logMarks(low: number, high: number, count: number): Marking["marks"] {
  const exponents = ticks(Math.floor(Math.log10(low)), Math.log10(high), count).filter(Number.isInteger);
  const isPlain = low > 1e-4 && high < 1e6;
  return exponents
    .flatMap((exponent) =>
      (high / low < 200 ? [1, 2, 5] : [1]).map((each): [number, string] => {
        const value = Number(`${each}e${exponent}`);
        return [value, isPlain ? String(value) : `${high / low < 200 ? `${each}×` : ""}${powerOfTen(exponent)}`];
      }),
    )
    .filter(([value]) => value >= low && value <= high);
}

/** All the numbers on an axis have as many decimals. */
export function markingOf({ label, domain: [low, high], isLog, marks }: Axis, count: number): Marking {
  if (marks || isLog) return { label, marks: marks ?? logMarks(low, high, count) };
  const values = ticks(low, high, count);
  const size = exponentOf(Math.max(Math.abs(low), Math.abs(high)));
  const step =
    values.length > 1 ? exponentOf(Number((values[1] - values[0]).toPrecision(2))) : exponentOf(high - low) - 1;
  const exponent = size < -3 || step > 5 ? size : 0;
  const decimals = Math.max(0, Math.min(20, exponent - step));
  return {
    label: exponent === 0 ? label : `${label} [× ${powerOfTen(exponent)}]`.trim(),
    marks: values.map((value) => [value, (value / 10 ** exponent).toFixed(decimals).replace("-", "−")]),
  };
}

export function scaleOf({ domain, isLog }: Axis, from: number, length: number): (value: number) => number {
  const along = isLog ? Math.log : Number;
  return (value) => from + (length * (along(value) - along(domain[0]))) / (along(domain[1]) - along(domain[0]));
}

/** About `count` marks, or as many as leave each other room on an axis of this length. `extentOf` is along the axis. */
export function markingThatFits(
  axis: Axis,
  count: number,
  length: number,
  extentOf: (text: string) => number,
): Marking {
  const place = scaleOf(axis, 0, length);
  const fit = (marks: Marking["marks"]): boolean =>
    marks.slice(1).every(([value, text], k) => {
      const [before, its] = marks[k];
      return place(value) - place(before) >= (extentOf(text) + extentOf(its)) / 2;
    });
  const fewest = markingOf(axis, Math.max(2, count));
  // One number alone would not give the scale.
  const { label, marks } = fewest.marks.length > 1 ? fewest : markingOf(axis, 4);
  for (let stride = 1; ; stride++) {
    const kept = marks.filter((_, k) => k % stride === 0);
    if (kept.length < 2 || fit(kept)) return { label, marks: kept };
  }
}
