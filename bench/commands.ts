import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkAgreement, duration, inBench, median, report } from "./harness.js";
import { withFolder, writeCsv } from "./reading.js";
import { BUILDS } from "./release.js";

const COMMAND = inBench("../build/cli/main.js");
export const REPORT_MEMORY = new URL("fresh/report-peak.js", import.meta.url).href;

export function timeNode(...args: string[]): { seconds: number; lastNote: string } {
  const start = performance.now();
  const child = spawnSync(process.execPath, args, { encoding: "utf8", stdio: ["ignore", "ignore", "pipe"] });
  if (child.status !== 0) throw new Error(`${args.join(" ")} failed:\n${child.stderr}`);
  return { seconds: (performance.now() - start) / 1000, lastNote: child.stderr.trim().split("\n").at(-1) ?? "" };
}

const SMALL_TEST = ["uniformity", inBench("../src/web/examples/cells.dat"), "--seed", "1"];

function compareStartUp(label: string, args: string[], atMost: number): void {
  const rounds = Array.from({ length: 21 }, () => [timeNode(COMMAND, ...args).seconds, timeNode("-e", "").seconds]);
  const [ours, empty] = [0, 1].map((k) => median(rounds.map((round) => round[k])));
  report(label, `${duration(ours)} against ${duration(empty)}`, ours / empty, { atMost });
}

function checkSmallTest(): void {
  const released = BUILDS["0.2.0"]();
  if (released === undefined) return;
  const [ours, theirs] = [COMMAND, join(released, "cli/main.js")].map((command) =>
    JSON.parse(execFileSync(process.execPath, [command, ...SMALL_TEST, "--json"], { encoding: "utf8" })),
  );
  checkAgreement("A small test", ours.statistic, theirs.statistic, 1e-9 * theirs.statistic);
  checkAgreement("Its p-value", ours.pValue, theirs.pValue, 0);
}

function compareStarts(): void {
  compareStartUp("A small test against an empty Node process", SMALL_TEST, 2);
  checkSmallTest();
  compareStartUp("The help", ["--help"], 2);
  process.env.NODE_DISABLE_COMPILE_CACHE = "1";
  compareStartUp("The small test where no compiled code is kept", SMALL_TEST, 3);
  delete process.env.NODE_DISABLE_COMPILE_CACHE;
}

/** Ten times the size may cost 13 times as much where the work is n log n, and 130 times where it is n². */
function compareSizes(folder: string): void {
  const csv = (n: number): string => writeCsv(join(folder, `${n}.csv`), n);
  const on =
    (name: string, ...flags: string[]) =>
    (n: number) => [name, csv(n), "--window", "0,0,1000,1000", ...flags];
  const tested = ["--simulations", "99", "--threads", "1", "--seed", "1"];
  const study = join(folder, "study.json");
  writeFileSync(
    study,
    JSON.stringify({
      version: 1,
      models: [{ model: "binomial", n: 50 }],
      tests: [{ test: "clark-evans", simulations: 19 }],
    }),
  );
  const commands: [argsFor: (n: number) => string[], size: number, power: number][] = [
    ...["diagnose", "stationarity", "uniformity", "summary", "clark-evans", "quadrat", "zonal"].map(
      (name): (typeof commands)[number] => [on(name, ...tested), 10_000, 1],
    ),
    [(n) => on("compare", csv(n), ...tested)(n), 10_000, 1],
    [on("inter-event", ...tested), 500, 2],
    [on("curve"), 10_000, 1],
    [on("discrepancy"), 100_000, 1],
    [(n) => ["simulate", "binomial", "--n", String(n)], 100_000, 1],
    [(n) => ["study", study, "--replicates", String(n), "--threads", "1"], 5000, 1],
  ];
  for (const [argsFor, size, power] of commands) {
    const [small, large] = [size, 10 * size].map((n) => timeNode("--import", REPORT_MEMORY, COMMAND, ...argsFor(n)));
    const [less, more] = [small, large].map(({ lastNote }) => Number(lastNote));
    const label = `${argsFor(size)[0]}, size ${10 * size} against ${size}`;
    report(
      `${label}: time`,
      `${duration(large.seconds)} against ${duration(small.seconds)}`,
      large.seconds / small.seconds,
      { atMost: 1.3 * 10 ** power },
    );
    report(`${label}: memory`, `${more.toFixed(0)} MB against ${less.toFixed(0)} MB`, more / less, { atMost: 13 });
  }
}

export function run(): Promise<void> {
  compareStarts();
  return withFolder(compareSizes);
}
