// Goodness of fit by the balanced independent two-stage test (Baddeley and others 2017). A model that was fitted to the
// data suits them too well, so the data's p-value is ranked among those of the fit's own patterns, each against its refit.
import { keyOfObject } from "../../core/cache.js";
import { isUndefinedOnPattern, type Warning } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Estimate, Fitter } from "../../fitting/estimates.js";
import type { FittedName } from "../../fitting/names.js";
import { coarseGridWarnings } from "../../fitting/warnings.js";
import { pattern, withoutJitter, type Pattern } from "../../geometry/pattern.js";
import { wereRepeatsDropped } from "../../geometry/recording.js";
import { madeFrom, type Draws } from "../../inference/draws.js";
import { measureWhole } from "../../inference/measurement.js";
import { shareNulls, simulateTable, simulationOf, type Simulation } from "../../inference/monte-carlo.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError } from "../../inference/p-values.js";
import { statisticInHost } from "../../inference/statistic.js";
import { reservedStreams, type StreamKey } from "../../inference/streams.js";
import type { Model } from "../../models/option-types.js";
import type { Null } from "../../nulls/null.js";
import { withMarksOf } from "../../nulls/prepared.js";
import { recordingNotesOf, type Assessment } from "../assessment.js";
import type { CommonOptions } from "../options.js";
import type { TestPlan } from "../test.js";

/** A pattern's own stream, which is the same on whichever thread it is drawn. */
function streamOf({ x, y }: Pattern, seed: number): StreamKey {
  const words = new Uint32Array(Float64Array.of(x[0], y[0], x[x.length - 1], y[y.length - 1]).buffer);
  return {
    seed,
    cell: reservedStreams().secondStageCell,
    replicate: words.reduce((hash, word) => (hash * 1021 + word) % 2 ** 42, x.length),
  };
}

/**
 * Few simulations give few different p-values, and ties would leave the test below its level. They are broken by how far
 * out the statistic lies, and then by a number that has nothing to do with the fit.
 */
function tieBroken(assessment: Assessment<unknown>, tables: readonly NullTable[], key: StreamKey): number {
  const distances = (assessment.extremeness?.(tables) ?? []).map((values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const spread = Math.sqrt(values.reduce((sum, value) => sum + (value - mean) * (value - mean), 0));
    return spread > 0 ? Number(((values[0] - mean) / spread).toFixed(4)) : 0;
  });
  return assessment.pValue(tables) - 1e-8 * Math.max(-1, ...distances) + 1e-13 * ((key.replicate % 9973) / 9973);
}

export interface TwoStages extends CommonOptions {
  readonly name: FittedName;
  readonly fitter: Fitter;
  /** Whether the fit's patterns need the data's marks. */
  readonly readsMarks: boolean;
}

/** Plans the test on some points against a model. */
type PlanAgainst<Details, Options> = (
  model: Model,
  points: Pattern,
) => { plan: TestPlan<Details, Options>; nullModel: Null };

/** The pattern as it would have come to be tested, had it been the data. */
function asData(drawn: Pattern, data: Pattern, { needsDistinctPoints }: Fitter): Pattern {
  const [jitter, keeper] = [data.unjittered?.radius, data.keeper];
  // Rounding can join two points of a hard core, and data with a repeat would have had to lose it.
  const duplicates = jitter ? "jitter" : needsDistinctPoints && "drop";
  const points = duplicates ? pattern(drawn, data.window, { duplicates, keeper, jitter, outside: "drop" }) : drawn;
  // A pattern's warnings say whether its repeats were dropped, and its own simulations follow that.
  return { ...points, ...(keeper && { keeper }), warnings: wereRepeatsDropped(data) ? data.warnings : [] };
}

function warningsOf({ onBound }: Estimate, untested: number, simulations: number): Warning[] {
  const warnings: Warning[] = [];
  if (onBound.length > 0) {
    const message = `The fit ended at a limit of ${onBound.join(" and ")}, so the pattern hardly settles this model.`;
    warnings.push({ code: "on-bound", message });
  }
  if (untested > 0) {
    const message = `The test is undefined on ${untested} of the fit's ${counted(simulations, "pattern")}, as when one lacks a rare type. The data were ranked among the others.`;
    warnings.push({ code: "undefined-replicates", message });
  }
  return warnings;
}

export function planTwoStage<Options, Details>(
  data: Pattern,
  { name, fitter, readsMarks, simulations, seed = 0 }: TwoStages,
  planAgainst: PlanAgainst<Details, Options>,
): TestPlan<Details, Options> {
  const estimate = fitter.fit(data);
  const { plan, nullModel } = planAgainst(estimate.model(), data);

  /** A pattern's p-value against its own refit, or NaN, and then whether each automatic option took the data's value. */
  function retest(drawn: Pattern, settings: readonly [string, unknown][]): number[] {
    try {
      const points = asData(drawn, data, fitter);
      const own = planAgainst(fitter.fit(points).model(), points).plan;
      const [assessment, key] = [own.assess(measureWhole(own.measurement)), streamOf(drawn, seed)];
      const { models, split } = shareNulls(assessment.nulls);
      const settled: Record<string, unknown> = { ...own.settled, ...assessment.settled };
      return [
        tieBroken(assessment, split(models.map((model) => simulateTable(model, key))), key),
        ...settings.map(([option, value]) => Number(String(settled[option]) === String(value))),
      ];
    } catch (error) {
      // The data could be tested, so ranking them among the patterns that can be keeps the test's size.
      if (isUndefinedOnPattern(error)) return [NaN, ...settings.map(() => 1)];
      throw error;
    }
  }

  function secondStage(settings: readonly [string, unknown][]): Simulation {
    // Any jitter is left to `asData`, so that each pattern knows its locations before it.
    const asRecorded = withoutJitter(data);
    const first = nullModel.given(() => asRecorded);
    const fresh: Draws = {
      ...madeFrom(data, `${first.key}, again`),
      n: first.n,
      create: (workspace) => workspace.kernels.createRedrawn(first.create(workspace)),
    };
    const shape = { key: `second stage ${keyOfObject(plan)}`, width: 1 + settings.length, seconds: 0 };
    const statistic = statisticInHost(data.window, shape, (drawn) => retest(drawn, settings));
    return simulationOf(statistic, readsMarks ? withMarksOf(data, fresh) : fresh, simulations);
  }

  return {
    data: plan.data,
    measurement: plan.measurement,
    nullHypothesis: `The points come from some ${name} model, whose parameters were fitted to them.`,
    assess(observed) {
      const assessment = plan.assess(observed);
      const settings = Object.entries({ ...plan.settled, ...assessment.settled });
      const firstOf = (tables: readonly NullTable[]): NullTable[] => tables.slice(0, -1);
      const rivalsIn = (tables: readonly NullTable[]): Float64Array =>
        tables[tables.length - 1].column(0).filter((value) => !Number.isNaN(value));
      return {
        nulls: [...assessment.nulls, secondStage(settings)],
        tails: 1,
        pValue(tables) {
          const [own, rivals] = [tieBroken(assessment, firstOf(tables), streamOf(data, seed)), rivalsIn(tables)];
          return (1 + rivals.filter((value) => value <= own).length) / (1 + rivals.length);
        },
        explain(tables, outcome) {
          const findings = assessment.explain(firstOf(tables), outcome);
          const tested = rivalsIn(tables).length;
          return {
            ...findings,
            // An option that followed each pattern's own size must stay automatic, or it would not repeat the result.
            settled: Object.fromEntries(
              settings.filter((_, k) => tables[tables.length - 1].column(1 + k).every(Boolean)),
            ),
            monteCarloError: monteCarloError(outcome.pValue, Math.max(1, tested)),
            fitted: estimate.model(),
            plugInPValue: assessment.pValue(firstOf(tables)),
            warnings: [
              ...findings.warnings,
              ...warningsOf(estimate, simulations - tested, simulations),
              ...coarseGridWarnings(estimate, recordingNotesOf(assessment)?.steps),
            ],
          };
        },
      };
    },
  };
}
