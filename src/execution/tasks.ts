// The pieces of work that can be sent to another thread or machine. Arguments and results are plain data.
import { findAnalysis, type AnalysisKey } from "../analyses/table.js";
import { RecentCache } from "../core/cache.js";
import { secondsNow } from "../core/clock.js";
import { PpstatError, type ErrorCode } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import type { Span } from "../core/spans.js";
import { inFull, type Demand, type Job, type MeasuredJob, type Seeded } from "../engine/analysis.js";
import { runJob } from "../engine/run.js";
import type { Pattern } from "../geometry/pattern.js";
import { SECONDS_WORTH_SHARING, type Measurement } from "../inference/measurement.js";
import { simulateRange, type Simulation } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import { streamOfSeed } from "../inference/streams.js";
import type { Plugins } from "../inference/user-code.js";
import { valuesOfUser } from "../inference/user-statistic.js";
import { planStudy, type StudyPlan } from "../study/planning/plan.js";
import { withLateHelpers } from "../study/plugins/late-helpers.js";
import { firstMismatch, namesOnly, recordOf, type PluginRecord } from "../study/plugins/record.js";
import { runReplicates } from "../study/running/replicates.js";
import { arrived } from "./travel.js";

const plans = /* @__PURE__ */ new RecentCache<StudyPlan>(4);
const jobs = /* @__PURE__ */ new RecentCache<{ job: Job<unknown>; measured?: MeasuredJob<unknown> }>(2);

/** A study as tasks name it. It says which plug-ins it needs, but never where they are. */
export interface SentStudy {
  readonly study: string;
  readonly plugin?: PluginRecord | undefined;
}

/** Tells this thread of a plan that it already has, and returns the form in which tasks name it. */
export function announcePlan(plan: StudyPlan): SentStudy {
  const study = JSON.stringify(plan.study);
  plans.get(study, () => plan);
  return { study, plugin: plan.plugin };
}

export function checkPlugins(wanted: PluginRecord | undefined, plugins: Plugins): void {
  const mismatch = firstMismatch(wanted, plugins);
  if (mismatch) {
    const problem = mismatch.isMissing
      ? `has no plug-in with ${mismatch.what}. Start every worker with the study's --plugin.`
      : `has another version of the plug-in with ${mismatch.what}: the fingerprints differ. Give every worker the same files, and restart it.`;
    throw new PpstatError("plugin-mismatch", `A worker ${problem}`);
  }
}

export function planOfSent({ study, plugin }: SentStudy, plugins: Plugins): StudyPlan {
  checkPlugins(plugin, plugins);
  const plan = plans.get(study, () => {
    try {
      return planStudy(JSON.parse(study), {}, plugins);
    } catch (error) {
      throw error instanceof SyntaxError
        ? new PpstatError("invalid-study", "The study that was sent is not JSON.")
        : error;
    }
  });
  const unvouched = firstMismatch(plan.plugin, namesOnly(plugin));
  if (unvouched) throw new PpstatError("plugin-mismatch", `The job uses ${unvouched.what} without its fingerprint.`);
  if (plan.plugin && plugins.loadedWith && plugins.loadedWith.release !== plan.study.pluginDefaults) {
    throw new PpstatError(
      "plugin-mismatch",
      `The study needs the defaults of release ${plan.study.pluginDefaults}, but a worker's plug-in called ppstat with today's as it loaded. ` +
        "Run it with ppstat study and no queue, in shards if need be.",
    );
  }
  return plan;
}

/** One run of an analysis, as tasks name it. */
export interface SentJob {
  /** Unique to this run, so that a thread starts it only once. */
  readonly id: string;
  readonly analysis: AnalysisKey;
  /** For an analysis in pieces, their outline. */
  readonly data: unknown;
  readonly options: Seeded<object>;
  /** Set once the data are measured. */
  readonly observed?: Float64Array;
}

/** `pieces` are those from the part `first` on. */
function start(
  { analysis: key, data, options }: SentJob,
  plugins: Plugins,
  first = 0,
  pieces: readonly Pattern[] = [],
): Job<unknown> {
  const analysis = findAnalysis(key, plugins);
  if (analysis.inPieces) return analysis.inPieces.start(data, options, (part) => arrived(pieces[part - first]));
  return analysis.start(analysis.domain.withPatterns(data, arrived), options, plugins);
}

const started = (sent: SentJob, plugins: Plugins) => jobs.get(sent.id, () => ({ job: start(sent, plugins) }));

function resumed(sent: SentJob, plugins: Plugins): MeasuredJob<unknown> {
  const known = started(sent, plugins);
  return (known.measured ??= known.job.resume(sent.observed!));
}

/** One of the tables that a job simulates. `seconds` is a guess at the time for one row. */
export interface TableShape extends Pick<Simulation, "simulations" | "width" | "fewestTogether"> {
  readonly seconds: number;
}

export interface ToSimulate {
  readonly observed: Float64Array;
  readonly tables: readonly TableShape[];
  readonly mayStop: boolean;
  readonly demands: readonly Demand[];
}

/** What a job needs next. */
export type Step = { toMeasure: Omit<Measurement, "measure"> } | { toSimulate: ToSimulate } | { result: unknown };

/** `values` are the rows that each table has so far. */
function advance(sent: SentJob, values: readonly Float64Array[], plugins: Plugins): Step {
  if (!sent.observed) {
    const { measure, ...shape } = started(sent, plugins).job.measurement;
    if (shape.parts > 1 && shape.seconds >= SECONDS_WORTH_SHARING) return { toMeasure: shape };
    return advance({ ...sent, observed: measure(0, shape.parts) }, values, plugins);
  }
  const { simulations, demand, finish } = resumed(sent, plugins);
  const filled = simulations.map(({ width }, k) => new NullTable(values[k] ?? new Float64Array(0), width));
  const demands = demand?.(filled, true) ?? simulations.map(inFull);
  if (demands.every(({ now }, k) => now <= filled[k].rows)) return { result: finish(filled) };
  const tables = simulations.map(({ simulations: rows, width, fewestTogether, ofPatterns }) => ({
    simulations: rows,
    width,
    fewestTogether,
    seconds: ofPatterns?.statistic.seconds ?? 0,
  }));
  return { toSimulate: { observed: sent.observed, tables, mayStop: demand !== undefined, demands } };
}

/** `plugins` are those that this thread has loaded. */
const tasksWith = (plugins: Plugins) => ({
  describePlugins: () => recordOf(plugins),

  replicates: (study: SentStudy, span: Span) =>
    withLateHelpers(runReplicates(planOfSent(study, plugins), span), study.plugin),

  /** A plug-in's statistic of each pattern in turn, as data. */
  valuesOfUser: (name: string, options: object, patterns: readonly Pattern[]) =>
    valuesOfUser(plugins.statistics.get(name)!, options, patterns),

  /** Takes a job as far as one thread should, and says what it needs next. */
  advance: (job: SentJob, values: readonly Float64Array[]) => advance(job, values, plugins),

  measure: (job: SentJob, { first, count }: Span) => started(job, plugins).job.measurement.measure(first, count),

  measurePieces: (job: SentJob, first: number, pieces: readonly Pattern[]) =>
    start(job, plugins, first, pieces).measurement.measure(first, pieces.length),

  simulate: (job: SentJob, { cell, first, count }: Span) =>
    simulateRange(resumed(job, plugins).simulations[cell], streamOfSeed(job.options.seed), first, count),

  /** A whole job, for when there are enough of them to keep every thread busy. */
  whole: (job: SentJob) => runJob(start(job, plugins), job.options.seed),
});

type Tasks = ReturnType<typeof tasksWith>;

export type TaskName = keyof Tasks;
export type TaskArguments<Name extends TaskName> = Parameters<Tasks[Name]>;

export interface Timed<Name extends TaskName> {
  value: ReturnType<Tasks[Name]>;
  seconds: number;
}

export function runTask<Name extends TaskName>(name: Name, args: TaskArguments<Name>, plugins: Plugins): Timed<Name> {
  const began = secondsNow();
  const value = (tasksWith(plugins)[name] as (...args: unknown[]) => Timed<Name>["value"])(...args);
  return { value, seconds: secondsNow() - began };
}

/** An error about the input, in a form that survives the trip to another thread or machine. */
export interface Refusal {
  refusal: { code: ErrorCode; message: string; path?: readonly PropertyKey[]; problem?: string };
}

export function refusalOf(error: unknown): Refusal {
  if (!(error instanceof PpstatError)) throw error;
  const place = error instanceof OptionError && { path: error.path, problem: error.problem };
  return { refusal: { code: error.code, message: error.message, ...place } };
}

export function unlessRefused<Reply extends object>(reply: Reply | Refusal): Reply {
  if (!("refusal" in reply)) return reply;
  const { code, message, path, problem } = reply.refusal;
  throw path && problem ? new OptionError(path, problem, code) : new PpstatError(code, message);
}
