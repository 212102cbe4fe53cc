// Which pair of types a result's figures show.
import { OptionError } from "../../core/options.js";
import { quoted, someListed } from "../../core/words.js";
import type { PairComparison } from "../../methods/groups/details.js";
import { clearestFirst, type Cohort } from "./comparisons.js";

/** Two types, as a list or with a comma between them. */
export type PairChoice = string | readonly (string | number)[];

/** As `--pair` takes it. */
export function pairText({ from, to }: { from: string; to: string }): string {
  return [from, to].map((type) => (/[,"]/.test(type) ? `"${type.replaceAll('"', '""')}"` : type)).join(",");
}

/** What a side of the comma may stand for, most literal first. */
function spellingsOf(side: string): string[] {
  const inQuotes = /^\s*"((?:[^"]|"")*)"\s*$/.exec(side)?.[1].replaceAll('""', '"');
  return inQuotes === undefined ? [side, side.trim()] : [inQuotes, side];
}

/** A label may hold commas itself, so each is tried as the one between the types. */
function waysToRead(choice: PairChoice): string[][][] {
  if (typeof choice !== "string") return choice.length === 2 ? [choice.map((type) => [String(type)])] : [];
  return [...choice.matchAll(/,/g)].map(({ index }) =>
    [choice.slice(0, index), choice.slice(index + 1)].map(spellingsOf),
  );
}

/** The first of `pairs` is the example in a refusal. */
export function pairNamed<Pair extends { from: string; to: string }>(
  pairs: readonly Pair[],
  types: readonly { type: string }[],
  choice: PairChoice,
): Pair {
  const names = types.map(({ type }) => type);
  const readings = waysToRead(choice)
    .map((sides) => sides.flatMap((spellings) => spellings.find((each) => names.includes(each)) ?? []))
    .filter(({ length }) => length === 2);
  if (readings.length === 0) {
    const problem = `must name two types, as in ${pairText(pairs[0])}, not ${quoted(choice)}. The types are ${someListed(names.map(quoted), 30)}.`;
    throw new OptionError(["pair"], problem);
  }
  const [[from, to]] = readings;
  if (readings.length > 1)
    throw new OptionError(["pair"], `can be read in several ways. Use quotes, as in ${pairText({ from, to })}.`);
  const pair = pairs.find((each) => (each.from === from && each.to === to) || (each.from === to && each.to === from));
  if (pair) return pair;
  const hasOwnPairs = pairs.some((each) => each.from === each.to);
  const reason =
    from === to && !hasOwnPairs ? "and no type was tested with itself" : "of which there are too few pairs to test";
  const problem = `names ${quoted(from)} with ${quoted(to)}, ${reason}. Choose another.`;
  throw new OptionError(["pair"], problem);
}

/** The default is the clearest. */
export function chosenPair({ pairs, types }: Cohort, choice: PairChoice | undefined): PairComparison {
  const sorted = clearestFirst(pairs);
  return choice === undefined ? sorted[0] : pairNamed(sorted, types, choice);
}
