import { readFileSync } from "node:fs";
import { readPattern } from "ppstat/io";
import { peakMegabytes } from "./peak.js";

const start = performance.now();
await readPattern(readFileSync(process.argv[2]));
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes() }));
