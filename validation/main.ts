// Runs the simulation studies behind docs/calibration.md, or those named: npm run validate -- ho-chiu
import { runSuites } from "../scripts/suites.js";

await runSuites({
  "ho-chiu": async () => ({ run: (await import("./ho-chiu.js")).runDiscrepancies }),
  "ho-chiu-summaries": async () => ({ run: (await import("./ho-chiu.js")).runSummaries }),
  "chiu-liu": () => import("./chiu-liu.js"),
  collins: () => import("./collins.js"),
  levels: () => import("./levels.js"),
  "null-models": () => import("./null-models.js"),
  quadrat: () => import("./quadrat.js"),
  zonal: () => import("./zonal.js"),
  stationarity: () => import("./stationarity.js"),
  calibration: () => import("./calibration.js"),
  "trend-sizes": async () => ({ run: (await import("./verdicts/trend.js")).runSizes }),
  "trend-powers": async () => ({ run: (await import("./verdicts/trend.js")).runPowers }),
  "zonal-sizes": async () => ({ run: (await import("./verdicts/zones.js")).runSizes }),
  "zonal-powers": async () => ({ run: (await import("./verdicts/zones.js")).runPowers }),
  "compare-sizes": async () => ({ run: (await import("./verdicts/zones.js")).runComparisons }),
  rounding: () => import("./verdicts/rounding.js"),
  windows: () => import("./windows.js"),
  diagnosis: () => import("./diagnosis.js"),
});
