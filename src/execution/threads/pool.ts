import * as z from "zod/mini";
import { fields, optional, parseOptions, whole } from "../../core/options.js";
import { unproxied } from "../../core/records.js";
import type { Pattern } from "../../geometry/pattern.js";
import { NO_PLUGINS, type Plugins } from "../../inference/user-code.js";
import type { TestResult } from "../../engine/test.js";
import { discrepancyWork, flatPoints, type UnitCubePoints } from "../../analyses/discrepancy.js";
import type { Subject } from "../../engine/run.js";
import type { SplitWork } from "../../estimators/split-work.js";
import { curveWork, type SummaryFunction } from "../../analyses/curve.js";
import type { OptionsOf, ResultOf, TestName } from "../../methods/table.js";
import type { DiscrepancyOptions, SummaryFunctionOptions } from "../../option-types.js";
import { OVERRIDES, planStudy } from "../../study/planning/plan.js";
import { namesOnly } from "../../study/plugins/record.js";
import type { StudyResult } from "../../study/results/result.js";
import { checkControls, completeStudy, type StudyOptions } from "../../study/running/run.js";
import { abortable, type RunControls } from "../schedule.js";
import type { PluginStudy, Study } from "../../study/planning/schema.js";
import { shareWork } from "../shared-work.js";
import { completeTest, sendable } from "../complete.js";
import { Tally } from "../../study/running/tally.js";
import type { SentWork } from "../tasks.js";
import { availableThreads, IS_NODE, MOST_THREADS, Threads, urlOf } from "./threads.js";

export interface PoolOptions {
  /** The default is one for each core. */
  threads?: number;
}

export interface PluginPoolOptions extends PoolOptions {
  /** The path or URL of a module that exports `statistics` or `models`, or a list of them. Each thread imports it. */
  plugin: string | URL | readonly (string | URL)[];
}

type WorkControls = Pick<RunControls, "signal">;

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
  /** `summaryFunction`. The threads share K, L or pcf of a large pattern, unless it is of marks or over an intensity. */
  curve(pattern: Pattern, options?: SummaryFunctionOptions, controls?: WorkControls): Promise<SummaryFunction>;
  /** `squaredDiscrepancy`. The threads share that of many points in four or more dimensions. */
  discrepancy(points: UnitCubePoints, options?: DiscrepancyOptions, controls?: WorkControls): Promise<number>;
  /** Ends the threads, and rejects any work under way. They start again if the pool is used again. */
  close(): Promise<void>;
}

/** A pool with a plug-in, whose statistics and models are named like any others. */
export interface PluginPool extends Omit<Pool, "test" | "study"> {
  test: Pool["test"] &
    ((
      name: string,
      pattern: Pattern,
      options?: Record<string, unknown>,
      controls?: RunControls,
    ) => Promise<TestResult>);
  study(study: Study | PluginStudy, options?: StudyOptions): Promise<StudyResult>;
}

function poolSchema() {
  const isFile = (value: unknown): boolean => typeof value === "string" || value instanceof URL;
  const files = z.custom<PluginPoolOptions["plugin"]>(
    (value) => [value].flat().every(isFile),
    "must be the path or URL of a module, because each thread imports it itself.",
  );
  return fields({ threads: optional("threads", whole(1, MOST_THREADS)), plugin: z.optional(files) });
}

/** Idle threads would keep a Node process from ending. */
const IDLE_MILLISECONDS = 1000;

/**
 * Starts threads that run tests and studies, in Node or in a browser.
 *
 * @example
 * const pool = createPool({ threads: 2 });
 * const result = await pool.test("diagnose", trees, { seed: 1 });
 * await pool.close();
 */
export function createPool(options: PluginPoolOptions): PluginPool;
export function createPool(options?: PoolOptions): Pool;
export function createPool(options?: PoolOptions): Pool | PluginPool {
  const { threads: count = availableThreads(), plugin = [] } = parseOptions(poolSchema(), options);
  const pluginUrls = [plugin].flat().map(urlOf);
  const threads = new Threads(count, pluginUrls);
  const jobs = new Set<AbortController>();
  let idleTimer: ReturnType<typeof setTimeout> | undefined;

  async function perform<Result>(
    given: AbortSignal | undefined,
    work: (signal: AbortSignal, plugins: Plugins) => Promise<Result>,
  ): Promise<Result> {
    given?.throwIfAborted();
    clearTimeout(idleTimer);
    const job = new AbortController();
    jobs.add(job);
    try {
      return await abortable(
        withPlugins(job.signal, (plugins) => work(job.signal, plugins)),
        given,
      );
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

  /** Only the threads load code, and this one needs just the names. Without any, the arguments are read at once. */
  function withPlugins<Result>(signal: AbortSignal, work: (plugins: Plugins) => Promise<Result>): Promise<Result> {
    if (pluginUrls.length === 0) return work(NO_PLUGINS);
    return abortable(threads.run("describePlugins", []), signal).then(({ value }) => work(namesOnly(value)));
  }

  function share<Result>(work: SplitWork<Result>, sent: SentWork, controls: WorkControls): Promise<Result> {
    checkControls(controls);
    return perform(controls.signal, (signal) => abortable(shareWork(work, sent, threads, count), signal));
  }

  return {
    threads: count,
    async test(name: string, subject: Subject, testOptions?: unknown, controls: RunControls = {}) {
      checkControls(controls);
      return perform(controls.signal, (signal, plugins) =>
        completeTest(name, subject, testOptions, threads, { ...controls, signal }, plugins),
      ) as Promise<never>;
    },
    async study(study: Study | PluginStudy, studyOptions: StudyOptions = {}) {
      checkControls(studyOptions, ...OVERRIDES);
      return perform(studyOptions.signal, (signal, plugins) => {
        const tally = new Tally(planStudy(study, studyOptions, plugins));
        return completeStudy(tally, threads, { ...studyOptions, signal });
      });
    },
    async curve(pattern: Pattern, given?: SummaryFunctionOptions, controls: WorkControls = {}) {
      const work = curveWork(pattern, given);
      return share(work, { kind: "curve", pattern: sendable(pattern), options: unproxied(given) }, controls);
    },
    async discrepancy(given: UnitCubePoints, own?: DiscrepancyOptions, controls: WorkControls = {}) {
      const points = flatPoints(given);
      return share(discrepancyWork(points, own), { kind: "discrepancy", points, options: unproxied(own) }, controls);
    },
    close() {
      for (const job of jobs) job.abort(new DOMException("The pool was closed.", "AbortError"));
      return threads.stop();
    },
  };
}
