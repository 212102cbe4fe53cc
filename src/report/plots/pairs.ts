// Figures of pairs of types.
import { lengthText, percent } from "../../core/words.js";
import type { AssociationResult } from "../../methods/association/test.js";
import type { PairEnvelope } from "../../methods/colocation/details.js";
import type { ColocationResult } from "../../methods/colocation/test.js";
import { NULLS } from "../../nulls/table.js";
import { isReadShort, strongestFirst, type PairsResult } from "../results/pairs.js";
import { pValueClause } from "../results/sections.js";
import { domainOf, INK, label, type Chart } from "./chart.js";
import { curvePanel, flatL } from "./curves.js";
import { withUnit } from "./maps.js";
import { divergingColour, typeMatrix, type Cell } from "./matrix.js";

/** Beyond this many types a cell has no room for the word of a reading. */
const MOST_WITH_READINGS = 6;

/** `where` says at what distance the effects were read. */
function matrixPanel({ types, pairs, options }: PairsResult, where: string): Chart {
  const count = types.length;
  // Twice as many and half as many are equally far from the middle.
  const strength = ({ effectSize }: { effectSize: number }): number =>
    Math.max(-3, Math.min(3, Math.log2(1 + effectSize)));
  const reach = pairs.map(strength).reduce((most, each) => Math.max(most, Math.abs(each)), 0.5);
  const cells = pairs.map((pair): Cell => {
    const text = `${count <= 8 ? `${pair.effectSize < 0 ? "−" : "+"}${Math.round(100 * Math.abs(pair.effectSize))}%` : ""}${pair.reject ? "*" : ""}`;
    const lines = "reading" in pair && pair.reject && count <= MOST_WITH_READINGS ? [text, pair.reading] : [text];
    const ink = Math.abs(strength(pair)) > 0.8 * reach && pair.effectSize < 0 ? "#fff" : INK;
    return {
      from: pair.from,
      to: pair.to,
      fill: divergingColour(0.5 + strength(pair) / (2 * reach)),
      draw: (x, y) =>
        text !== "" && lines.map((line, k) => label(x, y + 4 - 6.5 * (lines.length - 1) + 13 * k, line, "middle", ink)),
    };
  });
  return typeMatrix(types, cells, {
    name: "pairs",
    title: "Cross-K: neighbours of one type round another",
    colourBar: { label: "log₂ of observed over expected", domain: [-reach, reach], colourAt: divergingColour },
    caption: `${where} A star marks a pair whose adjusted p-value is at most ${options.level}.`,
  });
}

/** One pair's curve in the envelope of one null hypothesis. */
interface PairFigure extends Pick<PairEnvelope, "curve" | "departures"> {
  readonly name: string;
  readonly title: string;
  readonly nullName: "labels" | "shift";
}

const CAPTIONS = {
  labels: "Above the band the types are more often neighbours than under random labels, and below it less often.",
  shift: "Above the band the types are more often neighbours than independent ones, and below it less often.",
};

/** On one scale. */
function pairPanels(
  shown: readonly PairFigure[],
  { options, dimensions }: AssociationResult | ColocationResult,
  unit: string | undefined,
): Chart[] {
  const curves = shown.map(({ curve: { r, ...own } }) => {
    const [observed, expected, lower, upper] = [own.observed, own.expected, own.lower, own.upper].map((values) =>
      values.map((value, k) => flatL(Math.max(0, value), r[k], dimensions)),
    );
    return { r, observed, expected, lower, upper };
  });
  const domain = domainOf(curves.flatMap(({ observed, lower, upper }) => [...observed, ...lower, ...upper]));
  return shown.map(({ name, title, nullName, departures }, k) =>
    curvePanel(
      {
        name,
        title,
        envelope: `${percent(1 - options.level)} global envelope`,
        reference: NULLS[nullName].reference,
        caption: CAPTIONS[nullName],
        departures,
        domain,
      },
      { label: withUnit("Distance r", unit) },
      withUnit("Cross-type L(r) − r", unit),
      curves[k].r,
      curves[k],
    ),
  );
}

const MOST_PAIR_CURVES = 4;

export function associationPanels(result: AssociationResult, unit: string | undefined): Chart[] {
  const { pairs, options } = result;
  const shown = strongestFirst(pairs).map((pair) => ({
    ...pair,
    name: "pair",
    title: `${pair.from} and ${pair.to} (adjusted ${pValueClause(pair.adjustedPValue, options.simulations)})`,
    nullName: options.nullModel,
  }));
  const exception = pairs.some(isReadShort) ? ", or at the clearest departure if that is on the other side" : "";
  return [
    matrixPanel(result, `Within ${lengthText(Number(options.rmax), unit, 3)}${exception}.`),
    ...pairPanels(shown.slice(0, MOST_PAIR_CURVES), result, unit),
  ];
}

/** A pair that was found is drawn against each null hypothesis. */
export function colocationPanels(result: ColocationResult, unit: string | undefined): Chart[] {
  const { pairs, options, labellings } = result;
  const shown = strongestFirst(pairs)
    .slice(0, MOST_PAIR_CURVES - 1)
    .flatMap(({ from, to, reading, adjustedPValue, labels, ...shifts }): PairFigure[] => {
      const title = `${from} and ${to}: ${reading} (adjusted ${pValueClause(adjustedPValue, options.simulations)})`;
      const first: PairFigure = { ...shifts, name: "pair", title, nullName: "shift" };
      if (!labels) return [first];
      const second = `${from} and ${to}: labels (${pValueClause(labels.pValue, labellings)})`;
      return [first, { ...labels, name: "pair-labels", title: second, nullName: "labels" }];
    });
  const where = `Against shifts, at each starred pair's clearest departure and otherwise within ${lengthText(Number(options.rmax), unit, 3)}.`;
  return [matrixPanel(result, where), ...pairPanels(shown, result, unit)];
}
