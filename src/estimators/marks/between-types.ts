// Cross-K between different types whose points move from one pattern to the next, as they do under shifts.
import { TYPES } from "../../core/kernels.js";
import { uploadWindow } from "../../geometry/upload.js";
import { heightOf, isSolid, resolutionOf, widthOf } from "../../geometry/window.js";
import type { Statistic } from "../../inference/statistic.js";
import { createRadii, reachOf } from "../summary/statistics.js";
import { crossKStatistic, type PairSetting } from "./statistics.js";

/** With more squares a reach wide than this for each point, a grid of them is mostly empty, and a sorted search is better. */
const MOST_SQUARES = 4;
/** The kernel's whole coordinates must still cut a step finely. */
const MOST_STEPS_ALONG = 2 ** 20;
/** Against finding every pair both ways round and listing it. */
const SHARE_OF_TIME = 0.25;

/** Each pair's curve, as the mean of both directions. The types of a pair differ. */
export function betweenTypesStatistic(
  setting: Omit<PairSetting, "keepsPairs">,
  radii: { readonly step: number; readonly count: number },
  types: number,
  pairs: readonly (readonly [number, number])[],
): Statistic {
  const { window, n, correction } = setting;
  const listed = crossKStatistic({ ...setting, keepsPairs: false }, radii, false, types, pairs, true);
  const [width, height, reach] = [widthOf(window), heightOf(window), reachOf(radii)];
  const suitsGrid =
    !isSolid(window) &&
    Math.ceil(width / reach) * Math.ceil(height / reach) <= MOST_SQUARES * n &&
    Math.max(width, height) <= MOST_STEPS_ALONG * radii.step &&
    resolutionOf(window) < radii.step;
  if (!suitsGrid || (correction !== "isotropic" && correction !== "none")) return listed;
  return {
    key: `gridded ${listed.key}`,
    width: listed.width,
    pairRadius: reach,
    seconds: SHARE_OF_TIME * listed.seconds,
    create: (workspace) =>
      workspace
        .load(TYPES)
        .createBetweenTypes(
          uploadWindow(workspace, window),
          createRadii(workspace, window, radii),
          correction === "isotropic",
          n,
          types,
          workspace.uploadInts(pairs.flat()),
          pairs.length,
        ),
  };
}
