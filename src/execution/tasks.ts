// The pieces of work that can be sent to another thread or machine. Arguments and results are plain data.
import { RecentCache } from "../core/cache.js";
import { PpstatError, type ErrorCode } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { emptyTables, simulateRange, streamOfSeed } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import type { Plugins } from "../inference/user-code.js";
import { measureTest, resumeTest, runTest, type MeasuredTest, type PendingTest, type Subject } from "../engine/run.js";
import type { CommonOptions, Demand, TestResult } from "../engine/test.js";
import { discrepancyWork, type FlatPoints } from "../analyses/discrepancy.js";
import { curveWork } from "../analyses/curve.js";
import type { SummaryFunctionOptions } from "../option-types.js";
import { findTest } from "../methods/table.js";
import { planStudy, type StudyPlan } from "../study/planning/plan.js";
import { firstMismatch, namesOnly, recordOf, type PluginRecord } from "../study/plugins/record.js";
import { runReplicates, type Span } from "../study/running/replicates.js";

const plans = /* @__PURE__ */ new RecentCache<StudyPlan>(4);
const windows = /* @__PURE__ */ new RecentCache<Window>(4);
const pendingTests = /* @__PURE__ */ new RecentCache<PendingTest<CommonOptions, object>>(2);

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

export function planOfSent({ study, plugin }: SentStudy, plugins: Plugins): StudyPlan {
  const mismatch = firstMismatch(plugin, plugins);
  if (mismatch) {
    const problem = mismatch.isMissing
      ? `has no plug-in with ${mismatch.what}. Start every worker with the study's --plugin.`
      : `has another version of the plug-in with ${mismatch.what}: the fingerprints differ. Give every worker the same files, and restart it.`;
    throw new PpstatError("plugin-mismatch", `A worker ${problem}`);
  }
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
  return plan;
}

/** Every message brings a new copy of the window, and what is derived from a window is cached on the object. */
function withKnownWindow(pattern: Pattern): Pattern {
  return { ...pattern, window: windows.get(JSON.stringify(pattern.window), () => pattern.window) };
}

/** A test that has measured its data, as tasks name it. */
export interface SentTest {
  /** Unique to this run of the test, so that a thread prepares its simulations only once. */
  readonly id: string;
  readonly name: string;
  readonly pattern: Pattern;
  readonly measured: MeasuredTest;
}

function resumed({ id, name, pattern, measured }: SentTest, plugins: Plugins): PendingTest<CommonOptions, object> {
  return pendingTests.get(id, () => resumeTest(findTest(name, plugins), withKnownWindow(pattern), measured, plugins));
}

/** Work that threads share, as tasks name it. */
export type SentWork =
  | { kind: "curve"; pattern: Pattern; options: SummaryFunctionOptions | undefined }
  | { kind: "discrepancy"; points: FlatPoints; options: unknown };

/** `plugins` are those that this thread has loaded. */
const tasksWith = (plugins: Plugins) => ({
  describePlugins: () => recordOf(plugins),

  replicates: (study: SentStudy, span: Span) => runReplicates(planOfSent(study, plugins), span),

  measure(id: string, name: string, subject: Subject, options: unknown) {
    const known = "window" in subject ? withKnownWindow(subject) : subject;
    const measured = measureTest(findTest(name, plugins), known, options, plugins);
    const { nulls, mayStop, demand } = resumed({ id, name, pattern: [known].flat()[0], measured }, plugins);
    return {
      measured,
      mayStop,
      demands: demand(emptyTables(nulls), true),
      nulls: nulls.map(({ simulations, width, fewestTogether, ofPatterns }) => ({
        simulations,
        width,
        fewestTogether,
        seconds: ofPatterns?.statistic.seconds ?? 0,
      })),
    };
  },

  /** A whole test, for samples that are spread over the threads. */
  test: (name: string, pattern: Pattern, options: unknown) =>
    runTest(findTest(name, plugins), withKnownWindow(pattern), options),

  parts(sent: SentWork, first: number, stride: number) {
    const work =
      sent.kind === "curve"
        ? curveWork(withKnownWindow(sent.pattern), sent.options)
        : discrepancyWork(sent.points, sent.options);
    return work.compute(first, stride);
  },

  simulate(test: SentTest, { cell, first, count }: Span) {
    return simulateRange(resumed(test, plugins).nulls[cell], streamOfSeed(test.measured.options.seed), first, count);
  },

  /** Gives the result if these rows are enough, and else says how many are needed. */
  advance(test: SentTest, values: Float64Array[]): { result: TestResult } | { demands: Demand[] } {
    const { nulls, demand, finish } = resumed(test, plugins);
    const tables = nulls.map(({ width }, index) => new NullTable(values[index], width));
    const demands = demand(tables, true);
    return demands.every(({ now }, k) => now <= tables[k].rows) ? { result: finish(tables) } : { demands };
  },
});

type Tasks = ReturnType<typeof tasksWith>;

export type TaskName = keyof Tasks;
export type TaskArguments<Name extends TaskName> = Parameters<Tasks[Name]>;

export interface Timed<Name extends TaskName> {
  value: ReturnType<Tasks[Name]>;
  seconds: number;
}

export function runTask<Name extends TaskName>(name: Name, args: TaskArguments<Name>, plugins: Plugins): Timed<Name> {
  const start = performance.now();
  const value = (tasksWith(plugins)[name] as (...args: unknown[]) => Timed<Name>["value"])(...args);
  return { value, seconds: (performance.now() - start) / 1000 };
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
