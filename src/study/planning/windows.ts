// A study's windows: reading them, grids of them, and their scale.
import { fields, OptionError, parseOptions, within } from "../../core/options.js";
import { box, prism } from "../../geometry/box.js";
import { depthOption, withDepth } from "../../geometry/depth.js";
import { windowOfData } from "../../geometry/polygon.js";
import { depthOf, isSolid, rectangle, type Position, type Window } from "../../geometry/window.js";
import type { GivenWindow, ParsedStudy } from "./schema.js";

/** One window of a grid. */
export interface Site {
  /** Before it is scaled. */
  readonly window: Window;
  readonly scale: number;
  readonly varied: Record<string, unknown>;
}

export function isWindowGrid(given: ParsedStudy["window"] | undefined): given is GivenWindow[] {
  return Array.isArray(given) && typeof given[0] !== "number";
}

/** As a study gives it. A window that `box` or `prism` made has a range of z of its own. */
function windowOf(given: GivenWindow): Window {
  if (Array.isArray(given)) return given.length === 6 ? box(given.slice(0, 3), given.slice(3)) : windowOfData(given);
  const { depth, zmin, zmax } = given;
  if ("file" in given && !("type" in given || "parts" in given))
    throw new OptionError(["file"], "is read only by the command. Give the polygon itself.", "invalid-study");
  const base = windowOfData(given);
  const own = zmin === undefined && zmax === undefined ? base : prism(base, zmin as number, zmax as number);
  return withDepth(own, parseOptions(fields({ depth: depthOption() }), { depth }, "invalid-study").depth);
}

/** Equal windows become one object, so that cells share what is cached for it. */
export function windowReader(): (given: ParsedStudy["window"]) => Omit<Site, "scale">[] {
  const known = new Map<string, Window>();
  function read(given: GivenWindow): Window {
    const key = JSON.stringify(given);
    const window = known.get(key) ?? windowOf(given);
    known.set(key, window);
    return window;
  }
  const labelOf = (given: GivenWindow, index: number): unknown =>
    Array.isArray(given)
      ? given
      : typeof given.name === "string"
        ? given.name
        : `${isSolid(read(given)) ? "prism" : "polygon"} ${index + 1}`;
  return (given) =>
    isWindowGrid(given)
      ? given.map((each, index) => ({
          window: within([index], () => read(each)),
          varied: { window: labelOf(each, index) },
        }))
      : [{ window: read(given), varied: {} }];
}

export function sitesOf(windows: readonly Omit<Site, "scale">[], scales: ParsedStudy["windowScale"] = 1): Site[] {
  return windows.flatMap(({ window, varied }) =>
    Array.isArray(scales)
      ? scales.map((scale) => ({ window, scale, varied: { ...varied, windowScale: scale } }))
      : { window, scale: scales, varied },
  );
}

const scaledWindows = /* @__PURE__ */ new WeakMap<Window, Map<number, Window>>();

/** Every side, and so any depth too, about the least corner of its bounding box. */
export function scaledWindow(window: Window, scale: number): Window {
  if (scale === 1) return window;
  const { xmin, ymin, xmax, ymax, kind, parts } = window;
  const moved = ([x, y]: Position): Position => [xmin + scale * (x - xmin), ymin + scale * (y - ymin)];
  const makeBase = (): Window =>
    kind === "rectangle"
      ? rectangle(xmin, ymin, ...moved([xmax, ymax]))
      : windowOfData({ parts: parts.map((part) => part.map((ring) => ring.map(moved))) });
  const make = (): Window =>
    isSolid(window) ? prism(makeBase(), window.zmin, window.zmin + scale * depthOf(window)) : makeBase();
  const known = scaledWindows.get(window) ?? new Map<number, Window>();
  scaledWindows.set(window, known.set(scale, known.get(scale) ?? make()));
  return known.get(scale)!;
}
