// The sites of the grid to which coordinates were rounded.
import { Doubles, Ints } from "../memory";
import { scramble } from "../random/stream";
import { add, high, low, mul, nearestInt, ROUNDING_SHIFT, splat, sub } from "../simd";
import { Points } from "./points";
import { Window } from "./window";

/** A site's column in the low half, and its row in the high half. */
export type Site = i64;

function siteOf(column: i32, row: i32): Site {
  return ((<i64>row) << 32) | ((<i64>column) & 0xffffffff);
}

/** A site's kind has a bit for each of its four neighbours that is outside the window. */
export const INNER = 0;
export const OUTSIDE = 16;

/** Maps sites to numbers. */
@final
export class SiteTable {
  private slots: i32;
  /** Column, row and 1 + value in each slot. */
  private entries: Ints;

  constructor(capacity: i32) {
    const slots = 2 << (32 - clz(capacity));
    this.slots = slots;
    this.entries = Ints.allocate(3 * slots).clear(3 * slots);
  }

  clear(): void {
    this.entries.clear(3 * this.slots);
  }

  /** −1 if the site has none. */
  get(site: Site): i32 {
    return this.entryOf(site)[2] - 1;
  }

  /** Keeps and returns the earlier value if there is one, and else returns −1. */
  @inline claim(site: Site, value: i32): i32 {
    const entry = this.entryOf(site);
    if (entry[2] > 0) return entry[2] - 1;
    entry[0] = <i32>site;
    entry[1] = <i32>(site >> 32);
    entry[2] = value + 1;
    return -1;
  }

  @inline private entryOf(site: Site): Ints {
    let slot = (<i32>scramble(site)) & (this.slots - 1);
    let entry = this.entries.from(3 * slot);
    while (entry[2] > 0 && (entry[0] != <i32>site || entry[1] != <i32>(site >> 32))) {
      slot = (slot + 1) & (this.slots - 1);
      entry = this.entries.from(3 * slot);
    }
    return entry;
  }
}

@final
export class Sites {
  /** Between these columns and rows, sites are at least a step and a half inside the bounding box. */
  private rimBefore: v128 = i32x4.splat(0);
  private rimAfter: v128 = i32x4.splat(0);

  constructor(
    public window: Window,
    private originX: f64,
    private originY: f64,
    public stepX: f64,
    public stepY: f64,
  ) {
    this.rimBefore = i64x2.splat(moved(this.nearestTo(0.0, 0.0), 1, 1));
    this.rimAfter = i64x2.splat(moved(this.nearestTo(window.width, window.height), -1, -1));
  }

  nearestTo(x: f64, y: f64): Site {
    return siteOf(nearestInt((x - this.originX) / this.stepX), nearestInt((y - this.originY) / this.stepY));
  }

  @inline siteOfPoint(points: Points, index: i32): Site {
    return this.nearestTo(points.x[index], points.y[index]);
  }

  @inline x(site: Site): f64 {
    return this.originX + <f64>(<i32>site) * this.stepX;
  }

  @inline y(site: Site): f64 {
    return this.originY + <f64>(<i32>(site >> 32)) * this.stepY;
  }

  /** Kernels need points inside the bounding box, which rounding errors may miss. */
  put(points: Points, index: i32, site: Site): void {
    const box = f64x2(this.window.width, this.window.height);
    const inBox = f64x2.pmax(splat(0.0), f64x2.pmin(box, f64x2(this.x(site), this.y(site))));
    points.put(index, low(inBox), high(inBox));
  }

  /**
   * Moves points `from` up to `to` to their nearest sites, and stops at one whose site is taken or has a neighbour outside
   * the bounding box. Returns where it stopped.
   */
  snapDeep(points: Points, from: i32, to: i32, taken: SiteTable | null): i32 {
    const origin = f64x2(this.originX, this.originY);
    const step = f64x2(this.stepX, this.stepY);
    const shift = splat(ROUNDING_SHIFT);
    const x = points.x;
    const y = points.y;
    for (; from < to; from++) {
      const rounded = add(f64x2.div(sub(f64x2(x[from], y[from]), origin), step), shift);
      const site = v128.shuffle<i32>(rounded, rounded, 0, 2, 0, 2);
      if (!i32x4.all_true(v128.and(i32x4.gt_s(site, this.rimBefore), i32x4.lt_s(site, this.rimAfter)))) break;
      if (taken !== null && taken.claim(i64x2.extract_lane(site, 0), 0) >= 0) break;
      const place = add(origin, mul(sub(rounded, shift), step));
      x[from] = low(place);
      y[from] = high(place);
    }
    return from;
  }

  isInside(site: Site): bool {
    return this.window.covers(this.x(site), this.y(site));
  }

  kindOf(site: Site): i32 {
    if (!this.isInside(site)) return OUTSIDE;
    let kind = INNER;
    for (let side = 0; side < 4; side++) {
      const shift = side & 1 ? 1 : -1;
      if (!this.isInside(side < 2 ? moved(site, shift, 0) : moved(site, 0, shift))) kind |= 1 << side;
    }
    return kind;
  }

  /** The number of half steps that an edge spans. */
  halfStepsAlong(edge: Doubles): f64 {
    return ceil(2.0 * max(abs(edge[2] - edge[0]) / this.stepX, abs(edge[3] - edge[1]) / this.stepY));
  }
}

function moved(site: Site, columns: i32, rows: i32): Site {
  return siteOf(<i32>site + columns, <i32>(site >> 32) + rows);
}

/** The sites near the boundary, by kind. */
@final
export class Rim {
  kinds: SiteTable;
  /** For each kind but the outside, its sites' places. */
  private members: Ints = Ints.allocate(OUTSIDE);

  constructor(sites: Sites) {
    const window = sites.window;
    let halfSteps = 0.0;
    for (let e = 0; e < window.edgeCount; e++) halfSteps += sites.halfStepsAlong(window.edges.from(4 * e));
    // Each move brings at most five new sites within reach.
    this.kinds = new SiteTable(<i32>min(1e8, 5.0 * halfSteps + 9.0 * <f64>window.edgeCount));
    for (let kind = 0; kind < OUTSIDE; kind++) this.members[kind] = changetype<i32>(new Points());
    for (let e = 0; e < window.edgeCount; e++) {
      const edge = window.edges.from(4 * e);
      for (let k = 0.0, count = sites.halfStepsAlong(edge); k < count; k += 1.0) {
        const share = k / count;
        const centre = sites.nearestTo(edge[0] + share * (edge[2] - edge[0]), edge[1] + share * (edge[3] - edge[1]));
        for (let near = 0; near < 9; near++) this.include(sites, moved(centre, (near % 3) - 1, near / 3 - 1));
      }
    }
  }

  placesOf(kind: i32): Points {
    return changetype<Points>(this.members[kind]);
  }

  private include(sites: Sites, site: Site): void {
    if (this.kinds.get(site) >= 0) return;
    const kind = sites.kindOf(site);
    this.kinds.claim(site, kind);
    if (kind != INNER && kind != OUTSIDE) this.placesOf(kind).push(sites.x(site), sites.y(site));
  }
}

/** The origin is any site. @host */
export function createSites(window: Window, originX: f64, originY: f64, stepX: f64, stepY: f64): Sites {
  return new Sites(window, originX, originY, stepX, stepY);
}

/** Whether the points keep to one colour of a chequerboard, as those of a hexagonal lattice do. @host */
export function isStaggered(sites: Sites, points: Points): bool {
  let colours = 0;
  for (let i = 0; i < points.count; i++) {
    const site = sites.nearestTo(points.x[i], points.y[i]);
    colours |= 1 << (((<i32>site) ^ (<i32>(site >> 32))) & 1);
  }
  return colours != 3;
}
