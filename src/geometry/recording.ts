// How a pattern's coordinates were recorded: to what step they were rounded, and how many repeat a location.
import type { Warning } from "../core/errors.js";
import type { SitesHandle, VoxelsHandle } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import { spaceKernels } from "../core/space.js";
import { figure } from "../core/words.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import type { Pattern } from "./pattern.js";
import { uploadPoints, uploadWindow } from "./upload.js";
import { heightOf, isSolid, resolutionOf, widthOf, type Window } from "./window.js";

/** "auto" looks for a step, and 0 takes the coordinates as exact. */
export type Resolution = "auto" | number;

type Pair = readonly [number, number];

/** Along x and y. In space z has one too, an exact axis has 0, and uneven slices have their typical distance. */
export type Steps = readonly [number, number, ...number[]];

export interface Rounding {
  readonly steps: Steps;
  /** Any site, measured from the window's lower left corner. */
  readonly origin: Pair;
  /** Set in space. */
  readonly slices?: {
    /** For each axis, whether its slices are uneven or one alone, so that no step leads from one to another. */
    readonly areUneven: readonly boolean[];
    /** For each axis, whether some slice is empty and may not have been recorded. */
    readonly haveGaps: readonly boolean[];
    /** For each axis, whether so many in a row are empty that they count as ground with no points. */
    readonly haveEmptyLayer: readonly boolean[];
    create(workspace: Workspace): VoxelsHandle;
  };
}

export interface Recording {
  readonly rounding: Rounding | undefined;
  /** The points that repeat an earlier one's location, before any jitter. */
  readonly repeats: number;
  /** How many the rounding of random points would give. */
  readonly expectedRepeats: number;
  /** Set if no site can hold two points, or their repeats were dropped. */
  readonly isOnePerSite: boolean;
  /** Set if repeats with marks were dropped, and the one to keep was picked by lot. */
  readonly keepsAny?: boolean;
  /** Set if repeats were moved at random: how far at most. */
  readonly jitter?: number | undefined;
  /** Set by a null whose intensity may vary, which must not be taken for the way that the slices were filled. */
  readonly hasTrend?: boolean | undefined;
  readonly warnings: readonly Warning[];
}

/** A grid so fine that fewer random patterns than this have a repeat cannot change a test's size by more. */
const FEWEST_REPEATS = 0.005;
/** Pixels may be oblong, but beyond this the longer step is taken to be that of real rows. */
const MOST_OBLONG = 4;
/** Random points fail to give any repeat once in a thousand times when this many are expected. */
const SURE_REPEATS = 7;
/** Fewer points could keep to one colour of a chequerboard by chance. */
const FEWEST_STAGGERED = 30;
const MOST_SITES_A_SIDE = 1e9;

export function createSites(workspace: Workspace, window: Window, { origin, steps }: Rounding): SitesHandle {
  return workspace.kernels.createSites(uploadWindow(workspace, window), ...origin, steps[0], steps[1]);
}

export function stepText(steps: readonly number[]): string {
  const figures = steps.map((step) => figure(step));
  return new Set(figures).size === 1 ? figures[0] : figures.join(" × ");
}

export function latticeWarning(finding: string): Warning {
  const message =
    `${finding} Such points are not random whatever they mark, so the test may only be finding the lattice. ` +
    "If its places were fixed beforehand, as spots or planting holes are, test what was found at them instead.";
  return { code: "lattice", message };
}

function misfit(axes: string, resolution: number): OptionError {
  return new OptionError(
    ["resolution"],
    `does not fit: the ${axes} coordinates do not differ by multiples of ${figure(resolution)}. Give the step in their unit, or use "auto".`,
  );
}

/** The step of each axis, or 0 where there is none. */
function stepsOf(workspace: Workspace, source: Pattern, resolution: Resolution): Pair {
  const { kernels } = workspace;
  const { window, n } = source;
  const { x, y } = source.unjittered ?? source;
  const axes = [x, y].map((values) => kernels.createAxis(workspace.upload(values), n, resolutionOf(window)));
  const shortest = Math.max(widthOf(window), heightOf(window)) / MOST_SITES_A_SIDE;
  if (resolution !== "auto") {
    const [across, up] = axes.map((axis) => kernels.confirmStep(axis, resolution));
    if (resolution < shortest) return [0, 0];
    if (across > 0 && up > 0) return [across, up];
    throw misfit(across > 0 ? "y" : "x", resolution);
  }
  const finest = Math.max(shortest, Math.sqrt((2 * FEWEST_REPEATS * window.area) / MOST_OBLONG) / n);
  const found = axes.map((axis) => kernels.findStep(axis, finest));
  const finer = Math.min(...found.filter((step) => step > 0));
  if (finer === Infinity) return [0, 0];
  // A narrow window has too few values across it to show a step, but they can confirm the other axis's.
  const [across, up] = found.map((step, k) =>
    step > 0 && step <= MOST_OBLONG * finer ? step : kernels.confirmStep(axes[k], finer),
  );
  return [across, up];
}

/** What was found of a grid. */
interface Found {
  readonly steps: Steps;
  readonly slices?: Rounding["slices"];
  /** The mean number of points to a site, or 0 if some axis is exact. */
  readonly occupancy: number;
  readonly isStaggered?: boolean;
}

function foundInSpace(workspace: Workspace, source: Pattern, resolution: Resolution, wereDropped: boolean): Found {
  const { window, unjittered = source } = source;
  const given = resolution === "auto" ? 0 : resolution;
  const create = (own: Workspace): VoxelsHandle =>
    spaceKernels(own).createVoxels(
      uploadWindow(own, window),
      uploadPoints(own, unjittered, window),
      given,
      wereDropped,
    );
  const found = workspace.read(spaceKernels(workspace).describeVoxels(create(workspace)), 15);
  const [x, y, z, occupancy, isStaggered, fits] = found;
  if (!fits) throw misfit("x, y and z", given);
  const flags = (from: number): boolean[] => Array.from(found.subarray(from, from + 3), Boolean);
  const slices = { areUneven: flags(6), haveGaps: flags(9), haveEmptyLayer: flags(12), create };
  return { steps: [x, y, z], slices, occupancy, isStaggered: isStaggered > 0 };
}

function foundInPlane(workspace: Workspace, source: Pattern, resolution: Resolution): Found {
  const steps = stepsOf(workspace, source, resolution);
  return { steps, occupancy: (source.n * steps[0] * steps[1]) / source.window.area };
}

export const hadRepeats = ({ warnings }: Pattern): boolean => warnings.some(({ code }) => code === "duplicate-points");

export function wereRepeatsDropped(source: Pattern): boolean {
  return hadRepeats(source) && recordingOf(source, 0).repeats === 0;
}

export function recordingOf(source: Pattern, resolution: Resolution): Recording {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const { window, n } = source;
    const recorded = source.unjittered ?? source;
    const points = uploadPoints(workspace, recorded, window);
    const repeats = kernels.findDuplicates(points, workspace.ints(n));
    const exact = { rounding: undefined, repeats, expectedRepeats: 0, isOnePerSite: false, warnings: [] };
    const onLattice = (finding: string): Recording => ({ ...exact, warnings: [latticeWarning(finding)] });
    if (resolution === 0) return exact;
    const wereDropped = repeats === 0 && hadRepeats(source);
    const find = isSolid(window) ? foundInSpace : foundInPlane;
    const { steps, slices, occupancy, isStaggered } = find(workspace, source, resolution, wereDropped);
    const lined = steps.findIndex((step) => step > 0);
    if (lined < 0) return exact;
    if (!slices && steps.includes(0)) {
      const isCoarse = steps[lined] > 0.1 * Math.sqrt(window.area / n);
      return isCoarse ? onLattice(`The ${"xy"[lined]} coordinates lie on lines ${figure(steps[lined])} apart.`) : exact;
    }

    const expectedRepeats = occupancy && n * (1 + Math.expm1(-occupancy) / occupancy);
    const lacksRepeats = repeats === 0 && !wereDropped;
    const origin = [recorded.x[0] - window.xmin, recorded.y[0] - window.ymin] as const;
    const rounding: Rounding = { steps, origin, ...(slices && { slices }) };
    const isOnePerSite = (wereDropped && occupancy > 0) || (lacksRepeats && expectedRepeats >= SURE_REPEATS);
    const rounded = {
      rounding,
      repeats,
      expectedRepeats,
      isOnePerSite,
      keepsAny: wereDropped && source.marks !== undefined && source.keeper !== "first",
      jitter: source.unjittered?.radius,
      warnings: [],
    };
    if (resolution !== "auto") return rounded;
    if (!slices && expectedRepeats < FEWEST_REPEATS) return exact;
    if (
      n - repeats >= FEWEST_STAGGERED &&
      (isStaggered ?? kernels.isStaggered(createSites(workspace, window, rounding), points))
    )
      return onLattice("The points lie on a staggered lattice, such as a hexagonal one.");
    if (lacksRepeats && occupancy > 0.5)
      return onLattice(
        `The points fill most of a ${slices ? "cubic" : "square"} lattice with step ${stepText(steps)}.`,
      );
    if (!lacksRepeats || !isOnePerSite) return rounded;
    const message =
      `The points lie on a grid with step ${stepText(steps)}, at most one to a site, so the test asks whether its sites are filled at random. ` +
      "If the grid is real, as in a plantation, and should count as regularity, use resolution: 0 (--resolution 0).";
    return { ...rounded, warnings: [{ code: "lattice", message }] };
  });
}

/** Of points in space, along each axis. Empty if they are exact, or planar. */
export function stepsInSpace(pattern: Pattern, resolution: Resolution): readonly number[] {
  return (isSolid(pattern.window) && resolution !== 0 && recordingOf(pattern, resolution).rounding?.steps) || [];
}
