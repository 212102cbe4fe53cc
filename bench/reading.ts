import assert from "node:assert/strict";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import Papa from "papaparse";
import { rectangle, simulate } from "ppstat";
import { readPattern } from "ppstat/io";
import { duration, inFreshProcess, median, report } from "./harness.js";

export function writeCsv(path: string, rows: number): string {
  const file = openSync(path, "w");
  writeSync(file, "x,y\n");
  for (let seed = 0; seed < rows / 1e4; seed++) {
    const { x, y } = simulate({ model: "binomial", n: Math.min(rows, 1e4) }, rectangle(0, 0, 1000, 1000), { seed });
    writeSync(file, Array.from(x, (each, i) => `${each},${y[i]}\n`).join(""));
  }
  closeSync(file);
  return path;
}

/** Ten million cells of 16 types, in 1,000 images of 50 donors. */
export function writeCohort(path: string): string {
  const file = openSync(path, "w");
  writeSync(file, "image,donor,stage,x,y,type\n");
  for (let seed = 0; seed < 1000; seed++) {
    const { x, y } = simulate({ model: "binomial", n: 1e4 }, rectangle(0, 0, 1000, 1000), { seed });
    const sample = `I${seed},${6100 + (seed % 50)},${seed % 2 ? "control" : "onset"}`;
    const lineOf = (each: number, i: number): string =>
      `${sample},${each.toFixed(2)},${y[i].toFixed(2)},cluster ${i % 16}\n`;
    writeSync(file, Array.from(x, lineOf).join(""));
  }
  closeSync(file);
  return path;
}

export async function withFolder(work: (folder: string) => unknown): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "ppstat-bench-"));
  try {
    await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function run(): Promise<void> {
  return withFolder(async (folder) => {
    const bytes = readFileSync(writeCsv(join(folder, "million.csv"), 1e6));
    const [ours, theirs]: number[][] = [[], []];
    for (let round = 0; round < 5; round++) {
      const start = performance.now();
      await readPattern(bytes);
      const middle = performance.now();
      Papa.parse(bytes.toString());
      ours.push((middle - start) / 1000);
      theirs.push((performance.now() - middle) / 1000);
    }
    report(
      "A million rows, against Papa Parse alone",
      `${duration(median(ours))} against ${duration(median(theirs))}`,
      median(ours) / median(theirs),
      { atMost: 2 },
    );
    const { x, y } = await readPattern(bytes);
    const columnData = [
      { name: "x", data: x, type: "DOUBLE" },
      { name: "y", data: y, type: "DOUBLE" },
    ] as const;
    const packed = {
      gzip: gzipSync(bytes),
      Parquet: new Uint8Array(parquetWriteBuffer({ columnData: [...columnData] })),
    };
    const inFresh = (name: string) => {
      const runs = [0, 1, 2].map(() =>
        inFreshProcess<{ seconds: number; megabytes: number }>("fresh/read-file.js", join(folder, name)),
      );
      return {
        seconds: median(runs.map((each) => each.seconds)),
        megabytes: Math.max(...runs.map((each) => each.megabytes)),
      };
    };
    for (const [format, content] of Object.entries(packed)) {
      assert.deepEqual((await readPattern(content)).y, y);
      writeFileSync(join(folder, format), content);
      const [own, plain] = [inFresh(format), inFresh("million.csv")];
      report(
        `A million rows of ${format}, against plain CSV`,
        `${duration(own.seconds)} against ${duration(plain.seconds)}`,
        own.seconds / plain.seconds,
        { atMost: 2 },
      );
      report(`Peak memory, a million rows of ${format}`, "", own.megabytes, { atMost: 400 }, " MB");
    }
    const { seconds, megabytes } = inFreshProcess<{ seconds: number; megabytes: number }>(
      "fresh/read-file.js",
      writeCsv(join(folder, "large.csv"), 1e7),
    );
    report("Peak memory, ten million rows", `in ${duration(seconds)}`, megabytes, { atMost: 2000 }, " MB");
    const cohort = inFreshProcess<{ seconds: number; megabytes: number }>(
      "fresh/read-groups.js",
      writeCohort(join(folder, "cohort.csv")),
    );
    report(
      "Peak memory, ten million cells in 1,000 images",
      `in ${duration(cohort.seconds)}`,
      cohort.megabytes,
      { atMost: 1000 },
      " MB",
    );
  });
}
