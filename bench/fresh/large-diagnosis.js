import { diagnose, rectangle, simulate } from "ppstat";
import { peakMegabytes } from "./peak.js";

const start = performance.now();
diagnose(simulate({ model: "binomial", n: 100_000 }, rectangle(0, 0, 1, 1), { seed: 1 }), { seed: 1 });
console.log(JSON.stringify({ seconds: (performance.now() - start) / 1000, megabytes: peakMegabytes() }));
