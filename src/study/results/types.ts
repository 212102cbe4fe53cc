// What a study gives.
import type { Warning } from "../../core/errors.js";
import type { AsRun, Study, Study2 } from "../planning/schema.js";
import type { PluginRecord } from "../plugins/record.js";
import type { Chunk } from "../running/batch.js";
import type { Shard } from "../running/tally.js";
import type { Answer } from "../solving/search.js";
import type { PowerDifference } from "./differences.js";
import type { StudyEstimate } from "./estimates.js";

/** One test on one model at one level. */
export interface StudyRow {
  /** The index of the model and its parameters, shared by the rows that saw the same patterns. */
  cell: number;
  model: string;
  /** The model's parameters that were given as lists. */
  parameters: Record<string, unknown>;
  test: string;
  /** The test's options that were given as lists. */
  options: Record<string, unknown>;
  level: number;
  replicates: number;
  /** Replicates on which the test could not be run. They are left out of the rate. */
  undefinedReplicates: number;
  rejections: number;
  /** With its 95% Wilson interval. Null if the test was never defined. */
  rate: number | null;
  lower: number | null;
  upper: number | null;
  meanCount: number;
  /**
   * For a model with `sizeFrom`: the rate if the test were cut off so as to reject exactly `level` of that null model's
   * replicates. Its 95% interval includes the null's own error. Null if the test was never defined on either.
   */
  adjustedRate?: number | null;
  adjustedLower?: number | null;
  adjustedUpper?: number | null;
  /** The `cell` of that null model. */
  nullCell?: number;
}

/** Which test on which model. */
export type RowName = Pick<StudyRow, "cell" | "model" | "parameters" | "test" | "options">;

/** The distribution of a test's p-values on a null model: its size at every level. */
export interface SizeCurve extends RowName {
  /** Those on which the test was defined. */
  replicates: number;
  /** The steps of the curve, thinned if there are many: `rates[k]` of the p-values are at most `levels[k]`. */
  levels: number[];
  rates: number[];
}

/** The value at which one test reaches the wanted power on one model. */
export interface Solution extends RowName, Answer {
  level: number;
  /** What was solved for, and where. */
  for: string;
  power: number;
  between: [number, number];
  /** The mean number of points in a pattern at that value, for a built-in model. */
  meanCount: number | null;
  /** Present in space, where counts grow with the cube of the window's scale. */
  dimensions?: 3;
  /** Over all the probes. */
  replicates: number;
  /** Each value that was tried, in ascending order. */
  probes: ({ value: number } & Pick<
    StudyRow,
    "replicates" | "undefinedReplicates" | "rejections" | "rate" | "lower" | "upper"
  >)[];
}

/** Every replicate of one model. */
export interface ReplicatePValues extends Pick<StudyRow, "cell" | "model" | "parameters"> {
  /** The number of the first replicate, which is 1 except in a shard. */
  firstReplicate: number;
  /** The number of points in each replicate. */
  counts: number[];
  /** A p-value is null where the test was undefined. With `precision`, a test may have stopped before the others. */
  tests: (Pick<StudyRow, "test" | "options"> & { pValues: (number | null)[] })[];
}

export interface StudyResult {
  /** Above 1 only in a shard's file, where it says which release's defaults the tests had. */
  formatVersion: 1 | 2;
  /** The study as it was run, with its seed. Running it again repeats the rows. */
  study: AsRun<Study>;
  /** Without those that were solved for. With `precision`, each has its own number of replicates. */
  rows: StudyRow[];
  /** Only a study of version 2 has these three. */
  solutions?: Solution[];
  estimates?: StudyEstimate[];
  /** For the models that `sizeFrom` names. */
  sizeCurves?: SizeCurve[];
  /** If the study asked for them. */
  differences?: PowerDifference[];
  pValues?: ReplicatePValues[];
  /** The plug-ins' functions that the study used, if any, with their files' fingerprints. */
  plugin?: PluginRecord;
  /** The method of the study's comparisons of groups that name none. In release 0.2.0, which lacks this, it was Hahn's. */
  groupsMethod?: "weighted";
  warnings: Warning[];
  /** Only in the result of one shard, for merging. */
  shard?: Shard & { chunks: Chunk[]; corrections?: number };
}

export interface StudyResult2 extends Omit<StudyResult, "study"> {
  study: AsRun<Study2>;
}

export type AnyStudyResult = StudyResult | StudyResult2;
