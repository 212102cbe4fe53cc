// Zones that the user places: how they are written, and the shapes that they stand for.
import * as z from "zod/mini";
import type { Warning } from "../../core/errors.js";
import { SPECTRA } from "../../core/kernels.js";
import {
  either,
  fields,
  finite,
  listOf,
  optional,
  OptionError,
  pairOf,
  parseOptions,
  text,
  within,
} from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { percent, quoted } from "../../core/words.js";
import { withWorkspace } from "../../core/workspace.js";
import { windowOfData, type PolygonGeometry } from "../../geometry/polygon.js";
import {
  heightOf,
  rectangle,
  widthOf,
  type Box,
  type Grid,
  type Position,
  type Window,
} from "../../geometry/window.js";

export const MOST_ZONES = 100;

/** A shape, a named one, or the centre of a square. A GeoJSON feature is named by its property `name`. */
export type OwnZone =
  | Window
  | PolygonGeometry
  | { readonly type: "Feature"; readonly geometry: PolygonGeometry; readonly properties?: object | null }
  | { readonly name?: string | undefined; readonly window: Window | PolygonGeometry | readonly number[] }
  | { readonly name?: string | undefined; readonly centre: readonly number[] };

export function ownZonesOption(): z.ZodMiniOptional<z.ZodMiniType<readonly OwnZone[]>> {
  const zone = z.custom<OwnZone>(isRecord, 'must be an object such as { name: "north", window: [0, 50, 100, 100] }.');
  const zones = z.pipe(z.unknown(), listOf("zones", zone, MOST_ZONES));
  // A study must know that one value is a list. Under "oneOf", typed text is not cut at its commas as a list's would be.
  z.globalRegistry.add(zones, { oneOf: [{ type: "array", items: { type: ["object"] } }] });
  return optional(
    "zones of your own, chosen without looking at the points; typed as a file of polygons, or as west=0,0,5,9;east=5,0,9,9",
    zones,
  );
}

export interface NamedZone {
  /** From 1, in the order given. */
  readonly zone: number;
  readonly name: string;
  readonly shape: Window;
  /** From reading it. */
  readonly warnings: readonly Warning[];
}

export function zonesError(problem: string): OptionError {
  return new OptionError(["ownZones"], problem);
}

/** For a sentence. A zone that was given no name goes by its number. */
export function mentionOf({ zone, name }: { zone: number; name: string }): string {
  return name === String(zone) ? name : quoted(name);
}

interface Placed {
  readonly name?: unknown;
  readonly place: Window | Position;
  readonly warnings?: readonly Warning[] | undefined;
}

function placed(given: Record<string, unknown>): Placed {
  if (given.type === "Feature")
    return { name: Object(given.properties).name, place: windowOfData(Object(given.geometry)) };
  if ("type" in given || "parts" in given)
    return { name: given.name, place: windowOfData(given), warnings: (given as Partial<Window>).warnings };
  const shapes = [z.tuple([finite(), finite(), finite(), finite()]), z.looseObject({})] as const;
  const { name, window, centre } = parseOptions(
    fields({
      name: z.optional(either("text", text(), finite())),
      window: z.optional(either("[xmin, ymin, xmax, ymax], a GeoJSON polygon or a window", ...shapes)),
      centre: z.optional(pairOf("[x, y]", finite())),
    }),
    given,
  );
  if (window && !centre) return { name, place: windowOfData(window), warnings: (window as Partial<Window>).warnings };
  if (centre && !window) return { name, place: centre };
  throw new OptionError([], "needs a window or a centre. Give one of the two.");
}

/** The paper places zones by their centres. The squares are as large as their spacing and the bounding box allow. */
function squaresAbout(centres: readonly Position[], box: Box): Window[] {
  const reaches = centres.map(([x, y], k) => {
    const toEdge = Math.min(x - box.xmin, box.xmax - x, y - box.ymin, box.ymax - y);
    const toOthers = centres.slice(0, k).map(([u, v]) => Math.max(Math.abs(x - u), Math.abs(y - v)) / 2);
    if (toEdge <= 0) throw zonesError(`has a centre, (${x}, ${y}), that is not inside the window. Move it.`);
    if (toOthers.includes(0)) throw zonesError(`has the centre (${x}, ${y}) twice. Keep one.`);
    return Math.min(toEdge, ...toOthers);
  });
  const reach = Math.min(...reaches);
  return centres.map(([x, y]) => within(["ownZones"], () => rectangle(x - reach, y - reach, x + reach, y + reach)));
}

/** The share of each cell of a grid over `box` that lies in a shape, which may reach beyond it. */
export function coverageOver(box: Box, [columns, rows]: Grid, { parts }: Window): Float64Array {
  const edges: number[] = [];
  for (const ring of parts.flat()) {
    const vertices = ring.map(([x, y]) => [
      (columns * (x - box.xmin)) / widthOf(box),
      (rows * (y - box.ymin)) / heightOf(box),
    ]);
    vertices.forEach(([x, y], k) => {
      const [nextX, nextY] = vertices[(k + 1) % vertices.length];
      const crossing = y + ((nextY - y) * x) / (x - nextX);
      if (x * nextX < 0) edges.push(x, y, 0, crossing, 0, crossing, nextX, nextY);
      else edges.push(x, y, nextX, nextY);
    });
  }
  return withWorkspace((workspace) =>
    workspace.read(
      workspace.load(SPECTRA).outlineCoverage(workspace.upload(edges), edges.length / 4, columns, rows),
      columns * rows,
    ),
  );
}

/** Neighbours that were drawn by hand share slivers. */
const MOST_OVERLAP = 0.002;
const OVERLAP_GRID: Grid = [128, 128];

/** A lower bound, so that zones which only touch are never refused. */
export function sharedArea(a: Window, b: Window): number {
  const box = {
    xmin: Math.max(a.xmin, b.xmin),
    ymin: Math.max(a.ymin, b.ymin),
    xmax: Math.min(a.xmax, b.xmax),
    ymax: Math.min(a.ymax, b.ymax),
  };
  if (widthOf(box) <= 0 || heightOf(box) <= 0) return 0;
  const [ofA, ofB] = [a, b].map((shape) => coverageOver(box, OVERLAP_GRID, shape));
  const cells = ofA.reduce((sum, share, cell) => sum + Math.max(0, share + ofB[cell] - 1), 0);
  return (cells / ofA.length) * widthOf(box) * heightOf(box);
}

function checkApart(a: NamedZone, b: NamedZone): void {
  if (a.name === b.name)
    throw zonesError(`has two zones called ${quoted(a.name)}. Name them apart, or join them in one MultiPolygon.`);
  const share = sharedArea(a.shape, b.shape) / Math.min(a.shape.area, b.shape.area);
  if (share > MOST_OVERLAP) {
    throw zonesError(
      `has zones that overlap: ${mentionOf(a)} and ${mentionOf(b)} share about ${percent(Math.round(1000 * share) / 1000)} of the smaller. Cut the common part out of one.`,
    );
  }
}

export function namedZones(given: readonly OwnZone[], window: Window): NamedZone[] {
  if (given.length < 2) throw zonesError("has one zone, and so nothing to compare it with. Give at least two.");
  const all = given.map((each, k) => within(["ownZones", k], () => placed(each as Record<string, unknown>)));
  const centres = all.map(({ place }) => place).filter((place): place is Position => Array.isArray(place));
  if (centres.length > 0 && centres.length < all.length)
    throw zonesError("mixes centres with shapes. Give every zone in the same way.");
  const shapes = centres.length > 0 ? squaresAbout(centres, window) : all.map(({ place }) => place as Window);
  const zones = all.map(({ name, warnings = [] }, k) => ({
    zone: k + 1,
    name: String(name ?? "").trim() || String(k + 1),
    shape: shapes[k],
    warnings,
  }));
  zones.forEach((zone, k) => zones.slice(0, k).forEach((earlier) => checkApart(earlier, zone)));
  const astray = zones.find(({ shape }) => sharedArea(shape, window) <= 1e-9 * Math.min(shape.area, window.area));
  if (astray) {
    throw zonesError(
      `has a zone, ${mentionOf(astray)}, that lies outside the window. Check that both are in one coordinate system and unit.`,
    );
  }
  return zones;
}
