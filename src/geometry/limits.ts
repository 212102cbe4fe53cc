// A window that is given as bare numbers.
import { PpstatError } from "../core/errors.js";
import { isList } from "../core/records.js";
import { quoted } from "../core/words.js";
import { checkWindow, rectangle, solidOver, type Bounds, type Window } from "./window.js";

/** A rectangle as `[xmin, ymin, xmax, ymax]`, or a box as `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
export type Limits = readonly number[] | Float64Array;

type Ranges = [low: number, high: number][];

const ORDER = "[xmin, ymin, xmax, ymax], or in space [xmin, ymin, zmin, xmax, ymax, zmax]";

function rangesOf(limits: Limits, isAxisByAxis = false): Ranges {
  const axes = limits.length / 2;
  return Array.from({ length: axes }, (_, k) =>
    isAxisByAxis ? [limits[2 * k], limits[2 * k + 1]] : [limits[k], limits[k + axes]],
  );
}

const ascend = (ranges: Ranges): boolean => ranges.every(([low, high]) => low < high);

const sizeOf = (ranges: Ranges): number => ranges.reduce((size, [low, high]) => size * (high - low), 1);

function wrongOrder(limits: Limits, problem: string, remedy = ""): PpstatError {
  const meant = [0, 1].flatMap((end) => rangesOf(limits, true).map((range) => range[end]));
  return new PpstatError(
    "invalid-window",
    `The window ${quoted([...limits])} ${problem}. The order is ${ORDER}, not spatstat's. Try [${meant.join(", ")}].${remedy}`,
  );
}

/** Checks what a user gave as a window. */
export function acceptWindow(given: unknown): Window {
  if (!isList(given)) {
    checkWindow(given);
    return given;
  }
  const limits = Array.from(given) as number[];
  if (![4, 6].includes(limits.length) || !limits.every(Number.isFinite))
    throw new PpstatError("invalid-window", `The window must be finite numbers: ${ORDER}, not ${quoted(limits)}.`);
  const ranges = rangesOf(limits);
  const [[xmin, xmax], [ymin, ymax], depth] = ranges;
  if (!ascend(ranges) && ascend(rangesOf(limits, true)))
    throw wrongOrder(limits, `has no ${depth ? "volume" : "area"}`);
  const base = rectangle(xmin, ymin, xmax, ymax);
  return depth ? solidOver(base, ...depth) : base;
}

/** That uniform points in the window all fall where the other order puts it. */
const NEGLIGIBLE_CHANCE = 1e-6;

/** Limits may make a window in either order. Throws if `n` points within `bounds` show that spatstat's was meant. */
export function checkOrder(limits: Limits, { xmin, xmax, ymin, ymax, zmin, zmax }: Bounds, n: number): void {
  const [own, other] = [rangesOf(limits), rangesOf(limits, true)];
  const spans = [
    [xmin, xmax],
    [ymin, ymax],
    [zmin, zmax],
  ].filter(([low]) => low !== undefined) as Ranges;
  const holds = (ranges: Ranges): boolean =>
    spans.every(([low, high], k) => low >= ranges[k][0] && high <= ranges[k][1]);
  const fillsOther = spans.every(([low, high], k) => 2 * (high - low) > other[k][1] - other[k][0]);
  if (holds(other) && fillsOther && (!holds(own) || (sizeOf(other) / sizeOf(own)) ** n < NEGLIGIBLE_CHANCE))
    throw wrongOrder(limits, "does not fit the points", " If it is right, make it with rectangle() or box().");
}
