// Slow and plain counterparts of the models in space.
import { isInside } from "../support/moments.js";

const AXES = ["x", "y", "z"];
const sidesOf = (window) => AXES.map((axis) => window[`${axis}max`] - window[`${axis}min`]);

export const placesOf = (points) => Array.from(points.x, (x, i) => [x, points.y[i], points.z[i]]);

/** On the window's bounding box as a torus, if one is given. */
export function distance(a, b, torus?) {
  const sides = torus && sidesOf(torus);
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const gap = Math.abs(a[axis] - b[axis]);
    squared += (sides ? Math.min(gap, sides[axis] - gap) : gap) ** 2;
  }
  return Math.sqrt(squared);
}

export function closePairs(places, radius, torus?) {
  let count = 0;
  for (let i = 0; i < places.length; i++)
    for (let j = 0; j < i; j++) count += Number(distance(places[i], places[j], torus) <= radius);
  return count;
}

/** An unbiased estimate of intensity² × K(r) in a box, for r under its shortest side. */
export function pairIntensity(points, r) {
  const [places, sides] = [placesOf(points), sidesOf(points.window)];
  let total = 0;
  for (let i = 0; i < places.length; i++) {
    for (let j = 0; j < i; j++) {
      if (distance(places[i], places[j]) > r) continue;
      total +=
        2 / sides.reduce((overlap, side, axis) => overlap * (side - Math.abs(places[i][axis] - places[j][axis])), 1);
    }
  }
  return total;
}

/** Simpson's rule. */
function integral(f, to, steps = 400) {
  let total = 0;
  for (let k = 0; k <= steps; k++) total += (k === 0 || k === steps ? 1 : k % 2 ? 4 : 2) * f((k * to) / steps);
  return (total * to) / steps / 3;
}

/** From the density of the offset between two points of a cluster. */
export function clusterK({ model, parentIntensity, sigma, radius }, r) {
  const ball = (each) => (4 / 3) * Math.PI * each ** 3;
  const normal = (d) => Math.exp(-(d * d) / (4 * sigma * sigma)) / (4 * Math.PI * sigma * sigma) ** 1.5;
  const lens = (d) => ((Math.PI / 12) * (4 * radius + d) * (2 * radius - d) ** 2) / ball(radius) ** 2;
  const [density, reach] = model === "thomas" ? [normal, 12 * sigma] : [lens, 2 * radius];
  return ball(r) + integral((d) => 4 * Math.PI * d * d * density(d), Math.min(r, reach)) / parentIntensity;
}

/** The integral of f(u, v, w), on the bounding box as a unit cube, over the window. */
export function integrate(window, f) {
  const nodes = Array.from({ length: 40 }, (_, k) => (k + 0.5) / 40);
  const [width, height, depth] = sidesOf(window);
  let total = 0;
  for (const u of nodes)
    for (const v of nodes)
      if (isInside(window, [window.xmin + u * width, window.ymin + v * height]))
        for (const w of nodes) total += f(u, v, w);
  return (total * width * height * depth) / 40 ** 3;
}

/** The sum of f(u, v, w) over the points. */
export function sumOver(points, f) {
  const { window } = points;
  const sides = sidesOf(window);
  const shares = (place) => AXES.map((axis, k) => (place[k] - window[`${axis}min`]) / sides[k]);
  return placesOf(points).reduce((total, place) => total + f(...shares(place)), 0);
}
