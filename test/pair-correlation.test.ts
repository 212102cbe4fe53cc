import { expect, test } from "vitest";
import { pattern, summaryFunction } from "../src/index.js";
import { expectRelative, sum } from "./support/checks.js";
import { pairsOf } from "./support/data.js";
import { uniformPoints, unitSquare } from "./support/draws.js";

test("the pair correlation is Epanechnikov's sum over the pairs, divided by its value for random points", () => {
  const [points, bandwidth, r] = [pairsOf(uniformPoints(400, 1)), 0.05, [0.05, 0.1]];
  const gaps = points.flatMap(([x, y], i) => points.slice(0, i).map(([u, v]) => Math.hypot(x - u, y - v)));
  const { value } = summaryFunction(pattern(points, unitSquare()), {
    summary: "pcf",
    correction: "none",
    bandwidth,
    r,
  });
  expect(value).toHaveLength(2);
  r.forEach((_, k) => {
    const found = sum(gaps.map((gap) => Math.max(0, 1 - ((gap - r[k]) / bandwidth) ** 2))) / gaps.length;
    // The kernel is constant across each narrow ring, which moves the mean of these thousands of weights by under 0.1%.
    expectRelative(value[k], found / (2 * Math.PI * r[k] * (4 / 3) * bandwidth), 0.003);
  });
});
