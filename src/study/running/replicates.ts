import { lazy } from "../../core/cache.js";
import { Resident } from "../../core/kept-kernels.js";
import { quoted } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { downloadPattern, type Pattern } from "../../geometry/pattern.js";
import { rectangle, type Window } from "../../geometry/window.js";
import type { StreamKey } from "../../inference/monte-carlo.js";
import { checkDrawn } from "../../inference/null.js";
import { rejects } from "../../inference/p-values.js";
import { locatedIn, type Plugins } from "../../inference/user-code.js";
import type { Experiment } from "../../engine/test.js";
import { MOST_PATTERNS } from "../../methods/groups/experiment.js";
import { recipeFor, type ChosenModel } from "../../models/choice.js";
import { drawPattern } from "../../models/simulate.js";
import { batteryFor, pValuesOf, unlessUndefined, type Battery, type Replicate } from "./battery.js";
import type { Cell } from "../planning/cells.js";
import { labelOf } from "../results/labels.js";
import { keepsPValues, type StudyPlan } from "../planning/plan.js";

/** Consecutive replicates of one cell. */
export interface Span {
  cell: number;
  first: number;
  count: number;
}

/** What they came to. These are whole numbers, so chunks add up to the same in any order. */
export interface Chunk extends Span {
  /** The total number of points. */
  points: number;
  /** For each test: the replicates on which it is undefined, then its rejections at each level. */
  outcomes: number[][];
  /** If the study keeps p-values: each replicate's number of points, and for each test its p-value or null. */
  kept?: { counts: number[]; pValues: (number | null)[][] };
}

/** Beyond any replicate, so that the second patterns of comparisons have streams of their own. */
const SECOND_PATTERNS = 2 ** 50;
/** The same for the samples of an experiment. */
const SAMPLE_PATTERNS = 2 ** 51;

/** Returns a function that draws a cell's replicates. Each is valid until the next is drawn. */
function drawerOf(workspace: Workspace, cell: Cell, plugins: Plugins): (key: StreamKey) => Replicate {
  const { kernels } = workspace;
  const [process, stream, points] = [cell.recipe.create(workspace), kernels.createStream(), kernels.createPoints(0)];
  const rivals = cell.tests.map(({ definition, against }) => {
    if (!definition.align) return undefined;
    const own = against && recipeFor(against, cell.window, plugins).create(workspace);
    return { process: own ?? process, points: kernels.createPoints(0) };
  });
  const secondPatterns = rivals.map((rival) => rival?.points);
  return (key) => {
    const { seed, cell: index, replicate } = key;
    checkDrawn(workspace, kernels.generate(process, stream, seed, index, replicate, points));
    for (const rival of rivals) {
      if (!rival) continue;
      checkDrawn(
        workspace,
        kernels.generate(rival.process, stream, seed, index, SECOND_PATTERNS + replicate, rival.points),
      );
    }
    return { key, points, secondPatterns, data: lazy(() => downloadPattern(workspace, points, cell.window)) };
  };
}

function experimentOf(
  { model, window }: Cell,
  against: ChosenModel | undefined,
  key: StreamKey,
  plugins: Plugins,
): Experiment {
  const drawIn = (own: ChosenModel, region: Window, index: number): Pattern =>
    drawPattern(recipeFor(own, region, plugins), region, {
      ...key,
      replicate: SAMPLE_PATTERNS + key.replicate * MOST_PATTERNS + index,
    });
  return {
    models: [model, against ?? model],
    key,
    draw: (own, index) => drawIn(own, window, index),
    normal(index) {
      const { x, y } = drawIn({ model: "binomial", n: 1 }, rectangle(0, 0, 1, 1), index);
      return Math.sqrt(-2 * Math.log(1 - x[0])) * Math.cos(2 * Math.PI * y[0]);
    },
  };
}

function record(chunk: Chunk, n: number, pValues: readonly (number | undefined)[], levels: readonly number[]): void {
  chunk.points += n;
  chunk.kept?.counts.push(n);
  pValues.forEach((pValue, test) => {
    chunk.kept?.pValues[test].push(pValue ?? null);
    if (pValue === undefined) chunk.outcomes[test][0]++;
    else levels.forEach((level, index) => (chunk.outcomes[test][1 + index] += Number(rejects(pValue, level))));
  });
}

export function runReplicates({ study, cells, plugins }: StudyPlan, span: Span): Chunk {
  const cell = cells[span.cell];
  const { seed, levels } = study;
  const chunk: Chunk = { ...span, points: 0, outcomes: cell.tests.map(() => [0, ...levels.map(() => 0)]) };
  if (keepsPValues(study)) chunk.kept = { counts: [], pValues: cell.tests.map(() => []) };
  const batteries = new Map<number, Battery>();
  withWorkspace((workspace) => {
    const draw = drawerOf(workspace, cell, plugins);
    const conditions = {
      resident: new Resident(workspace),
      isShared: study.nullDistribution === "shared",
      levels: chunk.kept ? undefined : levels,
    };
    for (let replicate = span.first; replicate < span.first + span.count; replicate++) {
      try {
        const drawn = draw({ seed, cell: span.cell, replicate });
        const n = workspace.kernels.pointCount(drawn.points);
        const battery = batteries.get(n) ?? batteryFor(cell, n, plugins);
        batteries.set(n, battery);
        const pValues = pValuesOf(battery, drawn, conditions);
        cell.tests.forEach(({ definition: { ofExperiment }, options, against }, test) => {
          if (ofExperiment)
            pValues[test] = unlessUndefined(() =>
              ofExperiment(options, experimentOf(cell, against, drawn.key, plugins)),
            );
        });
        record(chunk, n, pValues, levels);
      } catch (error) {
        throw locatedIn(
          `replicate ${replicate + 1} of ${quoted(labelOf(cell.name, cell.varied))} (seed ${seed})`,
          error,
        );
      }
    }
  });
  return chunk;
}
