// The whole process's peak memory for the discrepancy of a million planar points.
import { squaredDiscrepancy } from "ppstat";
import { peakMegabytes } from "./peak.js";

const data = new Float64Array(2_000_000);
for (let i = 0; i < data.length; i++) data[i] = Math.random();
squaredDiscrepancy({ data, dimensions: 2 });
console.log(peakMegabytes());
