// Running a study through an executor.
import type { RunControls } from "../core/controls.js";
import { PpstatError } from "../core/errors.js";
import type { Span } from "../core/spans.js";
import { keepsPValues } from "../study/planning/plan.js";
import { resultOf, type StudyResult } from "../study/results/result.js";
import type { Chunk } from "../study/running/replicates.js";
import { progressOf, type StudyProgress } from "../study/running/run.js";
import { Tally } from "../study/running/tally.js";
import { runSpans, type Executor } from "./schedule.js";
import { announcePlan } from "./tasks.js";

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
