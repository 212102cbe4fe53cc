// What a page shows of a figure under the pointer.
import { figure } from "../../core/words.js";

/** In the units of the viewBox. With a size it is a cell, and x and y are its top left; otherwise it is a point. */
export interface Readout {
  x: number;
  y: number;
  width?: number;
  height?: number;
  /** Lines, joined by "\n". */
  text: string;
  /** What the option `pair` takes to draw this one. */
  pair?: [from: string, to: string];
}

type Value = number | null | undefined;

export const linesOf = (...lines: (string | false | undefined)[]): string => lines.filter(Boolean).join("\n");

export const numberText = (value: number): string => figure(value).replace(/^-/, "−");

/** Nothing, if there is no such value. */
export function valueLine(name: string, value: Value): string {
  return Number.isFinite(value) ? `${name}: ${numberText(value!)}` : "";
}

export function rangeLine(name: string, lower: Value, upper: Value): string {
  const [from, to] = [lower, upper].map((end) => (Number.isFinite(end) ? numberText(end!) : undefined));
  if (from && to) return `${name}: ${from} to ${to}`;
  return from ? `${name}: from ${from}` : to ? `${name}: up to ${to}` : "";
}

/** Of a curve with more points than `most`, some evenly spaced ones. */
export function alongCurve(
  frame: Record<"x" | "y", (value: number) => number>,
  xs: readonly number[],
  ys: readonly Value[],
  textAt: (index: number) => string,
  most = 600,
): Readout[] {
  const stride = Math.ceil(xs.length / most);
  return xs.flatMap((x, k) =>
    (xs.length - 1 - k) % stride === 0 && Number.isFinite(ys[k])
      ? { x: frame.x(x), y: frame.y(ys[k]!), text: textAt(k) }
      : [],
  );
}
