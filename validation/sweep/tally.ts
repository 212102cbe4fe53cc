// How often one combination rejects its true null.
import { PpstatError } from "../../src/index.js";
import { trialOf, type Combination } from "./crossing.js";
import { errorText, isPValue } from "./faults.js";
import { pValueAlone } from "./library.js";

/** At 5% the run would need twice the simulations, and would show a wrong size no more clearly. */
export const LEVEL = 0.1;
/** The fewest with which a two-sided test can attain the level. */
const SIMULATIONS = 19;
/** A two-stage test has one tail, and its time grows with the square of this. */
const FITTED_SIMULATIONS = 9;
/** A random pattern may lack a type, but seldom. */
const MOST_UNTESTABLE = 0.02;

export interface Batch {
  /** Batches that start far enough apart share no patterns. */
  readonly firstReplicate: number;
  readonly patterns: number;
}

export interface Tally {
  /** Those that gave a p-value. */
  readonly patterns: number;
  readonly rejections: number;
  /** The first fault, at which the batch ended. */
  readonly fault?: string;
}

function pValueOf(combination: Combination, replicate: number): number {
  const { form, nullModel } = combination;
  const trial = trialOf(combination, replicate, nullModel.isFitted ? FITTED_SIMULATIONS : SIMULATIONS);
  const [data, options] = [trial.data, { ...trial.options, level: LEVEL }];
  const pValue = form.hasCostlyResult
    ? pValueAlone(form.test.name, data, options)
    : form.test.run(data, options).pValue;
  if (!isPValue(pValue)) throw new RangeError(`The p-value is ${pValue}.`);
  return pValue;
}

/** These speak of the data at hand, and a user would get the same answer. */
function isUntestable(error: unknown): boolean {
  return error instanceof PpstatError && ["too-few-points", "variance-not-positive"].includes(error.code);
}

export function tallyOf(combination: Combination, batch: Batch): Tally {
  let [patterns, rejections, untestable] = [0, 0, 0];
  for (let replicate = batch.firstReplicate; patterns < batch.patterns; replicate++) {
    try {
      // The margin is for a p-value such as 2 × 1/20, which may miss the level by rounding.
      if (pValueOf(combination, replicate) <= LEVEL + 1e-9) rejections++;
      patterns++;
    } catch (error) {
      if (!isUntestable(error) || ++untestable > 1 + MOST_UNTESTABLE * batch.patterns)
        return { patterns, rejections, fault: `replicate ${replicate}: ${errorText(error)}` };
    }
  }
  return { patterns, rejections };
}
