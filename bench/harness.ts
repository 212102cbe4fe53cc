import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import Benchmark from "benchmark";

export const inBench = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1];
}

/** The median time of a call, in seconds. */
export function timeOf(work: () => unknown): number {
  // The engine compiles hot code in the background, which takes a few calls.
  for (const start = performance.now(); performance.now() - start < 200;) work();
  const benchmark = new Benchmark(() => void work(), { maxTime: 0.5, minSamples: 5 });
  benchmark.run();
  if (benchmark.error) throw benchmark.error;
  return median(benchmark.stats.sample);
}

export function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1000;
}

/** Each one's median time, with the calls taken in turn so that a busy spell of the machine slows them alike. */
export function timesInTurn(works: readonly (() => unknown)[], rounds: number): number[] {
  const seconds = Array.from({ length: rounds }, () => works.map(secondsOf));
  return works.map((_, k) => median(seconds.map((round) => round[k])));
}

export function duration(seconds: number): string {
  const [value, unit] = seconds >= 1 ? [seconds, "s"] : seconds >= 1e-3 ? [seconds * 1e3, "ms"] : [seconds * 1e6, "µs"];
  return `${Number(value.toPrecision(3))} ${unit}`;
}

export type Target = { atLeast: number } | { atMost: number };

export const misses: string[] = [];

export function report(label: string, detail: string, value?: number, target?: Target, unit = "×"): void {
  let verdict = "";
  if (value !== undefined && target) {
    const isMet = "atLeast" in target ? value >= target.atLeast : value <= target.atMost;
    verdict = `${"atLeast" in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`}${unit} ${isMet ? "met" : "MISSED"}`;
    if (!isMet) misses.push(label);
  }
  const shown = value === undefined ? "" : `${Number(value.toPrecision(3))}${unit}`;
  console.log(`  ${label.padEnd(56)} ${detail.padEnd(30)} ${shown.padStart(8)}  ${verdict}`.trimEnd());
}

/** Our time against a peer's, if the peer ran. Each target after the first gets a line of its own. */
export function reportSpeedup(label: string, ours: number, theirs: number | undefined, ...targets: number[]): void {
  if (theirs === undefined) return report(label, duration(ours));
  for (const [k, atLeast] of targets.entries()) {
    report(k === 0 ? label : `${label}, aim`, `${duration(ours)} against ${duration(theirs)}`, theirs / ours, {
      atLeast,
    });
  }
}

export function checkAgreement(label: string, ours: number, theirs: number, tolerance: number): void {
  if (!(Math.abs(ours - theirs) <= tolerance))
    throw new Error(`${label}: ppstat gives ${ours} and the peer ${theirs}.`);
}

/** Runs a script of this folder in a new Node process, and returns the JSON that it prints. */
export function inFreshProcess<Result>(script: string, ...args: (string | number)[]): Result {
  const child = spawnSync(process.execPath, [inBench(script), ...args.map(String)], { encoding: "utf8" });
  if (child.status !== 0) throw new Error(`${script} failed:\n${child.stderr}`);
  return JSON.parse(child.stdout) as Result;
}
