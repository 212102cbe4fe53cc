// Running an analysis through an executor. The result is the one that a single thread gives.
import { findAnalysis, type AnalysisKey, type EstimateName, type EstimateOf } from "../analyses/table.js";
import type { RunControls } from "../core/controls.js";
import { unproxied } from "../core/records.js";
import type { Span } from "../core/spans.js";
import { checkSendable } from "../core/storable.js";
import { acceptData } from "../engine/analysis.js";
import { resolveOptions } from "../engine/options.js";
import type { TestResult } from "../engine/result.js";
import type { Pattern } from "../geometry/pattern.js";
import { isRasterLike } from "../geometry/raster.js";
import type { Measurement } from "../inference/measurement.js";
import { NO_PLUGINS, type Plugins } from "../inference/user-code.js";
import { Pace } from "./pace.js";
import { abortable, runSpans, type Executor } from "./schedule.js";
import type { SentJob, ToSimulate } from "./tasks.js";
import { sendable } from "./travel.js";

/** Unlike simulations first run up to these shares of their number, which shows their costs and where they will stop. */
const TRIAL_SHARES = [0.002, 0.006, 0.02];

/** A job, and for an analysis in pieces the patterns that it leaves behind. */
type Outgoing = SentJob & { readonly pieces?: readonly Pattern[] };

let jobCount = 0;

/** Checks the data and the options on this thread, and copies them into a form that any other can take. */
export function jobFor(key: AnalysisKey, given: unknown, givenOptions: unknown, plugins = NO_PLUGINS): Outgoing {
  const analysis = findAnalysis(key, plugins);
  const data = acceptData(analysis, given);
  const options = resolveOptions(analysis, givenOptions, plugins, data);
  // A raster is checked where it is used, and any other fields of it are ignored there.
  checkSendable(options, isRasterLike);
  const job = { id: String(++jobCount), analysis: key, options: unproxied(options) };
  if (!analysis.inPieces) return { ...job, data: analysis.domain.withPatterns(data, sendable) };
  const { outline, pieces } = analysis.inPieces.divide(data, options);
  return { ...job, data: unproxied(outline), pieces };
}

/** No more points than about this many travel in one message. */
const POINTS_TOGETHER = 200_000;

/** Each piece is copied only when its turn comes, so that memory does not grow with their number. */
async function measurePieces(
  job: SentJob,
  pieces: readonly Pattern[],
  executor: Executor,
  signal: AbortSignal | undefined,
): Promise<Float64Array> {
  const largest = pieces.reduce((most, { n }) => Math.max(most, n), 1);
  let observed = new Float64Array(0);
  const work = async ({ first, count }: Span): Promise<number> => {
    const own = pieces.slice(first, first + count).map(sendable);
    const { value, seconds } = await executor.run("measurePieces", [job, first, own]);
    const width = value.length / count;
    if (observed.length === 0) observed = new Float64Array(pieces.length * width);
    observed.set(value, first * width);
    return seconds;
  };
  const all = { cell: 0, first: 0, count: pieces.length, most: Math.ceil(POINTS_TOGETHER / largest) };
  await runSpans([all], executor, work, signal);
  return observed;
}

/** Each thread takes one run of parts, since it must first sort the points. */
async function measure(
  job: SentJob,
  { parts, width }: Omit<Measurement, "measure">,
  executor: Executor,
): Promise<Float64Array> {
  const threads = Math.min(parts, (await executor.allThreads?.()) ?? 1);
  const observed = new Float64Array(parts * width);
  const startOf = (thread: number): number => Math.round((thread * parts) / threads);
  await Promise.all(
    Array.from({ length: threads }, async (_, thread) => {
      const span = { cell: 0, first: startOf(thread), count: startOf(thread + 1) - startOf(thread) };
      observed.set((await executor.run("measure", [job, span])).value, span.first * width);
    }),
  );
  return observed;
}

/** `spent` is the seconds that the job has taken so far. */
async function simulate(
  unmeasured: SentJob,
  { observed, tables, mayStop, demands: firstDemands }: ToSimulate,
  spent: number,
  executor: Executor,
  { onProgress, signal }: RunControls,
): Promise<unknown> {
  const job = { ...unmeasured, observed };
  let demands = firstDemands;
  const values = tables.map(({ simulations, width }) => new Float64Array(simulations * width));
  const total = tables.reduce((sum, { simulations }) => sum + simulations, 0);
  const guesses = tables.map(({ seconds }) => seconds);
  const pace = tables.length > 1 || mayStop ? new Pace(total, guesses, spent, mayStop) : undefined;
  let done = 0;
  const work = async (span: Span): Promise<number> => {
    const { value, seconds } = await executor.run("simulate", [job, span]);
    signal?.throwIfAborted();
    values[span.cell].set(value, span.first * tables[span.cell].width);
    done += span.count;
    onProgress?.(pace?.record(span.cell, span.count, seconds, demands) ?? { done, total });
    return seconds;
  };
  let rows = tables.map(() => 0);
  for (let round = pace && onProgress ? 0 : TRIAL_SHARES.length; ; round++) {
    const share = TRIAL_SHARES[round] ?? 1;
    const next = tables.map(({ simulations }, k) => {
      const pause = pace && onProgress && demands[k].now < simulations ? pace.nextForecast(k) : Infinity;
      return Math.max(rows[k], Math.min(demands[k].now, Math.ceil(share * simulations), pause));
    });
    const spans = tables.map(({ fewestTogether: fewest }, cell) => ({
      cell,
      first: rows[cell],
      count: next[cell] - rows[cell],
      fewest,
    }));
    await runSpans(
      spans.filter(({ count }) => count > 0),
      executor,
      work,
      signal,
    );
    rows = next;
    if (share < 1 && !mayStop) continue;
    // A view would take its whole buffer to another thread.
    const filled = values.map((all, k) =>
      rows[k] === tables[k].simulations ? all : all.slice(0, rows[k] * tables[k].width),
    );
    const { value: step } = await abortable(executor.run("advance", [job, filled]), signal);
    if ("toSimulate" in step) demands = step.toSimulate.demands;
    if (!("result" in step)) continue;
    if (pace) onProgress?.({ done: pace.total, total: pace.total });
    return step.result;
  }
}

export async function completeJob(
  { pieces, ...job }: Outgoing,
  executor: Executor,
  controls: RunControls = {},
): Promise<unknown> {
  if (pieces) {
    const observed = await measurePieces(job, pieces, executor, controls.signal);
    return completeJob({ ...job, observed }, executor, controls);
  }
  const { value: step, seconds } = await abortable(executor.run("advance", [job, []]), controls.signal);
  if ("result" in step) return step.result;
  if ("toSimulate" in step) return simulate(job, step.toSimulate, seconds, executor, controls);
  const observed = await abortable(measure(job, step.toMeasure, executor), controls.signal);
  return completeJob({ ...job, observed }, executor, controls);
}

export async function completeTest(
  test: string,
  data: unknown,
  options: unknown,
  executor: Executor,
  controls?: RunControls,
  plugins?: Plugins,
): Promise<TestResult> {
  return (await completeJob(jobFor({ test }, data, options, plugins), executor, controls)) as TestResult;
}

export async function completeEstimate<Name extends EstimateName>(
  estimate: Name,
  data: unknown,
  options: unknown,
  executor: Executor,
  controls?: RunControls,
): Promise<EstimateOf<Name>> {
  return (await completeJob(jobFor({ estimate }, data, options), executor, controls)) as EstimateOf<Name>;
}
