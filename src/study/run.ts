// Running a study or a test, on this thread or through an executor.
import * as z from "zod/mini";
import { PpstatError } from "../core/errors.js";
import { fields, parseOptions } from "../core/options.js";
import type { TestResult } from "../methods/definition.js";
import { checkSubject, resolveOptions, type Subject } from "../methods/run.js";
import { testNamed, type TestName } from "../methods/table.js";
import { planStudy, type StudyOverrides } from "./plan.js";
import { runReplicates, type Chunk, type Span } from "./replicates.js";
import { resultOf, rowsOf, type StudyResult, type StudyRow } from "./result.js";
import {
  abortable,
  runSpans,
  Slicer,
  THIS_THREAD,
  type Executor,
  type Progress,
  type RunControls,
} from "./schedule.js";
import type { Study } from "./schema.js";
import { Tally } from "./tally.js";
import { announcePlan } from "./tasks.js";

export interface StudyProgress extends Progress {
  /** The rows so far. */
  rows(): StudyRow[];
}

export interface StudyOptions extends StudyOverrides, RunControls<StudyProgress> {}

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

/** Rejection rates for every model, test and level of a study, computed on this thread. */
export function powerStudy(study: Study, options: StudyOptions = {}): StudyResult {
  checkControls(options, "seed", "replicates");
  const tally = new Tally(planStudy(study, options));
  const slicer = new Slicer(tally.missing());
  for (let span; (span = slicer.next(THIS_THREAD.taskSeconds));) {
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
    if (!tally.fits(value) || value.cell !== span.cell || value.first !== span.first || value.count !== span.count) {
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

/** One test with its simulations split into tasks. The result is the one that a single thread gives. */
export async function completeTest(
  name: TestName,
  subject: Subject,
  options: unknown,
  executor: Executor,
  { onProgress, signal }: RunControls,
): Promise<TestResult> {
  const [pattern] = checkSubject(testNamed(name), subject);
  const resolved = resolveOptions(testNamed(name), options);
  const { measured, nulls } = (await abortable(executor.run("measure", [name, subject, resolved]), signal)).value;
  const values = nulls.map(({ simulations, width }) => new Float64Array(simulations * width));
  const total = nulls.reduce((sum, { simulations }) => sum + simulations, 0);
  let done = 0;
  const work = async (span: Span): Promise<number> => {
    const { value, seconds } = await executor.run("simulate", [name, measured, span]);
    signal?.throwIfAborted();
    values[span.cell].set(value, span.first * nulls[span.cell].width);
    done += span.count;
    onProgress?.({ done, total });
    return seconds;
  };
  await runSpans(
    nulls.map(({ simulations }, cell) => ({ cell, first: 0, count: simulations })),
    executor,
    work,
    signal,
  );
  return (await abortable(executor.run("finish", [name, measured, pattern, values]), signal)).value;
}
