// Tests of single numbers, run only until no further simulation could make them reject. The decisions are exactly those
// of a full run; a p-value above the level is only a lower bound.
import { TALLIES } from "../core/kernels.js";
import type { Workspace } from "../core/workspace.js";
import { checkDrawn } from "./draws.js";
import type { Simulation } from "./monte-carlo.js";
import { tieMargin } from "./null-table.js";
import { pValueOfCounts, rejects, type Alternative } from "./p-values.js";
import type { StreamKey } from "./streams.js";
import { locatedIn } from "./user-code.js";

/** A test whose p-value is that of one number among the first values of a simulation's rows. */
export interface RankedNumber {
  readonly observed: number;
  readonly alternative: Alternative;
}

export interface NumberTest extends RankedNumber {
  readonly simulation: Simulation;
}

/** The fewest simulations in a tail that leave the p-value above the level. */
function countThatSettles(simulations: number, tails: number, level: number): number {
  let count = Math.max(0, Math.floor((level * (simulations + 1)) / tails) - 2);
  while (rejects((tails * (1 + count)) / (1 + simulations), level)) count++;
  return count;
}

function createKernels(workspace: Workspace, tests: readonly NumberTest[]) {
  const kernels = workspace.load(TALLIES);
  const [{ simulation }] = tests;
  const tallies = workspace.doubles(kernels.TALLY_SIZE.value * tests.length);
  const parts = tests.flatMap((each) => each.simulation.ofPatterns?.statistic ?? []);
  const handles = parts.map((part) => workspace.once(part.key, () => part.create(workspace)));
  const process = simulation.ofPatterns?.draws.create(workspace);
  return {
    tallies,
    sampler: process
      ? kernels.createOpenStatistics(process, workspace.uploadInts(handles), parts.length, tallies)
      : simulation.create(workspace),
    stream: kernels.createStream(),
    values: workspace.doubles(tests.reduce((sum, each) => sum + each.simulation.width, 0)),
  };
}

/**
 * For one test, or several that draw the same patterns. Their kernels stay in the workspace under `name`. A p-value is NaN
 * if the statistic was.
 */
export function curtailedPValues(
  workspace: Workspace,
  name: string,
  tests: readonly NumberTest[],
  { seed, cell, replicate }: StreamKey,
  level: number,
): number[] {
  const kernels = workspace.load(TALLIES);
  const { simulations } = tests[0].simulation;
  const { tallies, sampler, stream, values } = workspace.once(name, () => createKernels(workspace, tests));
  const start: number[] = [];
  for (const { observed, alternative } of tests) {
    const needed = countThatSettles(simulations, alternative === "two-sided" ? 2 : 1, level);
    const margin = tieMargin(observed);
    const [above, below] = [alternative === "less" ? 0 : needed, alternative === "greater" ? 0 : needed];
    start.push(observed - margin, observed + margin, above, below, 0, 0);
  }
  workspace.write(tallies, start);
  try {
    checkDrawn(
      workspace,
      kernels.runUntilSettled(sampler, stream, seed, cell, replicate, simulations, tallies, tests.length, values),
    );
  } catch (error) {
    throw locatedIn(`simulation ${kernels.latestSimulation(sampler) + 1}`, error);
  }
  const end = workspace.read(tallies, start.length);
  return tests.map(({ observed, alternative }, k) => {
    const counts = (k + 1) * (start.length / tests.length) - 2;
    return Number.isNaN(observed) ? NaN : pValueOfCounts(end[counts], end[counts + 1], simulations, alternative);
  });
}
