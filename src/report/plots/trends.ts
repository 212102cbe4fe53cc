// Figures of relative risks and fitted models.
import { lengthText } from "../../core/words.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Raster } from "../../geometry/raster.js";
import { rectangle, type Window } from "../../geometry/window.js";
import type { FittedModel } from "../../analyses/fit.js";
import type { RelativeRiskResult } from "../../methods/relative-risk.js";
import { markup, type Content } from "../markup.js";
import { pValueClause } from "../results/sections.js";
import { type Frame, type Key, type Chart } from "./chart.js";
import { curvePanel, flatL } from "./curves.js";
import { divergingColour } from "./effect-scale.js";
import { mapOf, shadingOf, withUnit } from "./maps.js";
import { FIXED, INK } from "./theme.js";
import { supportOn } from "./support.js";

/** The edges between cells that are on a side of the envelope and cells that are not. */
function outlineOf({ x, y }: Frame, { values, box }: Raster, side: number, key: Key): Content {
  const step = (box[2] - box[0]) / values[0].length;
  const edges = values.flatMap((row, up) =>
    row.flatMap((value, across) => {
      if (value !== side) return [];
      const [left, right, bottom, top] = [
        x(box[0] + across * step),
        x(box[0] + (across + 1) * step),
        y(box[1] + up * step),
        y(box[1] + (up + 1) * step),
      ];
      return [
        row[across - 1] !== side && markup`M${left} ${bottom}V${top}`,
        row[across + 1] !== side && markup`M${right} ${bottom}V${top}`,
        values[up - 1]?.[across] !== side && markup`M${left} ${bottom}H${right}`,
        values[up + 1]?.[across] !== side && markup`M${left} ${top}H${right}`,
      ];
    }),
  );
  return (
    edges.length > 0 &&
    markup`<path d="${edges}" fill="none" stroke="${FIXED.dark}" stroke-width="1.7"${key.shape === "dashed" && markup` stroke-dasharray="3 3"`}/>`
  );
}

/** The coordinates of the points whose types were compared. */
function comparedIn(
  { x, y, marks = {} }: Pattern,
  { mark, from, to }: RelativeRiskResult["options"],
): [Float64Array, Float64Array] {
  const types = marks[mark ?? Object.keys(marks)[0]];
  if (!types || from === undefined || to === undefined) return [x, y];
  const isCompared = (_: number, row: number): boolean =>
    [from, to].some((type) => String(type) === String(types[row]));
  return [x.filter(isCompared), y.filter(isCompared)];
}

export function riskMap(
  { risk, regions, options, pValue }: RelativeRiskResult,
  pattern: Pattern | undefined,
  unit: string | undefined,
): Chart {
  const window: Window = pattern?.window ?? rectangle(...risk.box);
  const reach = Math.min(
    4,
    risk.values.flat().reduce((most, value) => Math.max(most, Math.abs(Math.log2(value)) || 0), 0.5),
  );
  const support = pattern && supportOn(risk, ...comparedIn(pattern, options), Number(options.bandwidth));
  const keys: Key[] = [
    { label: "Commoner than chance", colour: INK, shape: "line" },
    { label: "Rarer", colour: INK, shape: "dashed" },
  ];
  const chart = {
    name: "risk",
    title: `Relative risk of ${options.from} against ${options.to ?? "the other types"} (${pValueClause(pValue, options.simulations)})`,
    keys,
    colourBar: { label: "log₂ of the relative risk", domain: [-reach, reach] as const, colourAt: divergingColour },
    caption: `Kernel bandwidth ${lengthText(Number(options.bandwidth), unit, 3)}. Outlines enclose the regions outside the global envelope of random labelling.${support ? " The map fades where there are no points." : ""}`,
    draw: () => "",
  };
  return mapOf(window, unit, chart, (frame) => [
    shadingOf(frame, risk, (value) => 0.5 + Math.log2(value) / (2 * reach), divergingColour, support),
    [1, -1].map((side, k) => outlineOf(frame, regions, side, keys[k])),
  ]);
}

export function fitPanel({ curve, options, dimensions }: FittedModel, unit: string | undefined): Chart | undefined {
  if (!curve) return undefined;
  const [observed, expected] = [curve.observed, curve.fitted].map((values) =>
    values.map((value, k) => flatL(value, curve.r[k], curve.fromAbove ? undefined : dimensions)),
  );
  const about = {
    name: "fit",
    title: `The data's ${options.covariates.length > 0 ? "inhomogeneous " : ""}L function and the fitted model's${curve.fromAbove ? ", from above" : ""}`,
    reference: `Fitted ${options.model}`,
  };
  return curvePanel(about, { label: withUnit("Distance r", unit) }, withUnit("L(r) − r", unit), curve.r, {
    observed,
    expected,
  });
}
