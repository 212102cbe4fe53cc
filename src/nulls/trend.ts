// The null hypothesis of independent points whose intensity varies smoothly.
import { lengthText } from "../core/words.js";
import { Workspace } from "../core/workspace.js";
import { createSmoother } from "../estimators/kernel.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { createSites } from "../geometry/recording.js";
import { createCells } from "../geometry/upload.js";
import { heightOf, keyOn, widthOf } from "../geometry/window.js";
import { madeFrom, type Draws } from "../inference/draws.js";
import type { NamedNull, Null, NullSetting, NullWords } from "./null.js";
import { roundedDraws } from "./recorded.js";

/** A square of up to 400 points has this many cells a side. Fewer would be too wide for a peak, however few the points. */
const CELLS_AT_400 = 8;
/** In cells, at 400 points. */
const BANDWIDTH = 0.8;
const REACH = 0.5;
const MOST_CELLS = 250_000;
/** With no more sites than this across a cell, rounding moves many redrawn points into the next one. */
const FEWEST_SITES = 5;

const WORDS: NullWords = {
  name: "a smooth trend with independent points",
  points: "independent points with that trend",
  source: "the trend",
  trait: (adjective) => `${adjective} beyond what the trend explains`,
};

/** What the estimate misses within a cell must stay below chance as n grows, so cells shrink with the cube root of n. */
function create({ window, n, used }: NullSetting): Null {
  const side = Math.max(
    Math.sqrt(window.area) / (CELLS_AT_400 * Math.cbrt(Math.max(1, n / 400))),
    Math.sqrt((widthOf(window) * heightOf(window)) / MOST_CELLS),
  );
  const [columns, rows] = [widthOf(window), heightOf(window)].map((length) =>
    Math.min(MOST_CELLS, Math.max(1, Math.round(length / side))),
  );
  // The estimate's own noise makes the draws slightly clustered. With a fixed bandwidth in cells that would outgrow chance.
  const bandwidth = BANDWIDTH * side * Math.sqrt(Math.sqrt(Math.sqrt(Math.max(1, n / 400))));
  const createParts = (workspace: Workspace, data: Pattern) =>
    [
      uploadPattern(workspace, data),
      createCells(workspace, window, [columns, rows]),
      createSmoother(workspace, window, bandwidth),
    ] as const;
  return {
    isPointForPoint: true,
    hypothesis: `The points are independent, and their intensity changes only over distances beyond about ${lengthText(side, window.unit, 2)}.`,
    words: WORDS,
    n: used,
    seconds: 3e-8 * used,
    reach: REACH * side,
    given: (data) => ({
      ...madeFrom(data(), keyOn(window, `trend of ${n}`)),
      n: used,
      fewestTogether: 8,
      create: (workspace) => workspace.kernels.createRedrawnInCells(...createParts(workspace, data())),
    }),
    asRecorded(data, recording) {
      const { rounding, isOnePerSite, jitter } = recording;
      if (!rounding || !(isOnePerSite || jitter)) return undefined;
      const onSites: Draws["create"] = (workspace) =>
        workspace.kernels.createRedrawnOnSites(
          ...createParts(workspace, data),
          createSites(workspace, window, rounding),
          isOnePerSite,
        );
      return jitter ? roundedDraws(onSites, window, recording) : onSites;
    },
    warningsFor({ rounding, isOnePerSite, jitter }) {
      if (!rounding || isOnePerSite || jitter || side > FEWEST_SITES * Math.max(...rounding.steps)) return [];
      const message = `The coordinates are rounded too coarsely for the trend's cells, which are ${lengthText(side, window.unit, 2)} wide, so the p-value may be far too small. Use duplicates: "jitter" (--duplicates jitter), whose simulations keep to the grid.`;
      return [{ code: "unreliable-calibration", message }];
    },
  };
}

export const trendNull: NamedNull = { simulation: "pattern with the trend", reference: "Trend alone", create };
