import { readFileSync } from "node:fs";
import { readGroups } from "ppstat/io";
import { peakMegabytes } from "./peak.js";

const start = performance.now();
await readGroups(readFileSync(process.argv[2]), ["stage", "donor", "image"], { marks: "type" });
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes() }));
