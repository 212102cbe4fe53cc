// The map is in the coordinates of the points' file, while windows and covariates are read onto the tests' plane.
import { parseOptions } from "../../../core/options.js";
import { heightOf, rectangle, widthOf, type Box, type Window } from "../../../geometry/window.js";
import { readSchema } from "../../../io/options.js";
import { linkTo, type Like } from "../../../io/rasters/over-pattern.js";
import type { Source } from "../../../io/read-pattern.js";
import { frame } from "../../../io/systems/frame.js";
import type { Link } from "../../../io/systems/link.js";
import type { Reading } from "../../engine/reading.js";
import type { Cloud } from "./cloud.js";

export type GivenWindow = Parameters<typeof frame>[1];

export interface Ground {
  /** The window on the tests' plane, as a pattern with no points. */
  like: Like;
  /** Undefined unless the points are projected. */
  ways: Link["ways"];
}

/** Points on a line have a box with no area. */
function around(box: Box): Window {
  const margin = Math.max(widthOf(box), heightOf(box)) / 100 || 1;
  return rectangle(box.xmin - margin, box.ymin - margin, box.xmax + margin, box.ymax + margin);
}

/** The points' `box` stands in for them, since it alone decides their coordinate system. */
export async function groundOf(
  { claims }: Cloud,
  box: Box,
  given: GivenWindow,
  { coordinates, crs }: Reading["options"],
): Promise<Ground> {
  const corners = { x: Float64Array.of(box.xmin, box.xmax), y: Float64Array.of(box.ymin, box.ymax), box };
  const settings = parseOptions(readSchema(), { coordinates, crs, outside: "drop" });
  const framed = await frame(corners, given ?? around(box), claims, settings, () => "a corner");
  const source = { crs: framed.crs, fileCrs: framed.fileCrs } as Source;
  const like = { x: new Float64Array(), y: new Float64Array(), n: 0, window: framed.window!, warnings: [], source };
  return { like, ways: (await linkTo(like, undefined))?.ways };
}
