import { pattern } from "../../src/index.js";
import { normal, randomNamed } from "../../validation/sweep/random.js";
import { times } from "./checks.js";
import { unitSquare } from "./draws.js";

export { randomNamed };

/** `counts` of each type. The share `near` of B lies beside an A, and no cell lies left of `from`. */
export function cellsOf(random, counts, { near = 0, from = 0 } = {}) {
  const anywhere = () => [from + (1 - from) * random(), random()];
  const cells = Object.entries(counts).flatMap(([type, count]) => times(count, () => ({ type, at: anywhere() })));
  const anchors = cells.filter(({ type }) => type === "A");
  for (const cell of cells.filter(({ type }) => type === "B" && anchors.length > 0 && random() < near)) {
    const at = anchors[Math.floor(random() * anchors.length)].at.map((value) => value + 0.015 * normal(random));
    if (at[0] > from && at[1] > 0 && Math.max(...at) < 1) cell.at = at;
  }
  const [x, y] = [0, 1].map((axis) => cells.map(({ at }) => at[axis]));
  return pattern({ x, y, marks: { type: cells.map(({ type }) => type) } }, unitSquare());
}

/** `sizes` has the number of subjects in each group, and `draw` gives a subject's pattern, or its sample's fields. */
export function cohortOf(name, sizes, draw) {
  const random = randomNamed(name);
  return Object.entries(sizes).flatMap(([group, size]) =>
    times(size, (k) => {
      const drawn = draw(random, group, k);
      return { group, subject: `${group}${k}`, ...("pattern" in drawn ? drawn : { pattern: drawn }) };
    }),
  );
}

/** Those of `count` points over its box that lie in the window, each marked with its x. */
export function filled(window, random, count) {
  const { xmin, xmax, ymin, ymax } = window;
  const points = times(count, () => [xmin + (xmax - xmin) * random(), ymin + (ymax - ymin) * random()]);
  const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return pattern({ x, y, marks: { x } }, window, { outside: "drop" });
}
