// Which figures show a comparison of groups.
import type { CurveComparison, PairComparison } from "../../methods/groups/details.js";
import { isBetweenTypes } from "../../methods/groups/options.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { domainOf, line, MUTED, type Chart } from "../plots/chart.js";
import { withUnit } from "../plots/maps.js";
import { bandedCurves, meansPanel, pooledPanels } from "../plots/samples.js";
import { functionTitle, pValueClause } from "../results/sections.js";
import { byReference, groupsInOrder, pairName, REFERENCE_NAMES, type Cohort } from "./comparisons.js";
import { differenceMatrices } from "./matrices.js";
import { colourKeyOf, ratioLabel, unitLine, type Shown } from "./shown.js";
import { subjectsPanel } from "./subjects.js";

function curvesPanel({ result, comparison, reference, finding, title, unit }: Shown): Chart {
  const { r, differences } = result;
  const curves = groupsInOrder(result).flatMap((name) => finding.curves.filter(({ group }) => group === name));
  const keys = curves.map(({ group }) => colourKeyOf(result)(group));
  // The bands at the shortest distances rest on few pairs, and would flatten all else.
  const from = Math.min(r.indexOf(comparison.effectAt), r.length >> 2);
  const held = curves.flatMap(({ mean, lower, upper }) => [...mean, ...lower.slice(from), ...upper.slice(from)]);
  const [low, high] = domainOf(held.filter((value) => value !== null));
  return {
    name: `curves-${reference}`,
    family: "curves",
    title,
    x: { label: withUnit("Distance r", unit), domain: [0, r[r.length - 1] || 1] },
    y: { label: ratioLabel(result), domain: [low, high] },
    keys,
    stretches: { label: "Groups differ", ranges: differences },
    caption:
      "Bands are 95% confidence intervals of the mean at each distance. Their overlap is not a test. The effect is read at the dotted line.",
    draw: (frame) => [
      bandedCurves({ ...frame, y: (value) => frame.y(Math.max(low, Math.min(high, value))) }, r, curves, keys),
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
