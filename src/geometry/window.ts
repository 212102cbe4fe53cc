import { PpstatError, type Warning } from "../core/errors.js";
import { freezeInPlace } from "../core/records.js";
import { quoted } from "../core/words.js";

export type Position = readonly [x: number, y: number];

/** Vertices in order, without repeating the first. A shell runs anticlockwise and a hole clockwise. */
export type Ring = readonly Position[];

/** The region in which points were looked for. Make one with `rectangle`, `polygon` or `disc`, or in space with `box` or `prism`. */
export interface Window {
  /** In space this, the area and the parts are those of its base. */
  readonly kind: "rectangle" | "polygon";
  /** The bounding box. */
  readonly xmin: number;
  readonly ymin: number;
  readonly xmax: number;
  readonly ymax: number;
  readonly area: number;
  /** Present in space. */
  readonly zmin?: number;
  readonly zmax?: number;
  readonly volume?: number;
  /** Each part is a shell followed by its holes. */
  readonly parts: readonly (readonly Ring[])[];
  /** Of the coordinates, if it is known. Verdicts and figures then name it. */
  readonly unit?: string;
  /** Present if it was estimated or repaired. A pattern takes these over. */
  readonly warnings?: readonly Warning[];
}

/** A window in three dimensions. */
export interface Solid extends Window {
  readonly zmin: number;
  readonly zmax: number;
  readonly volume: number;
}

export type Box = Pick<Window, "xmin" | "ymin" | "xmax" | "ymax">;

/** A box, with any range of z. */
export type Bounds = Box & Pick<Window, "zmin" | "zmax">;

export function isSolid(window: Window): window is Solid {
  return window.volume !== undefined && window.zmin !== undefined;
}

/** `what` begins the error's sentence, and `remedy` follows it. */
export function checkPlanar(window: Window, what: string, remedy = ""): void {
  if (!isSolid(window)) return;
  throw new PpstatError(
    "unsupported-window",
    `${what} is only for the plane, and these points lie in three dimensions. ${remedy}${remedy && " "}` +
      "To analyse them as seen from above, leave out z (--z) and give a planar window.",
  );
}

/** Another base with a window's range of z, if it has one. */
export function withDepthOf(window: Window, base: Window): Window {
  return isSolid(window)
    ? { ...base, zmin: window.zmin, zmax: window.zmax, volume: base.area * depthOf(window) }
    : base;
}

const bases = /* @__PURE__ */ new WeakMap<Window, Window>();

/** The planar window under a solid one, which is always the same object. A planar window is its own. */
export function baseOf(window: Window): Window {
  if (!isSolid(window)) return window;
  if (!bases.has(window)) {
    const { zmin, zmax, volume, ...base } = window;
    bases.set(window, Object.freeze(base));
  }
  return bases.get(window)!;
}

/** Keeps fourth powers of lengths well inside the range of doubles. */
const LARGEST_SIDE = 1e50;

/**
 * A rectangular window: the area in which points were looked for.
 *
 * @example
 * const plot = rectangle(0, 0, 200, 200);
 */
export function rectangle(xmin: number, ymin: number, xmax: number, ymax: number): Window {
  const box = { xmin, ymin, xmax, ymax };
  checkBox(box);
  const corners: Ring = [
    [xmin, ymin],
    [xmax, ymin],
    [xmax, ymax],
    [xmin, ymax],
  ];
  return Object.freeze({ kind: "rectangle", ...box, area: widthOf(box) * heightOf(box), parts: [[corners]] });
}

/** Unlike `prism`, it does not bring the kernels for space into a bundle. */
export function solidOver(base: Window, zmin: number, zmax: number): Solid {
  const solid = { ...base, zmin, zmax };
  checkDepth(solid);
  return Object.freeze({ ...solid, volume: base.area * (zmax - zmin) });
}

const withUnits = new WeakMap<Window, Window>();

/** The samples of one file get one copy, because what is derived from a window is cached on the object. */
export function withUnit(window: Window, unit: string | undefined): Window {
  if (unit === undefined || window.unit === unit) return window;
  if (withUnits.get(window)?.unit !== unit) withUnits.set(window, Object.freeze({ ...window, unit }));
  return withUnits.get(window)!;
}

/** For a result, which has the field only if the unit is known. */
export function unitField({ unit }: { unit?: string | undefined }): { unit?: string } {
  return unit === undefined ? {} : { unit };
}

export function checkBox(box: Box): void {
  const limits = [box.xmin, box.ymin, box.xmax, box.ymax];
  const refuse = (problem: string): never => {
    throw new PpstatError("invalid-window", `The window ${quoted(limits)} ${problem}`);
  };
  if (!limits.every(Number.isFinite)) refuse("must be four finite numbers: xmin, ymin, xmax, ymax.");
  const sides = [widthOf(box), heightOf(box)];
  if (Math.min(...sides) <= 0)
    refuse("has no area. Give xmin, ymin, xmax, ymax in that order, each min below its max.");
  if (Math.min(...sides) < Math.max(1 / LARGEST_SIDE, 1000 * resolutionOf(box)) || Math.max(...sides) > LARGEST_SIDE) {
    refuse("is too thin or too large to compute with. Rescale the coordinates or move their origin.");
  }
}

export function checkDepth(box: Bounds): void {
  const limits = [box.zmin, box.zmax];
  const refuse = (problem: string): never => {
    throw new PpstatError("invalid-window", `The window's range of z, ${quoted(limits)}, ${problem}`);
  };
  if (!limits.every(Number.isFinite)) refuse("must be two finite numbers.");
  if (depthOf(box) <= 0) refuse("has no depth. Give the least z first, and a greater one second.");
  if (shortSideOf(box) < Math.max(1 / LARGEST_SIDE, 1000 * resolutionOf(box)) || depthOf(box) > LARGEST_SIDE)
    refuse("is too thin or too large to compute with. Rescale the coordinates or move their origin.");
}

export function widthOf(box: Box): number {
  return box.xmax - box.xmin;
}

export function heightOf(box: Box): number {
  return box.ymax - box.ymin;
}

/** 0 in the plane. */
export function depthOf({ zmin = 0, zmax = 0 }: Bounds): number {
  return zmax - zmin;
}

export function shortSideOf(box: Bounds): number {
  return Math.min(widthOf(box), heightOf(box), depthOf(box) || Infinity);
}

export type Grid = readonly [columns: number, rows: number];

/** A cell of a grid over a box, counted row by row from the lower left. */
export function cellBox(box: Box, [columns, rows]: Grid, cell: number): Box {
  const [column, row] = [cell % columns, Math.floor(cell / columns)];
  const x = (line: number): number => box.xmin + (widthOf(box) * line) / columns;
  const y = (line: number): number => box.ymin + (heightOf(box) * line) / rows;
  return { xmin: x(column), ymin: y(row), xmax: x(column + 1), ymax: y(row + 1) };
}

export function edgeCountOf({ parts }: Window): number {
  return parts.flat().reduce((sum, ring) => sum + ring.length, 0);
}

export function perimeterOf(window: Window): number {
  let perimeter = 0;
  for (const ring of window.parts.flat()) {
    ring.forEach(([x, y], index) => {
      const [nextX, nextY] = ring[(index + 1) % ring.length];
      perimeter += Math.sqrt((nextX - x) * (nextX - x) + (nextY - y) * (nextY - y));
    });
  }
  return perimeter;
}

/** The shorter side of a rectangle. A polygon counts as narrower if it has much boundary for its area. */
export function breadthOf(window: Window): number {
  if (window.kind === "rectangle") return shortSideOf(window);
  return Math.min(shortSideOf(window), (4 * window.area) / perimeterOf(window));
}

/**
 * How far rounding can move a length between coordinates of this size. Ties are judged with this tolerance, so a
 * pattern gives the same counts at the origin and at UTM offsets.
 */
export function resolutionOf(box: Bounds): number {
  return 4 * Number.EPSILON * Math.max(-box.xmin, box.xmax, -box.ymin, box.ymax, -(box.zmin ?? 0), box.zmax ?? 0);
}

export function checkWindow(value: unknown): asserts value is Window {
  const window = value as Partial<Window> | null | undefined;
  if ((window?.kind !== "rectangle" && window?.kind !== "polygon") || !Array.isArray(window.parts)) {
    throw new PpstatError(
      "invalid-window",
      `Expected a window, not ${quoted(value)}. Make one with rectangle(), polygon() or convexHull().`,
    );
  }
  checkBox(window as Window);
  if (isSolid(window as Window)) checkDepth(window as Window);
}

/** The box round some positions. */
export function boxOf(positions: Iterable<Position>): Box {
  let [xmin, ymin, xmax, ymax] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of positions) {
    xmin = Math.min(xmin, x);
    ymin = Math.min(ymin, y);
    xmax = Math.max(xmax, x);
    ymax = Math.max(ymax, y);
  }
  return { xmin, ymin, xmax, ymax };
}

const identities = new WeakMap<Window, string>();
let windowsNamed = 0;

/** A short name for use in cache keys. Equal rectangles share one. */
export function identityOf(window: Window): string {
  let identity = identities.get(window);
  if (identity === undefined) {
    const { kind, xmin, ymin, xmax, ymax } = window;
    identity = kind === "rectangle" ? `${xmin},${ymin},${xmax},${ymax}` : `polygon ${++windowsNamed}`;
    if (isSolid(window)) identity += ` from ${window.zmin} to ${window.zmax}`;
    identities.set(window, identity);
  }
  return identity;
}

/** A cache key for something that depends on a window. `what` must name all else that it depends on. */
export function keyOn(window: Window, what: string): string {
  return `${what} in ${identityOf(window)}`;
}

const frozen = /* @__PURE__ */ new WeakSet<Window>();

/** For users' code. What is derived from a window is cached on it, so a change would spoil every later test. */
export function freezeWindow(window: Window): Window {
  if (!frozen.has(window)) frozen.add(freezeInPlace(window));
  return window;
}
