import { readFileSync } from "node:fs";
import {
  associationTest,
  fitModel,
  pattern,
  rectangle,
  simulate,
  summaryFunction,
  summaryTest,
  type Pattern,
} from "ppstat";
import { readPattern } from "ppstat/io";
import { example } from "./examples.js";
import {
  checkAgreement,
  duration,
  inBench,
  inFreshProcess,
  report,
  reportSpeedup,
  timeOf,
  timesInTurn,
} from "./harness.js";
import { findSpatstat, withDoublesFile } from "./peers.js";
import { findRelease } from "./release.js";

const SQUARE = rectangle(0, 0, 1, 1);

/** `ours` returns the value that the peer's must match, to within a share of it. */
function race(label: string, ours: () => number, share: number, target: number, ...task: string[]): void {
  const theirs = findSpatstat()?.<{ seconds: number; value: number }>("marks.R", ...task);
  if (theirs) checkAgreement(label, ours(), theirs.value, share * theirs.value);
  reportSpeedup(label, timeOf(ours), theirs?.seconds, target);
}

function slides(n: number, types: number): Record<string, Pattern> {
  const even = simulate({ model: "binomial", n, marks: "random", types }, SQUARE, { seed: 1 });
  // The commonest type has over half of the cells, and the rarest a fiftieth.
  const type = Array.from(even.x, (_, i) => `type ${Math.floor(types * (i / n) ** 4)}`);
  const clusters = { model: "thomas", parentIntensity: 200, sigma: 0.005, meanCount: n / types } as const;
  return {
    "All pairs of 12 types by shifts, 100,000 cells": even,
    "The same with unequal types": pattern({ x: even.x, y: even.y, marks: { type } }, SQUARE),
    "The same with clustered types": simulate({ ...clusters, marks: "independent", types }, SQUARE, { seed: 1 }),
  };
}

async function compareShifts(): Promise<void> {
  const release = await findRelease("0.2.0");
  if (!release) return;
  for (const [label, cells] of Object.entries(slides(100_000, 12))) {
    const copy = release.pattern({ x: cells.x, y: cells.y, marks: cells.marks }, release.rectangle(0, 0, 1, 1));
    const options = { nullModel: "shift", simulations: 59, seed: 1 } as const;
    const works = [() => associationTest(cells, options), () => release.associationTest(copy, options)];
    const [ours, theirs] = works.map((work) =>
      work().pairs.flatMap((pair) => [
        pair.pValue,
        pair.adjustedPValue,
        ...pair.curve.observed,
        ...pair.curve.expected,
      ]),
    );
    theirs.forEach((value, k) => checkAgreement(label, ours[k], value, 1e-9 * value));
    const [now, before] = timesInTurn(works, 3);
    reportSpeedup(`${label}, against 0.2.0`, now, before, 3);
  }
}

export async function runMarks(): Promise<void> {
  const lansing = await readPattern(readFileSync(inBench("../examples/data/lansing.csv")), {
    window: SQUARE,
    marks: "species",
  });
  const allPairs = (): number => {
    const { pairs } = associationTest(lansing, { rmax: 0.08, correction: "translation", simulations: 199, seed: 1 });
    return pairs.find(({ from, to }) => [from, to].sort().join() === "hickory,maple")!.curve.observed[30];
  };
  race("All pairs of Lansing's species, 199 labellings", allPairs, 1e-5, 100, "pairs");
  await compareShifts();

  const { plain, seconds, megabytes } = inFreshProcess<Record<string, number>>("fresh/whole-slide.js");
  report("500,000 cells of 10 types, in plain Ks", `${duration(seconds)} against ${duration(plain)}`, seconds / plain, {
    atMost: 50,
  });
  report("Its peak memory", "", megabytes, { atMost: 1000 }, " MB");
  const [few, many] = [20, 200].map((count) => inFreshProcess<Record<string, number>>("fresh/many-samples.js", count));
  report("Time for each sample, 200 against 20", duration(many.each), many.each / few.each, { atMost: 1.25 });
  report("Peak memory, 200 samples against 20", `${Math.round(many.megabytes)} MB`, many.megabytes / few.megabytes, {
    atMost: 1.5,
  });
}

export function runFits(): void {
  const redwood = example("redwood");
  race(
    "Thomas fit to redwood",
    () => fitModel(redwood, { simulations: 0 }).parameters.parentIntensity,
    0.05,
    30,
    "fit",
  );
  // With 19 simulations the p-values vary too much to compare, so the check is of the fit that is tested.
  const twoStage = (): number => {
    const { fitted } = summaryTest(redwood, {
      nullModel: { fit: "thomas" },
      deviation: "max",
      steps: 512,
      simulations: 19,
      seed: 1,
    });
    return (fitted as { parentIntensity: number }).parentIntensity;
  };
  race("Two-stage test of redwood, 19 × 19 simulations", twoStage, 0.05, 100, "twoStage");

  const points = simulate({ model: "binomial", n: 100_000, trend: { type: "exponential", beta: 1 } }, SQUARE, {
    seed: 1,
  });
  const r = Array.from({ length: 128 }, (_, k) => (k + 1) * (0.01 / 128));
  const inhomogeneous = (): number =>
    summaryFunction(points, { summary: "K", intensity: "kernel", intensityBandwidth: 0.02, r }).value[127];
  withDoublesFile(Float64Array.from([...points.x, ...points.y]), (file) =>
    race("Inhomogeneous K of 100,000 points", inhomogeneous, 0.01, 10, "inhomogeneous", file),
  );
}
