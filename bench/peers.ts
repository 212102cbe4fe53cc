import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Pattern } from "ppstat";
import { inBench } from "./harness.js";

const ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

/** Runs a script in bench/peers and returns the JSON that it prints. The script times itself, so start-up is excluded. */
export type Peer = <Result>(script: string, ...args: (string | number)[]) => Result;

function findPeer(name: string, remedy: string, programs: string[], probe: string[]): Peer | undefined {
  for (const program of programs) {
    const found = spawnSync(program, probe, { encoding: "utf8" });
    if (found.status !== 0) continue;
    console.log(`  Peer: ${name} ${found.stdout.trim()}`);
    return (script, ...args) => {
      const child = spawnSync(program, [inBench(`peers/${script}`), ...args.map(String)], {
        encoding: "utf8",
        env: ONE_THREAD,
        maxBuffer: 1 << 28,
      });
      if (child.status !== 0) throw new Error(`${script} failed:\n${child.stderr}`);
      return JSON.parse(child.stdout);
    };
  }
  console.log(`  ${name} is not installed, so there are no ratios to it. ${remedy}`);
  return undefined;
}

/** The system's Python comes first, because a version manager's may hide it. */
const PYTHONS = process.env.PYTHON ? [process.env.PYTHON] : ["/usr/bin/python3", "python3"];

export function findScipy(): Peer | undefined {
  const probe = ["-c", "import scipy.stats.qmc; print(scipy.__version__)"];
  return findPeer("SciPy", "Install python3-scipy, or set PYTHON.", PYTHONS, probe);
}

export function findPykdtree(): Peer | undefined {
  const probe = ["-c", "import pykdtree.kdtree, importlib.metadata as m; print(m.version('pykdtree'))"];
  return findPeer("pykdtree", "Install python3-pykdtree, or set PYTHON.", PYTHONS, probe);
}

export function findGdal(): Peer | undefined {
  const probe = ["-c", "import numpy; from osgeo import gdal; print(gdal.__version__)"];
  return findPeer("GDAL", "Install python3-gdal, or set PYTHON.", PYTHONS, probe);
}

export function findSpatstat(): Peer | undefined {
  const probe = ["-e", 'cat(format(packageVersion("spatstat")))'];
  return findPeer("spatstat", "Install r-cran-spatstat.", ["Rscript"], probe);
}

/** Hands a peer the very same numbers, as a file of doubles. */
export function withDoublesFile<Result>(values: Float64Array, use: (path: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "ppstat-bench-"));
  try {
    writeFileSync(join(folder, "doubles"), values);
    return use(join(folder, "doubles"));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export interface Timing {
  seconds: number;
  values: number[];
}

/** The same with a pattern's axes, one after another. */
export function withAxesFile<Result>({ x, y, z }: Pattern, use: (path: string) => Result): Result {
  return withDoublesFile(Float64Array.from([...x, ...y, ...(z ?? [])]), use);
}

/** A task of a k-d tree in Python, if the peer is installed. */
export function inTree(
  peer: Peer | undefined,
  task: string,
  source: Pattern,
  radii: readonly number[] = [],
): Timing | undefined {
  return peer && withAxesFile(source, (file) => peer<Timing>("trees.py", task, file, source.z ? 3 : 2, ...radii));
}
