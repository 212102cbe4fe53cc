// Distance statistics by their definitions, with geometry done in other ways than the kernels do it.
import { sum, times } from "../support/checks.js";
import { pairsOf } from "../support/data.js";
import { isInside } from "../support/moments.js";

const { abs, hypot, min, PI } = Math;

const edgesOf = (window) =>
  window.parts.flat().flatMap((ring) => ring.map((from, k) => [from, ring[(k + 1) % ring.length]]));

export function clearance(window, [x, y]) {
  const toEdge = ([[ax, ay], [bx, by]]) => {
    const share = Math.max(
      0,
      min(1, ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2)),
    );
    return hypot(x - ax - share * (bx - ax), y - ay - share * (by - ay));
  };
  return min(...edgesOf(window).map(toEdge));
}

/** Cuts the circle where it meets the edges' lines, and tests the middle of each arc. */
export function circleShare(window, [x, y], r) {
  const cuts = edgesOf(window).flatMap(([[ax, ay], [bx, by]]) => {
    const normal = Math.atan2(bx - ax, ay - by);
    const offset = ((ax - x) * Math.cos(normal) + (ay - y) * Math.sin(normal)) / r;
    return abs(offset) <= 1 ? [normal + Math.acos(offset), normal - Math.acos(offset)] : [];
  });
  const angles = [0, ...cuts.map((angle) => (angle + 4 * PI) % (2 * PI)).sort((a, b) => a - b), 2 * PI];
  const arcs = angles.slice(1).map((end, k) => {
    const middle = (angles[k] + end) / 2;
    return isInside(window, [x + r * Math.cos(middle), y + r * Math.sin(middle)]) ? end - angles[k] : 0;
  });
  return sum(arcs) / (2 * PI);
}

export function discArea(window, point, r, steps = 400) {
  return sum(
    times(steps, (k) => ((k + 0.5) * r) / steps).map((t) => (2 * PI * t * circleShare(window, point, t) * r) / steps),
  );
}

function chordsAt(edges, y) {
  const xs = edges
    .filter(([a, b]) => a[1] > y !== b[1] > y)
    .map(([a, b]) => a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]));
  xs.sort((a, b) => a - b);
  return times(xs.length / 2, (k) => xs.slice(2 * k, 2 * k + 2));
}

/** The area shared with a shift, along level lines placed between the vertices' heights. */
export function overlap(window, dx, dy) {
  const edges = edgesOf(window);
  const heights = edges.flatMap(([[, y]]) => [y, y + dy]).sort((a, b) => a - b);
  const lengthAt = (y) =>
    sum(
      chordsAt(edges, y).flatMap(([a, b]) =>
        chordsAt(edges, y - dy).map(([c, d]) => Math.max(0, min(b, d + dx) - Math.max(a, c + dx))),
      ),
    );
  return sum(
    heights
      .slice(1)
      .map(
        (top, k) =>
          ((top - heights[k]) / 12) *
          sum(times(12, (j) => lengthAt(heights[k] + ((j + 0.5) / 12) * (top - heights[k])))),
      ),
  );
}

function distanceIn(window, correction) {
  const wrap = (gap, side) => (correction === "periodic" ? min(abs(gap), side - abs(gap)) : gap);
  return (p, q) => hypot(wrap(p[0] - q[0], window.xmax - window.xmin), wrap(p[1] - q[1], window.ymax - window.ymin));
}

const counted = (window, correction, places, r) =>
  places.filter((p) => correction !== "border" || clearance(window, p) >= r);

/** The weighted sum of `term` over ordered pairs within r, for each point that `isCentre` and the correction allow. */
export function plainPairMean(source, correction, r, term, isCentre = (i) => i >= 0) {
  const { window } = source;
  const points = pairsOf(source);
  const distance = distanceIn(window, correction);
  const weight = (p, q) => {
    if (correction === "isotropic")
      return distance(p, q) === 0 ? 1 : min(100, 1 / circleShare(window, p, distance(p, q)));
    return correction === "translation" ? min(100, window.area / overlap(window, p[0] - q[0], p[1] - q[1])) : 1;
  };
  const centres = counted(
    window,
    correction,
    points.filter((_, i) => isCentre(i)),
    r,
  );
  const around = (p, i) => sum(points.map((q, j) => (q !== p && distance(p, q) <= r ? weight(p, q) * term(i, j) : 0)));
  return sum(centres.map((p) => around(p, points.indexOf(p)))) / centres.length;
}

export const plainK = (source, correction, r) =>
  (source.window.area * plainPairMean(source, correction, r, () => 1)) / (source.n - 1);

/** G without a lattice, and F with one. */
export function plainNearestShare(source, correction, r, lattice?) {
  const { window } = source;
  const points = pairsOf(source);
  const distance = distanceIn(window, correction);
  const node = (k) => [
    window.xmin + (((k % lattice[0]) + 0.5) * (window.xmax - window.xmin)) / lattice[0],
    window.ymin + ((Math.floor(k / lattice[0]) + 0.5) * (window.ymax - window.ymin)) / lattice[1],
  ];
  const places = counted(
    window,
    correction,
    lattice ? times(lattice[0] * lattice[1], node).filter((p) => isInside(window, p)) : points,
    r,
  );
  return places.filter((p) => points.some((q) => q !== p && distance(p, q) <= r)).length / places.length;
}
