// The option that gives a planar window a range of z, in a file's reading or in a study.
import { either, finite, listOf, optional, OptionError } from "../core/options.js";
import { prism } from "./box.js";
import { isSolid, type Window } from "./window.js";

export const depthOption = () =>
  optional(
    "the window's range of z in the file's own numbers: its two ends, or a thickness from 0",
    either("two numbers, or a thickness", finite(), listOf("numbers", finite(), 2)),
  );

type Depth = number | readonly number[] | undefined;

export type Range = readonly [low: number, high: number];

/** From the option or from a solid window. One number is a thickness from 0. */
export function givenRange(depth: Depth, window?: Window): Range | undefined {
  if (window && isSolid(window)) {
    if (depth === undefined) return [window.zmin, window.zmax];
    throw new OptionError(["depth"], "is given, and the window has a range of z already. Keep one of them.");
  }
  if (depth === undefined) return undefined;
  const [low, high] = [0, depth].flat().slice(-2);
  if (high > low) return [low, high];
  throw new OptionError(
    ["depth"],
    `runs from ${low} to ${high}. Give the least z and then a greater one, or a thickness.`,
  );
}

export function withDepth(window: Window, depth: Depth): Window {
  const range = givenRange(depth, window);
  return range && !isSolid(window) ? prism(window, ...range) : window;
}
