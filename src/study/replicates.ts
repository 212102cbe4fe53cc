import { PpstatError } from "../core/errors.js";
import type { PointsHandle } from "../core/kernels.js";
import { withWorkspace } from "../core/workspace.js";
import { identityOf } from "../geometry/window.js";
import { cachedTable, shareNulls, simulateTable, type NullModel, type StreamKey } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import { joinStatistics, measurePoints, type Statistic } from "../inference/statistic.js";
import type { Plan } from "../methods/definition.js";
import { planTest } from "../methods/run.js";
import { checkDrawn, configureModel } from "../models/configure.js";
import type { Cell, StudyPlan } from "./plan.js";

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
}

/** No cell has this index, so tables that replicates share have streams of their own. */
const SHARED_CELL = -1;

/** Beyond any replicate, so that the second patterns of comparisons have streams of their own. */
const SECOND_PATTERNS = 2 ** 50;

/** A cell's tests, ready for patterns of one size. */
interface Battery {
  plans: (Plan<object> | undefined)[];
  statistic: Statistic;
}

function unlessUndefined<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof PpstatError && error.code !== "out-of-memory") return undefined;
    throw error;
  }
}

function batteryFor({ tests, window }: Cell, n: number): Battery {
  const plans = tests.map(({ definition, options }) =>
    unlessUndefined(() => planTest(definition, window, n, options, "p-value")),
  );
  return { plans, statistic: joinStatistics(plans.flatMap((plan) => plan?.statistic ?? [])) };
}

function tableFor(model: NullModel, key: StreamKey, isShared: boolean): NullTable {
  const { cacheKey, uniform } = model;
  if (cacheKey !== undefined) return cachedTable(model, { seed: key.seed, cell: SHARED_CELL, replicate: 0 });
  if (!isShared || !uniform) return simulateTable(model, key);
  const name = `${identityOf(uniform.window)} ${uniform.statistic.key}`;
  return cachedTable(model, { seed: key.seed, cell: SHARED_CELL, replicate: uniform.n }, name);
}

/** Undefined for a test that is undefined on this pattern. */
function pValuesOf(
  { plans }: Battery,
  observed: Float64Array,
  seconds: readonly (PointsHandle | undefined)[],
  key: StreamKey,
  isShared: boolean,
): (number | undefined)[] {
  let column = 0;
  const assessments = plans.map((plan, test) => {
    if (!plan) return undefined;
    const own = observed.subarray(column, (column += plan.statistic.width));
    const second = seconds[test];
    const other =
      second === undefined ? undefined : withWorkspace((inner) => measurePoints(inner, plan.statistic, second));
    return unlessUndefined(() => plan.assess(other ? Float64Array.from([...own, ...other]) : own));
  });
  const nulls: NullModel[] = [];
  for (const assessment of assessments) if (assessment) nulls.push(...assessment.nulls);
  const shared = shareNulls(nulls, isShared);
  const tables = shared.split(shared.models.map((model) => tableFor(model, key, isShared)));
  return assessments.map((each) => each && unlessUndefined(() => each.pValue(tables.splice(0, each.nulls.length))));
}

export function runReplicates({ study, cells }: StudyPlan, span: Span): Chunk {
  const cell = cells[span.cell];
  const { seed, levels } = study;
  const chunk: Chunk = { ...span, points: 0, outcomes: cell.tests.map(() => [0, ...levels.map(() => 0)]) };
  const batteries = new Map<number, Battery>();
  withWorkspace((workspace) => {
    const { kernels } = workspace;
    const [process, stream, points] = [cell.recipe.create(workspace), kernels.createStream(), kernels.createPoints(0)];
    const rivals = cell.tests.map(({ definition, against }) => {
      if (!definition.align) return undefined;
      return {
        process: against ? configureModel(against, cell.window).create(workspace) : process,
        points: kernels.createPoints(0),
      };
    });
    const seconds = rivals.map((rival) => rival?.points);
    for (let replicate = span.first; replicate < span.first + span.count; replicate++) {
      const n = checkDrawn(kernels.generate(process, stream, seed, span.cell, replicate, points));
      for (const rival of rivals) {
        if (rival)
          checkDrawn(
            kernels.generate(rival.process, stream, seed, span.cell, SECOND_PATTERNS + replicate, rival.points),
          );
      }
      const battery = batteries.get(n) ?? batteryFor(cell, n);
      batteries.set(n, battery);
      const observed = withWorkspace((inner) => measurePoints(inner, battery.statistic, points));
      const key = { seed, cell: span.cell, replicate };
      chunk.points += n;
      pValuesOf(battery, observed, seconds, key, study.nullDistribution === "shared").forEach((pValue, test) => {
        if (pValue === undefined) chunk.outcomes[test][0]++;
        else levels.forEach((level, index) => (chunk.outcomes[test][1 + index] += Number(rejects(pValue, level))));
      });
    }
  });
  return chunk;
}
