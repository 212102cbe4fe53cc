// Which figures show a comparison of groups.
import type { CurveComparison, PairComparison, RatioCurve } from "../../methods/groups/details.js";
import { isBetweenTypes } from "../../methods/groups/options.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { domainOf, heldIn, line, type Chart } from "../plots/chart.js";
import { ABOUT_BANDS, bandedCurves, bandedReadouts, distanceAxis, meansPanel, pooledPanels } from "../plots/samples.js";
import { functionTitle, pValueClause } from "../results/sections.js";
import { byReference, groupsInOrder, pairName, REFERENCE_NAMES, type Cohort } from "./comparisons.js";
import { differenceMatrices } from "./matrices.js";
import { colourKeyOf, ratioLabel, unitLine, type Shown } from "./shown.js";
import { subjectsPanel } from "./subjects.js";
import { MUTED } from "../plots/theme.js";

/**
 * The `short` first distances may rest on a pair or two, and would flatten all else. There the axis holds only the means that are
 * known to within a half, and the curves begin after the last that it does not hold.
 */
function viewOf(curves: readonly RatioCurve[], short: number): { domain: [number, number]; first: number } {
  const held = curves.flatMap(({ mean, lower, upper }) =>
    mean.flatMap((value, k) => {
      if (value === null) return [];
      return k >= short ? [lower[k]!, upper[k]!] : upper[k]! - value <= Math.max(1, value) / 2 ? [value] : [];
    }),
  );
  const [low, high] = domainOf(held);
  const lastOff = ({ mean }: RatioCurve): number =>
    mean.findLastIndex((value) => value !== null && (value < low || value > high));
  return { domain: [low, high], first: 1 + Math.max(...curves.map(lastOff)) };
}

function curvesPanel({ result, comparison, reference, finding, title, unit }: Shown): Chart {
  const { r, differences } = result;
  const curves = groupsInOrder(result).flatMap((name) => finding.curves.filter(({ group }) => group === name));
  const keys = curves.map(({ group }) => colourKeyOf(result)(group));
  const { domain, first } = viewOf(curves, Math.min(r.indexOf(comparison.effectAt), r.length >> 2));
  const [low, high] = domain;
  const drawn = curves.map((curve) => ({ ...curve, mean: curve.mean.map((value, k) => (k < first ? null : value)) }));
  return {
    name: `curves-${reference}`,
    family: "curves",
    title,
    x: { label: distanceAxis(unit), domain: [0, r[r.length - 1] || 1] },
    y: { label: ratioLabel(result), domain },
    keys,
    stretches: { label: "Groups differ", ranges: differences },
    caption: `${ABOUT_BANDS} The effect is read at the dotted line.${first > 0 ? " The shortest distances have too few pairs to draw." : ""}`,
    readouts: (frame) =>
      bandedReadouts(heldIn(frame, domain), r, drawn, keys, [distanceAxis(unit), ratioLabel(result)]),
    draw: (frame) => [
      bandedCurves(heldIn(frame, domain), r, drawn, keys),
      unitLine(frame, result, [low, high]),
      line(
        frame,
        [comparison.effectAt, comparison.effectAt],
        [low, high],
        { colour: MUTED, shape: "line", variant: 2 },
        1,
      ),
    ],
  };
}

const VERDICTS = {
  differs: "differs",
  "window-only": "found by the window only",
  "points-only": "found by the points only",
  opposed: "the references are opposed",
  "like-most": "moves as most pairs do",
  none: "no evidence",
};

/** A reference's own p-value may be small although the curve does not count as different, so the verdict is there too. */
function shownOf(result: GroupResult, comparison: CurveComparison, name: string, unit: string | undefined): Shown[] {
  const { options, pairs, subjects = [] } = result;
  const verdict = options.numeric && comparison.reject ? "has a slope" : VERDICTS[comparison.reading];
  return byReference(comparison).map(([reference, finding]) => {
    const evidence = `${pairs ? "adjusted " : ""}${pValueClause(finding.adjustedPValue, options.simulations)}`;
    const against = isBetweenTypes(options) ? `. Relative to ${REFERENCE_NAMES[reference]}` : "";
    const title = `${name}: ${verdict}${against} (${evidence})`;
    return { result, subjects, comparison, reference, finding, unit, title };
  });
}

export function panelsOfPair(result: Cohort, pair: PairComparison, unit: string | undefined): Chart[] {
  const shown = shownOf(result, pair, pairName(pair), unit);
  return [...shown.map(subjectsPanel), ...shown.map(curvesPanel)];
}

export function allTypesPanel(result: Cohort, unit: string | undefined): Chart {
  const title = `${functionTitle(result.options.summary, {})} of all types together, which is not tested`;
  return { ...meansPanel(result, unit), title };
}

export function cohortPanels(result: Cohort, pair: PairComparison, unit: string | undefined): Chart[] {
  return [...differenceMatrices(result, unit), allTypesPanel(result, unit), ...panelsOfPair(result, pair, unit)];
}

export function singleCurvePanels(result: GroupResult, unit: string | undefined): Chart[] {
  const { comparison, options } = result;
  const shown = comparison ? shownOf(result, comparison, functionTitle(options.summary, options), unit) : [];
  // The groups' means show the function itself, and so only what the window's reference sees.
  return [
    ...pooledPanels(result, unit),
    ...shown.map(subjectsPanel),
    ...(comparison?.points ? shown.map(curvesPanel) : []),
  ];
}
