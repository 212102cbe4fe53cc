import { NO_PLUGINS } from "../inference/user-code.js";
import { doWhole, type SplitWork } from "../estimators/split-work.js";
import { shareWork } from "../execution/shared-work.js";
import type { SentWork } from "../execution/tasks.js";
import { checkThreads, startThreads } from "./execution.js";

/** Starts threads only for work that comes in parts. */
export async function shareLocally<Result>(work: SplitWork<Result>, sent: SentWork, flag: unknown): Promise<Result> {
  const count = checkThreads(flag);
  if (work.parts === 1 || count === 1) return doWhole(work);
  const threads = await startThreads(count, { urls: [], plugins: NO_PLUGINS });
  try {
    return await shareWork(work, sent, threads, threads.count);
  } finally {
    await threads.stop();
  }
}
