// The whole process's peak memory for a million points in a cube. Arguments: the radii of K, or none for nearest neighbours.
import { box, nearestNeighbourDistances, simulate, summaryFunction } from "ppstat";
import { peakMegabytes } from "./peak.js";

const points = simulate({ model: "binomial", n: 1e6 }, box([0, 0, 0], [1, 1, 1]), { seed: 1 });
const r = process.argv.slice(2).map(Number);
if (r.length > 0) summaryFunction(points, { summary: "K", correction: "none", r });
else nearestNeighbourDistances(points);
console.log(peakMegabytes());
