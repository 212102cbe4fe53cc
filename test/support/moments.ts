import { polygonContains } from "d3-polygon";
import { times } from "./checks.js";

export function isInside(window, point) {
  return window.parts.flat().filter((ring) => polygonContains(ring, point)).length % 2 === 1;
}

/** The integral of f(u, v), on the bounding box as a unit square, over the part of the window where `where` holds. */
export function integrate(window, f, where = (u, v) => u + v >= 0) {
  const [width, height] = [window.xmax - window.xmin, window.ymax - window.ymin];
  const nodes = times(200, (i) => (i + 0.5) / 200);
  let total = 0;
  for (const u of nodes) {
    for (const v of nodes) {
      if (where(u, v) && isInside(window, [window.xmin + u * width, window.ymin + v * height])) total += f(u, v);
    }
  }
  return (total * width * height) / 200 ** 2;
}

export function countWhere({ x, y, window }, where) {
  const [width, height] = [window.xmax - window.xmin, window.ymax - window.ymin];
  return x.filter((each, i) => where((each - window.xmin) / width, (y[i] - window.ymin) / height)).length;
}

/** An unbiased estimate of intensity² × K(r) on a rectangle. */
export function pairIntensity({ x, y, window }, r) {
  const [width, height] = [window.xmax - window.xmin, window.ymax - window.ymin];
  let total = 0;
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      const [dx, dy] = [Math.abs(x[i] - x[j]), Math.abs(y[i] - y[j])];
      if (dx * dx + dy * dy <= r * r) total += 2 / ((width - dx) * (height - dy));
    }
  }
  return total;
}
