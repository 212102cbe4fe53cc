// How each answer was found, and how the answers vary over a grid.
import { counted, percent } from "../../core/words.js";
import { isOfScale } from "../../study/planning/unknown.js";
import type { Solution } from "../../study/results/result.js";
import { markup } from "../markup.js";
import type { Datum, Roles } from "../studies/dimensions.js";
import { atChosenLevels, facetsOf } from "../studies/facets.js";
import { answerOf, subjectOf } from "../studies/solutions.js";
import { domainOf, line, PALETTE, type Axis, type Chart, type Key } from "./chart.js";
import { inPercent, omittedLevels, REJECTED, targetGuide } from "./power.js";
import { itemsIn, measuredText, pointWithBar, seriesPanel, type Measured } from "./series.js";
import { BAND } from "./theme.js";
import { linesOf, valueLine } from "./readouts.js";

const nameOf = (solution: Solution): string => (isOfScale(solution) ? "Factor on the window's sides" : solution.for);

function axisOver(label: string, values: readonly number[], logFrom: number): Axis {
  const [least, most] = domainOf(values, 0);
  if (least <= 0 || most < logFrom * least) return { label, domain: domainOf(values, 0.06) };
  const [low, high] = domainOf(values.map(Math.log), 0.06);
  return { label, isLog: true, domain: [Math.exp(low), Math.exp(high)] };
}

const isFound = ({ status }: Solution): boolean => status === "solved" || status === "imprecise";

/** Of a search's replicates, the share on each side that may be left out of its figure. */
const FAR_SHARE = 0.05;

/** The whole range would squeeze the values near the answer, which have most of the replicates, into a blot. */
function nearProbes(solution: Solution): Solution["probes"] {
  const { probes, replicates, lower, upper, turns } = solution;
  if (!isFound(solution) || turns || lower === null || upper === null) return probes;
  const firstNear = (inOrder: Solution["probes"], isPast: (value: number) => boolean): number => {
    let passed = 0;
    const place = inOrder.findIndex(
      (probe) => (passed += probe.replicates) > FAR_SHARE * replicates || isPast(probe.value),
    );
    return Math.max(0, place - 1);
  };
  const start = firstNear(probes, (value) => value >= lower);
  return probes.slice(start, probes.length - firstNear(probes.toReversed(), (value) => value <= upper));
}

export function probePanel(solution: Solution): Chart {
  const { value, lower, upper, between } = solution;
  const probes = nearProbes(solution);
  const hidden = solution.probes.length - probes.length;
  const ends = isFound(solution) ? [lower ?? between[0], upper ?? between[1]] : [];
  const tried: Key = { label: "Values tried", colour: PALETTE[0], shape: "dot" };
  const answer: Key = { label: "Answer", colour: PALETTE[1], shape: "line" };
  const interval: Key = { label: "Its 95% interval", colour: BAND, shape: "area" };
  const target = targetGuide(solution.power);
  const x = axisOver(nameOf(solution), [...probes.map((probe) => probe.value), ...ends], 8);
  return {
    name: "probes",
    title: `Power of ${subjectOf(solution)}`,
    x,
    y: REJECTED,
    keys: [tried, ...(ends.length > 0 ? [answer, interval] : []), target],
    caption: `${answerOf(solution)} Bars are 95% Wilson intervals.${hidden > 0 ? ` Not shown: ${counted(hidden, "value")} further away.` : ""}`,
    readouts: (frame) =>
      probes.flatMap((probe) => {
        const measured = inPercent(probe.rate, probe.lower, probe.upper);
        if (!measured) return [];
        const text = linesOf(
          valueLine(x.label, probe.value),
          measuredText(REJECTED.label, measured),
          counted(probe.replicates, "replicate"),
        );
        return { x: frame.x(probe.value), y: frame.y(measured[0]), text };
      }),
    draw(frame) {
      const [from, to] = ends.map(frame.x);
      return [
        ends.length > 0 && [
          markup`<rect x="${from}" y="${frame.top}" width="${to - from}" height="${frame.height}" fill="${BAND}"/>`,
          line(frame, [value!, value!], REJECTED.domain, answer),
        ],
        line(frame, x.domain, x.domain.map(target.at), target, 1.1),
        probes.map((probe) => {
          const measured = inPercent(probe.rate, probe.lower, probe.upper);
          return measured && pointWithBar(frame, frame.x(probe.value), measured, tried);
        }),
      ];
    },
  };
}

/** There are none unless there are answers to compare. */
export function solutionPanels(all: readonly Datum<Solution>[], given: Roles): Chart[] {
  const { data, roles, omitted } = atChosenLevels(all, given);
  if (data.length < 2 || !data.some(({ item }) => isFound(item))) return [];
  const of = (each: Solution): Measured | undefined =>
    isFound(each) ? [each.value!, each.lower, each.upper] : undefined;
  const [{ item: first }] = data;
  const values = data.flatMap(({ item }) => of(item) ?? []).filter((each) => each !== null);
  return facetsOf(data, roles).map((facet) => {
    const levels = [...new Set(itemsIn(facet).map(({ level }) => level))];
    const at = levels.length === 1 ? `At the ${percent(levels[0])} level. ` : "";
    return seriesPanel(facet, {
      name: "solutions",
      title: `Where the power is ${percent(first.power)}`,
      y: axisOver(nameOf(first), values, 20),
      of,
      guides: [],
      caption: `${at}Bars are 95% intervals.${omittedLevels(omitted)}`,
      ifMissing: "There is no point where the power does not cross the target in the range that was searched.",
    });
  });
}
