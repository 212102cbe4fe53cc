// What a test makes of the data's values: what to simulate, and how the simulations give a p-value and its meaning.
import type { Warning } from "../core/errors.js";
import type { Extremeness } from "../inference/combine.js";
import type { RankedNumber } from "../inference/curtailed.js";
import type { RecordingNotes } from "../inference/draws.js";
import type { Simulation } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import type { RankedByLength } from "../inference/ranked-table.js";
import { inFull, type Demand } from "./analysis.js";

export interface Assessment<Details> {
  /** What to simulate. Their tables come back in the same order. */
  readonly nulls: readonly Simulation[];
  /** Set for a test that may stop early. It is asked again until the tables, which start empty, are long enough. */
  demand?(tables: readonly NullTable[], forecasts: boolean): Demand[];
  /** Set if the p-value is that of one number in the first column of the only table, which a study can cut short. */
  readonly number?: RankedNumber | undefined;
  /** Set if it is that of the rank envelope test on the only table, which a study can rank once for all replicates. */
  readonly curve?: RankedByLength | undefined;
  /** 2 if the p-value is twice a tail's share. The default follows the option `alternative`. */
  readonly tails?: 1 | 2;
  /** Set if a small p-value cannot be trusted on these data. A diagnosis then gives this reason, and no answer. */
  readonly distrust?: string | undefined;
  /** The values that automatic options took, where those depend on the data. */
  readonly settled?: object | undefined;
  /** How the data were recorded, for a test that looked into it and simulates no patterns. */
  readonly recording?: RecordingNotes | undefined;
  /** All that a study needs. */
  pValue(tables: readonly NullTable[]): number;
  /** The statistics that the p-value rests on, so that it can be combined with other tests'. */
  extremeness?(tables: readonly NullTable[]): Extremeness[];
  explain(tables: readonly NullTable[], outcome: Outcome): Findings & Details & Byproducts;
}

/** What goes into a result's common fields. */
interface Byproducts {
  /** The simulated values of the statistic, for a histogram. */
  simulated?: Float64Array | undefined;
  /** The values of automatic options that only the simulations could settle. */
  settled?: object;
}

export interface Outcome {
  readonly pValue: number;
  readonly reject: boolean;
  readonly level: number;
}

export interface Findings {
  statistic: number;
  /** The standard error of `pValue` that is due to simulation; 0 when nothing was simulated. */
  monteCarloError: number;
  /** What the result means, in plain words. */
  conclusion: string;
  warnings: Warning[];
}

export function demandOf(assessment: Assessment<unknown>, tables: readonly NullTable[], forecasts = false): Demand[] {
  return assessment.demand?.(tables, forecasts) ?? assessment.nulls.map(inFull);
}

export function recordingNotesOf({ nulls, recording }: Assessment<unknown>): RecordingNotes | undefined {
  return recording ?? nulls[0]?.ofPatterns?.draws.recording;
}
