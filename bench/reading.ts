import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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
    const { seconds, megabytes } = inFreshProcess<{ seconds: number; megabytes: number }>(
      "fresh/read-file.js",
      writeCsv(join(folder, "large.csv"), 1e7),
    );
    report("Peak memory, ten million rows", `in ${duration(seconds)}`, megabytes, { atMost: 2000 }, " MB");
  });
}
