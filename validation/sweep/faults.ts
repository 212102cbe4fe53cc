// What must hold of one run of a combination: a p-value that its options repeat, or the refusal that is its due.
import { isDeepStrictEqual } from "node:util";
import { PpstatError } from "../../src/index.js";
import { trialOf, type Combination } from "./crossing.js";
import type { Options, Result } from "./library.js";
import { refusalOf } from "./refusals.js";

export function errorText(error: unknown): string {
  return error instanceof PpstatError ? `${error.code}: ${error.message}` : `uncoded ${String(error)}`;
}

export const isPValue = (value: number): boolean => typeof value === "number" && value >= 0 && value <= 1;

const throughJson = <Value>(value: Value): Value => JSON.parse(JSON.stringify(value));

function holdsFunction(value: unknown): boolean {
  return typeof value === "function" || (value instanceof Object && Object.values(value).some(holdsFunction));
}

function faultOfRepeat(first: Result, how: string, repeat: () => Result): string | undefined {
  try {
    const again = repeat();
    if (JSON.stringify(again) === JSON.stringify(first)) return undefined;
    const [before, after]: Options[] = [throughJson({ ...first }), throughJson({ ...again })];
    const changed = Object.keys({ ...before, ...after }).filter((key) => !isDeepStrictEqual(before[key], after[key]));
    return changed.length > 0 ? `${how} change ${changed.join(", ")}` : undefined;
  } catch (error) {
    return `${how} give ${errorText(error)}`;
  }
}

/** What went wrong, if anything did. */
export function faultOf(combination: Combination, simulations: number): string | undefined {
  const { run } = combination.form.test;
  const { data, options } = trialOf(combination, 0, simulations);
  const refusal = refusalOf(combination);
  let result: Result;
  try {
    // With one seed, the sheets of a costly result are simulated once for each window.
    result = run(data, combination.form.hasCostlyResult ? { ...options, seed: 1 } : options);
  } catch (error) {
    const isDue = error instanceof PpstatError && error.code === refusal?.code && refusal.message.test(error.message);
    return isDue ? undefined : errorText(error);
  }
  if (refusal) return `it was not refused, though ${refusal.reason}`;
  if (!isPValue(result.pValue)) return `the p-value is ${result.pValue}`;
  const used = result.options as Options;
  const stored = holdsFunction(used) ? used : throughJson(used);
  return (
    faultOfRepeat(result, "its options", () => run(data, used)) ??
    // Options that JSON leaves as they are need no third run.
    (isDeepStrictEqual(stored, used)
      ? undefined
      : faultOfRepeat(result, "its options, as JSON,", () => run(data, stored)))
  );
}
