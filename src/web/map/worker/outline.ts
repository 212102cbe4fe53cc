// The window of the points that are shown.
import { concaveWindow } from "../../../geometry/concave.js";
import { estimateWindow } from "../../../geometry/estimated-window.js";
import { baseOf, type Window } from "../../../geometry/window.js";
import { outlineOfShapes, sampleKey, type Outline } from "../../../io/windows/read-window.js";
import { windowOf } from "../../engine/reading.js";
import type { Arrangement } from "../messages.js";
import type { Cloud } from "./cloud.js";
import { groundOf, type GivenWindow } from "./ground.js";
import type { Shown } from "./samples.js";

export interface Border {
  /** In the coordinates of the points' file. */
  parts: Window["parts"];
  /** The same, for reading a covariate over it. Absent while it is being drawn. */
  given?: GivenWindow;
}

export interface Place {
  cloud: Cloud;
  shown: Shown;
  /** The names of the columns that tell samples apart, and the values of the one that is shown. */
  by: readonly string[];
  values: readonly string[] | undefined;
}

const ofWindow = (window: Window): Border => ({ parts: window.parts, given: baseOf(window) });

async function ofOutline(outline: Outline, place: Place, { options }: Arrangement): Promise<Border> {
  const { bySample } = outline;
  const { values, cloud, shown } = place;
  const polygons =
    bySample && values ? bySample.polygons.get(sampleKey(bySample.columns.map((k) => values[k]))) : outline.polygons;
  if (!polygons) return { parts: [] };
  const given = { polygons, outline };
  if (outline.crs === undefined && !outline.mayBeDegrees) return { parts: polygons, given };
  const { like, ways } = await groundOf(cloud, shown.box, given, options);
  const { parts } = like.window;
  return { parts: ways ? parts.map((rings) => rings.map((ring) => ring.map(ways.toFile))) : parts, given };
}

/** `opened` is the window's file, if it has one that could be read. */
export async function borderOf(arrangement: Arrangement, place: Place, opened: Outline | undefined): Promise<Border> {
  const { window: choice } = arrangement;
  const { x, y, box } = place.shown;
  if (choice === "concave") return ofWindow(concaveWindow({ x, y }));
  if (choice === "hull") return ofWindow(estimateWindow({ x, y, box }, "hull"));
  if (choice && "corners" in choice)
    return { parts: [[choice.corners.filter((corner) => Number.isFinite(corner[0] + corner[1]))]] };
  if (choice && "limits" in choice) return ofWindow(windowOf(choice) as Window);
  if (choice) return opened ? ofOutline(opened, place, arrangement) : { parts: [] };

  const { table } = place.cloud.stored;
  if (table.window) return ofWindow(table.window);
  if (!table.shapes?.length || table.isWithoutWindow) return ofWindow(estimateWindow({ x, y, box }, "bbox"));
  const own = { ...outlineOfShapes(table, place.by), crs: undefined, mayBeDegrees: false, warnings: [], label: "" };
  return ofOutline(own, place, arrangement);
}
