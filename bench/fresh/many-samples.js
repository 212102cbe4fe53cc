import { associationTest, rectangle, simulate } from "ppstat";
import { peakMegabytes } from "./peak.js";

const count = Number(process.argv[2]);
const start = performance.now();
const results = Array.from({ length: count }, (_, seed) => {
  const cells = simulate({ model: "binomial", n: 2000, marks: "random", types: 4 }, rectangle(0, 0, 1, 1), { seed });
  return associationTest(cells, { simulations: 199, seed });
});
console.log(
  JSON.stringify({
    each: (performance.now() - start) / 1000 / results.length,
    megabytes: peakMegabytes(),
  }),
);
