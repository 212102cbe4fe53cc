// GDAL writes rasters and masks in random combinations, and says what is in them.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { inputFile } from "../src/cli/input-file.js";
import { writeMap } from "../src/cli/maps.js";
import { pattern, PpstatError, raster, rectangle } from "../src/index.js";
import { readRaster, readWindow } from "../src/io.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { hasGdal, PYTHON } from "./support/gdal.js";
import { inWgs84, metresApart } from "./support/places.js";
import { codesOf } from "./support/reading.js";

const SEED = process.env.RASTER_SEED ?? "1";
const COUNT = 1000;

const file = scratchFolder();

const centreOf = ({ terms }, column, row) => [terms[0] + (column + 0.5) * terms[1], terms[3] + (row + 0.5) * terms[5]];
const cellsOf = ({ values }) => values.flatMap((line, row) => line.map((value, column) => ({ value, column, row })));

function valueAt({ values, box }, [x, y]) {
  const row = Math.floor((values.length * (y - box[1])) / (box[3] - box[1]));
  return values[row]?.[Math.floor((values[0].length * (x - box[0])) / (box[2] - box[0]))];
}

/** GDAL reads an ASCII grid's digits as floats, and ppstat keeps them all. */
function firstDifference(grid, expected, cells) {
  const tolerance = expected.about.driver === "AAIGrid" ? 1e-4 : 1e-12;
  for (const { value, column, row } of cells) {
    const found = valueAt(grid, centreOf(expected, column, row));
    const isSame = value === null ? Number.isNaN(found) : Math.abs(found - value) <= tolerance * (1 + Math.abs(value));
    if (!isSame) return `${found}, not ${value}, in column ${column} of row ${row}`;
  }
}

function misplacement({ box, crs }, expected) {
  const { terms, values, degrees } = expected;
  const xs = [terms[0], terms[0] + values[0].length * terms[1]];
  const ys = [terms[3], terms[3] + values.length * terms[5]];
  const edges = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  if (edges.some((edge, k) => Math.abs(edge - box[k]) > 1e-4 * terms[1])) return `box ${box}, not ${edges}`;
  if (!degrees) return crs && `system ${crs}, not none`;
  const apart = crs ? metresApart(inWgs84(crs, [terms[0], terms[3]]).degrees, degrees) : Infinity;
  return apart < 5 ? undefined : `${apart} m off, in ${crs}`;
}

/** Reads the raster whole, and then for a window of 4 × 4 cells whose points are in its system as GDAL words that. */
async function rasterDifference(expected) {
  const { name, band, values, system } = expected;
  const whole = await readRaster(inputFile(file(name)), { band });
  const [column, row] = [values[0].length - 5, values.length >> 1].map((each) => Math.max(0, each - 2));
  const [[x, y], [u, v]] = [centreOf(expected, column, row), centreOf(expected, column + 3, row + 3)];
  const window = rectangle(x, Math.min(y, v), u, Math.max(y, v));
  const like = { ...pattern([[x, y]], window), source: { crs: system } };
  const part = await readRaster(inputFile(file(name)), { band, like, rasterCells: 100 });
  const inside = cellsOf(expected).filter((cell) =>
    [cell.column - column, cell.row - row].every((k) => k >= 0 && k < 4),
  );
  const difference =
    misplacement(whole, expected) ??
    firstDifference(whole, expected, cellsOf(expected)) ??
    (codesOf(part).includes("projected") ? "moved against itself" : firstDifference(part, expected, inside));
  return { difference, codes: codesOf(whole) };
}

async function maskDifference(expected) {
  const window = await readWindow(inputFile(file(expected.name)));
  const set = cellsOf(expected).filter(({ value }) => value);
  const area = set.length * Math.abs(expected.terms[1] * expected.terms[5]);
  const centres = set.map(({ column, row }) => centreOf(expected, column, row));
  const isSame =
    Math.abs(window.area / area - 1) < 1e-6 && pattern(centres, window, { outside: "drop" }).n === set.length;
  return { difference: isSame ? undefined : `area ${window.area}, against ${area}`, codes: codesOf(window) };
}

/** Whether the message names what is really in the file. */
function isRightRefusal({ message }, expected) {
  const { COMPRESS = "", NBITS } = expected.about;
  if (/24 bits/.test(message)) return NBITS === 24;
  if (/LZMA/.test(message)) return COMPRESS === "LZMA";
  if (/LERC/.test(message)) return COMPRESS.startsWith("LERC");
  if (/Every pixel of the mask is 0/.test(message)) return expected.isMask && !expected.values.flat().some(Boolean);
  return /does not say where it lies/.test(message) && expected.terms.join() === "0,1,0,0,0,1";
}

function warningDueFor({ about: { COMPRESS, PREDICTOR, ENDIANNESS, bands }, isMask, values }) {
  if (COMPRESS === "JPEG") return "lossy-raster";
  // GDAL 3.6 garbles such floats as it writes them, and then takes any huge one for the code -3.4e38.
  if (PREDICTOR === 3 && ENDIANNESS === "BIG") return "maybe-gaps";
  if (isMask && !values.flat().some(Boolean)) return "estimated-window";
  // A fourth band of bytes is written as alpha, which GDAL then ignores if there is a code for no data.
  if (bands === 4) return "alpha-gaps";
}

describe.runIf(hasGdal())("with GDAL", () => {
  test("rasters and masks give its values, or an error or a warning that names the cause", async () => {
    execFileSync(PYTHON, [inProject("test/support/write-rasters.py"), file(""), SEED, String(COUNT)]);
    const tally = { same: 0, warned: 0, refused: 0 };
    const faults = [];
    for (const expected of JSON.parse(readFileSync(file("cases.json"), "utf8"))) {
      const fault = (what) => faults.push(`${expected.name} ${JSON.stringify(expected.about)}: ${what}`);
      try {
        const { difference, codes } = await (expected.isMask ? maskDifference : rasterDifference)(expected);
        if (!difference) tally.same++;
        else if (codes.includes(warningDueFor(expected))) tally.warned++;
        else fault(difference);
      } catch (error) {
        if (error instanceof PpstatError && isRightRefusal(error, expected)) tally.refused++;
        else fault(error.message);
      }
    }
    console.log(`Of ${COUNT} rasters and masks: ${JSON.stringify(tally)}`);
    expect(faults).toEqual([]);
    expect(tally.same).toBeGreaterThanOrEqual(0.9 * COUNT);
  });

  const PLACE = `import json, sys
from osgeo import gdal, osr
dataset, world = gdal.Open(sys.argv[1]), osr.SpatialReference()
world.SetFromUserInput("OGC:CRS84")
terms = dataset.GetGeoTransform()
corner = osr.CoordinateTransformation(dataset.GetSpatialRef(), world).TransformPoint(terms[0], terms[3])
print(json.dumps([corner[:2], dataset.ReadAsArray().tolist()]))`;

  test.each([
    ["EPSG:27700", 400_000, 300_000],
    ["EPSG:2263", 1e6, 2e5],
    ["EPSG:4277", -2, 53],
    ["EPSG:2053", 1000, 2_900_000],
    ["EPSG:27572", 6e5, 22e5],
    ["EPSG:2056", 26e5, 12e5],
    ["ESRI:102003", 1e5, 2e5],
    ["ESRI:54009", 1e6, 2e6],
    ["+proj=stere +lat_0=90 +lat_ts=72 +lon_0=-40 +datum=WGS84 +units=km", 100, -2000],
  ])("maps in %s lie where it puts them", async (crs, x, y) => {
    const map = raster({
      values: [
        [1, 2],
        [3, NaN],
      ],
      box: [x, y - 2, x + 2, y],
      crs,
    });
    for (const name of ["map.tif", "map.asc"]) {
      await writeMap(file(name), map);
      const [corner, values] = JSON.parse(execFileSync(PYTHON, ["-c", PLACE, file(name)], { encoding: "utf8" }));
      expect(values).toEqual([
        [3, -9999],
        [1, 2],
      ]);
      expect(metresApart(corner, inWgs84(crs, [x, y]).degrees), name).toBeLessThan(3);
    }
  });
});
