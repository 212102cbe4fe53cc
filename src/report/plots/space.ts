// A pattern in three dimensions: its projections along each axis, and a slab through its middle.
import { counted, figure } from "../../core/words.js";
import { mapAxes } from "../../geometry/coordinates.js";
import { keepRows } from "../../geometry/marks.js";
import { spacingOf } from "../../geometry/measures.js";
import type { Range } from "../../geometry/depth.js";
import { seenFromAbove, type Pattern } from "../../geometry/pattern.js";
import { depthOf, heightOf, rectangle, widthOf, type Solid, type Window } from "../../geometry/window.js";
import { spreadOf } from "../../io/windows/depth.js";
import { markup, type Content } from "../markup.js";
import { type Chart, type Frame } from "./chart.js";
import { mapOf, pointsOn, withUnit } from "./maps.js";
import { paintingOf, typeMaps, type MarkChoice } from "./marks.js";
import { BAND } from "./theme.js";

export type SolidPattern = Pattern & { readonly z: Float64Array; readonly window: Solid };

interface Slab {
  readonly range: Range;
  /** Where it is, in words. */
  readonly place: string;
}

/** As thick as the points are far apart, so that few hide each other. Slices are taken whole. */
export function slabOf({ z, window, n }: SolidPattern, unit: string | undefined): Slab {
  const thickness = Math.min(spacingOf(window, n), depthOf(window) / 3);
  const middle = (window.zmin + window.zmax) / 2;
  const { step } = spreadOf(z);
  const isSliced = step > thickness / 8 && 2 * new Set(z).size <= n;
  const centre = isSliced ? z.reduce((a, b) => (Math.abs(b - middle) < Math.abs(a - middle) ? b : a)) : middle;
  const reach = isSliced ? step * (Math.floor(thickness / step / 2) + 0.5) : thickness / 2;
  // The limits are rounded first, so that the words say just which points are shown.
  const decimals = Math.max(0, Math.min(100, 2 - Math.floor(Math.log10(2 * reach))));
  const rounded = (value: number): number => Number(value.toFixed(decimals));
  const range = [
    Math.max(window.zmin, rounded(centre - reach)),
    Math.min(window.zmax, rounded(centre + reach)),
  ] as const;
  const place =
    isSliced && reach < step
      ? `the slice at z = ${rounded(centre)}`
      : `the slab from z = ${rounded(range[0])} to ${rounded(range[1])}`;
  return { range, place: unit ? `${place} ${unit}` : place };
}

/** Of the longer side of the base. Beyond these depths a side view on the same scale would be a line, or dwarf the base. */
const [THINNEST, DEEPEST] = [0.1, 4];

/** The least round factor that brings z into view. */
function stretchOf(window: Solid): number {
  const share = depthOf(window) / Math.max(widthOf(window), heightOf(window));
  const roundedUp = (factor: number): number => {
    const power = 10 ** Math.floor(Math.log10(factor));
    return power * [1, 2, 5, 10].find((digit) => digit * power >= factor * (1 - 1e-9))!;
  };
  if (share < THINNEST * (1 - 1e-9)) return roundedUp((2 * THINNEST) / share);
  return share > DEEPEST ? 1 / roundedUp(share / DEEPEST) : 1;
}

/** The ranges that the base covers along one axis. */
function shadowOf({ parts }: Window, axis: number): [number, number][] {
  const spans = parts.map(([shell]) =>
    shell.reduce<[number, number]>(
      ([low, high], vertex) => [Math.min(low, vertex[axis]), Math.max(high, vertex[axis])],
      [Infinity, -Infinity],
    ),
  );
  const joined: [number, number][] = [];
  for (const span of spans.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last && span[0] <= last[1]) last[1] = Math.max(last[1], span[1]);
    else joined.push(span);
  }
  return joined;
}

/** Draws points that lie in a plane, whichever two of the axes that has. */
type Painter = (frame: Frame, shown: Pattern) => Content;

function sideView(
  { x, y, z, window, ...rest }: SolidPattern,
  axis: "x" | "y",
  slab: Slab,
  unit: string | undefined,
  paint: Painter,
): Chart {
  const stretch = stretchOf(window);
  const raised = (value: number): number => (value - window.zmin) * stretch;
  const top = raised(window.zmax);
  const face = rectangle(window[`${axis}min`], 0, window[`${axis}max`], top);
  const shown = { ...rest, x: { x, y }[axis], y: z.map(raised), window: face };
  const parts = shadowOf(window, "xy".indexOf(axis)).flatMap(([low, high]) => rectangle(low, 0, high, top).parts);
  const [low, high] = slab.range.map(raised);
  const change = stretch > 1 ? `stretched ${figure(stretch)}` : `shortened ${figure(1 / stretch)}`;
  const map = mapOf(
    { ...face, parts },
    unit,
    {
      name: `${axis}z`,
      title: `Seen along ${axis === "x" ? "y" : "x"}${stretch === 1 ? "" : `, with z ${change} times`}`,
      caption: "The band is the slab.",
      draw: (frame) => paint(frame, shown),
    },
    ({ left, width, y: down }) =>
      markup`<rect x="${left}" y="${down(high)}" width="${width}" height="${down(low) - down(high)}" fill="${BAND}"/>`,
  );
  return {
    ...map,
    x: { ...map.x, label: withUnit(axis, unit) },
    y: { label: withUnit("z", unit), domain: [window.zmin, window.zmax] },
    stretch,
    draw: (frame) => map.draw({ ...frame, y: (value) => frame.y(window.zmin + value / stretch) }),
  };
}

/** The four views, on one scale, and each type by itself. */
export function spaceViews(pattern: SolidPattern, mark: MarkChoice, unit: string | undefined): Chart[] {
  const { z } = pattern;
  const flat = seenFromAbove(pattern);
  const painting = paintingOf(pattern, mark);
  const paint: Painter = painting?.draw ?? pointsOn;
  const slab = slabOf(pattern, unit);
  const isInSlab = (row: number): boolean => z[row] >= slab.range[0] && z[row] <= slab.range[1];
  const kept = mapAxes(flat, (values) => values.filter((_, row) => isInSlab(row)));
  const inSlab = { ...flat, ...kept, n: kept.x.length, ...(flat.marks && { marks: keepRows(flat.marks, isInSlab) }) };
  const fromAbove = (shown: Pattern, words: Pick<Chart, "name" | "title" | "caption">): Chart =>
    mapOf(flat.window, unit, { ...words, draw: (frame) => paint(frame, shown) }, () => "");
  const views = [
    fromAbove(flat, {
      name: "xy",
      title: `${painting?.title ?? counted(pattern.n, "point")}, seen along z`,
      caption: "Points that look close may lie far apart in z.",
    }),
    fromAbove(inSlab, {
      name: "slab",
      title: `${counted(inSlab.n, "point")} in ${slab.place}`,
      caption: `It shows gaps and clusters that the projections hide.${painting?.legend.keys ? " The legend counts all the points." : ""}`,
    }),
    sideView(pattern, "x", slab, unit, paint),
    sideView(pattern, "y", slab, unit, paint),
  ].map((view): Chart => ({ ...painting?.legend, ...view, family: "pattern" }));
  return [
    ...views.map((view) => ({ ...view, onScaleOf: views })),
    ...(painting ? typeMaps(flat, painting, unit, ", seen along z") : []),
  ];
}
