// Runs every suite, or those named: npm run bench -- discrepancy
import { cpus } from "node:os";
import { runSuites } from "../scripts/suites.js";
import { misses } from "./harness.js";

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
await runSuites({
  discrepancy: () => import("./discrepancy.js"),
  studies: () => import("./studies.js"),
  distances: () => import("./distances.js"),
  outlines: () => import("./outlines.js"),
  space: () => import("./space.js"),
  models: () => import("./models.js"),
  "short-cuts": () => import("./short-cuts.js"),
  "last-release": () => import("./last-release.js"),
  radii: () => import("./radii.js"),
  threads: () => import("./threads.js"),
  diagnosis: () => import("./diagnosis.js"),
  progress: async () => ({ run: (await import("./diagnosis.js")).runProgress }),
  marks: async () => ({ run: (await import("./marks.js")).runMarks }),
  fits: async () => ({ run: (await import("./marks.js")).runFits }),
  cohorts: () => import("./cohorts.js"),
  reading: () => import("./reading.js"),
  rasters: () => import("./rasters.js"),
  browser: () => import("./browser.js"),
  kernels: () => import("./kernels.js"),
  commands: () => import("./commands.js"),
  cliffs: () => import("./cliffs.js"),
  scaling: () => import("./scaling.js"),
});
console.log(misses.length === 0 ? "\nEvery target that was measured is met." : `\nMissed: ${misses.join("; ")}`);
