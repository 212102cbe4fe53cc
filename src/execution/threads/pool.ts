import * as z from "zod/mini";
import type { SummaryFunction } from "../../analyses/curve.js";
import type { FittedModel } from "../../analyses/fit.js";
import type { DiscrepancyOptions, FitOptions, SummaryFunctionOptions } from "../../analyses/option-types.js";
import type { EstimateName } from "../../analyses/table.js";
import { checkControls, type RunControls } from "../../core/controls.js";
import { fields, optional, parseOptions, whole } from "../../core/options.js";
import type { InCall } from "../../core/widened.js";
import type { TestResult } from "../../engine/result.js";
import type { UnitCubePoints } from "../../engine/rows.js";
import type { Pattern } from "../../geometry/pattern.js";
import { NO_PLUGINS, type Plugins } from "../../inference/user-code.js";
import type { GroupResult, GroupSamples } from "../../methods/groups/test.js";
import type { GroupOptions, UniformityOptions } from "../../methods/option-types.js";
import type { OptionsOf, ResultOf, TestName } from "../../methods/table.js";
import type { RowsUniformityResult } from "../../methods/uniformity.js";
import { OVERRIDES, planStudy } from "../../study/planning/plan.js";
import type { PluginStudy, Study, Study2 } from "../../study/planning/schema.js";
import { namesOnly } from "../../study/plugins/record.js";
import type { StudyResult, StudyResult2 } from "../../study/results/result.js";
import type { StudyOptions } from "../../study/running/run.js";
import { Tally } from "../../study/running/tally.js";
import { completeEstimate, completeTest } from "../complete.js";
import { abortable } from "../schedule.js";
import { completeStudy } from "../study.js";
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

/* eslint-disable @typescript-eslint/no-unused-vars -- The overloads of `study` must have the same type parameter. */
/** Runs tests and studies on other threads. Results are the same as on one thread. */
export interface Pool {
  readonly threads: number;
  test<Name extends Exclude<TestName, "groups">>(
    name: Name,
    pattern: Name extends "compare" ? readonly [Pattern, Pattern] : Pattern,
    options?: OptionsOf<Name>,
    controls?: RunControls,
  ): Promise<ResultOf<Name>>;
  study<Use extends string>(study: Study, options?: StudyOptions): Promise<StudyResult>;
  /** `summaryFunction`. The threads share any function of the pairs of a large pattern. */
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
  study<Use extends string>(study: Study | PluginStudy, options?: StudyOptions): Promise<StudyResult>;
}

/** What `createPool` gives besides. It stands apart so that a program's own `Pool` need not have it. */
export interface PoolAdditions {
  /** `groupTest`. The threads share the samples, and then the permutations. */
  test(name: "groups", samples: GroupSamples, options?: GroupOptions, controls?: RunControls): Promise<GroupResult>;
  /** `uniformityTest` of rows in the unit cube. */
  test(
    name: "uniformity",
    rows: UnitCubePoints,
    options?: UniformityOptions,
    controls?: RunControls,
  ): Promise<RowsUniformityResult>;
  /** `fitModel`. The threads share a large pattern's K, and then the refits. */
  fit(pattern: Pattern, options?: FitOptions, controls?: RunControls): Promise<FittedModel>;
  // An untyped study gets this one. Without the default it would equal Pool's, which would then not come last.
  study<Use extends string = "call">(study: Study, options?: StudyOptions): Promise<StudyResult>;
  /** A study of version 2. */
  study<Use extends string = "call">(
    study: InCall<Use, Study2, Study>,
    options?: StudyOptions,
  ): Promise<InCall<Use, StudyResult2, StudyResult>>;
}
/* eslint-enable @typescript-eslint/no-unused-vars */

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
export function createPool(options: PluginPoolOptions): PoolAdditions & PluginPool;
// The additions come first, because inference reads a method's last overload.
export function createPool(options?: PoolOptions): PoolAdditions & Pool;
// ReturnType<typeof createPool> reads this one, so a stand-in of that type needs no additions either.
export function createPool(options?: PoolOptions): Pool;
export function createPool(options?: PoolOptions): (Pool | PluginPool) & PoolAdditions {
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

  async function estimate<Name extends EstimateName>(
    name: Name,
    data: unknown,
    given: unknown,
    controls: RunControls = {},
  ) {
    checkControls(controls);
    return perform(controls.signal, (signal) => completeEstimate(name, data, given, threads, { ...controls, signal }));
  }

  return {
    threads: count,
    async test(name: string, data: unknown, testOptions?: unknown, controls: RunControls = {}) {
      checkControls(controls);
      return perform(controls.signal, (signal, plugins) =>
        completeTest(name, data, testOptions, threads, { ...controls, signal }, plugins),
      ) as Promise<never>;
    },
    async study(study: Study | PluginStudy | Study2, studyOptions: StudyOptions = {}) {
      checkControls(studyOptions, ...OVERRIDES);
      return perform(studyOptions.signal, (signal, plugins) => {
        const tally = new Tally(planStudy(study, studyOptions, plugins));
        return completeStudy(tally, threads, { ...studyOptions, signal });
      }) as Promise<never>;
    },
    curve: (pattern, given, controls) => estimate("curve", pattern, given, controls),
    discrepancy: (points, given, controls) => estimate("discrepancy", points, given, controls),
    fit: (pattern, given, controls) => estimate("fit", pattern, given, controls),
    close() {
      for (const job of jobs) job.abort(new DOMException("The pool was closed.", "AbortError"));
      return threads.stop();
    },
  };
}
