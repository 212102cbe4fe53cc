// Whole commands on large GeoTIFFs that GDAL wrote.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { rectangle, simulate } from "ppstat";
import { readRaster } from "ppstat/io";
import { duration, inBench, report, secondsOf, timesInTurn } from "./harness.js";
import { findGdal } from "./peers.js";
import { withFolder } from "./reading.js";

interface Run {
  readonly output: string;
  readonly messages: string;
  readonly megabytes: number;
}

function ppstat(...args: string[]): Run {
  const command = ["--import", inBench("fresh/report-peak.js"), inBench("../build/cli/main.js"), ...args];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 1e9 });
  return { output: stdout, messages: stderr, megabytes: Number(stderr.trim().split("\n").at(-1)) };
}

export async function run(): Promise<void> {
  const gdal = findGdal();
  if (!gdal) return;
  await withFolder(async (folder) => {
    const { seconds: theirs } = gdal<{ seconds: number }>("rasters.py", folder);
    const pointsIn = (from: number, to: number) => {
      const points = simulate({ model: "binomial", n: 1000 }, rectangle(from, from, to, to), { seed: 1 });
      const path = join(folder, `${to}.csv`);
      writeFileSync(path, Array.from(points.x, (x, i) => `${x},${points.y[i]}\n`).join(""));
      return { points, flags: [path, "--crs", "EPSG:32633", "--window", [from, from, to, to].join()] };
    };
    const test = (flags: string[], name: string): Run =>
      ppstat("covariate", ...flags, "--covariate", join(folder, name), "--json");
    const pValueOf = ({ output }: Run): number => JSON.parse(output).pValue;

    const small = pointsIn(14_000, 15_000).flags;
    assert.equal(pValueOf(test(small, "huge.tif")), pValueOf(test(small, "cropped.tif")));
    const [huge, cropped] = timesInTurn(
      ["huge.tif", "cropped.tif"].map((name) => () => test(small, name)),
      5,
    );
    const detail = `${duration(huge)} against ${duration(cropped)}`;
    report("1,000² cells of 30,000², against the cropped file", detail, huge / cropped, { atMost: 2 });

    const full = pointsIn(0, 5000);
    let whole!: Run;
    const seconds = secondsOf(() => (whole = test(full.flags, "full.tif")));
    assert.ok(pValueOf(whole) > 0);
    report("A test on all of 5,000² cells: memory", duration(seconds), whole.megabytes, { atMost: 600 }, " MB");
    const start = performance.now();
    await readRaster(readFileSync(join(folder, "full.tif")), { like: full.points });
    const ours = (performance.now() - start) / 1000;
    report("Reading them, against GDAL", `${duration(ours)} against ${duration(theirs)}`, ours / theirs);

    const wide = pointsIn(0, 100_000).flags;
    const refusals = {
      covariate: () => test(wide, "too-large.tif"),
      mask: () => ppstat("clark-evans", wide[0], "--window", join(folder, "too-large.tif")),
    };
    for (const [role, refuse] of Object.entries(refusals)) {
      const taken = secondsOf(() => assert.match(refuse().messages, /and the limit is/));
      report(`Refusing 100,000² cells as a ${role}`, "", taken, { atMost: 1 }, " s");
    }
  });
}
