import { lazy } from "../../core/cache.js";
import { KeptKernels } from "../../core/kept-kernels.js";
import type { Span } from "../../core/spans.js";
import { quoted } from "../../core/words.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { MOST_SUPPLIED, type Supply } from "../../engine/test.js";
import { downloadPattern, type Pattern } from "../../geometry/pattern.js";
import { rectangle, type Window } from "../../geometry/window.js";
import { checkDrawn } from "../../inference/draws.js";
import { rejects } from "../../inference/p-values.js";
import { reservedStreams, type StreamKey } from "../../inference/streams.js";
import { locatedIn, type Plugins } from "../../inference/user-code.js";
import { recipeFor, thinnedRecipe, type ChosenModel } from "../../models/choice.js";
import { drawPattern } from "../../models/simulate.js";
import type { Cell, PlannedTest } from "../planning/cells.js";
import { keepsPValues, type StudyPlan } from "../planning/plan.js";
import { labelOf } from "../results/labels.js";
import { batteryFor, pValuesOf, type Battery, type Replicate } from "./battery.js";

/** What a span of one cell's replicates came to. These are whole numbers, so chunks add up to the same in any order. */
export interface Chunk extends Span {
  /** The total number of points. */
  points: number;
  /** For each test: the replicates on which it is undefined, then its rejections at each level. */
  outcomes: number[][];
  /** If the study keeps p-values: each replicate's number of points, and for each test its p-value or null. */
  kept?: { counts: number[]; pValues: (number | null)[][] };
}

function supplyOf(
  { model, window }: Cell,
  against: ChosenModel | undefined,
  key: StreamKey,
  plugins: Plugins,
  pair: Supply["pair"],
): Supply {
  const drawIn = (own: ChosenModel, region: Window, index: number, share = 1): Pattern =>
    drawPattern(thinnedRecipe(recipeFor(own, region, plugins), region, share), region, {
      ...key,
      replicate: reservedStreams().samplePatterns + key.replicate * MOST_SUPPLIED + index,
    });
  const pointAt = (index: number): Pattern => drawIn({ model: "binomial", n: 1 }, rectangle(0, 0, 1, 1), index);
  return {
    models: [model, against ?? model],
    pair,
    draw: (own, index, share) => drawIn(own, window, index, share),
    uniform: (index) => pointAt(index).x[0],
    normal(index) {
      const { x, y } = pointAt(index);
      return Math.sqrt(-2 * Math.log(1 - x[0])) * Math.cos(2 * Math.PI * y[0]);
    },
  };
}

/** Returns a function that draws a cell's replicates. Each is valid until the next is drawn. */
function drawerOf(workspace: Workspace, cell: Cell, plugins: Plugins): (key: StreamKey) => Replicate {
  const { kernels } = workspace;
  const { window, recipe } = cell;
  const [process, stream] = [recipe.create(workspace), kernels.createStream()];
  const [points, secondPoints] = [kernels.createPoints(0), kernels.createPoints(0)];
  function drawSecond(against: ChosenModel | undefined, { seed, cell: index, replicate }: StreamKey): Pattern {
    const own = against
      ? workspace.once(against, () => recipeFor(against, window, plugins).create(workspace))
      : process;
    checkDrawn(
      workspace,
      kernels.generate(own, stream, seed, index, reservedStreams().secondPatterns + replicate, secondPoints),
    );
    return downloadPattern(workspace, secondPoints, window);
  }
  return (key) => {
    checkDrawn(workspace, kernels.generate(process, stream, key.seed, key.cell, key.replicate, points));
    const data = lazy(() => downloadPattern(workspace, points, window));
    const supplyFor = ({ against }: PlannedTest): Supply =>
      supplyOf(cell, against, key, plugins, () => [data(), drawSecond(against, key)]);
    return { key, points, data, supplyFor };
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
      kept: new KeptKernels(workspace),
      isShared: study.nullDistribution === "shared",
      levels: chunk.kept ? undefined : levels,
    };
    for (let replicate = span.first; replicate < span.first + span.count; replicate++) {
      try {
        const drawn = draw({ seed, cell: span.cell, replicate });
        const n = workspace.kernels.pointCount(drawn.points);
        const battery = batteries.get(n) ?? batteryFor(cell, n, plugins);
        batteries.set(n, battery);
        record(chunk, n, pValuesOf(battery, drawn, conditions), levels);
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
