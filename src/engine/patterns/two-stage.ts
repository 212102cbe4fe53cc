// Goodness of fit by the balanced independent two-stage test (Baddeley and others 2017). A model that was fitted to the
// data suits them too well, so the data's p-value is ranked among those of the fit's own patterns, each against its refit.
import type { Callback } from "../../core/workspace.js";
import { downloadPattern, type Pattern } from "../../geometry/pattern.js";
import { keyOn, type Window } from "../../geometry/window.js";
import { shareNulls, simulateTable, simulationOf, type StreamKey } from "../../inference/monte-carlo.js";
import { keyOfDraws, type Draws, type Null } from "../../inference/null.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError } from "../../inference/p-values.js";
import { joinStatistics, measurePattern, type Statistic } from "../../inference/statistic.js";
import type { Model } from "../../option-types.js";
import type { Assessment, CommonOptions, Plan, Purpose } from "../test.js";
import { fitterFor } from "../../fitting/estimates.js";
import type { FittedName } from "../../fitting/names.js";

/** The result's further fields when its null model was fitted. */
export interface FitDetails {
  /** Present with `nullModel: { fit }`: the model that was fitted to the data. */
  fitted?: Model;
  /** The p-value against that model alone, which is too large. Envelopes are those of this first stage. */
  plugInPValue?: number;
}

/** No cell of a study has this index, so the second stage has streams of its own. */
const SECOND_STAGE = -2;

/** A pattern's own stream, which is the same on whichever thread it is drawn. */
function streamOf({ x, y }: Pattern, seed: number): StreamKey {
  const words = new Uint32Array(Float64Array.of(x[0], y[0], x[x.length - 1], y[y.length - 1]).buffer);
  return {
    seed,
    cell: SECOND_STAGE,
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

/** `planFor` plans the test against a model, for a pattern of n points. */
export function planTwoStage<Options extends CommonOptions, Details>(
  name: FittedName,
  window: Window,
  n: number,
  { simulations, seed = 0 }: CommonOptions,
  purpose: Purpose,
  planFor: (model: Model, n: number, purpose: Purpose) => { plan: Plan<Details, Options>; nullModel: Null },
): Plan<Details, Options> {
  const fitter = fitterFor(name, window, n, "auto");
  const assessed = (points: Pattern, own: Purpose) => {
    const estimate = fitter.fit(points);
    const { plan, nullModel } = planFor(estimate.model(), points.n, own);
    const data = (): Pattern => points;
    return { estimate, plan, data, nullModel, assessment: plan.assess(measurePattern(plan.statistic, points), data) };
  };
  const pValues: Statistic = {
    key: keyOn(window, "second stage"),
    width: 1,
    seconds: 0,
    create(workspace) {
      const measure: Callback<"measureInHost"> = (points, values) => {
        const drawn = downloadPattern(workspace, points, window);
        const [{ assessment }, key] = [assessed(drawn, "p-value"), streamOf(drawn, seed)];
        const { models, split } = shareNulls(assessment.nulls);
        workspace.write(values, [tieBroken(assessment, split(models.map((model) => simulateTable(model, key))), key)]);
      };
      return workspace.kernels.createHostStatistic(workspace.lend(measure), 1);
    },
  };
  const typical = planFor({ model: "binomial", n }, n, "p-value").plan;
  return {
    statistic: joinStatistics([]),
    nullHypothesis: `The points come from some ${name} model, whose parameters were fitted to them.`,
    seconds: (simulations + 1) * (fitter.seconds + typical.seconds),
    cheaper: "Lower simulations, whose square the time grows with",
    assess(_, given) {
      const { estimate, plan, data, nullModel, assessment } = assessed(given(), purpose);
      const first = nullModel.given(data);
      const fresh: Draws = {
        key: keyOfDraws(`${first.key}, again`, data),
        n: first.n,
        create: (workspace) => workspace.kernels.createRedrawn(first.create(workspace)),
      };
      const own = (tables: readonly NullTable[]): NullTable[] => tables.slice(0, -1);
      return {
        nulls: [...assessment.nulls, simulationOf(pValues, fresh, simulations)],
        tails: 1,
        settled: { ...plan.settled, ...assessment.settled },
        pValue(tables) {
          const observed = tieBroken(assessment, own(tables), streamOf(data(), seed));
          return (1 + tables[tables.length - 1].values.filter((value) => value <= observed).length) / (1 + simulations);
        },
        explain(tables, outcome) {
          const findings = assessment.explain(own(tables), outcome);
          const message = `The fit ended at a limit of ${estimate.onBound.join(" and ")}, so the pattern hardly settles this model.`;
          return {
            ...findings,
            monteCarloError: monteCarloError(outcome.pValue, simulations),
            fitted: estimate.model(),
            plugInPValue: assessment.pValue(own(tables)),
            warnings: [
              ...findings.warnings,
              ...(estimate.onBound.length > 0 ? [{ code: "on-bound" as const, message }] : []),
            ],
          };
        },
      };
    },
  };
}
