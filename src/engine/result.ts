// The result that every test gives.
import { distinctWarnings, type Warning } from "../core/errors.js";
import { unitField } from "../geometry/window.js";
import { histogramOf, type Histogram } from "../inference/histogram.js";
import { NullTable } from "../inference/null-table.js";
import { rejects } from "../inference/p-values.js";
import type { Model } from "../models/option-types.js";
import { roundingSentence } from "../nulls/recorded.js";
import type { Seeded } from "./analysis.js";
import { recordingNotesOf, type Assessment, type Findings } from "./assessment.js";
import { simulationWarnings, type CommonOptions } from "./options.js";

/** The result's further fields when its null model was fitted. */
export interface FitDetails {
  /** Present with `nullModel: { fit }`: the model that was fitted to the data. */
  fitted?: Model;
  /** The p-value against that model alone, which is too large. Envelopes are those of this first stage. */
  plugInPValue?: number;
}

/** The fields of every test's result. */
export interface TestResult<Options = CommonOptions> extends Findings, FitDetails {
  /** The version of this layout, for results that are stored. */
  formatVersion: 1;
  test: string;
  n: number;
  /** Of the coordinates, if it is known. */
  unit?: string;
  /** Present in space. */
  dimensions?: 3;
  pValue: number;
  /** Whether `pValue` is at most `options.level`. */
  reject: boolean;
  nullHypothesis: string;
  /** Present if the test stopped before `options.simulations`, once its verdict was settled: how many it had used. */
  simulationsUsed?: number;
  /** Present if the simulations were of fewer points than `n`, and their values were rescaled: how many. */
  simulatedPoints?: number;
  /** Present if the simulations were rounded as the data are: the steps along x and y. In space a third is that of z, and an exact axis has 0. */
  roundedTo?: [number, number] & { 2?: number };
  /** The simulated values of `statistic`. Null where there are none, or they are only ranks. */
  nullDistribution: Histogram | null;
  /** With defaults filled in. Passing them again repeats the result. */
  options: Options & { seed: number };
}

/** What a result says of the data. */
export interface DataSummary {
  readonly n: number;
  readonly unit: string | undefined;
  readonly dimensions?: 3;
  readonly warnings: readonly Warning[];
}

/** What a plan says of the test. */
export interface Statement<Options> {
  readonly nullHypothesis: string;
  /** What its null hypothesis cannot show. It ends the conclusion. */
  readonly caveat?: string | undefined;
  /** The values that automatic options took. */
  readonly settled?: Partial<Options> | undefined;
}

export interface AssessedTest<Options extends CommonOptions = CommonOptions, Details = object> {
  readonly name: string;
  readonly options: Seeded<Options>;
  readonly plan: Statement<Options>;
  readonly assessment: Assessment<Details>;
}

/** A null model's trend may be a raster that was read with warnings. */
function warningsOfTrend(options: object): readonly Warning[] {
  return (options as { nullModel?: { trend?: { warnings?: readonly Warning[] } } }).nullModel?.trend?.warnings ?? [];
}

export function testResultOf<Options extends CommonOptions, Details>(
  { name, options, plan, assessment }: AssessedTest<Options, Details>,
  tables: readonly NullTable[],
  { n, unit, dimensions, warnings: earlierWarnings }: DataSummary,
): TestResult<Options> & Details {
  const pValue = assessment.pValue(tables);
  const reject = rejects(pValue, options.level);
  const { statistic, warnings, simulated, settled, ...findings } = assessment.explain(tables, {
    pValue,
    reject,
    level: options.level,
  });
  const unreachable = tables.length === 0 ? [] : simulationWarnings(options, options.level, assessment.tails);
  const recording = recordingNotesOf(assessment);
  const steps = recording?.steps;
  return {
    formatVersion: 1,
    test: name,
    n,
    ...unitField({ unit }),
    ...(dimensions && { dimensions }),
    statistic,
    pValue,
    reject,
    nullHypothesis: plan.nullHypothesis,
    ...findings,
    ...(plan.caveat && { conclusion: `${findings.conclusion} ${plan.caveat}` }),
    ...(steps && {
      nullHypothesis: `${plan.nullHypothesis} ${roundingSentence(steps, unit)}${recording.ofSlices ?? ""}`,
      roundedTo: [...steps] as number[],
    }),
    nullDistribution: simulated ? histogramOf(simulated) : null,
    options: { ...options, ...plan.settled, ...assessment.settled, ...settled },
    warnings: distinctWarnings([
      ...earlierWarnings,
      ...warningsOfTrend(options),
      ...(recording?.warnings() ?? []),
      ...warnings,
      ...unreachable,
    ]),
  } as TestResult<Options> & Details;
}
