// Figures of pairs of types.
import { interpolatePuOr } from "d3-scale-chromatic";
import { lengthText, percent } from "../../core/words.js";
import type { AssociationResult } from "../../methods/association/test.js";
import { markup } from "../markup.js";
import { aboutNull, pValueClause } from "../results/sections.js";
import { domainOf, INK, label, type Chart } from "./chart.js";
import { curvePanel } from "./curves.js";
import { withUnit } from "./maps.js";

const shortened = (text: string): string => (text.length > 14 ? `${text.slice(0, 13)}…` : text);

export function matrixPanel({ types, pairs, options }: AssociationResult, unit: string | undefined): Chart {
  const names = types.map(({ type }) => type);
  const count = names.length;
  // Twice as many and half as many are equally far from the middle.
  const strength = ({ effectSize }: { effectSize: number }): number =>
    Math.max(-3, Math.min(3, Math.log2(1 + effectSize)));
  const reach = pairs.reduce((most, pair) => Math.max(most, Math.abs(strength(pair))), 0.5);
  const colourAt = (share: number): string => interpolatePuOr(0.15 + 0.7 * share);
  const labelled = (place: (k: number) => number) =>
    names.map((name, k) => [place(k), shortened(name)] as const).filter((_, k) => k % Math.ceil(count / 24) === 0);
  return {
    name: "pairs",
    title: "Cross-K: neighbours of one type round another",
    isMap: true,
    x: { label: "", domain: [0, count], marks: labelled((k) => k + 0.5), isSlanted: true },
    y: { label: "", domain: [0, count], marks: labelled((k) => count - k - 0.5) },
    colourBar: { label: "log₂ of observed over expected", domain: [-reach, reach], colourAt },
    caption: `Within ${lengthText(Number(options.rmax), unit, 3)}. A star marks a pair whose adjusted p-value is at most ${options.level}.`,
    draw: ({ x, y }) =>
      pairs.flatMap((pair) =>
        [
          [pair.from, pair.to],
          [pair.to, pair.from],
        ].map(([across, down]) => {
          const [column, row] = [names.indexOf(across), count - names.indexOf(down)];
          const text = `${count <= 8 ? `${pair.effectSize < 0 ? "−" : "+"}${Math.round(100 * Math.abs(pair.effectSize))}%` : ""}${pair.reject ? "*" : ""}`;
          const square = markup`<rect x="${x(column)}" y="${y(row)}" width="${x(1) - x(0)}" height="${y(0) - y(1)}" fill="${colourAt(0.5 + strength(pair) / (2 * reach))}" stroke="#fff"/>`;
          return [
            square,
            label(
              x(column + 0.5),
              y(row - 0.5) + 4,
              text,
              "middle",
              Math.abs(strength(pair)) > 0.8 * reach && pair.effectSize < 0 ? "#fff" : INK,
            ),
          ];
        }),
      ),
  };
}

const MOST_PAIR_CURVES = 4;

/** Of the pairs that stand out most, on one scale. */
export function pairPanels({ pairs, options }: AssociationResult, unit: string | undefined): Chart[] {
  const shown = pairs
    .toSorted((a, b) => a.adjustedPValue - b.adjustedPValue || Math.abs(b.effectSize) - Math.abs(a.effectSize))
    .slice(0, MOST_PAIR_CURVES);
  const curves = shown.map(({ curve: { r, ...own } }) => {
    const [observed, expected, lower, upper] = [own.observed, own.expected, own.lower, own.upper].map((values) =>
      values.map((value, k) => Math.sqrt(Math.max(0, value) / Math.PI) - r[k]),
    );
    return { r, observed, expected, lower, upper };
  });
  const domain = domainOf(curves.flatMap(({ observed, lower, upper }) => [...observed, ...lower, ...upper]));
  return shown.map(({ from, to, adjustedPValue, departures }, k) =>
    curvePanel(
      {
        name: "pair",
        title: `${from} and ${to} (adjusted ${pValueClause(adjustedPValue, options.simulations)})`,
        envelope: `${percent(1 - options.level)} global envelope`,
        reference: aboutNull({ options }).reference,
        caption: "Above the band the types are drawn together, and below it they keep apart.",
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
