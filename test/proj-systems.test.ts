// Every projected system of EPSG's, against PROJ.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { PpstatError } from "../src/index.js";
import { passageBetween } from "../src/io/systems/between.js";
import { systemNamed } from "../src/io/systems/systems.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { hasGdal, PYTHON } from "./support/gdal.js";
import { inWgs84, metresApart } from "./support/places.js";

const SEED = process.env.SYSTEM_SEED ?? "1";
const file = scratchFolder();

/** Undefined if it is refused. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PpstatError)) throw error;
  }
}

describe.runIf(hasGdal())("systems", () => {
  let systems;
  beforeAll(() => {
    execFileSync(PYTHON, [inProject("test/support/list-systems.py"), file("systems.json"), SEED]);
    systems = JSON.parse(readFileSync(file("systems.json"), "utf8"));
  }, 600_000);

  test.each(["code", "ESRI WKT", "WKT 1", "WKT 2", "PROJJSON"])(
    "by %s put a place within 5 m of PROJ's, or say that they may not",
    (dialect) => {
      const placed = systems.filter(({ place, texts }) => place && texts[dialect]);
      const tally = { within: 0, withinButWarned: 0, warned: 0, refused: 0 };
      const silent = [];
      for (const { code, texts, place, degrees } of placed) {
        const found = unlessRefused(() => inWgs84(texts[dialect], place));
        const [apart, isWarned] = [found && metresApart(found.degrees, degrees), found?.warnings.length > 0];
        if (!found) tally.refused++;
        else if (apart < 5) tally[isWarned ? "withinButWarned" : "within"]++;
        else if (isWarned) tally.warned++;
        else silent.push(`${code}: ${apart} m`);
      }
      console.log(`Of ${placed.length} systems by ${dialect}: ${JSON.stringify(tally)}`);
      expect(placed.length).toBeGreaterThan(5000);
      expect(silent).toEqual([]);
      expect(tally.within + tally.withinButWarned).toBeGreaterThanOrEqual(0.9 * placed.length);
      // A warning on every system would pass too.
      expect(tally.within).toBeGreaterThanOrEqual(0.6 * placed.length);
    },
  );

  test("are never moved against themselves, and seldom doubted", () => {
    const [moved, doubted] = [[], new Set()];
    for (const { code, texts, place = [0, 0] } of systems) {
      const named = Object.entries<string>(texts).map(([dialect, text]) => [dialect, systemNamed(text)] as const);
      for (const [first, from] of named) {
        for (const [second, to] of named) {
          const passage = unlessRefused(() => passageBetween(from, to, place));
          if (passage?.transform) moved.push(`${code}: ${first} to ${second}`);
          if (!passage || passage.warnings.length > 0) doubted.add(code);
        }
      }
    }
    console.log(`Refused or warned of against themselves: ${[...doubted].join(", ")}`);
    expect(moved).toEqual([]);
    expect(doubted.size).toBeLessThan(0.005 * systems.length);
  });
});
