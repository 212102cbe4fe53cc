// GDAL writes vector files in random combinations, and says what is in them.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { inputFile } from "../src/cli/input-file.js";
import { PpstatError } from "../src/index.js";
import { readPattern, readWindow } from "../src/io.js";
import { scratchFolder } from "./support/command.js";
import { inProject, pairsOf } from "./support/data.js";
import { hasGdal, PYTHON } from "./support/gdal.js";

const SEED = process.env.VECTOR_SEED ?? "1";
const COUNT = 300;

const file = scratchFolder();
const isClose = (found, expected, tolerance) => Math.abs(found - expected) <= tolerance * Math.abs(expected);

/** GDAL's values come as text, so that long identifiers keep their digits. */
function isSameValue(found, expected) {
  if (expected === null) return found === null || Number.isNaN(found);
  if (/^-?\d+$/.test(expected) && !Number.isSafeInteger(Number(expected))) return found === expected;
  return Number.isNaN(Number(expected)) ? found === expected : found !== null && isClose(found, +expected, 1e-14);
}

let withHeights = 0;

/** Undefined if ppstat finds what GDAL does. */
async function differenceFrom({ path, area, points, heights, marks, case: { extra } }) {
  if (area !== undefined) {
    const window = await readWindow(inputFile(path));
    return isClose(window.area, area, 1e-8) ? undefined : `area ${window.area}, not ${area}`;
  }
  const pattern = await readPattern(inputFile(path), { coordinates: "planar", marks: Object.keys(marks) });
  const found = pairsOf(pattern);
  if (found.length !== points.length) return `${found.length} points, not ${points.length}`;
  const moved = points.findIndex((point, row) => point.some((value, axis) => !isClose(found[row][axis], value, 1e-14)));
  if (moved >= 0) return `point ${found[moved]}, not ${points[moved]}`;
  if (extra.includes("Z") && heights.length > 0) {
    const { z } = await readPattern(inputFile(path), { coordinates: "planar", z: "z", marks: Object.keys(marks) });
    if (z.length !== heights.length || heights.some((value, row) => !isClose(z[row], value, 1e-6)))
      return `z ${z}, not ${heights}`;
    withHeights++;
  }
  for (const [name, values] of Object.entries<unknown[]>(marks)) {
    const row = values.findIndex((value, k) => !isSameValue(pattern.marks[name][k], value));
    if (row >= 0) return `${name} ${pattern.marks[name][row]}, not ${values[row]}`;
  }
}

test.runIf(hasGdal())("vector files give GDAL's points, marks and areas, or are refused for their curves", async () => {
  const script = [inProject("test/support/write-vectors.py"), file(""), SEED, String(COUNT)];
  const written = JSON.parse(execFileSync(PYTHON, script, { encoding: "utf8", maxBuffer: 1e8 }));
  const faults = [];
  let read = 0;
  for (const each of written) {
    try {
      const difference = await differenceFrom(each);
      if (difference) faults.push(`${difference}: ${JSON.stringify(each.case)}`);
      else read++;
    } catch (error) {
      const isNamed = error instanceof PpstatError && /CurvePolygon.*CONVERT_TO_LINEAR/i.test(error.message);
      if (!isNamed || each.case.shape !== "CURVEPOLYGON") faults.push(`${error}: ${JSON.stringify(each.case)}`);
    }
  }
  console.info(`Of ${written.length} vector files, ${read} were read as GDAL reads them, ${withHeights} with a z.`);
  expect(faults).toEqual([]);
  expect(withHeights).toBeGreaterThan(0.1 * COUNT);
  expect(read).toBeGreaterThanOrEqual(0.9 * COUNT);
});
