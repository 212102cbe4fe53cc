// The pieces of work that can be sent to another thread or machine. Arguments and results are plain data.
import { RecentCache } from "../core/cache.js";
import { PpstatError, type ErrorCode } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { simulateRange, streamOfSeed } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import { measureTest, resumeTest, type MeasuredTest, type Subject } from "../methods/run.js";
import { testNamed, type TestName } from "../methods/table.js";
import { planStudy, type StudyPlan } from "./plan.js";
import { runReplicates, type Span } from "./replicates.js";

const plans = /* @__PURE__ */ new RecentCache<StudyPlan>(4);
const windows = /* @__PURE__ */ new RecentCache<Window>(4);

/** Tells this thread of a plan that it already has, and returns the text by which tasks name it. */
export function announcePlan(plan: StudyPlan): string {
  const text = JSON.stringify(plan.study);
  plans.get(text, () => plan);
  return text;
}

export function planOfText(text: string): StudyPlan {
  return plans.get(text, () => {
    try {
      return planStudy(JSON.parse(text));
    } catch (error) {
      throw error instanceof SyntaxError
        ? new PpstatError("invalid-study", "The study that was sent is not JSON.")
        : error;
    }
  });
}

/** Every message brings a new copy of the window, and what is derived from a window is cached on the object. */
function withKnownWindow<Holder extends { window: Window }>(holder: Holder): Holder {
  return { ...holder, window: windows.get(JSON.stringify(holder.window), () => holder.window) };
}

const TASKS = {
  replicates: (study: string, span: Span) => runReplicates(planOfText(study), span),

  measure(name: TestName, subject: Subject, options: unknown) {
    const measured = measureTest(testNamed(name), "window" in subject ? withKnownWindow(subject) : subject, options);
    const { nulls } = resumeTest(testNamed(name), measured);
    return { measured, nulls: nulls.map(({ simulations, width }) => ({ simulations, width })) };
  },

  simulate(name: TestName, measured: MeasuredTest, { cell, first, count }: Span) {
    const model = resumeTest(testNamed(name), withKnownWindow(measured)).nulls[cell];
    return simulateRange(model, streamOfSeed(measured.options.seed), first, count);
  },

  finish(name: TestName, measured: MeasuredTest, pattern: Pattern, values: Float64Array[]) {
    const { nulls, finish } = resumeTest(testNamed(name), withKnownWindow(measured));
    return finish(
      nulls.map(({ width }, index) => new NullTable(values[index], width)),
      withKnownWindow(pattern),
    );
  },
};

export type TaskName = keyof typeof TASKS;
export type TaskArguments<Name extends TaskName> = Parameters<(typeof TASKS)[Name]>;

export interface Timed<Name extends TaskName> {
  value: ReturnType<(typeof TASKS)[Name]>;
  seconds: number;
}

export function runTask<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Timed<Name> {
  const start = performance.now();
  const value = (TASKS[name] as (...args: unknown[]) => Timed<Name>["value"])(...args);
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
