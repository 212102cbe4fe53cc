// Running a study, on this thread.
import { secondsNow } from "../../core/clock.js";
import { checkControls, type Progress, type RunControls } from "../../core/controls.js";
import { LOCAL_TASK_SECONDS, Slicer } from "../../core/spans.js";
import type { InCall } from "../../core/widened.js";
import type { Plugin } from "../../inference/user-code.js";
import { OVERRIDES, planStudy, type StudyOverrides } from "../planning/plan.js";
import type { PluginStudy, Study, Study2 } from "../planning/schema.js";
import { pluginsOfModules } from "../plugins/record.js";
import { resultOf, rowsOf } from "../results/result.js";
import type { AnyStudyResult, StudyResult, StudyResult2, StudyRow } from "../results/types.js";
import { runReplicates } from "./replicates.js";
import { Tally } from "./tally.js";

export interface StudyProgress extends Progress {
  /** The rows so far. */
  rows(): StudyRow[];
}

export interface StudyOptions extends StudyOverrides, RunControls<StudyProgress> {}

export interface PluginStudyOptions extends StudyOptions {
  /** An imported module that exports `statistics` or `models`, or a list of them. */
  plugin: Plugin | readonly Plugin[];
}

export function progressOf(tally: Tally): StudyProgress {
  return { done: tally.done, total: tally.total, rows: () => rowsOf(tally) };
}

/* eslint-disable @typescript-eslint/no-unused-vars -- The overloads must have the same type parameters. */
/**
 * Rejection rates for every model, test and level of a study, computed on this thread.
 *
 * @example
 * const models = [{ model: "thomas", parentIntensity: 20, sigma: [0.05, 0.1], meanCount: 100 }];
 * const { rows } = powerStudy({ version: 1, replicates: 50, models, tests: [{ test: "clark-evans" }] });
 */
export function powerStudy<Given extends Study | PluginStudy, Use extends string>(
  study: Study,
  options?: StudyOptions,
): StudyResult;
// A stand-in need not take a study of version 2.
export function powerStudy<Given extends Study | PluginStudy, Use extends string = "call">(
  study: InCall<Use, Study2, Study>,
  options?: Partial<PluginStudyOptions>,
): InCall<Use, StudyResult2, StudyResult>;
export function powerStudy<Given extends Study | PluginStudy, Use extends string>(
  study: PluginStudy,
  options: PluginStudyOptions,
): StudyResult;
// Parameters<> reads this one. It takes only a study typed that widely, so a misspelt model is still refused.
export function powerStudy<Given extends Study | PluginStudy, Use extends string>(
  study: PluginStudy extends Given ? Given : never,
  options?: Partial<PluginStudyOptions>,
): StudyResult;
/* eslint-enable @typescript-eslint/no-unused-vars */
export function powerStudy(
  study: Study | PluginStudy | Study2,
  options: Partial<PluginStudyOptions> = {},
): AnyStudyResult {
  checkControls(options, ...OVERRIDES, "plugin");
  const tally = new Tally(planStudy(study, options, pluginsOfModules(options.plugin)));
  for (let batches; (batches = tally.missing()).length > 0;) {
    const slicer = new Slicer(batches);
    for (let batch; (batch = slicer.next(LOCAL_TASK_SECONDS));) {
      options.signal?.throwIfAborted();
      const start = secondsNow();
      tally.add(runReplicates(tally.plan, batch));
      slicer.record(batch, secondsNow() - start);
      options.onProgress?.(progressOf(tally));
    }
  }
  return resultOf(tally);
}
