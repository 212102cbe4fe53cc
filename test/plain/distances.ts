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

/** Cuts the circle where it meets the edges, and tests a place on each arc. */
export function circleShare(window, [x, y], r) {
  const cuts = edgesOf(window).flatMap(([[ax, ay], [bx, by]]) => {
    const [dx, dy, length] = [bx - ax, by - ay, hypot(bx - ax, by - ay)];
    const [foot, offset] = [((x - ax) * dx + (y - ay) * dy) / length, ((x - ax) * dy - (y - ay) * dx) / length];
    const half = Math.sqrt(r * r - offset * offset);
    return [foot - half, foot + half]
      .filter((at) => at > -1e-9 * length && at < (1 + 1e-9) * length)
      .map((at) => Math.atan2(ay + (at * dy) / length - y, ax + (at * dx) / length - x));
  });
  const angles = [-PI, ...cuts.sort((a, b) => a - b), PI];
  const arcs = angles.slice(1).map((end, k) => {
    // Not the middle, which a symmetric outline could touch.
    const probe = angles[k] + 0.4321 * (end - angles[k]);
    return isInside(window, [x + r * Math.cos(probe), y + r * Math.sin(probe)]) ? end - angles[k] : 0;
  });
  return sum(arcs) / (2 * PI);
}

/** By Green's theorem: a triangle for the part of each edge in the disc, and a sector for each part outside. */
export function discArea(window, [x, y], r) {
  const twice = edgesOf(window).map(([from, to]) => {
    const [a, along] = [
      [from[0] - x, from[1] - y],
      [to[0] - from[0], to[1] - from[1]],
    ];
    const squared = along[0] ** 2 + along[1] ** 2;
    const foot = -(a[0] * along[0] + a[1] * along[1]) / squared;
    const half = Math.sqrt(Math.max(0, r * r - (a[0] * along[1] - a[1] * along[0]) ** 2 / squared) / squared);
    const [start, entry, exit, end] = [0, foot - half, foot + half, 1]
      .map((share) => Math.max(0, min(1, share)))
      .map((share) => [a[0] + share * along[0], a[1] + share * along[1]]);
    const cross = (p, q) => p[0] * q[1] - p[1] * q[0];
    const sector = (p, q) => r * r * Math.atan2(cross(p, q), p[0] * q[0] + p[1] * q[1]);
    return sector(start, entry) + cross(entry, exit) + sector(exit, end);
  });
  return sum(twice) / 2;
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
