// Brings points and their window onto one plane in which lengths are true.
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { counted, figure, grouped } from "../../core/words.js";
import { inspect, outsideError } from "../../geometry/cleaning.js";
import type { Coordinates, RowNamer } from "../../geometry/coordinates.js";
import { boxOf, heightOf, widthOf, type Box, type Position, type Window } from "../../geometry/window.js";
import type { ReadSettings } from "../options.js";
import { inNamedFile, type Outline } from "../windows/read-window.js";
import { windowOfPolygons } from "../windows/repair.js";
import type { Transform } from "./plane.js";
import type { System } from "./systems.js";
import type { Polygons } from "../tables/table.js";

/** What is known of the points' coordinates before they are looked at. */
export interface Claims {
  readonly crs: string | undefined;
  /** By the columns' names, or by the format. */
  readonly implies: "lonlat" | "planar" | undefined;
  readonly isGeometry: boolean;
}

export interface Framed {
  readonly points: Coordinates;
  readonly window: Window | undefined;
  readonly unit: string | undefined;
  /** The PROJ string, if the points were projected. */
  readonly projection: string | undefined;
  /** The system of the coordinates that come out, if it is known. */
  readonly crs: string | undefined;
  /** That of the file's, if they were projected. */
  readonly fileCrs?: string | undefined;
  readonly warnings: Warning[];
}

export function couldBeDegrees({ xmin, ymin, xmax, ymax }: Box): boolean {
  return xmin >= -180 && xmax <= 360 && ymin >= -90 && ymax <= 90;
}

/** For coordinates of no stated system: whether they are degrees, and what to tell the user if that is in doubt. */
function judgeDegrees(box: Box, { implies, isGeometry }: Claims, warnings: Warning[]): boolean {
  if (implies === "lonlat" && couldBeDegrees(box)) return true;
  if (implies === "lonlat") {
    // A planar file is far out of range. One that is out only in latitude has a slip or swapped columns.
    if (Math.max(-box.xmin, box.xmax, -box.ymin, box.ymax) <= 180 && !isGeometry) {
      throw new OptionError(
        ["coordinates"],
        `is in doubt: latitudes run from ${figure(box.ymin)} to ${figure(box.ymax)}. Check for swapped columns, or give "planar".`,
        "ambiguous-file",
      );
    }
    const message =
      "The file claims longitude and latitude, but its values are beyond their range, so they are used as planar.";
    warnings.push({ code: "not-degrees", message });
    return false;
  }
  // A plot's own coordinates begin near 0, and a region lies further from the equator than it is tall.
  const fromEquator = Math.max(0, box.ymin, -box.ymax);
  if (
    implies === undefined &&
    couldBeDegrees(box) &&
    heightOf(box) < fromEquator &&
    widthOf(box) < 3 * fromEquator &&
    fromEquator > 1
  ) {
    const message =
      "The coordinates look like degrees, but are used as planar. If they are degrees, give --coordinates lonlat.";
    warnings.push({ code: "maybe-degrees", message });
  }
  return false;
}

/** Undefined for what `polygon` will refuse. */
function boxOfPolygons(polygons: Polygons): Box | undefined {
  const vertices = polygons.flat(2);
  return vertices.length > 0 &&
    vertices.every((vertex) => Array.isArray(vertex) && Number.isFinite(vertex[0] + vertex[1]))
    ? boxOf(vertices)
    : undefined;
}

export const centreOf = ({ xmin, ymin, xmax, ymax }: Box): Position => [(xmin + xmax) / 2, (ymin + ymax) / 2];

/** A straight edge is curved in another system, and is followed in steps of this share of the window's size. */
const EDGE_STEP = 1 / 256;

export function transformed(polygons: Polygons, box: Box, transform: Transform): Polygons {
  const step = EDGE_STEP * Math.max(widthOf(box), heightOf(box));
  const follow = ([x, y]: Position, [nextX, nextY]: Position): Position[] => {
    const steps = Math.ceil(Math.hypot(nextX - x, nextY - y) / step);
    return Array.from({ length: steps }, (_, k) =>
      transform([x + ((nextX - x) * k) / steps, y + ((nextY - y) * k) / steps]),
    );
  };
  return polygons.map((rings) =>
    rings.map((ring) => ring.flatMap((vertex, k) => follow(vertex, ring[(k + 1) % ring.length]))),
  );
}

/** Counts longitudes on past 180° if that makes the window narrower, which joins one that was cut at the antimeridian. */
function unwrapped(polygons: Polygons): Polygons {
  const eastward = polygons.map((rings) =>
    rings.map((ring) => ring.map(([x, y]): Position => [x < 0 ? x + 360 : x, y])),
  );
  const [before, after] = [polygons, eastward].map((each) => widthOf(boxOf(each.flat(2))));
  return before > 180 && after > 0 && after < 180 ? eastward : polygons;
}

function movedPoints({ x, y }: Coordinates, transform: Transform): Coordinates {
  const moved = { x: new Float64Array(x.length), y: new Float64Array(x.length) };
  x.forEach((each, i) => ([moved.x[i], moved.y[i]] = transform([each, y[i]])));
  return moved;
}

const loadSystems = () => import("./systems.js");

/** Points that name no system are taken to be in their window's. */
async function systemOfPoints(
  box: Box,
  claims: Claims,
  outline: Outline | undefined,
  settings: ReadSettings,
  warnings: Warning[],
): Promise<{ system: System | undefined; crs: string | undefined }> {
  const named = async (crs: string) => ({ system: (await loadSystems()).systemNamed(crs), crs });
  if (settings.coordinates === "planar") return { system: undefined, crs: undefined };
  if (settings.coordinates === "lonlat") return named("CRS84");
  const isDegrees = claims.implies === "lonlat" && couldBeDegrees(box);
  const crs = settings.crs ?? claims.crs ?? (isDegrees ? undefined : outline?.crs);
  const stated = crs === undefined ? undefined : await named(crs);
  if (stated?.system.problem) {
    const { name, problem, isGeographic } = stated.system;
    const message = `The coordinate system ${name} cannot be placed on the globe: ${problem}. The coordinates are taken for ${isGeographic ? "degrees of WGS 84" : "true lengths in a plane"}. If they are not, export the file in another system.`;
    warnings.push({ code: "unknown-system", message });
  }
  if (stated && !stated.system.isPlainDegrees) return stated;
  const isOwn = (settings.crs ?? claims.crs) !== undefined;
  const implies = stated && (isOwn || claims.implies !== "planar") ? "lonlat" : claims.implies;
  return judgeDegrees(box, { ...claims, implies }, warnings)
    ? (stated ?? named("CRS84"))
    : { system: undefined, crs: undefined };
}

async function inSystemOfPoints(
  polygons: Polygons,
  outline: Outline,
  system: System | undefined,
  pointsBox: Box,
  warnings: Warning[],
): Promise<Polygons> {
  const box = boxOfPolygons(polygons);
  if (!system || !box) return polygons;
  const isLooseDegrees =
    outline.mayBeDegrees &&
    !system.isGeographic &&
    (system.globe ?? system.problem) &&
    couldBeDegrees(box) &&
    !couldBeDegrees(pointsBox);
  const crs = outline.crs ?? (isLooseDegrees ? "CRS84" : undefined);
  if (crs === undefined) return polygons;
  const { passageBetween, passageWarnings, strictly } = await import("./between.js");
  const own = (await loadSystems()).systemNamed(crs);
  const joined = own.isGeographic ? unwrapped(polygons) : polygons;
  const passage = passageBetween(own, system, centreOf(boxOf(joined.flat(2))));
  warnings.push(...passageWarnings("The window", own, system, passage));
  return passage.transform ? transformed(joined, box, strictly(passage.transform, own, system)) : polygons;
}

/** A polar grid is kept: an outline round the pole is no polygon in degrees, and there it stretches all lengths alike. */
async function stretchToUndo(system: System, box: Box, warnings: Warning[]): Promise<number | undefined> {
  const stretch = (await loadSystems()).stretchAt(system, centreOf(box));
  if (stretch === undefined) return undefined;
  const [[x, y], reach] = [centreOf(box), Math.max(widthOf(box), heightOf(box))];
  const poles = [-90, 90].map((latitude) => system.globe!.fromDegrees([0, latitude]));
  if (
    !/^stere/.test(system.definition!.projection!.method) ||
    !poles.some(([u, v]) => Math.hypot(u - x, v - y) < reach)
  )
    return stretch;
  const message = `Near the pole ${system.name} makes lengths ${figure(stretch, 3)} times the true ones. Distances are given as they are on its grid.`;
  warnings.push({ code: "rescaled", message });
  return undefined;
}

/** `given` is the window as polygons that `outline` describes, or one that is ready and in the points' units. */
export async function frame(
  points: Coordinates & { box: Box },
  given: { polygons: Polygons; outline: Outline } | Window | undefined,
  claims: Claims,
  settings: ReadSettings,
  nameRow: RowNamer,
): Promise<Framed> {
  const warnings: Warning[] = [];
  const outline = given && "outline" in given ? given.outline : undefined;
  const { system, crs } = await systemOfPoints(points.box, claims, outline, settings, warnings);
  const stretch = system && !system.isGeographic ? await stretchToUndo(system, points.box, warnings) : undefined;
  const build = (polygons: Polygons): Promise<Window> =>
    inNamedFile(outline?.label ?? "", () => windowOfPolygons(polygons));
  const own =
    given &&
    ("outline" in given
      ? await inSystemOfPoints(given.polygons, given.outline, system, points.box, warnings)
      : (given.parts as Polygons));
  /** The error gives the point as the file does, and says if the window was moved. */
  const checkInside = (placed: Coordinates, window: Window | undefined): void => {
    const outside = window && settings.outside === "error" ? inspect(placed, window).outside : [];
    if (outside.length === 0) return;
    const { code, message } = outsideError(points, Int32Array.from(outside), nameRow);
    const isMisplaced = 2 * outside.length > points.x.length && warnings.some((each) => each.code === "projected");
    const fault = isMisplaced
      ? `${grouped(outside.length)} of the ${counted(points.x.length, "point")} lie outside the window, so one of the files most likely names the wrong coordinate system. Check both in a GIS, and give the points' own with --crs.`
      : message;
    throw new PpstatError(code, [fault, ...warnings.map((warning) => warning.message)].join(" "));
  };
  if (!system?.isGeographic && stretch === undefined) {
    const window = given && ("outline" in given ? await build(own!) : given);
    if (warnings.length > 0) checkInside(points, window);
    return { points, window, unit: system?.unit, projection: undefined, crs, warnings };
  }

  const toDegrees = system?.isPlainDegrees ? undefined : system?.globe?.toDegrees;
  const box = own && boxOfPolygons(own);
  const inDegrees = own && (await build(box ? unwrapped(toDegrees ? transformed(own, box, toDegrees) : own) : own));
  const projected = (await import("./projection.js")).project(
    toDegrees ? movedPoints(points, toDegrees) : points,
    inDegrees,
    system?.definition?.datum,
  );
  const { window, projection } = projected;
  checkInside(projected.points, window);
  const message =
    stretch === undefined
      ? `Longitude and latitude were projected to a local equal-area plane (${projection}), so distances are in metres. If they are not degrees, give --coordinates planar.`
      : `Here ${system?.name} makes lengths ${figure(stretch, 3)} times the true ones, so the points were reprojected to a local equal-area plane (${projection}) in metres. To keep them as they are, give --coordinates planar.`;
  return {
    points: projected.points,
    window,
    unit: "m",
    projection,
    crs: projection,
    fileCrs: crs,
    warnings: [...(inDegrees?.warnings ?? []), ...warnings, { code: "projected", message }],
  };
}
