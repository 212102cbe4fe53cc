import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { duration, inBench, median, report } from "./harness.js";
import { withFolder } from "./reading.js";

type Probes = Record<string, (...args: number[]) => number>;

/** The least work that a kernel's method needs: vector operations, copies of 16 bytes, and random words. */
interface Work {
  operations?: number;
  copies?: number;
  words?: number;
}

/** The chance that two uniform points of the unit square lie within a quarter of each other. */
const CLOSE_SHARE = Math.PI / 16 - 8 / 3 / 64 + 1 / 512;
const pairsOf = (n: number): number => (n * (n - 1)) / 2;

/** Label, probe, its arguments, and work. Drawing a run's points counts as words. docs/benchmarks.md explains the rest. */
const KERNELS: [string, string, number[], Work][] = [
  [
    "Double sum, centred, 5 dimensions",
    "doubleSum",
    [2000, 0],
    { operations: (pairsOf(2000) * 5 * 2) / 2, words: 10_000 },
  ],
  [
    "Double sum, wraparound, 5 dimensions",
    "doubleSum",
    [2000, 1],
    { operations: (pairsOf(2000) * 5 * 6) / 2, words: 10_000 },
  ],
  ["Sort", "sort", [10_000], { copies: 3 * 10_000, words: 20_000 }],
  ["Sweep", "sweep", [10_000], { copies: (9 + 7 * 4) * 10_000, words: 20_000 }],
  ["Normal generator", "normals", [1024], { words: 1024 }],
  ["Sheet", "sheet", [32], { operations: (1024 * 34) / 2, words: 1024 }],
  ["Pair histogram", "pairCounts", [584, 0], { operations: pairsOf(584) * CLOSE_SHARE * 7, words: 1168 }],
  [
    "Pair histogram with isotropic weights",
    "pairCounts",
    [584, 1],
    { operations: pairsOf(584) * CLOSE_SHARE * 25, words: 1168 },
  ],
  ["Disc–window area", "discs", [448], { operations: 448 * 4 * (42 * 5 + 40), words: 896 }],
  ["Neighbour search", "neighbours", [584], { operations: 584 * 12 * 6, words: 1168 }],
  ["Periodogram", "periodogram", [100], { operations: 100 * 5 * 42 + pairsOf(100) * (3 + (9 / 16) * 20), words: 200 }],
];

function compileProbes(folder: string): Probes {
  const compiler = createRequire(import.meta.url).resolve("assemblyscript/bin/asc.js");
  const binary = join(folder, "probes.wasm");
  execFileSync(process.execPath, [compiler, "bench/probes/index.ts", "--outFile", binary], { cwd: inBench("..") });
  // The module imports the calls to users' functions, which no probe makes.
  const unused = (): never => assert.fail("A probe called JavaScript.");
  const host = { measureInHost: unused, generateInHost: unused };
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(binary)), { host }).exports as Probes;
}

export function run(): Promise<void> {
  return withFolder((folder) => {
    const probes = compileProbes(folder);
    const secondsOf = (probe: number): number => {
      const start = performance.now();
      let runs = 0;
      for (; performance.now() - start < 15; runs += 4) for (let k = 0; k < 4; k++) probes.run(probe);
      return (performance.now() - start) / 1000 / runs;
    };
    const [arithmetic, copy, bits] = [probes.arithmetic(240_000), probes.copy(10_000), probes.randomBits(4096)];
    for (const [label, name, args, { operations = 0, copies = 0, words = 0 }] of KERNELS) {
      const probe = probes[name](...args);
      // Kernel and ceiling take turns, so that both see the same load on the machine.
      const rounds = Array.from({ length: 15 }, () => ({
        kernel: secondsOf(probe),
        ceiling:
          (operations * secondsOf(arithmetic)) / 240_000 +
          (copies * secondsOf(copy)) / 10_000 +
          (words * secondsOf(bits)) / 4096,
      })).slice(4);
      const [kernel, ceiling] = [median(rounds.map((each) => each.kernel)), median(rounds.map((each) => each.ceiling))];
      report(
        label,
        `${duration(kernel)}, ceiling ${duration(ceiling)}`,
        (100 * ceiling) / kernel,
        { atLeast: 70 },
        "%",
      );
    }
  });
}
