// What the text, tables and figures of a comparison of groups all need to know of it.
import { figure, lengthText } from "../../core/words.js";
import { numbersOf } from "../../geometry/marks.js";
import type {
  ComparedSubject,
  CurveComparison,
  GroupContrast,
  GroupEffect,
  GroupReading,
  PairComparison,
  Reference,
  ReferenceFinding,
} from "../../methods/groups/details.js";
import type { GroupResult } from "../../methods/groups/test.js";
import type { Shapes } from "../../methods/shapes.js";

export type Cohort = Shapes["cohort"];
export type Between = GroupContrast["between"];

/** Hahn's test, which was the only one in release 0.2.0, lists no subjects. */
export function isWeighted(result: GroupResult): result is GroupResult & { subjects: ComparedSubject[] } {
  return result.subjects !== undefined;
}

export const REFERENCE_NAMES: Record<Reference, string> = { window: "the window", points: "all the points" };

export const READING_NAMES: Record<GroupReading, string> = {
  differs: "differs",
  "window-only": "window only",
  "points-only": "points only",
  opposed: "opposed",
  "like-most": "like most pairs",
  none: "no evidence",
};

export function byReference(comparison: CurveComparison): [Reference, ReferenceFinding][] {
  return (["window", "points"] as const).flatMap((reference): [Reference, ReferenceFinding][] => {
    const finding = comparison[reference];
    return finding ? [[reference, finding]] : [];
  });
}

/** Those that differ, then those that some reference finds, then the rest. */
export function clearestFirst(pairs: readonly PairComparison[]): PairComparison[] {
  const tier = ({ reading }: PairComparison): number => (reading === "differs" ? 0 : reading === "none" ? 2 : 1);
  const least = (pair: PairComparison): number =>
    tier(pair) === 1 ? Math.min(...byReference(pair).map(([, each]) => each.adjustedPValue)) : pair.adjustedPValue;
  return pairs.toSorted(
    (a, b) =>
      tier(a) - tier(b) ||
      least(a) - least(b) ||
      a.pValue - b.pValue ||
      Math.abs(b.effectSize) - Math.abs(a.effectSize),
  );
}

export function pairName({ from, to }: { from: string; to: string }): string {
  return `${from} with ${from === to ? "itself" : to}`;
}

export function betweenName([baseline, group]: Between): string {
  return `${group} against ${baseline}`;
}

/** A pair's reading, p-value and references are of this contrast alone. */
export function isDescribed(comparison: CurveComparison, [baseline, group]: Between): boolean {
  return comparison.between?.[0] === baseline && comparison.between[1] === group;
}

export function contrastOf({ contrasts }: CurveComparison, [baseline, group]: Between): GroupContrast | undefined {
  return contrasts.find(({ between }) => between[0] === baseline && between[1] === group);
}

/** The groups with the baseline first, as the contrasts have them. Any that was never compared comes last. */
export function groupsInOrder({ groups, subjects = [], pairs, comparison }: GroupResult): string[] {
  const contrasts = (pairs ?? (comparison ? [comparison] : [])).flatMap((each) => each.contrasts);
  const placeOf = (group: string): number =>
    contrasts.some(({ between }) => between.includes(group))
      ? new Set(contrasts.flatMap(({ between }) => (between[1] === group ? between[0] : []))).size
      : Number.MAX_SAFE_INTEGER;
  const names = new Set([...groups.map(({ group }) => group), ...subjects.map(({ curve }) => curve)]);
  return [...names].sort((a, b) => placeOf(a) - placeOf(b));
}

/** Every two groups, the way round that they were tested. None for a number. */
export function everyTwoGroups(result: Cohort): Between[] {
  const groups = result.options.numeric ? [] : groupsInOrder(result);
  const isTested = (between: Between): boolean => result.pairs.some((pair) => contrastOf(pair, between));
  return groups.flatMap((a, k) => groups.slice(k + 1).map((b): Between => (isTested([b, a]) ? [b, a] : [a, b])));
}

export function numberOf({ group }: ComparedSubject): number {
  return numbersOf([group])![0];
}

export function signedPercent(share: number): string {
  return share === 0 ? "0%" : `${share < 0 ? "−" : "+"}${figure(100 * Math.abs(share), 2)}%`;
}

export function intervalText({ interval: [lower, upper] }: GroupEffect): string {
  if (lower === null) return upper === null ? "unbounded" : `${signedPercent(upper)} or less`;
  return upper === null ? `${signedPercent(lower)} or more` : `${signedPercent(lower)} to ${signedPercent(upper)}`;
}

/** K and L count the pairs within a distance, and the others have a value at it. */
export function distanceWord({ options: { summary } }: GroupResult): string {
  return summary === "K" || summary === "L" ? "within" : "at";
}

export function distanceText(result: GroupResult, distance: number, unit: string | undefined): string {
  return `${distanceWord(result)} ${lengthText(distance, unit, 3)}`;
}
