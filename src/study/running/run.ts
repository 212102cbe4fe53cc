// Running a study, on this thread or through an executor.
import * as z from "zod/mini";
import { PpstatError } from "../../core/errors.js";
import { fields, parseOptions } from "../../core/options.js";
import type { Plugin } from "../../inference/user-code.js";
import { keepsPValues, OVERRIDES, planStudy, type StudyOverrides } from "../planning/plan.js";
import { pluginsOfModules } from "../plugins/record.js";
import { runReplicates, type Chunk, type Span } from "./replicates.js";
import { resultOf, rowsOf, type StudyResult, type StudyRow } from "../results/result.js";
import {
  runSpans,
  Slicer,
  LOCAL_TASK_SECONDS,
  type Executor,
  type Progress,
  type RunControls,
} from "../../execution/schedule.js";
import type { PluginStudy, Study } from "../planning/schema.js";
import { Tally } from "./tally.js";
import { announcePlan } from "../../execution/tasks.js";

export interface StudyProgress extends Progress {
  /** The rows so far. */
  rows(): StudyRow[];
}

export interface StudyOptions extends StudyOverrides, RunControls<StudyProgress> {}

export interface PluginStudyOptions extends StudyOptions {
  /** An imported module that exports `statistics` or `models`, or a list of them. */
  plugin: Plugin | readonly Plugin[];
}

/** Refuses unknown options. The values of `others` are checked where they are used. */
export function checkControls(options: unknown, ...others: string[]): void {
  const shape = {
    onProgress: z.optional(z.custom((value) => typeof value === "function", "must be a function.")),
    signal: z.optional(z.instanceof(AbortSignal, { error: "must be an AbortSignal." })),
    ...Object.fromEntries(others.map((name) => [name, z.optional(z.unknown())])),
  };
  parseOptions(fields(shape), options);
}

function progressOf(tally: Tally): StudyProgress {
  return { done: tally.done, total: tally.total, rows: () => rowsOf(tally) };
}

/**
 * Rejection rates for every model, test and level of a study, computed on this thread.
 *
 * @example
 * const models = [{ model: "thomas", parentIntensity: 20, sigma: [0.05, 0.1], meanCount: 100 }];
 * const { rows } = powerStudy({ version: 1, replicates: 50, models, tests: [{ test: "clark-evans" }] });
 */
export function powerStudy(study: Study, options?: StudyOptions): StudyResult;
export function powerStudy(study: PluginStudy, options: PluginStudyOptions): StudyResult;
export function powerStudy(study: Study | PluginStudy, options: Partial<PluginStudyOptions> = {}): StudyResult {
  checkControls(options, ...OVERRIDES, "plugin");
  const tally = new Tally(planStudy(study, options, pluginsOfModules(options.plugin)));
  const slicer = new Slicer(tally.missing());
  for (let span; (span = slicer.next(LOCAL_TASK_SECONDS));) {
    options.signal?.throwIfAborted();
    const start = performance.now();
    tally.add(runReplicates(tally.plan, span));
    slicer.record(span, (performance.now() - start) / 1000);
    options.onProgress?.(progressOf(tally));
  }
  return resultOf(tally);
}

/** Runs what the tally lacks. */
export async function completeStudy(
  tally: Tally,
  executor: Executor,
  { onProgress, signal, onChunk }: RunControls<StudyProgress> & { onChunk?(chunk: Chunk): void },
): Promise<StudyResult> {
  const study = announcePlan(tally.plan);
  const work = async (span: Span): Promise<number> => {
    const { value, seconds } = await executor.run("replicates", [study, span]);
    signal?.throwIfAborted();
    const isAsked =
      tally.fits(value) && value.cell === span.cell && value.first === span.first && value.count === span.count;
    if (!isAsked || (keepsPValues(tally.plan.study) && !value.kept)) {
      throw new PpstatError(
        "queue-unavailable",
        "A worker returned something other than was asked. Check the workers.",
      );
    }
    onChunk?.(value);
    tally.add(value);
    onProgress?.(progressOf(tally));
    return seconds;
  };
  await runSpans(tally.missing(), executor, work, signal);
  return resultOf(tally);
}
