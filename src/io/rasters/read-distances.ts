// The distance to a file's points, lines or polygons, in a pattern's coordinate system.
import type { Warning } from "../../core/errors.js";
import { counted, figure, quoted } from "../../core/words.js";
import { distanceRaster, type Geometries } from "../../geometry/distance-raster.js";
import type { Raster } from "../../geometry/raster.js";
import { boxOf, heightOf, widthOf, type Position } from "../../geometry/window.js";
import type { Transform } from "../systems/plane.js";
import { badFile, type Parts, type Table } from "../tables/table.js";
import type { Places } from "./grid-table.js";
import { linkTo, type Like } from "./over-pattern.js";
import { systemOfTable } from "./read-raster.js";

export interface Features extends Geometries {
  readonly isGeographic: boolean;
  readonly warnings: readonly Warning[];
}

export function featuresOfPlaces({ x, y, isGeographic, warnings }: Places): Features {
  return {
    points: Array.from(x, (each, k): Position => [each, y[k]]),
    lines: [],
    polygons: [],
    isGeographic,
    warnings,
  };
}

export function featuresOfParts(parts: readonly Parts[]): Features {
  const pathOf = (vertices: unknown, index: number): Position[] => {
    if (Array.isArray(vertices) && vertices.every((each) => Number.isFinite(each?.[0]) && Number.isFinite(each?.[1])))
      return vertices;
    throw badFile(`Feature ${index + 1} has ${quoted(vertices)} where a list of [x, y] belongs. Correct it.`);
  };
  const isFilled = (list: readonly unknown[]): boolean => list.length > 0;
  const own = parts.map(({ points, lines, polygons }, index) => ({
    points: pathOf(points.filter(isFilled), index),
    lines: lines.map((line) => pathOf(line, index)).filter(isFilled),
    polygons: polygons
      .map((rings) =>
        [rings]
          .flat()
          .map((ring) => pathOf(ring, index))
          .filter(isFilled),
      )
      .filter(isFilled),
  }));
  const empty = own.filter((each) => !Object.values(each).some(isFilled)).length;
  return {
    points: own.flatMap(({ points }) => points),
    lines: own.flatMap(({ lines }) => lines),
    polygons: own.flatMap(({ polygons }) => polygons),
    isGeographic: false,
    warnings:
      empty > 0
        ? [{ code: "skipped-features", message: `Left out ${counted(empty, "feature")} with no geometry.` }]
        : [],
  };
}

/** A straight edge is curved in another system, and is followed in steps of this share of the window's size. */
const EDGE_STEP = 1 / 16;
const MOST_STEPS = 256;

function transformed({ points, lines, polygons }: Geometries, transform: Transform, { window }: Like): Geometries {
  const step = EDGE_STEP * Math.max(widthOf(window), heightOf(window));
  const follow = (path: readonly Position[]): Position[] => {
    const moved = path.map(transform);
    return moved.flatMap((vertex, k) => {
      if (k === 0) return [vertex];
      const steps = Math.min(
        MOST_STEPS,
        Math.ceil(Math.hypot(vertex[0] - moved[k - 1][0], vertex[1] - moved[k - 1][1]) / step),
      );
      const at = (axis: 0 | 1, part: number): number =>
        path[k - 1][axis] + ((path[k][axis] - path[k - 1][axis]) * part) / steps;
      return [...Array.from({ length: steps - 1 }, (_, part) => transform([at(0, part + 1), at(1, part + 1)])), vertex];
    });
  };
  return {
    points: points.map(transform),
    lines: lines.map(follow),
    polygons: polygons.map((rings) => rings.map(follow)),
  };
}

async function inSystemOf(features: Features, table: Table, like: Like): Promise<Features> {
  const vertices = [...features.points, ...features.lines.flat(), ...features.polygons.flat(2)];
  if (vertices.length === 0) throw badFile("It holds no point, line or polygon. Check that it is the right file.");
  const crs = systemOfTable(table, features.isGeographic, boxOf(vertices), like.window);
  const { ways, warnings } = (await linkTo(like, crs)) ?? { warnings: [] };
  return {
    ...features,
    ...(ways && transformed(features, ways.toPattern, like)),
    warnings: [...features.warnings, ...warnings],
  };
}

/** In the window's diagonals. Beyond them a distance is a plain slope across it, and the likely cause is another system. */
const FURTHEST = 20;
const FAR = 1;

const A_MAP: Warning = {
  code: "ignored-column",
  message:
    "Its polygons cover the window, so the covariate is the distance to their outlines. To test their classes or values, make a raster of them first, as gdal_rasterize does.",
};

export async function distancesTo(given: Features, table: Table, like: Like, name: string): Promise<Raster> {
  const { window, source } = like;
  const features = await inSystemOf(given, table, like);
  const { raster, isToOutlines } = distanceRaster(features, window);
  const nearest = raster.values.reduce((least, row) => row.reduce((a, b) => Math.min(a, b), least), Infinity);
  const diagonals = nearest / Math.hypot(widthOf(window), heightOf(window));
  const message = `Its nearest feature lies ${figure(nearest, 3)} from the window. Check that both are in one coordinate system and unit, and give --crs if the points' file names none.`;
  if (diagonals > FURTHEST) throw badFile(message);
  return {
    ...raster,
    ...(source?.crs && { crs: source.crs }),
    name: `distance to ${isToOutlines ? "the outline of " : ""}${name}`,
    categorical: false,
    warnings: [
      ...features.warnings,
      ...(isToOutlines && features.polygons.length > 1 ? [A_MAP] : []),
      ...(diagonals > FAR ? [{ code: "distant-features" as const, message }] : []),
    ],
  };
}
