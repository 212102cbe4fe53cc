// A study's result, from its tally.
import { dimensionsField } from "../../geometry/measures.js";
import { wilsonInterval } from "../../inference/proportions.js";
import type { Cell } from "../planning/cells.js";
import type { StudyPlan } from "../planning/plan.js";
import type { Tally } from "../running/tally.js";
import { adjustedRates, sizeCurveOf } from "./adjusted.js";
import { differencesIn } from "./differences.js";
import { estimatesIn, type StudyEstimate } from "./estimates.js";
import type {
  AnyStudyResult,
  ReplicatePValues,
  RowName,
  SizeCurve,
  Solution,
  StudyResult2,
  StudyRow,
} from "./types.js";
import { warningsOf } from "./warnings.js";

export type * from "./types.js";
export type { StudyEstimate };

function nameOf({ name, varied, tests }: Cell, cell: number, test: number): RowName {
  return { cell, model: name, parameters: varied, test: tests[test].name, options: tests[test].varied };
}

function withRate<Counts extends Pick<StudyRow, "replicates" | "undefinedReplicates" | "rejections">>(
  counts: Counts,
): Counts & Pick<StudyRow, "rate" | "lower" | "upper"> {
  const trials = counts.replicates - counts.undefinedReplicates;
  const [lower, upper] = trials === 0 ? [null, null] : wilsonInterval(counts.rejections, trials);
  return { ...counts, rate: trials === 0 ? null : counts.rejections / trials, lower, upper };
}

function pValuesOf(tally: Tally, cell: number, test: number): (number | null)[] {
  return tally.sumOf(cell, test)?.kept?.pValues ?? [];
}

/** Tests with no replicate yet have no rows. */
export function rowsOf(tally: Tally): StudyRow[] {
  const { cells, nulls, study } = tally.plan;
  return cells.flatMap((own, cell) =>
    own.tests.flatMap((_, test) => {
      const sum = tally.sumOf(cell, test);
      if (!sum) return [];
      const { count: replicates, points, outcome, kept } = sum;
      const [undefinedReplicates, ...byLevel] = outcome;
      const ofNull = nulls.get(cell);
      const adjusted =
        ofNull && kept && adjustedRates(kept.pValues, pValuesOf(tally, ofNull.cell, ofNull.tests[test]), study.levels);
      return byLevel.map((rejections, level): StudyRow => ({
        ...nameOf(own, cell, test),
        ...withRate({ level: study.levels[level], replicates, undefinedReplicates, rejections }),
        meanCount: points / replicates,
        ...(adjusted && { ...adjusted[level], nullCell: ofNull.cell }),
      }));
    }),
  );
}

function solutionsOf(tally: Tally): Solution[] | undefined {
  const { solve, levels } = tally.plan.study;
  if (!solve) return undefined;
  return tally.plan.cells.flatMap((own, cell) =>
    own.problems.flatMap((problem, test) =>
      tally.searchesOf(cell, test).map((search, level): Solution => {
        const { between, at } = problem!;
        const answer = search.answer!;
        return {
          ...nameOf(own, cell, test),
          level: levels[level],
          for: solve.for,
          power: solve.power,
          between: [...between],
          ...answer,
          meanCount: answer.value === null ? null : (at(answer.value).recipe.meanCount ?? null),
          ...dimensionsField(own.window),
          replicates: search.replicates,
          probes: search.totals().map(withRate),
        };
      }),
    ),
  );
}

function estimatesOf(tally: Tally): StudyEstimate[] | undefined {
  if (!tally.plan.study.estimators) return undefined;
  return tally.plan.cells.flatMap((own, cell) =>
    own.estimators.flatMap((estimator, k) => {
      const all = tally.sumOf(cell, own.tests.length + k)?.estimates;
      return all ? estimatesIn(own, cell, estimator, all) : [];
    }),
  );
}

function sizeCurvesOf(tally: Tally): SizeCurve[] {
  const { cells, nulls } = tally.plan;
  const places = [...new Set([...nulls.values()].map(({ cell }) => cell))].sort((a, b) => a - b);
  return places.flatMap((cell) =>
    cells[cell].tests.map((_, test) => ({
      ...nameOf(cells[cell], cell, test),
      ...sizeCurveOf(pValuesOf(tally, cell, test)),
    })),
  );
}

/** Each replicate's p-values, for the cells that have any. */
function listingsOf(tally: Tally): ReplicatePValues[] {
  return tally.plan.cells.flatMap(({ name, varied, tests }, cell) => {
    const kept = tests.map((_, test) => tally.sumOf(cell, test)?.kept);
    const counts = kept.reduce<number[]>(
      (most, own) => (own && own.counts.length > most.length ? own.counts : most),
      [],
    );
    if (counts.length === 0) return [];
    const byTest = tests.map((test, k) => ({ test: test.name, options: test.varied, pValues: kept[k]?.pValues ?? [] }));
    return { cell, model: name, parameters: varied, firstReplicate: tally.range.first + 1, counts, tests: byTest };
  });
}

function keptResults(tally: Tally): Pick<AnyStudyResult, "differences" | "pValues"> {
  const { study, cells } = tally.plan;
  const { differences, levels, pValues } = study;
  const listings = differences || pValues ? listingsOf(tally) : [];
  const columnsOf = ({ tests }: ReplicatePValues): (number | null)[][] => tests.map((test) => test.pValues);
  return {
    ...(differences && {
      differences: listings.flatMap((own) =>
        differencesIn(cells[own.cell], own.cell, differences, levels, columnsOf(own)),
      ),
    }),
    ...(pValues && { pValues: listings }),
  };
}

function leavesGroupsMethodOpen({ study, plugins }: StudyPlan): boolean {
  const entries = [study, ...study.models].flatMap(({ tests }): readonly Record<string, unknown>[] => tests ?? []);
  return (
    !plugins.statistics.has("groups") && entries.some(({ test, method }) => test === "groups" && method === undefined)
  );
}

/** Of a finished tally. */
export function resultOf(tally: Tally): AnyStudyResult {
  const { plan, shard } = tally;
  const [solutions, estimates] = [solutionsOf(tally), estimatesOf(tally)];
  const findings = { rows: rowsOf(tally), ...(solutions && { solutions }), ...(estimates && { estimates }) };
  return {
    formatVersion: 1,
    study: plan.study as StudyResult2["study"],
    ...findings,
    ...(plan.nulls.size > 0 && { sizeCurves: sizeCurvesOf(tally) }),
    ...keptResults(tally),
    ...(plan.plugin && { plugin: plan.plugin }),
    ...(leavesGroupsMethodOpen(plan) && { groupsMethod: "weighted" as const }),
    warnings: warningsOf(tally, findings),
    ...(shard && { shard: { ...shard, corrections: tally.corrections, chunks: tally.chunks } }),
  };
}
