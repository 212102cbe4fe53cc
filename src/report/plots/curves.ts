// Figures of a test's curves and distributions.
import { capitalised, counted, figure, percent } from "../../core/words.js";
import type { TestResult } from "../../engine/result.js";
import { isOfPairs, isSmoothed } from "../../estimators/summary/estimator.js";
import { cubeRoot } from "../../geometry/measures.js";
import type { Histogram } from "../../inference/histogram.js";
import type { InterEventCurve } from "../../methods/inter-event.js";
import { hasShape, type Shapes } from "../../methods/shapes.js";
import type { StationarityResult } from "../../methods/stationarity/test.js";
import { markup } from "../markup.js";
import {
  functionTitle,
  pValueClause,
  pValueClauseOf,
  referenceOf,
  scaleName,
  sideMeaning,
  statisticName,
  summaryOf,
  variantOf,
} from "../results/sections.js";
import { band, domainOf, dot, line, PALETTE, seriesKey, type Axis, type Chart, type Key } from "./chart.js";
import { withUnit } from "./maps.js";
import { BAND, INK, MUTED } from "./theme.js";
import { alongCurve, linesOf, rangeLine, valueLine } from "./readouts.js";

const DATA: Key = { label: "Data", colour: INK, shape: "line" };
const REFERENCE: Key = { label: "Random", colour: PALETTE[0], shape: "dashed" };
const SUMS_NOTE = "The curve adds up all shorter distances, so it stays outside beyond the effect's own reach.";
const POINTWISE_NOTE = "A pointwise envelope is not a test: null patterns often leave it somewhere.";

interface Curve {
  observed: readonly number[];
  expected: readonly number[];
  lower?: readonly number[];
  upper?: readonly number[];
}

interface About {
  title: string;
  caption?: string;
  envelope?: string;
  reference?: string | undefined;
  departures?: readonly { from: number; to: number }[];
  /** Of the upright axis, for panels that share it. */
  domain?: readonly [number, number];
}

/** `less` is taken from every curve, to flatten it. */
export function curvePanel(
  about: About & { name: string },
  x: Omit<Axis, "domain">,
  yLabel: string,
  xs: readonly number[],
  curve: Curve,
  less?: readonly number[],
): Chart {
  const [observed, expected, lower, upper] = [curve.observed, curve.expected, curve.lower ?? [], curve.upper ?? []].map(
    (values) => values.slice(0, xs.length).map((value, k) => value - (less?.[k] ?? 0)),
  );
  return {
    ...about,
    x: { ...x, domain: [Math.min(0, xs[0]), xs[xs.length - 1] || 1] },
    y: { label: yLabel, domain: about.domain ?? domainOf([observed, expected, lower, upper].flat()) },
    stretches: about.departures && { label: "Outside the envelope", ranges: about.departures },
    keys: [
      DATA,
      { ...REFERENCE, label: about.reference ?? REFERENCE.label },
      ...(about.envelope ? [{ label: about.envelope, colour: BAND, shape: "area" as const }] : []),
    ],
    draw: (frame) => [
      lower.length > 0 && band(frame, xs, lower, upper),
      line(frame, xs, expected, REFERENCE),
      line(frame, xs, observed, DATA),
    ],
    readouts: (frame) =>
      alongCurve(frame, xs, observed, (k) =>
        linesOf(
          yLabel,
          valueLine(x.label, xs[k]),
          valueLine("Observed", observed[k]),
          valueLine(`Expected (${about.reference ?? REFERENCE.label})`, expected[k]),
          rangeLine(about.envelope ?? "Envelope", lower[k], upper[k]),
        ),
      ),
  };
}

/** A result has it in space. */
export type Dimensions = 3 | undefined;

/** L less r, from K. */
export function flatL(k: number, r: number, dimensions: Dimensions): number {
  return (dimensions ? cubeRoot((0.75 * k) / Math.PI) : Math.sqrt(k / Math.PI)) - r;
}

export function functionAxis(summary: string, unit: string | undefined, dimensions: Dimensions): string {
  const measure = unit && `${unit}${dimensions ? "³" : "²"}`;
  const labels: Record<string, string> = {
    L: withUnit("L(r) − r", unit),
    K: withUnit("K(r)", measure),
    pcf: "Pair correlation g(r)",
    "mark-K": withUnit("Mark-weighted K(r)", measure),
    "mark-correlation": "Mark correlation",
    "mark-variogram": "Mark variogram",
  };
  return labels[summary] ?? `${summary}(r)`;
}

/** L is drawn less r, so that random points give a level line. */
export function flattened(summary: string, r: readonly number[], values: readonly number[]): number[] {
  return values.map((value, k) => (summary === "L" ? value - r[k] : value));
}

export function summaryPanel(
  summary: string,
  r: readonly number[],
  curve: Curve,
  unit: string | undefined,
  about: About & { dimensions: Dimensions },
): Chart {
  return curvePanel(
    { name: "curve", ...about },
    { label: withUnit("Distance r", unit) },
    functionAxis(summary, unit, about.dimensions),
    r,
    curve,
    summary === "L" ? r : undefined,
  );
}

export function envelopePanel(result: Shapes["curve"], unit: string | undefined): Chart {
  const { curve, options, pValue } = result;
  const isGlobal = curve.envelope === "global";
  const note = isGlobal ? "" : POINTWISE_NOTE;
  const about = {
    envelope: isGlobal
      ? `${percent(1 - options.level)} global envelope`
      : `${percent(curve.pointwise.coverage)} pointwise envelope`,
    departures: result.departures,
    reference: referenceOf(result),
  };
  const summary = summaryOf(result);
  if (!summary) {
    const side = { greater: "upper", less: "lower", "two-sided": undefined }[options.alternative ?? "two-sided"];
    const caption = side && isGlobal ? `Only the ${side} edge of the band is tested.` : note;
    const title = `The statistic's curve (${pValueClause(pValue, options.simulations)})`;
    const x = { label: "r" in options && Array.isArray(options.r) ? "r" : "Position in the curve" };
    return curvePanel({ ...about, name: "curve", title, caption }, x, "Value", curve.r, curve);
  }
  const [above, below] = (["above", "below"] as const).map((side) => sideMeaning(result, side));
  const sums = isOfPairs(summary) && !isSmoothed(summary) && result.departures.length > 0 ? SUMS_NOTE : "";
  return summaryPanel(summary, curve.r, curve, unit, {
    ...about,
    dimensions: result.dimensions,
    title: `${functionTitle(summary, options)} (${pValueClause(pValue, options.simulations)})`,
    caption: `Above the band means ${above}, and below it ${below}. ${note || sums}`,
  });
}

/** The three plots of Collins and others (1994): the distribution, its start enlarged, and the difference from H₀. */
export function interEventPanels(
  curve: InterEventCurve,
  kind: "standard" | "projected" | "nearest",
  reference?: string,
): Chart[] {
  const [empirical, null0] = kind === "nearest" ? ["G", "mean G"] : [kind === "projected" ? "projected H" : "H", "H₀"];
  const about = { envelope: `${percent(curve.coverage)} pointwise envelope`, caption: POINTWISE_NOTE, reference };
  const x = { label: `Share of distances expected within t, ${null0}(t)` };
  const subject = kind === "nearest" ? "Nearest-neighbour distances" : "Inter-event distances";
  const start = curve.expected.filter((share, k) => share <= 0.1 || k < 2);
  return [
    curvePanel(
      {
        ...about,
        name: `rotated-${kind}`,
        title: `${subject} less their expectation${kind === "nearest" ? "" : ` (${kind})`}`,
      },
      x,
      `${empirical}(t) − ${null0}(t)`,
      curve.expected,
      curve,
      curve.expected,
    ),
    curvePanel(
      { ...about, name: "distribution", title: subject },
      x,
      `Share found, ${empirical}(t)`,
      curve.expected,
      curve,
    ),
    curvePanel(
      { ...about, name: "short-distances", title: `${subject}, the shortest tenth` },
      x,
      `Share found, ${empirical}(t)`,
      start,
      curve,
    ),
  ];
}

export function nullPanel(result: TestResult, { from, to, counts }: Histogram): Chart {
  const step = (to - from) / counts.length;
  const highest = Math.max(...counts);
  const observed: Key = { label: `Data: ${figure(result.statistic)}`, colour: PALETTE[1], shape: "line" };
  const evidence = pValueClauseOf(result);
  const part = hasShape(result, "components")
    ? "the statistic in the plane"
    : hasShape(result, "zones") && "the location effect";
  const ofReferences =
    (result.options as { relativeTo?: unknown }).relativeTo === "both"
      ? ". This is the reference that finds less. Where the two point in opposite directions, p is 1."
      : "";
  return {
    name: "null",
    title: `The data among the simulations: ${variantOf(result)}`,
    x: { label: statisticName(result), domain: domainOf([from, to, result.statistic]) },
    y: { label: "Simulations", domain: [0, 1.05 * highest] },
    keys: [observed, { label: "Under the null hypothesis", colour: PALETTE[5], shape: "area" }],
    caption: part
      ? `This shows only ${part}. The test, with ${evidence}, may combine it with others.`
      : evidence + ofReferences,
    draw: (frame) => [
      counts.map((count, bin) => {
        const [left, right] = [bin, bin + 1].map((edge) => frame.x(from + edge * step));
        return markup`<rect x="${left}" y="${frame.y(count)}" width="${Math.max(1, right - left - 0.5)}" height="${frame.y(0) - frame.y(count)}" fill="${PALETTE[5]}"/>`;
      }),
      line(frame, [result.statistic, result.statistic], [0, 1.05 * highest], observed),
    ],
    readouts: (frame) => [
      ...counts.map((count, bin) => {
        const [low, high] = [bin, bin + 1].map((edge) => from + edge * step);
        const text = linesOf(rangeLine(statisticName(result), low, high), counted(count, "simulation"));
        const width = Math.max(1, frame.x(high) - frame.x(low));
        return { x: frame.x(low), y: frame.top, width, height: frame.height, text };
      }),
      ...alongCurve(frame, [result.statistic], [highest], () => linesOf(observed.label, evidence)),
    ],
  };
}

/** p-values below this are drawn at it. */
const SMALLEST_DRAWN = 1e-12;

export function bandwidthPanel(result: StationarityResult, unit: string | undefined): Chart {
  const { bandwidthProfile, bandwidth, pValue, options } = result;
  const scale = scaleName(result);
  const steps = bandwidthProfile.filter((step) => step.pValue !== null);
  const [xs, ys] = [
    steps.map((step) => step.bandwidth),
    steps.map((step) => Math.max(SMALLEST_DRAWN, step.pValue ?? 1)),
  ];
  const domain = [0, 1.04 * bandwidthProfile[bandwidthProfile.length - 1].bandwidth] as const;
  const level: Key = { label: `${percent(options.level)} level`, colour: MUTED, shape: "dashed" };
  return {
    name: "bandwidth",
    title: `How the stationarity p-value varies with the ${scale} (${options.scheme})`,
    x: { label: withUnit(capitalised(scale), unit), domain },
    y: { label: "p-value", domain: [Math.min(...ys, options.level / 5) / 1.5, 1.1], isLog: true },
    keys: [{ label: `${capitalised(scale)} used`, colour: PALETTE[1], shape: "dot" }, level],
    caption:
      steps.length < bandwidthProfile.length ? "There is no p-value where the variance estimate is not positive." : "",
    draw: (frame) => [
      line(frame, domain, [options.level, options.level], level),
      line(frame, xs, ys, DATA),
      xs.map((x, k) => dot(frame.x(x), frame.y(ys[k]), INK, 2.5)),
      dot(frame.x(bandwidth), frame.y(Math.max(SMALLEST_DRAWN, pValue)), PALETTE[1], 5),
    ],
    readouts: (frame) =>
      alongCurve(frame, xs, ys, (k) =>
        linesOf(valueLine(withUnit(capitalised(scale), unit), xs[k]), valueLine("p", steps[k].pValue)),
      ),
  };
}

export interface Spectrum {
  label: string;
  values: readonly number[];
  /** Picks the colour, and the dashes unless it is of a comparison's second pattern. */
  zone: number;
  isSecond?: boolean;
}

const MOST_KEYS = 32;

export function periodogramPanel(frequencies: readonly (readonly number[])[], spectra: readonly Spectrum[]): Chart {
  const order = [...frequencies.keys()].sort((a, b) => Math.hypot(...frequencies[a]) - Math.hypot(...frequencies[b]));
  const marks = order.map(
    (index, place) => [place, frequencies[index].map((each) => Math.round((20 * each) / Math.PI)).join(",")] as const,
  );
  const positive = spectra.flatMap(({ values }) => values).filter((value) => value > 0);
  const [lowest, highest] = positive.length > 0 ? domainOf(positive, 0) : [0.1, 1];
  const isPaired = spectra.some(({ isSecond }) => isSecond);
  const keys = spectra.map(({ label, zone, isSecond }): Key => ({
    ...seriesKey(label, zone),
    ...(isPaired && { variant: 2 * zone + Number(isSecond) }),
  }));
  const places = [...order.keys()];
  const heights = spectra.map(({ values }) => order.map((index) => Math.max(lowest, values[index])));
  return {
    name: "periodograms",
    title: "Local periodograms",
    x: { label: "Frequency (ωx, ωy) in steps of π/20, by increasing size", domain: [-0.4, order.length - 0.6], marks },
    y: {
      label: "Periodogram (rescaled units)",
      domain: [lowest / 1.6, 1.6 * highest],
      isLog: true,
    },
    keys: keys.length <= MOST_KEYS ? keys : [],
    caption: "Clustering raises the low frequencies, and regularity lowers them.",
    draw: (frame) => heights.map((ys, k) => line(frame, places, ys, keys[k])),
    readouts: (frame) =>
      spectra.flatMap(({ label, values }, k) =>
        alongCurve(frame, places, heights[k], (place) =>
          linesOf(label, `Frequency: ${marks[place][1]}`, valueLine("Periodogram", values[order[place]])),
        ),
      ),
  };
}
