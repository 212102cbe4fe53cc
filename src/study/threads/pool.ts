import { fields, oneOf, optional, parseOptions, whole } from "../../core/options.js";
import type { Pattern } from "../../geometry/pattern.js";
import { TEST_NAMES, type OptionsOf, type ResultOf, type TestName } from "../../methods/table.js";
import { planStudy } from "../plan.js";
import type { StudyResult } from "../result.js";
import { checkControls, completeStudy, completeTest, type StudyOptions } from "../run.js";
import { abortable, type RunControls } from "../schedule.js";
import type { Study } from "../schema.js";
import { Tally } from "../tally.js";
import { availableThreads, IS_NODE, MOST_THREADS, Threads } from "./threads.js";

export interface PoolOptions {
  /** The default is one for each core. */
  threads?: number;
}

/** Runs tests and studies on other threads. Results are the same as on one thread. */
export interface Pool {
  readonly threads: number;
  test<Name extends TestName>(
    name: Name,
    pattern: Name extends "compare" ? readonly [Pattern, Pattern] : Pattern,
    options?: OptionsOf<Name>,
    controls?: RunControls,
  ): Promise<ResultOf<Name>>;
  study(study: Study, options?: StudyOptions): Promise<StudyResult>;
  /** Ends the threads, and rejects any work under way. They start again if the pool is used again. */
  close(): Promise<void>;
}

/** Idle threads would keep a Node process from ending. */
const IDLE_MILLISECONDS = 1000;

export function createPool(options?: PoolOptions): Pool {
  const { threads: count = availableThreads() } = parseOptions(
    fields({ threads: optional("threads", whole(1, MOST_THREADS)) }),
    options,
  );
  const threads = new Threads(count);
  const jobs = new Set<AbortController>();
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  async function perform<Result>(
    given: AbortSignal | undefined,
    work: (signal: AbortSignal) => Promise<Result>,
  ): Promise<Result> {
    given?.throwIfAborted();
    clearTimeout(idleTimer);
    const job = new AbortController();
    jobs.add(job);
    try {
      return await abortable(work(job.signal), given);
    } catch (error) {
      job.abort(error);
      // Other jobs' tasks must not be cut short, and this job's last ones end soon by themselves.
      if (given?.aborted && jobs.size === 1) void threads.stop();
      throw error;
    } finally {
      jobs.delete(job);
      clearTimeout(idleTimer);
      if (IS_NODE && jobs.size === 0) (idleTimer = setTimeout(() => void threads.stop(), IDLE_MILLISECONDS)).unref();
    }
  }

  return {
    threads: count,
    async test(name, pattern, testOptions, controls = {}) {
      parseOptions(fields({ test: oneOf(TEST_NAMES) }), { test: name });
      checkControls(controls);
      const result = perform(controls.signal, (signal) =>
        completeTest(name, pattern, testOptions, threads, { ...controls, signal }),
      );
      return (await result) as ResultOf<typeof name>;
    },
    async study(study, studyOptions = {}) {
      checkControls(studyOptions, "seed", "replicates");
      const tally = new Tally(planStudy(study, studyOptions));
      return perform(studyOptions.signal, (signal) => completeStudy(tally, threads, { ...studyOptions, signal }));
    },
    close() {
      for (const job of jobs) job.abort(new DOMException("The pool was closed.", "AbortError"));
      return threads.stop();
    },
  };
}
