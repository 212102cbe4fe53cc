// What a study solved for, in a sentence and as a table.
import { figure, grouped, percent } from "../../core/words.js";
import { isOfScale } from "../../study/planning/unknown.js";
import { labelOf } from "../../study/results/labels.js";
import type { Solution } from "../../study/results/result.js";
import type { Section } from "../results/sections.js";

/** Three digits, or as many more as tell the answer from its interval's ends. */
function writerFor({ value, lower, upper }: Solution): (value: number) => string {
  const distinct = [...new Set([value, lower, upper])].filter((each) => each !== null);
  const digits = [3, 4, 5].find((each) => new Set(distinct.map((end) => figure(end, each))).size === distinct.length);
  return (each) => figure(each, digits ?? 6);
}

function intervalText({ lower, upper, between }: Solution, write: (value: number) => string): string {
  const from = lower === null ? `${write(between[0])} or less` : write(lower);
  return `${from} to ${upper === null ? `${write(between[1])} or more` : write(upper)}`;
}

/** The count grows with the window's area or volume, so the scale's interval gives one of the count. */
function countClause(solution: Solution): string {
  const { value, meanCount, status, dimensions = 2 } = solution;
  if (value === null || meanCount === null || !isOfScale(solution)) return "";
  const count = (scale: number): string => figure(meanCount * (scale / value) ** dimensions, 3);
  return status === "already-reached"
    ? `, for a mean of ${count(value)} points`
    : `, for a mean of ${count(value)} points (${intervalText(solution, count)})`;
}

/** A level curve's best probe is only its luckiest, so there the probes are pooled. */
function seenClause({ status, probes }: Solution): string {
  const defined = probes.filter(({ rate }) => rate !== null);
  if (defined.length === 0) return "The test was undefined on every replicate.";
  const rounded = (share: number | null): string => `${figure(100 * share!, 2)}%`;
  if (status === "does-not-rise") {
    const rejections = defined.reduce((sum, each) => sum + each.rejections, 0);
    const trials = defined.reduce((sum, each) => sum + each.replicates - each.undefinedReplicates, 0);
    return `Over all the values tried it was ${rounded(rejections / trials)}.`;
  }
  const [best] = defined.sort((a, b) => b.lower! - a.lower!);
  return `At ${figure(best.value, 3)} it was ${rounded(best.rate)} (${rounded(best.lower)} to ${rounded(best.upper)}).`;
}

/** An answer outside the range is not sure if its interval reaches into the range. */
function doubtOf({ status, direction, value, lower, upper, between }: Solution): string {
  const isRising = direction === "rising";
  const end = (status === "already-reached") === isRising ? upper : lower;
  if (status !== "already-reached") {
    const isInside = end !== null && end !== between[Number(isRising)];
    return isInside
      ? ` Within Monte Carlo error, it may yet be reached ${isRising ? "above" : "below"} ${figure(end, 3)}.`
      : "";
  }
  if (end === value) return "";
  if (end === null) return " Within Monte Carlo error, it may not be.";
  return ` Within Monte Carlo error, it may hold only ${isRising ? "from" : "up to"} ${figure(end, 3)}.`;
}

export function answerOf(solution: Solution): string {
  const { status, direction, value, between, turns } = solution;
  const [write, power] = [writerFor(solution), percent(solution.power)];
  const name = isOfScale(solution) ? "the window's scale" : solution.for;
  const range = `${name} from ${figure(between[0])} to ${figure(between[1])}`;
  if (status === "does-not-rise")
    return `The power does not rise with ${range}, and stays below ${power}. ${seenClause(solution)}`;
  const reach = status === "undecided" ? "may or may not be reached" : "is out of reach";
  if (value === null) return `${power} power ${reach} for ${range}. ${seenClause(solution)}${doubtOf(solution)}`;
  const setting = isOfScale(solution)
    ? `the window's ${solution.dimensions ? "three " : ""}sides multiplied by ${write(value)}`
    : `${solution.for} = ${write(value)}`;
  const turning = turns ? " The power both rises and falls in the range, so values far beyond this may lack it." : "";
  if (status === "already-reached") {
    const advice = turns ? "" : ` No ${direction === "rising" ? "lower" : "higher"} value was tried.`;
    return `${power} power is already reached with ${setting}${countClause(solution)}.${advice}${doubtOf(solution)}${turning}`;
  }
  const claim = `${power} power ${direction === "rising" ? "needs" : "holds up to"} ${setting}`;
  const caveat = status === "imprecise" ? " The interval is wider than was wanted." : "";
  return `${claim} (95% interval ${intervalText(solution, write)})${countClause(solution)}.${caveat}${turning}`;
}

export function subjectOf({ model, parameters, test, options, level }: Solution): string {
  return `${labelOf(test, options)} on ${labelOf(model, parameters)}, at the ${percent(level)} level`;
}

const OUTCOMES = {
  solved: "",
  imprecise: "imprecise",
  "already-reached": "already reached",
  undecided: "too close to tell",
  "out-of-reach": "out of reach",
  "does-not-rise": "power does not rise",
} satisfies Record<Solution["status"], string>;

function noteOf({ status, direction, turns }: Solution): string {
  const isLimit = direction === "falling" && (status === "solved" || status === "imprecise");
  return [isLimit ? "at most" : "", OUTCOMES[status], turns ? "power rises and falls" : ""].filter(Boolean).join("; ");
}

export function solutionSections(solutions: readonly Solution[] = []): Section[] {
  if (solutions.length === 0) return [];
  const [first] = solutions;
  const hasLevels = solutions.some(({ level }) => level !== first.level);
  const hasCounts = solutions.some(
    ({ meanCount, value }) => meanCount !== null && figure(meanCount) !== figure(value!),
  );
  const hasNotes = solutions.some((each) => noteOf(each) !== "");
  const rows = solutions.map((solution) => {
    const { model, parameters, test, options, level, status, value, meanCount, between, replicates } = solution;
    const write = writerFor(solution);
    return [
      labelOf(model, parameters),
      labelOf(test, options),
      ...(hasLevels ? [percent(level)] : []),
      value === null ? "" : write(value),
      value === null || status === "already-reached" ? "" : intervalText(solution, write),
      ...(hasCounts ? [meanCount === null ? "" : figure(meanCount, 3)] : []),
      `${figure(between[0])} to ${figure(between[1])}`,
      grouped(replicates),
      ...(hasNotes ? [noteOf(solution)] : []),
    ];
  });
  const what = isOfScale(first) ? "Factor on the window's sides" : `Value of ${first.for}`;
  const header = [
    ...["Model", "Test", ...(hasLevels ? ["Level"] : []), first.for, "95% interval"],
    ...[...(hasCounts ? ["Mean n"] : []), "Searched", "Replicates", ...(hasNotes ? ["Note"] : [])],
  ];
  const at = hasLevels ? "" : ` at the ${percent(first.level)} level`;
  return [{ heading: `${what} for ${percent(first.power)} power${at}`, header, rows }];
}
