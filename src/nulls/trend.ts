// The null hypothesis of independent points whose intensity varies smoothly.
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import type { HomesHandle } from "../core/kernels.js";
import { lengthText } from "../core/words.js";
import { Workspace } from "../core/workspace.js";
import { createSmoother } from "../estimators/kernel.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { createSites, type Rounding } from "../geometry/recording.js";
import { createCells, uploadWindow } from "../geometry/upload.js";
import { checkPlanar, keyOn } from "../geometry/window.js";
import { madeFrom, type Draws } from "../inference/draws.js";
import type { NamedNull, Null, NullSetting, NullWords } from "./null.js";
import { roundedDraws } from "./recorded.js";
import {
  evenCells,
  excessToFollow,
  gridAt,
  sharesUnfollowed,
  sideAt,
  splitCells,
  type TrendCells,
} from "./trend-cells.js";

/** In cells, at 400 points. */
const BANDWIDTH = 0.8;
/** For the split cells of a small clump, which hold so few points that a narrower kernel makes the data look regular. */
const LEAST_FINE_BANDWIDTH = 1.1;
const REACH = 0.5;
/** A rejection is doubted if this share of the points lie in clumps that the cells do not follow. */
const DOUBTFUL_SHARE = 0.08;
/** Narrow kernels would take large grids at the usual fineness. */
const SPLIT_NODES_PER_BANDWIDTH = 3;
/** With no more sites than this across a cell, rounding moves many redrawn points into the next one. */
const FEWEST_SITES = 5;
/** With more than this it moves too few to matter. */
const MANY_SITES = 20;

const WORDS: NullWords = {
  name: "a smooth trend with independent points",
  points: "independent points with that trend",
  source: "the trend",
  trait: (adjective) => `${adjective} beyond what the trend explains`,
};

function createHomes(
  workspace: Workspace,
  cells: TrendCells,
  n: number,
  data: Pattern,
  rounding?: Rounding,
): HomesHandle {
  const { window } = data;
  const homes = workspace.kernels.createHomes(
    uploadPattern(workspace, data),
    workspace.uploadInts(cells.levelOfPoint ?? new Int32Array(data.n)),
    rounding ? createSites(workspace, window, rounding) : null,
  );
  // Sharpening adds noise, which costs power where there is no peak to restore.
  const isSharpened = cells.levels.some((level) => level > 0);
  // The estimate's own noise makes the draws slightly clustered. With a fixed bandwidth in cells that would outgrow chance.
  const growth = Math.sqrt(Math.sqrt(Math.sqrt(Math.max(1, n / 400))));
  for (const level of cells.levels) {
    const side = sideAt(cells, level);
    const bandwidth = Math.max(BANDWIDTH * side * growth, cells.isFine && level > 0 ? LEAST_FINE_BANDWIDTH * side : 0);
    const smoother = createSmoother(workspace, window, bandwidth, level > 0 ? SPLIT_NODES_PER_BANDWIDTH : undefined);
    workspace.kernels.settleHomes(
      homes,
      level,
      createCells(workspace, window, gridAt(cells, level)),
      smoother,
      isSharpened,
    );
  }
  return homes;
}

function hotspotWarnings({ now, always }: ReturnType<typeof sharesUnfollowed>): Warning[] {
  if (now < DOUBTFUL_SHARE) return [];
  const remedy =
    always < DOUBTFUL_SHARE
      ? 'To ask whether the points interact within the clumps, use trendCells: "fine" (--trend-cells fine).'
      : "They are too tight, or too coarsely recorded, for any cells to follow, so only what you know of the ground can tell.";
  const message = `${Math.round(100 * now)}% of the points lie in clumps that the trend does not follow, so they count as clusters. One pattern cannot tell those from hotspots, such as villages or a stream, in which independent points give as small a p-value. ${remedy}`;
  return [{ code: "maybe-hotspots", message }];
}

function create({ window, n, used, resolution, trendCells, data: known }: NullSetting): Null {
  checkPlanar(window, 'The null "trend"', "Give a model with a known trend, or a fit, as nullModel.");
  const isEven = trendCells === "even";
  const isFine = trendCells === "fine";
  const cells = isEven || !known ? evenCells(window, n) : splitCells(evenCells(window, n), known, resolution, isFine);
  const finest = sideAt(cells, cells.levels.at(-1)!);
  const [widest, narrowest] = [cells.side, finest].map((side) => lengthText(side, window.unit, 2));
  const scale = finest < cells.side ? `${widest}, or ${narrowest} where the points are concentrated` : widest;
  const caveat = isFine
    ? `The finest trend allowed for is about ${widest} across${finest < cells.side ? `, and down to ${narrowest} in the tightest clump` : ""}. A clump with ${Math.ceil(excessToFollow(n))} points more than its surroundings may count as trend. Smaller or fainter ones, such as hamlets or a few points along each stream, count as clustering.`
    : `The finest trend allowed for is about ${widest} across${finest < cells.side ? `, or ${narrowest} at the hotspots that stand out` : ""}. Anything narrower, such as a path or a stream, counts as clustering. Anything wider may count as trend.`;
  return {
    isPointForPoint: true,
    followsData: !isEven,
    hypothesis: `The points are independent, and their intensity changes only over distances beyond about ${scale}.`,
    words: isEven ? WORDS : { ...WORDS, caveat },
    ...(known && !isEven && { ifClustered: lazy(() => hotspotWarnings(sharesUnfollowed(cells, known))) }),
    n: used,
    seconds: 3e-8 * used,
    reach: REACH * cells.typicalSide,
    given: (data) => ({
      ...madeFrom(
        data(),
        keyOn(window, `${isFine ? "fine " : ""}trend of ${n} in ${cells.levels.join(" ")} ${cells.typicalSide}`),
      ),
      n: used,
      fewestTogether: 8,
      create: (workspace) =>
        workspace.kernels.createRedrawnInCells(
          uploadWindow(workspace, window),
          createHomes(workspace, cells, n, data()),
        ),
    }),
    asRecorded(data, recording) {
      const { rounding, isOnePerSite, jitter } = recording;
      if (!rounding) return undefined;
      const isCoarse = !isEven && finest <= MANY_SITES * Math.max(...rounding.steps);
      if (!(isOnePerSite || jitter || isCoarse)) return undefined;
      const onSites: Draws["create"] = (workspace) =>
        workspace.kernels.createRedrawnOnSites(
          uploadWindow(workspace, window),
          createHomes(workspace, cells, n, data, rounding),
          isOnePerSite,
        );
      return jitter ? roundedDraws(onSites, window, recording) : onSites;
    },
    warningsFor({ rounding, isOnePerSite, jitter }) {
      if (!isEven || !rounding || isOnePerSite || jitter || finest > FEWEST_SITES * Math.max(...rounding.steps))
        return [];
      const message = `The coordinates are rounded too coarsely for the trend's cells, which are ${narrowest} wide, so the p-value may be far too small. Leave out trendCells, and the simulations keep to the grid.`;
      return [{ code: "unreliable-calibration", message }];
    },
  };
}

export const trendNull: NamedNull = { simulation: "pattern with the trend", reference: "Trend alone", create };
