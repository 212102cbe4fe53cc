// One large computation, shared among threads.
import type { SplitWork } from "../estimators/split-work.js";
import type { Executor } from "./schedule.js";
import type { SentWork } from "./tasks.js";

/** Each thread takes every `threads`th part, so that all get as many crowded ones. */
export async function shareWork<Result>(
  work: SplitWork<Result>,
  sent: SentWork,
  executor: Executor,
  threads: number,
): Promise<Result> {
  const stride = Math.min(threads, work.parts);
  const replies = await Promise.all(
    Array.from({ length: stride }, (_, first) => executor.run("parts", [sent, first, stride])),
  );
  return work.finish(
    Array.from({ length: work.parts }, (_, part) => replies[part % stride].value[Math.floor(part / stride)]),
  );
}
