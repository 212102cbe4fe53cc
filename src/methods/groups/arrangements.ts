// How small a p-value a design can give.
import type { Warning } from "../../core/errors.js";
import { counted, figure, percent } from "../../core/words.js";
import { rejects } from "../../inference/p-values.js";
import { blocksOf, type GroupDesign } from "./design.js";

/** The different ways to deal each block's labels to its subjects, without overflow and exact while it matters. */
function dealsOf(blocks: readonly (readonly string[])[]): number {
  let deals = 1;
  for (const labels of blocks) {
    const seen = new Map<string, number>();
    labels.forEach((label, k) => (deals *= (k + 1) / seen.set(label, (seen.get(label) ?? 0) + 1).get(label)!));
  }
  return deals;
}

/** `blocks` holds the group of each subject in each block. Deals that cannot differ in the statistic count once. */
export function arrangementsOf(blocks: readonly (readonly string[])[], isNumeric: boolean): number {
  // Numbers in reverse may give the same slope, but for its sign.
  if (isNumeric) return Math.round(dealsOf(blocks) / 2);
  const mixed = blocks.filter((labels) => labels.some((label) => label !== labels[0]));
  const sizesOf = (group: string): string =>
    mixed.map((labels) => labels.filter((label) => label === group).length).join();
  const sizes = [...new Set(mixed.flat())].map(sizesOf);
  // Groups of one size in every block can change places.
  return Math.round(
    sizes.reduce(
      (count, own, k) => count / sizes.slice(0, k + 1).filter((other) => other === own).length,
      dealsOf(mixed),
    ),
  );
}

/** An unbalanced design must pass random signs too, of which a set and its reverse count once. */
export function arrangementsOfDesign({ rows, blockEnds, numbers, isBalanced }: GroupDesign): number {
  const deals = arrangementsOf(
    blocksOf(
      rows.map(({ group }) => group),
      blockEnds,
    ),
    numbers !== undefined,
  );
  return isBalanced
    ? deals
    : Math.min(
        deals,
        rows.slice(1).reduce((signs) => 2 * signs, 1),
      );
}

/** The fewest subjects in each of two groups, or seen in both, with which a test can reject. */
export function fewestToReject(level: number, isPaired: boolean): number {
  for (let each = 2; ; each++) {
    const blocks = Array.from({ length: each }, () => ["a", "b"]);
    if (rejects(1 / arrangementsOf(isPaired ? blocks : [blocks.flat()], false), level)) return each;
  }
}

export function cannotRejectSentence(subjects: number, arrangements: number, level: number, isPaired: boolean): string {
  const fewest = fewestToReject(level, isPaired);
  return (
    `${counted(subjects, "subject")} can be dealt to the groups in only ${counted(arrangements, "different way")}, so p cannot be below ${figure(1 / arrangements, 2)}, ` +
    `and this design can never reject at the ${percent(level)} level. ` +
    `${isPaired ? `It takes ${fewest} subjects seen in both of two groups` : `Two groups need ${fewest} subjects each`}, and more samples of each do not help.`
  );
}

/** Hahn's p-value has no floor, so it lies near 1 / arrangements and may fall on either side. */
export function fewSubjectsWarnings(subjects: number, arrangements: number, level: number): Warning[] {
  const message = `${counted(subjects, "subject")} can be dealt to the groups in only ${arrangements} different ways, so p cannot be much below ${figure(1 / arrangements, 2)}. More subjects are needed, and more samples of each do not help.`;
  return 1 / arrangements > 0.99 * level ? [{ code: "small-sample", message }] : [];
}
