// Running one test through an executor.
import { unproxied } from "../core/records.js";
import type { Pattern } from "../geometry/pattern.js";
import { drawSeed } from "../inference/monte-carlo.js";
import { NO_PLUGINS } from "../inference/user-code.js";
import type { TestResult } from "../engine/test.js";
import { checkSubject, resolveOptions, type Subject } from "../engine/run.js";
import { findTest } from "../methods/table.js";
import { Pace } from "./pace.js";
import type { Span } from "../study/running/replicates.js";
import { abortable, runSpans, type Executor, type RunControls } from "./schedule.js";
import { checkStorable } from "../core/storable.js";

/** Unlike simulations first run up to these shares of their number, which shows their costs and where they will stop. */
const TRIAL_SHARES = [0.002, 0.006, 0.02];

export function sendable({
  x,
  y,
  marks,
  unjittered,
  n,
  window,
  warnings,
  source,
}: Pattern & { source?: object }): Pattern {
  return unproxied({
    ...(source && { source }),
    x,
    y,
    ...(marks && { marks }),
    ...(unjittered && { unjittered }),
    n,
    window,
    warnings,
  });
}

/** One test with its simulations split into tasks. The result is the one that a single thread gives. */
export async function completeTest(
  name: string,
  subject: Subject,
  options: unknown,
  executor: Executor,
  { onProgress, signal }: RunControls,
  plugins = NO_PLUGINS,
): Promise<TestResult> {
  const definition = findTest(name, plugins);
  const patterns = checkSubject(definition, subject).map(sendable);
  const [pattern] = patterns;
  const parsed = resolveOptions(definition, options, plugins, pattern);
  checkStorable(parsed, "invalid-option");
  const resolved = unproxied(parsed);
  const sent = definition.align ? ([pattern, patterns[1]] as const) : pattern;
  const id = `${drawSeed()} ${drawSeed()}`;
  const first = await abortable(executor.run("measure", [id, name, sent, resolved]), signal);
  const { measured, nulls, mayStop } = first.value;
  let { demands } = first.value;
  const test = { id, name, pattern, measured };
  const values = nulls.map(({ simulations, width }) => new Float64Array(simulations * width));
  const total = nulls.reduce((sum, { simulations }) => sum + simulations, 0);
  const pace =
    nulls.length > 1 || mayStop
      ? new Pace(
          total,
          nulls.map(({ seconds }) => seconds),
          first.seconds,
          mayStop,
        )
      : undefined;
  let done = 0;
  const work = async (span: Span): Promise<number> => {
    const { value, seconds } = await executor.run("simulate", [test, span]);
    signal?.throwIfAborted();
    values[span.cell].set(value, span.first * nulls[span.cell].width);
    done += span.count;
    onProgress?.(pace?.record(span.cell, span.count, seconds, demands) ?? { done, total });
    return seconds;
  };
  let rows = nulls.map(() => 0);
  for (let round = pace && onProgress ? 0 : TRIAL_SHARES.length; ; round++) {
    const share = TRIAL_SHARES[round] ?? 1;
    const next = nulls.map(({ simulations }, k) => {
      const pause = pace && onProgress && demands[k].now < simulations ? pace.nextForecast(k) : Infinity;
      return Math.max(rows[k], Math.min(demands[k].now, Math.ceil(share * simulations), pause));
    });
    const spans = nulls.map(({ fewestTogether: fewest }, cell) => ({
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
      rows[k] === nulls[k].simulations ? all : all.slice(0, rows[k] * nulls[k].width),
    );
    const { value } = await abortable(executor.run("advance", [test, filled]), signal);
    if ("result" in value) {
      if (pace) onProgress?.({ done: pace.total, total: pace.total });
      return value.result;
    }
    demands = value.demands;
  }
}
