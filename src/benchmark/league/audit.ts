// A function of the points alone gives an exact Monte Carlo test. This looks for what else a statistic may depend on.
import { deviation } from "d3-array";
import { frozenCopy } from "../../core/records.js";
import { pattern, type Pattern } from "../../geometry/pattern.js";
import { measurePattern } from "../../inference/statistic.js";
import type { UserFunction, UserStatistic } from "../../inference/user-code.js";
import { measureByUser, valuesOfUser } from "../../inference/user-statistic.js";

export const FAULTS = ["unrepeatable", "tells-data", "remembers", "reads-order"] as const;
export type Fault = (typeof FAULTS)[number];

/** Sums taken in another order differ in their last digits, and a tie may be broken the other way now and then. */
const ORDER = { shareOfSpread: 1e-3, shareOfPatterns: 0.02 };

type Values = readonly Float64Array[];

function areSame(a: Values, b: Values): boolean {
  return a.every((own, k) => own.length === b[k].length && own.every((value, at) => value === b[k][at]));
}

/** As a file might be. Sorting by each coordinate in turn undoes any order that a model's generator leaves. */
function sortedRows({ x, y, window }: Pattern, turn: number): Pattern {
  const key = turn % 2 === 0 ? x : y;
  const order = [...key.keys()].sort((a, b) => key[a] - key[b]);
  return pattern({ x: order.map((row) => x[row]), y: order.map((row) => y[row]) }, window);
}

function movesMuch(before: Values, after: Values): boolean {
  const spreads = before[0].map((_, at) => deviation(before, (values) => values[at]) ?? 0);
  const isMoved = (value: number, other: number, at: number): boolean =>
    Math.abs(value - other) > ORDER.shareOfSpread * spreads[at] + 1e-9 * Math.abs(value);
  const moved = before.filter((values, k) => values.some((value, at) => isMoved(value, after[k][at], at)));
  return moved.length > ORDER.shareOfPatterns * before.length;
}

/** The statistic of each pattern in turn, from a new copy of the plug-in. Undefined if none can be loaded. */
export type Afresh = (name: string, options: object, patterns: Pattern[]) => Promise<Values | undefined>;

/** Gives the statistic each pattern as a simulation, as data, and again, in different orders. */
export async function faultOf(
  user: UserFunction<UserStatistic>,
  options: object,
  patterns: Pattern[],
  afresh: Afresh,
): Promise<Fault | undefined> {
  const asData = (given: Pattern[]): Values => valuesOfUser(user, options, given);
  // A test starts like this: the data, and then its simulations.
  const { observed, statistic } = measureByUser(user, frozenCopy(options), patterns[0]);
  const asSimulations = (): Values => patterns.map((points) => measurePattern(statistic, points));
  const simulated = asSimulations();
  const data = asData(patterns.toReversed()).toReversed();
  if (!(areSame([observed], data) && areSame(simulated, asSimulations()) && areSame(data, asData(patterns))))
    return "unrepeatable";
  if (!areSame(simulated, data)) return "tells-data";
  // One that remembers a pattern repeats itself, until a copy with no memory meets the patterns in another order.
  const anew = await afresh(user.name, options, patterns.toReversed());
  if (anew && !areSame(data, anew.toReversed())) return "remembers";
  return movesMuch(data, asData(patterns.map(sortedRows))) ? "reads-order" : undefined;
}
