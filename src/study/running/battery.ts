// A cell's tests, run on one replicate.
import { RecentCache } from "../../core/cache.js";
import { PpstatError, type ErrorCode } from "../../core/errors.js";
import type { PointsHandle } from "../../core/kernels.js";
import { OptionError } from "../../core/options.js";
import type { Resident } from "../../core/kept-kernels.js";
import { curtailedPValues, type Entrant } from "../../inference/curtailed.js";
import {
  cachedTable,
  drawAlike,
  shareNulls,
  tablesOnDemand,
  type Simulation,
  type StreamKey,
} from "../../inference/monte-carlo.js";
import { isFromData, type Data } from "../../inference/null.js";
import type { NullTable } from "../../inference/null-table.js";
import { rejects } from "../../inference/p-values.js";
import { RankedTable } from "../../inference/ranked-table.js";
import { joinStatistics, type Statistic } from "../../inference/statistic.js";
import type { Plugins } from "../../inference/user-code.js";
import type { Assessment, Plan } from "../../engine/test.js";
import { planTest } from "../../engine/patterns/plan.js";
import { demandOf } from "../../engine/run.js";
import type { Cell } from "../planning/cells.js";

/** No cell has this index, so tables that replicates share have streams of their own. */
const SHARED_CELL = -1;

/** A cell's tests, ready for patterns of one size. */
export interface Battery {
  plans: (Plan<object> | undefined)[];
  statistic: Statistic;
}

/** One replicate's pattern, and for each test that is a comparison the second one. */
export interface Replicate {
  readonly key: StreamKey;
  readonly points: PointsHandle;
  readonly data: Data;
  readonly secondPatterns: readonly (PointsHandle | undefined)[];
}

/** What all the replicates of a chunk have in common. */
export interface Conditions {
  readonly resident: Resident;
  readonly isShared: boolean;
  /** Set if the p-values are only compared with these, and so need not be exact. */
  readonly levels: readonly number[] | undefined;
}

/** These say nothing about one pattern, so they must not pass for a test that is undefined on it. */
const ENDS_STUDY: readonly ErrorCode[] = ["out-of-memory", "plugin-failed", "invalid-model"];

export function unlessUndefined<Result>(step: () => Result): Result | undefined {
  try {
    return step();
  } catch (error) {
    const isOfMarks = error instanceof OptionError && error.path[0] === "mark";
    if (error instanceof PpstatError && !ENDS_STUDY.includes(error.code) && !isOfMarks) return undefined;
    throw error;
  }
}

export function batteryFor({ tests, window, recipe }: Cell, n: number, plugins: Plugins): Battery {
  const plans = tests.map(({ definition, options }) =>
    definition.ofExperiment
      ? undefined
      : unlessUndefined(() =>
          planTest(definition, options, { window, n, purpose: "p-value", plugins, isExact: recipe.isExact }),
        ),
  );
  return { plans, statistic: joinStatistics(plans.flatMap((plan) => plan?.statistic ?? [])) };
}

function isKept({ cacheKey, ofPatterns }: Simulation, isShared: boolean): boolean {
  return cacheKey !== undefined || (isShared && ofPatterns !== undefined && !isFromData(ofPatterns.draws));
}

function keptTable(model: Simulation, { seed }: StreamKey): NullTable {
  const { cacheKey, ofPatterns } = model;
  if (cacheKey !== undefined || !ofPatterns) return cachedTable(model, { seed, cell: SHARED_CELL, replicate: 0 });
  const name = `${ofPatterns.statistic.key} of ${ofPatterns.draws.key}`;
  return cachedTable(model, { seed, cell: SHARED_CELL, replicate: ofPatterns.draws.n }, name);
}

function measure(resident: Resident, statistic: Statistic, points: PointsHandle): Float64Array {
  return resident.use(statistic.key, (workspace) => {
    const values = workspace.once(statistic.width, () => workspace.doubles(statistic.width));
    const kernel = workspace.once(statistic.key, () => statistic.create(workspace));
    workspace.kernels.measure(kernel, points, values);
    return workspace.read(values, statistic.width);
  });
}

type Assessments = readonly (Assessment<object> | undefined)[];
type PValues = (number | undefined)[];

/** Decides the tests that can stop early, and returns the others. Patterns that one of those needs are all drawn anyway. */
function curtail(assessments: Assessments, key: StreamKey, conditions: Conditions, pValues: PValues): Assessments {
  const { resident, isShared, levels } = conditions;
  if (!levels) return assessments;
  const left = [...assessments];
  for (const first of left) {
    const model = first?.number && first.nulls[0];
    if (!model || isKept(model, isShared)) continue;
    const [tests, entrants]: [number[], Entrant[]] = [[], []];
    left.forEach((other, test) => {
      if (!other || (other !== first && !other.nulls.some((each) => drawAlike(model, each)))) return;
      tests.push(test);
      if (other.number) entrants.push({ ...other.number, simulation: other.nulls[0] });
    });
    if (entrants.length < tests.length) continue;
    const draws = model.ofPatterns?.draws;
    const name = `${entrants.map(({ simulation }) => simulation.ofPatterns?.statistic.key).join("+")} of ${draws?.key}`;
    const found = resident.use(draws && !isFromData(draws) ? name : undefined, (workspace) =>
      curtailedPValues(workspace, name, entrants, key, Math.max(...levels)),
    );
    tests.forEach((test, k) => {
      pValues[test] = Number.isNaN(found[k]) ? undefined : found[k];
      left[test] = undefined;
    });
  }
  return left;
}

const rankedTables = /* @__PURE__ */ new RecentCache<RankedTable>(128 * 2 ** 20, ({ bytes }) => bytes);

/** The p-value of a rank envelope test with a shared table, unless the whole table must be ranked again to find it. */
function byInsertion(
  { curve, nulls: [model] }: Assessment<object>,
  key: StreamKey,
  { isShared, levels }: Conditions,
): number | undefined {
  if (!curve || !model.ofPatterns || !isKept(model, isShared)) return undefined;
  const { statistic, draws } = model.ofPatterns;
  const level = levels && Math.max(...levels);
  const name = [statistic.key, draws.key, model.simulations, key.seed, curve.alternative, level].join("/");
  const table = rankedTables.get(name, () => new RankedTable(keptTable(model, key), curve.alternative, level));
  const range = table.pValueRange(curve.observed);
  const isSettled = range && (levels ?? []).every((each) => rejects(range[0], each) === rejects(range[1], each));
  return isSettled ? range[1] : undefined;
}

function tablesFor(assessments: Assessments, key: StreamKey, isShared: boolean): NullTable[] {
  const open = assessments.filter((each) => each !== undefined);
  const nulls: Simulation[] = [];
  for (const assessment of open) nulls.push(...assessment.nulls);
  if (nulls.length === 0) return [];
  const { models, split, greatest } = shareNulls(nulls, isShared);
  const wanted = (joined: readonly NullTable[]): number[] => {
    if (!open.some(({ demand }) => demand)) return models.map(({ simulations }) => simulations);
    const own = split(joined);
    return greatest(open.flatMap((each) => demandOf(each, own.splice(0, each.nulls.length))).map(({ now }) => now));
  };
  return split(
    tablesOnDemand(models, wanted, key, (model) => (isKept(model, isShared) ? keptTable(model, key) : undefined)),
  );
}

/** Undefined for a test that is undefined on this pattern. */
export function pValuesOf(
  { plans, statistic }: Battery,
  { key, points, data, secondPatterns }: Replicate,
  conditions: Conditions,
): PValues {
  const observed = measure(conditions.resident, statistic, points);
  let column = 0;
  const assessments = plans.map((plan, test) => {
    if (!plan) return undefined;
    const own = observed.subarray(column, (column += plan.statistic.width));
    const second = secondPatterns[test];
    const other = second === undefined ? undefined : measure(conditions.resident, plan.statistic, second);
    return unlessUndefined(() => plan.assess(other ? Float64Array.from([...own, ...other]) : own, data));
  });
  const pValues: PValues = assessments.map((each) => each && byInsertion(each, key, conditions));
  const undecided = assessments.map((each, test) => (pValues[test] === undefined ? each : undefined));
  const left = curtail(undecided, key, conditions, pValues);
  const tables = tablesFor(left, key, conditions.isShared);
  left.forEach((each, test) => {
    if (each) pValues[test] = unlessUndefined(() => each.pValue(tables.splice(0, each.nulls.length)));
  });
  return pValues;
}
