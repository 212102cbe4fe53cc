// The time of one distance statistic, and the memory that it and its pattern add. Arguments: layout, task, n.
import { nearestNeighbourDistances, pattern, rectangle, simulate, summaryFunction } from "ppstat";
import { peakMegabytes } from "./peak.js";

const [layout, task, size] = process.argv.slice(2);

/** The window grows with n, so that the number of neighbours stays the same. */
function draw(n) {
  const window = rectangle(0, 0, Math.sqrt(n), Math.sqrt(n));
  if (layout === "uniform") return simulate({ model: "binomial", n }, window, { seed: 1 });
  if (layout === "clustered")
    return simulate({ model: "thomas", parentIntensity: 0.002, sigma: 0.01, meanCount: n }, window, { seed: 1 });
  const { x, y } = simulate({ model: "binomial", n: n / 100 }, window, { seed: 1 });
  const repeated = (values) => Float64Array.from({ length: n }, (_, i) => values[i % values.length]);
  return pattern({ x: repeated(x), y: repeated(y) }, window);
}

const compute = task === "K" ? (points) => summaryFunction(points, { r: [1, 2] }) : nearestNeighbourDistances;
for (let round = 0; round < 20; round++) compute(draw(5000));
const before = process.memoryUsage.rss();
const points = draw(Number(size));
compute(points);
const megabytes = peakMegabytes() - before / 2 ** 20;
const times = Array.from({ length: 7 }, () => {
  const start = performance.now();
  compute(points);
  return (performance.now() - start) / 1000;
});
console.log(JSON.stringify({ seconds: Math.min(...times), megabytes }));
