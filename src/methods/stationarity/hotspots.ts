// Where the points are concentrated. This describes the pattern and tests nothing: one hotspot and one cluster look alike.
import { SERIES } from "../../core/kernels.js";
import { figure, lengthText, listed } from "../../core/words.js";
import { withWorkspace } from "../../core/workspace.js";
import { uploadPattern, type Pattern } from "../../geometry/pattern.js";
import { createCells } from "../../geometry/upload.js";
import { heightOf, widthOf, type Grid, type Window } from "../../geometry/window.js";

/** A rectangle that holds far more than its share of the points. */
export interface Hotspot {
  /** The mean place of its points. */
  x: number;
  y: number;
  width: number;
  height: number;
  /** Its shares of the points and of the window's area. */
  share: number;
  areaShare: number;
}

const CELLS = 1024;
const MOST_HOTSPOTS = 3;
/** The first must hold more of the points than a chance meeting of a few among many clusters would. */
const FIRST = { share: 0.2, ratio: 3, contrast: 0.32 };
/** A further one must be dense enough not to be the first one's outskirts. */
const FURTHER = { share: 0.12, ratio: 5, contrast: 0.12 };
/** Of the log likelihood ratio. The best rectangle of random points stays below it, however few they are. */
const LEAST_EVIDENCE = 15;

function scanGrid(window: Window): Grid {
  const columns = Math.max(1, Math.min(CELLS, Math.round(Math.sqrt((CELLS * widthOf(window)) / heightOf(window)))));
  return [columns, Math.round(CELLS / columns)];
}

/** The main one comes first. Empty unless the points are concentrated. */
export function hotspotsOf(pattern: Pattern): Hotspot[] {
  const { window, n } = pattern;
  const grid = scanGrid(window);
  return withWorkspace((workspace) => {
    const [points, cells] = [uploadPattern(workspace, pattern), createCells(workspace, window, grid)];
    const taken = workspace.upload(new Float64Array(grid[0] * grid[1]));
    const found: Hotspot[] = [];
    while (found.length < MOST_HOTSPOTS) {
      const least = found.length === 0 ? FIRST : FURTHER;
      const best = workspace.load(SERIES).findHotspot(points, cells, taken, least.share, least.ratio);
      const [contrast, share, areaShare, x, y, width, height] = workspace.read(best, 7);
      if (contrast < Math.max(least.contrast, LEAST_EVIDENCE / n)) break;
      found.push({ x: window.xmin + x, y: window.ymin + y, width, height, share, areaShare });
    }
    return found;
  });
}

/** To about a tenth of the patch, however far the window is from the origin. */
function placeText({ x, y, width, height }: Hotspot): string {
  const decimals = Math.max(0, Math.min(100, 1 - Math.floor(Math.log10(Math.min(width, height)))));
  return `(${[x, y].map((value) => Number(value.toFixed(decimals))).join(", ")})`;
}

const roughPercent = (share: number): string => `${figure(100 * share, 2)}%`;

export function describeHotspots(hotspots: readonly Hotspot[], unit: string | undefined): string {
  const places = hotspots.map((each, k) => {
    const [share, area] = [each.share, each.areaShare].map(roughPercent);
    if (k > 0) return `${share} in ${area} round ${placeText(each)}`;
    const size = `${figure(each.width, 2)} × ${lengthText(each.height, unit, 2)}`;
    return `${share} of them lie in ${area} of the area, in a patch of ${size} round ${placeText(each)}`;
  });
  return `The points are concentrated: ${places.length > 1 ? `${places[0]}; so do ${listed(places.slice(1))}` : places[0]}.`;
}
