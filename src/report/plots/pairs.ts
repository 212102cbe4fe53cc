// Figures of pairs of types.
import { lengthText, percent } from "../../core/words.js";
import type { AssociationResult } from "../../methods/association/test.js";
import type { PairEnvelope } from "../../methods/colocation/details.js";
import type { ColocationResult } from "../../methods/colocation/test.js";
import { NULLS } from "../../nulls/table.js";
import { pairNamed, type PairChoice } from "../cohorts/chosen-pair.js";
import { isReadShort, strongestFirst, type Pair, type PairsResult } from "../results/pairs.js";
import { pValueClause } from "../results/sections.js";
import { domainOf, type Chart } from "./chart.js";
import { curvePanel, flatL } from "./curves.js";
import { effectScale } from "./effect-scale.js";
import { withUnit } from "./maps.js";
import { typeMatrix, type Cell } from "./matrix.js";
import { linesOf, valueLine } from "./readouts.js";

/** `where` says at what distance the effects were read. */
function matrixPanel({ types, pairs, options }: PairsResult, where: string, unit: string | undefined): Chart {
  const cells = pairs.map((pair): Cell => {
    const { from, to, effectSize, effectAt = Number(options.rmax), reject } = pair;
    const reading = "reading" in pair && reject ? pair.reading : undefined;
    const details = linesOf(
      `Within ${lengthText(effectAt, unit, 3)}`,
      `${valueLine("Adjusted p", pair.adjustedPValue)}${reject ? " *" : ""}`,
      reading && `Reading: ${reading}`,
    );
    return { from, to, effectSize, isStarred: reject, word: reading, details };
  });
  const effects = pairs.map(({ effectSize, reject }) => ({ effectSize, isFound: reject }));
  return typeMatrix(types, cells, effectScale(effects, "Excess of neighbours"), {
    name: "pairs",
    title: "Cross-K: neighbours of one type round another",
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

const UNADJUSTED = " The band does not allow for the other pairs, so leaving it is not a finding.";

/** On one scale. */
function pairPanels(
  shown: readonly PairFigure[],
  { options, dimensions, pairs }: AssociationResult | ColocationResult,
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
        caption: CAPTIONS[nullName] + (pairs.length > 1 ? UNADJUSTED : ""),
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

function pairsToShow<Own extends Pair>(
  { pairs, types }: { pairs: readonly Own[]; types: PairsResult["types"] },
  choice: PairChoice | undefined,
  most: number,
): Own[] {
  const sorted = strongestFirst(pairs);
  return choice === undefined ? sorted.slice(0, most) : [pairNamed(sorted, types, choice)];
}

export function associationPanels(result: AssociationResult, unit: string | undefined, choice?: PairChoice): Chart[] {
  const { pairs, options } = result;
  const shown = pairsToShow(result, choice, MOST_PAIR_CURVES).map((pair) => ({
    ...pair,
    name: "pair",
    title: `${pair.from} and ${pair.to} (adjusted ${pValueClause(pair.adjustedPValue, options.simulations)})`,
    nullName: options.nullModel,
  }));
  const exception = pairs.some(isReadShort) ? ", or at the clearest departure if that is on the other side" : "";
  return [
    matrixPanel(result, `Within ${lengthText(Number(options.rmax), unit, 3)}${exception}.`, unit),
    ...pairPanels(shown, result, unit),
  ];
}

/** A pair that was found is drawn against each null hypothesis. */
export function colocationPanels(result: ColocationResult, unit: string | undefined, choice?: PairChoice): Chart[] {
  const { options, labellings } = result;
  const shown = pairsToShow(result, choice, MOST_PAIR_CURVES - 1).flatMap(
    ({ from, to, reading, adjustedPValue, labels, ...shifts }): PairFigure[] => {
      const title = `${from} and ${to}: ${reading} (adjusted ${pValueClause(adjustedPValue, options.simulations)})`;
      const first: PairFigure = { ...shifts, name: "pair", title, nullName: "shift" };
      if (!labels) return [first];
      const second = `${from} and ${to}: labels (${pValueClause(labels.pValue, labellings)})`;
      return [first, { ...labels, name: "pair-labels", title: second, nullName: "labels" }];
    },
  );
  const where = `Against shifts, at each starred pair's clearest departure and otherwise within ${lengthText(Number(options.rmax), unit, 3)}.`;
  return [matrixPanel(result, where, unit), ...pairPanels(shown, result, unit)];
}
