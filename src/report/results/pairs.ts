// The tables of a test of every pair of types.
import { figure, lengthText, percent } from "../../core/words.js";
import type { AssociationResult } from "../../methods/association/test.js";
import type { TypeColocation } from "../../methods/colocation/details.js";
import type { ColocationResult } from "../../methods/colocation/test.js";
import { rejects } from "../../inference/p-values.js";
import { pValueText, type Section } from "./sections.js";

export type PairsResult = AssociationResult | ColocationResult;
export type Pair = PairsResult["pairs"][number];

const MOST_LISTED = 45;

export function strongestFirst<Own extends Pair>(pairs: readonly Own[]): Own[] {
  return pairs.toSorted(
    (a, b) => a.adjustedPValue - b.adjustedPValue || Math.abs(b.effectSize) - Math.abs(a.effectSize),
  );
}

/** Whether a pair's effect size was read short of the longest distance. */
export function isReadShort({ effectAt, curve }: Pair): boolean {
  return effectAt !== undefined && effectAt !== curve.r.at(-1);
}

export function typesRow({ types }: PairsResult): string[] {
  return ["Types", types.map(({ type, count }) => `${type} (${count})`).join(", ")];
}

function neighboursText({ effectSize, effectAt }: Pair, unit: string | undefined, saysWhere: boolean): string {
  const where = saysWhere ? ` within ${lengthText(effectAt!, unit, 2)}` : "";
  const size = 100 * Math.abs(effectSize);
  return `${size < 1 && size > 0 ? "under 1" : Math.round(size)}% ${effectSize < 0 ? "fewer" : "more"}${where}`;
}

function tableOf<Own extends Pair>(
  { pairs, options }: { pairs: readonly Own[]; options: { level: number } },
  header: readonly string[],
  cellsOf: (pair: Own) => string[],
): Section {
  const shown = strongestFirst(pairs).slice(0, MOST_LISTED);
  return {
    heading: `${shown.length < pairs.length ? `The first ${shown.length} of ${pairs.length} pairs` : "The pairs"}; * is rejected at the ${percent(options.level)} level`,
    header: ["Type", "With", ...header, "Adjusted p"],
    rows: shown.map((pair) => [
      pair.from,
      pair.to,
      ...cellsOf(pair),
      `${pValueText(pair.adjustedPValue)}${pair.reject ? " *" : ""}`,
    ]),
  };
}

export function associationTable(result: AssociationResult): Section {
  return tableOf(result, ["Neighbours", "Outside the envelope", "Its own p"], (pair) => {
    const { departures } = pair;
    return [
      neighboursText(pair, result.unit, isReadShort(pair)),
      departures.length === 0
        ? ""
        : `${figure(departures[0].from, 2)} to ${lengthText(departures[departures.length - 1].to, result.unit, 2)}`,
      pValueText(pair.pValue),
    ];
  });
}

/** What random labels say where the effect size was read. */
function mixingText({ labels, effectAt, reading }: TypeColocation, level: number): string {
  if (!labels) return "";
  const there =
    rejects(labels.pValue, level) && labels.departures.find(({ from, to }) => from <= effectAt && effectAt <= to);
  if (!there) return "as if random";
  if (there.side === "below") return "less mixed";
  return reading === "together" ? "more mixed, as regular types are" : "more mixed";
}

export function colocationTable(result: ColocationResult): Section {
  return tableOf(result, ["Reading", "Neighbours", "Labels there"], (pair) => [
    pair.reading,
    neighboursText(pair, result.unit, true),
    mixingText(pair, result.options.level),
  ]);
}
