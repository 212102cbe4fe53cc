// A table of effects, with a row for each sample or for each pair of types.
import type { GroupedResult } from "../../analyses/across-samples.js";
import { counted, someListed } from "../../core/words.js";
import { signedPercent } from "../cohorts/comparisons.js";
import { groupLabel } from "../results/groups.js";
import type { Pair, PairsResult } from "../results/pairs.js";
import { evenParts } from "../studies/facets.js";
import { groupedBy } from "../studies/rows.js";
import { domainOf, line, PALETTE, symbols, type Chart, type Key } from "./chart.js";
import { linesOf, valueLine, type Readout } from "./readouts.js";
import { MUTED } from "./theme.js";

interface Dot {
  readonly value: number;
  readonly reject: boolean;
}

interface Row extends Pick<Readout, "pair" | "text"> {
  readonly name: string;
  readonly dots: readonly Dot[];
}

/** More rows go in further panels. Twelve types have 66 pairs. */
const ROWS_TO_A_PANEL = { pairs: 66, samples: 600 };

const KEYS: Key[] = [
  { label: "Not rejected", colour: MUTED, shape: "dot" },
  { label: "Rejected", colour: PALETTE[1], shape: "dot", variant: 3 },
];

export function pairsIn(result: object | null): readonly Pair[] {
  return result && "pairs" in result ? (result as PairsResult).pairs : [];
}

/** A sample may list a pair's types in either order. */
function rowsOfPairs(groups: GroupedResult["groups"]): Row[] {
  const all = groups.flatMap(({ group, result }) =>
    pairsIn(result).map(({ from, to, effectSize, reject, adjustedPValue }) => ({
      pair: [from, to] as [string, string],
      sample: groupLabel(group),
      value: effectSize,
      reject,
      adjustedPValue,
    })),
  );
  return [...groupedBy(all, ({ pair }) => JSON.stringify(pair.toSorted())).values()].map((dots) => {
    const [{ pair }] = dots;
    const [least, most] = [Math.min, Math.max].map((end) => signedPercent(end(...dots.map(({ value }) => value))));
    const found = dots.filter(({ reject }) => reject).map(({ sample }) => sample);
    const text = linesOf(
      pair.join(" and "),
      `Effect: ${least === most ? least : `${least} to ${most}`}`,
      `Rejected in ${found.length} of ${counted(dots.length, "sample")}${found.length > 0 ? `: ${someListed(found, 5)}` : ""}`,
      valueLine("Least adjusted p", Math.min(...dots.map(({ adjustedPValue }) => adjustedPValue))),
    );
    return { name: pair.join("–"), pair, dots, text };
  });
}

function rowsOfSamples(groups: GroupedResult["groups"], hasEffects: boolean): Row[] {
  return groups.flatMap(({ group, result, effectSize, reject, adjustedPValue }) => {
    if (!result) return [];
    const [name, value] = [groupLabel(group), hasEffects ? (effectSize ?? 0) : result.pValue];
    const text = linesOf(
      name,
      effectSize !== null && `Effect: ${signedPercent(effectSize)}`,
      valueLine("p", result.pValue),
      valueLine("Adjusted p", adjustedPValue),
    );
    return { name, text, dots: [{ value, reject: reject === true }] };
  });
}

/** Each sample's effect, or its p-value if the test has no measure of effect. All the panels are on one scale. */
export function effectPanels(groups: GroupedResult["groups"]): Chart[] {
  const ofPairs = rowsOfPairs(groups);
  const hasEffects = ofPairs.length > 0 || groups.some(({ effectSize }) => effectSize !== null);
  const all = ofPairs.length > 0 ? ofPairs : rowsOfSamples(groups, hasEffects);
  const domain = domainOf([0, ...all.flatMap(({ dots }) => dots.map(({ value }) => value))]);
  const parts = all.length > 0 ? evenParts(all, ROWS_TO_A_PANEL[ofPairs.length > 0 ? "pairs" : "samples"]) : [[]];
  return parts.map((rows, part) => {
    const heightOf = (row: number): number => rows.length - row - 0.5;
    return {
      name: "samples",
      title: `${hasEffects ? "Effect" : "p-value"} in each of ${counted(groups.length, "sample")}${parts.length > 1 ? ` (part ${part + 1} of ${parts.length})` : ""}`,
      x: { label: hasEffects ? "Excess over the null's mean, as a share of it" : "p-value", domain },
      y: { label: "", domain: [0, rows.length || 1], marks: rows.map(({ name }, k) => [heightOf(k), name]) },
      keys: KEYS,
      caption:
        ofPairs.length > 0
          ? "A pair's rejection allows for the other pairs of its sample, and not for the other samples."
          : "",
      draw: (frame) => [
        line(frame, [0, 0], [0, rows.length], { colour: MUTED, shape: "dashed" }, 1),
        KEYS.map((key, isRejected) =>
          symbols(
            rows.flatMap(({ dots }, k) =>
              dots
                .filter(({ reject }) => Number(reject) === isRejected)
                .map(({ value }) => [frame.x(value), frame.y(heightOf(k))]),
            ),
            key,
            Math.min(3, (0.38 * frame.height) / rows.length),
          ),
        ),
      ],
      readouts: ({ left, width, height, y }) =>
        rows.map(({ text, pair }, k) => ({
          x: left,
          y: y(heightOf(k) + 0.5),
          width,
          height: height / rows.length,
          text,
          ...(pair && { pair }),
        })),
    };
  });
}
