import { associationTest, rectangle, simulate, summaryFunction } from "ppstat";
import { peakMegabytes } from "./peak.js";

const n = 500_000;
const cells = simulate({ model: "binomial", n, marks: "random", types: 10 }, rectangle(0, 0, 1, 1), { seed: 1 });
const rmax = Math.sqrt(50 / (Math.PI * n));
const r = Array.from({ length: 32 }, (_, k) => (k + 1) * (rmax / 32));

function secondsOf(work) {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

const plain = [1, 2, 3]
  .map(() => secondsOf(() => summaryFunction(cells, { summary: "K", r })))
  .sort((a, b) => a - b)[1];
const seconds = secondsOf(() => associationTest(cells, { rmax, simulations: 199, seed: 1 }));
console.log(JSON.stringify({ plain, seconds, megabytes: peakMegabytes() }));
