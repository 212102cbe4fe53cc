// Runs the simulation studies behind docs/calibration.md, or those named: npm run validate -- ho-chiu
import { runSuites } from "../scripts/suites.js";

await runSuites({
  "ho-chiu": () => import("./ho-chiu.js"),
  "chiu-liu": () => import("./chiu-liu.js"),
  collins: () => import("./collins.js"),
  levels: () => import("./levels.js"),
});
