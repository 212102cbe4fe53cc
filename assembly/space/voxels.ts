// How points in space were recorded: each axis is exact, or comes in slices of its own.
import { findDuplicates } from "../geometry/inspection";
import { Points, pointCoordinates } from "../geometry/points";
import { Site, Sites } from "../geometry/sites";
import { Axis, confirmStep } from "../geometry/steps";
import { Window } from "../geometry/window";
import { Doubles, Ints } from "../memory";
import { areTied, shareInGaps, Levels, MOST_LEVELS, stepOfSlices, UNEVEN } from "./levels";
import { areFilled, Slices } from "./slices";

/** Rounding that brings a pair of points together in fewer patterns than this cannot change a test's size by more. */
const FEWEST_PAIRS: f64 = 0.005;
/** Nor can a step under this share of the side over √n, which moves the mean by less than a tenth of its deviation. */
const LEAST_SHIFT: f64 = 0.05;
/** Pixels may be oblong, but beyond this the longer step is that of slices. */
const MOST_OBLONG: f64 = 4.0;

/** Values lie in bands if this share of their span is empty, and the bands together are this thin beside the other sides. */
const BANDED: f64 = 0.85;
const THIN_BANDS: f64 = 0.1;

/** The values and the step of each axis, before it is known which of the steps matter. */
@final
class Survey {
  steps: Doubles = Doubles.zeros(3);
  locations: i32 = 0;
  private axes: Ints = Ints.allocate(3);

  constructor(
    private window: Window,
    private points: Points,
  ) {
    const count = points.count;
    this.locations = count - findDuplicates(points, Ints.allocate(count));
    for (let k = 0; k < 3; k++) {
      this.axes[k] = changetype<i32>(new Axis(pointCoordinates(points, k), count, window.resolution));
      const side = window.sideAlong(k);
      const finest = max(side / MOST_LEVELS, (LEAST_SHIFT * min(side, sqrt(window.area))) / <f64>count);
      this.steps[k] = stepOfSlices(this.axis(k), this.locations, finest);
    }
  }

  /**
   * Sections that were aligned afterwards wobble or tilt, so their points lie in thin bands with no ties. Tight clusters make
   * bands too, but along every axis.
   */
  findBands(): void {
    const count = this.points.count;
    for (let k = 0; k < 3; k++) {
      const axis = this.axis(k);
      const empty = shareInGaps(axis, count);
      if (this.steps[k] != 0.0 || empty < BANDED) continue;
      const breadth = min(this.window.sideAlong((k + 1) % 3), this.window.sideAlong((k + 2) % 3));
      const areOthersFull =
        max(shareInGaps(this.axis((k + 1) % 3), count), shareInGaps(this.axis((k + 2) % 3), count)) < 0.5;
      if (areOthersFull && (1.0 - empty) * axis.span < THIN_BANDS * breadth) this.steps[k] = UNEVEN;
    }
  }

  axis(k: i32): Axis {
    return changetype<Axis>(this.axes[k]);
  }

  dropFineSteps(): void {
    const window = this.window;
    const count = <f64>this.points.count;
    const pairs = 0.5 * count * count;
    let together = pairs;
    for (let k = 0; k < 3; k++) {
      together *= this.steps[k] == UNEVEN ? 1.0 / <f64>(this.axis(k).count + 1) : this.steps[k] / window.sideAlong(k);
    }
    if ((together * window.width * window.height) / window.area >= FEWEST_PAIRS) return;
    for (let k = 0; k < 3; k++) {
      const step = this.steps[k];
      const movesPairs = (pairs * step * step * step) / window.measure >= FEWEST_PAIRS;
      if (step <= 0.0 || movesPairs || step * sqrt(count) >= LEAST_SHIFT * window.sideAlong(k)) continue;
      // A few slices whose places were printed to one decimal lie on a fine lattice too.
      const axis = this.axis(k);
      const areFew =
        areTied(axis, this.locations) &&
        new Levels(axis, this.points.count, window.sideAlong(k), step).areSkipped(this.locations);
      this.steps[k] = areFew ? UNEVEN : 0.0;
    }
  }

  /** Gives a step to each axis that it fits, though z keeps coarser slices. Returns whether it fits any. */
  impose(given: f64): bool {
    let fits = false;
    for (let k = 0; k < 3; k++) {
      const step = confirmStep(this.axis(k), given);
      if (step == 0.0 || this.axis(k).count == 0) continue;
      fits = true;
      if (k == 2 && (this.steps[k] == UNEVEN || this.steps[k] > 1.5 * step)) continue;
      this.steps[k] = step * MOST_LEVELS < this.window.sideAlong(k) ? 0.0 : step;
    }
    return fits;
  }

  /** Null for an exact axis. Without `mayBeUneven`, it is a whole lattice or exact. */
  levelsOf(k: i32, mayBeUneven: bool): Levels | null {
    const step = this.steps[k];
    const side = this.window.sideAlong(k);
    if (step == 0.0 || (step == UNEVEN && !mayBeUneven)) return null;
    const levels = new Levels(this.axis(k), this.points.count, side, step);
    if (step == UNEVEN || !mayBeUneven) return levels;
    const isUneven = areFilled(levels)
      ? levels.gapCount() > 1 && !levels.areInRuns()
      : levels.areSkipped(this.locations);
    return isUneven ? new Levels(this.axis(k), this.points.count, side, UNEVEN) : levels;
  }
}

function isEven(levels: Levels | null): bool {
  return levels !== null && levels.step > 0.0;
}

function isUneven(levels: Levels | null): bool {
  return levels !== null && levels.step == UNEVEN;
}

@final
export class Voxels {
  /** Set for pixels on a polygon, where the outline decides which are inside. Then x and y follow these. */
  sites: Sites | null = null;
  fitsGivenStep: bool = true;
  isStaggered: bool = false;
  private axes: Ints = Ints.allocate(3).clear(3);
  /** Where `siteOfPoint` found its point to belong. */
  private place: Doubles = Doubles.allocate(3);

  constructor(
    public window: Window,
    public count: i32,
  ) {}

  /** Null if it is exact. */
  @inline along(axis: i32): Slices | null {
    return changetype<Slices | null>(this.axes[axis]);
  }

  /** Only then can rounding join two points. */
  areAllRounded(): bool {
    return this.axes[0] != 0 && this.axes[1] != 0 && this.axes[2] != 0;
  }

  setLevels(axis: i32, levels: Levels | null): void {
    if (levels === null) return;
    // On a polygon, lines along one axis have unequal lengths.
    const isOnOutline = axis < 2 && !this.window.isRectangle;
    this.axes[axis] = changetype<i32>(
      new Slices(levels, levels.step == UNEVEN || (isOnOutline && this.sites === null)),
    );
  }

  settle(crowding: f64): void {
    for (let k = 0; k < 3; k++) if (this.along(k) !== null) this.along(k)!.settle(crowding);
  }

  /** The mean number of points to a site, or 0 if some axis is exact. */
  occupancy(): f64 {
    if (!this.areAllRounded()) return 0.0;
    const sites = this.sites;
    const inPlane =
      sites !== null
        ? (sites.stepX * sites.stepY) / this.window.area
        : this.along(0)!.chanceOfTie() * this.along(1)!.chanceOfTie();
    return <f64>this.count * inPlane * this.along(2)!.chanceOfTie();
  }

  /** A number for the site at these levels, if all axes are rounded. */
  @inline siteAt(column: i32, row: i32, slice: i32): Site {
    return (<i64>column) | ((<i64>row) << 21) | ((<i64>slice) << 42);
  }

  /** Finds where a model's point belongs, for `put`. It keeps an x and y that would be rounded out of the window. */
  siteOfPoint(points: Points, index: i32): Site {
    const place = this.place;
    let site: Site = 0;
    for (let k = 0; k < 3; k++) {
      const slices = this.along(k);
      place[k] = pointCoordinates(points, k)[index];
      if (slices === null) continue;
      const level = k < 2 && !this.window.isRectangle ? slices.levels.nearestTo(place[k]) : slices.levelOf(place[k]);
      place[k] = slices.levels.places[level];
      site |= (<i64>level) << (21 * k);
    }
    if (!this.window.isRectangle && !this.window.covers(place[0], place[1]))
      place.setPair(0, f64x2(points.x[index], points.y[index]));
    return site;
  }

  @inline isInside(_site: Site): bool {
    return true;
  }

  @inline put(points: Points, index: i32, _site: Site): void {
    points.put(index, this.place[0], this.place[1]);
    points.z[index] = this.place[2];
  }
}

/** Whether the levels of two or three axes always sum to an even number, or always to an odd one, as in a close packing. */
function areStaggered(voxels: Voxels, points: Points): bool {
  let even = 0;
  for (let k = 0; k < 3; k++) even |= i32(voxels.along(k) !== null && voxels.along(k)!.levels.step > 0.0) << k;
  // A bit for each set of axes whose sum has not changed its parity.
  let steady = 0;
  for (let axes = 3; axes < 8; axes++) steady |= i32(popcnt(axes) > 1 && (axes & even) == axes) << axes;
  for (let i = 0, first = 0; i < points.count && steady != 0; i++) {
    let odd = 0;
    for (let k = 0; k < 3; k++) {
      if (even & (1 << k)) odd |= (voxels.along(k)!.levels.nearestTo(pointCoordinates(points, k)[i]) & 1) << k;
    }
    if (i == 0) first = odd;
    for (let axes = 3; axes < 8; axes++) steady &= ~((popcnt((odd ^ first) & axes) & 1) << axes);
  }
  return steady != 0;
}

/** From the points before any jitter. `given` is a step that the user named, or 0. @host */
export function createVoxels(window: Window, points: Points, given: f64, wereDropped: bool): Voxels {
  const voxels = new Voxels(window, points.count);
  const survey = new Survey(window, points);
  survey.dropFineSteps();
  survey.findBands();
  if (given > 0.0) voxels.fitsGivenStep = survey.impose(given);
  const arePixels =
    min(survey.steps[0], survey.steps[1]) * MOST_OBLONG >= max(0.0, max(survey.steps[0], survey.steps[1]));
  let across = survey.levelsOf(0, !arePixels);
  let up = survey.levelsOf(1, !arePixels);
  // Points that share both x and y are stacked, which is a pattern. Keeping both would leave nothing to test.
  if (window.isRectangle ? isUneven(across) && isUneven(up) : across !== null && up !== null) {
    across = survey.levelsOf(0, false);
    up = survey.levelsOf(1, false);
  }
  if (!window.isRectangle && isEven(across) && isEven(up))
    voxels.sites = new Sites(window, points.x[0], points.y[0], across!.step, up!.step);
  voxels.setLevels(0, across);
  voxels.setLevels(1, up);
  voxels.setLevels(2, survey.levelsOf(2, true));
  voxels.settle(0.0);
  if (wereDropped && voxels.areAllRounded()) voxels.settle(-Math.log(1.0 - min(0.95, voxels.occupancy())));
  voxels.isStaggered = areStaggered(voxels, points);
  return voxels;
}

/**
 * The three steps, the occupancy, whether the lattice is staggered and whether a given step fits. Then for each axis
 * whether its slices are uneven, for each whether one is taken to be missing, and for each whether a layer of them is
 * taken to be empty. @host
 */
export function describeVoxels(voxels: Voxels): Doubles {
  const found = Doubles.zeros(15);
  found[3] = voxels.occupancy();
  found[4] = f64(voxels.isStaggered);
  found[5] = f64(voxels.fitsGivenStep);
  for (let k = 0; k < 3; k++) {
    const slices = voxels.along(k);
    if (slices === null) continue;
    const levels = slices.levels;
    found[k] = levels.step > 0.0 ? levels.step : levels.typicalGap();
    found[6 + k] = f64(slices.areKept);
    found[9 + k] = f64((k == 2 || voxels.sites === null) && slices.hasGaps());
    found[12 + k] = f64(!slices.areKept && levels.haveEmptyLayer());
  }
  return found;
}
