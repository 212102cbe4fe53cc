// Distance statistics in space by their definitions, with geometry done in other ways than the kernels do it.
import { sum, times } from "../support/checks.js";
import { circleShare, clearance } from "./distances.js";
import { isInside } from "../support/moments.js";

const { abs, hypot, max, min, sqrt } = Math;

export const triplesOf = ({ x, y, z }) => Array.from(x, (_, row) => [x[row], y[row], z[row]]);
export const sidesOf = (window) => ["x", "y", "z"].map((axis) => window[`${axis}max`] - window[`${axis}min`]);

export function distanceBetween(window, a, b, isPeriodic = false) {
  const sides = sidesOf(window);
  return hypot(
    ...a.map((own, axis) => abs(own - b[axis])).map((gap, axis) => (isPeriodic ? min(gap, sides[axis] - gap) : gap)),
  );
}

export const clearanceInSpace = (window, point) =>
  min(clearance(window, point), point[2] - window.zmin, window.zmax - point[2]);

/** The mean, over heights, of the share of each circle of latitude that lies in the base. */
export function sphereShare(window, point, r, heights) {
  const within = (reach) => [max(-reach, window.zmin - point[2]), min(reach, window.zmax - point[2])];
  const [low, high] = within(r);
  // Circles further from the equator are too small for the outline to cut.
  const [from, to] = within(sqrt(max(0, r * r - clearance(window, point) ** 2)));
  // The nodes crowd towards the ends, where the loss has a square root's shape.
  const angles = times(from === to ? 0 : heights, (k) => (Math.PI * (k + 0.5)) / heights);
  const lost = angles.map((angle) => {
    const height = (from + to) / 2 + ((to - from) / 2) * Math.cos(angle);
    return Math.sin(angle) * (1 - circleShare(window, point, sqrt(r * r - height * height)));
  });
  return (high - low - (((to - from) / 2) * Math.PI * sum(lost)) / heights) / (2 * r);
}

/** For a base that is a union of rectangles that do not overlap, each [x0, y0, x1, y1]. */
export function sharedVolume(window, rectangles, [dx, dy, dz]) {
  const shared = (a0, a1, b0, b1) => max(0, min(a1, b1) - max(a0, b0));
  const areas = rectangles.flatMap((a) =>
    rectangles.map((b) => shared(a[0], a[2], b[0] + dx, b[2] + dx) * shared(a[1], a[3], b[1] + dy, b[3] + dy)),
  );
  return sum(areas) * (window.zmax - window.zmin - abs(dz));
}

const TIE = 1e-12;

/** From the points that `isFrom` to those that `isTo`, with each pair counted as `termOf` says. */
export function plainK(source, radii, correction, settings = {}) {
  const { window } = source;
  const { isFrom = () => true, isTo = () => true, termOf = () => 1, heights = 24 } = settings;
  const { rectangles = [[window.xmin, window.ymin, window.xmax, window.ymax]] } = settings;
  const points = triplesOf(source);
  const weightOf = (a, b, distance) => {
    if (correction === "isotropic") return distance === 0 ? 1 : min(100, 1 / sphereShare(window, a, distance, heights));
    if (correction !== "translation") return 1;
    const step = a.map((own, axis) => b[axis] - own);
    return min(100, window.volume / sharedVolume(window, rectangles, step));
  };
  const rows = [...points.keys()];
  const centres = rows.filter(isFrom).map((i) => ({
    room: correction === "border" ? clearanceInSpace(window, points[i]) : Infinity,
    targets: rows.filter((j) => j !== i && isTo(j)).length,
    pairs: rows.flatMap((j) => {
      const distance = distanceBetween(window, points[i], points[j], correction === "periodic");
      if (j === i || !isTo(j) || distance > radii.at(-1) + TIE) return [];
      return { distance, weight: termOf(i, j) * weightOf(points[i], points[j], distance) };
    }),
  }));
  return radii.map((r) => {
    const counted = centres.filter(({ room }) => room + TIE > r);
    const total = sum(
      counted.flatMap(({ pairs }) => pairs.map(({ distance, weight }) => (distance <= r + TIE ? weight : 0))),
    );
    return (window.volume * total) / (counted.length * centres[0].targets);
  });
}

/** From each place to the nearest target that is not the very same triple. */
export function nearestOf(window, places, targets, isPeriodic = false) {
  return places.map((place) =>
    min(...targets.map((target) => (target === place ? Infinity : distanceBetween(window, place, target, isPeriodic)))),
  );
}

/** G if the places are points, and F if they are nodes. */
export function plainDistribution(window, places, targets, radii, correction) {
  const distances = nearestOf(window, places, targets, correction === "periodic");
  const rooms = places.map((place) => (correction === "border" ? clearanceInSpace(window, place) : Infinity));
  return radii.map((r) => {
    const counted = distances.filter((_, k) => rooms[k] + TIE > r);
    return counted.filter((distance) => distance <= r + TIE).length / counted.length;
  });
}

export function nodesOf(window, counts) {
  const [xs, ys, zs] = ["x", "y", "z"].map((axis, k) =>
    times(counts[k], (node) => window[`${axis}min`] + ((node + 0.5) * sidesOf(window)[k]) / counts[k]),
  );
  return xs.flatMap((x) => ys.flatMap((y) => (isInside(window, [x, y]) ? zs.map((z) => [x, y, z]) : [])));
}
