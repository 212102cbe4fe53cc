// Which figures go with which result.
import * as z from "zod/mini";
import type { GroupedCurves, GroupedResult } from "../analyses/across-samples.js";
import type { SummaryFunction } from "../analyses/curve.js";
import type { FittedModel } from "../analyses/fit.js";
import type { IntensityEstimate } from "../analyses/intensity.js";
import type { GroupedMaps } from "../analyses/maps-of-samples.js";
import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import { either, fields, optional, OptionError, parseOptions, text } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { listed, quoted } from "../core/words.js";
import type { TestResult } from "../engine/result.js";
import { checkPattern, type Pattern } from "../geometry/pattern.js";
import { isSolid } from "../geometry/window.js";
import { questionsIn } from "../methods/diagnosis/questions.js";
import { byShape, hasShape, type ShapeHandlers } from "../methods/shapes.js";
import type { StudyResult } from "../study/results/result.js";
import { chosenPair, type PairChoice } from "./cohorts/chosen-pair.js";
import { cohortPanels, singleCurvePanels } from "./cohorts/figures.js";
import type { Chart } from "./plots/chart.js";
import {
  bandwidthPanel,
  envelopePanel,
  interEventPanels,
  nullPanel,
  periodogramPanel,
  summaryPanel,
} from "./plots/curves.js";
import { covariateMap, responsePanel } from "./plots/covariates.js";
import { sheetOf } from "./plots/document.js";
import { differenceMap, groupMap, intensityMap, peakOf, residualMap } from "./plots/maps.js";
import { associationPanels, colocationPanels } from "./plots/pairs.js";
import { combinedPanels } from "./plots/parts.js";
import type { Readout } from "./plots/readouts.js";
import { samplePanels, testsPairs } from "./plots/by-sample.js";
import { coloursFor, markIn, patternMaps } from "./plots/patterns.js";
import { styleOptions, type Style } from "./plots/style.js";
import { fitPanel, riskMap } from "./plots/trends.js";
import { functionTitle, hasNullModel } from "./results/sections.js";
import { areMapsOfSamples, sampleMapPanels } from "./sample-maps/panels.js";
import { CHOICE_NAMES, choiceOptions, type FigureChoices } from "./studies/choices.js";
import { studyPanels } from "./studies/figures.js";

export type Plottable =
  | Pattern
  | TestResult
  | SummaryFunction
  | IntensityEstimate
  | FittedModel
  | GroupedResult
  | GroupedCurves
  | Pick<StudyResult, "rows">;

/** No public function makes maps of samples, so the published type leaves them out. */
export type Drawable = Plottable | GroupedMaps;

export interface PlotOptions extends FigureChoices {
  /** The pattern that was tested, or both for a comparison. Maps need it. */
  pattern?: Pattern | readonly Pattern[] | undefined;
  /** Of the coordinates, for the axes. The default is the result's or the pattern's own. */
  unit?: string | undefined;
  /** Only the figures of this name. */
  figure?: string | undefined;
  /** The two types to show of a test of all pairs, as a list or as "A,B". The default is the clearest pair. */
  pair?: string | readonly (string | number)[] | undefined;
  /**
   * The colours of types: some by name, as `{ A: "#d55e00" }` or "A=#d55e00,B=blue"; a list of types, which get
   * well-spaced colours in its order; or "distinct", for those among the types present. By default a name decides its colour.
   */
  colours?: string | readonly (string | number)[] | Readonly<Record<string, string>> | undefined;
  /** Of the whole drawing: a number of pixels, or a length such as "85mm" or "3.5in". */
  width?: number | string | undefined;
  height?: number | string | undefined;
  /** These four replace ppstat's own words, and an empty text leaves them out. */
  title?: string | undefined;
  caption?: string | undefined;
  xLabel?: string | undefined;
  yLabel?: string | undefined;
  /** With "auto", the default, an SVG turns dark on a dark screen. With "light" it never does. */
  theme?: "auto" | "light" | undefined;
}

export interface Figure {
  name: string;
  title: string;
  /** A standalone document. */
  svg: string;
}

type Surroundings = [pattern: Pattern | undefined, unit: string | undefined, pair?: PairChoice];

const OWN_PANELS: ShapeHandlers<Surroundings, (Chart | undefined)[]> = {
  parts: (result, pattern, unit) => combinedPanels(result, (part) => byShape(OWN_PANELS, part, pattern, unit)),
  number: () => [],
  readings: (result, _, unit, pair) => colocationPanels(result, unit, pair),
  matrix: (result, _, unit, pair) => associationPanels(result, unit, pair),
  risk: (result, pattern, unit) => [riskMap(result, pattern, unit)],
  bands: (result, pattern, unit) => [pattern && covariateMap(result, pattern, unit), responsePanel(result, unit)],
  pooled: (result, _, unit) => singleCurvePanels(result, unit),
  cohort: (result, _, unit, pair) => cohortPanels(result, chosenPair(result, pair), unit),
  // One figure for each question: that of its most telling test.
  answers: (result, pattern, unit) =>
    questionsIn(result).map((name) => {
      const { parts, reject } = result[name];
      const part = name === "randomness" ? parts[0] : parts.toSorted((a, b) => a.pValue - b.pValue)[0];
      return part && byShape(OWN_PANELS, { ...part, reject: part.reject && reject }, pattern, unit).find(Boolean);
    }),
  curve: (result, _, unit) => [envelopePanel(result, unit)],
  components: (result, _, unit) => [bandwidthPanel(result, unit)],
  distributions: (result) => {
    const { curve, curves } = result;
    // H₀ describes random points whatever the null is, but the nearest neighbours' reference is the mean of all curves.
    if (!curves) return interEventPanels(curve, "nearest", hasNullModel(result) ? "Null model" : undefined);
    const reference = hasNullModel(result) ? "Uniform points" : undefined;
    return [
      interEventPanels(curves.projected, "projected", reference)[0],
      ...interEventPanels(curves.standard, "standard", reference),
    ];
  },
  cells: (result, pattern, unit) => [pattern && residualMap(result, pattern, unit)],
  zones: (result, pattern, unit) => [
    pattern && groupMap(result, pattern, unit),
    periodogramPanel(
      result.frequencies,
      result.zones.map(({ zone, name = String(zone), periodogram }, k) => ({
        label: name === String(zone) ? `Zone ${zone}` : name,
        values: periodogram,
        zone: k,
      })),
    ),
  ],
  zonePairs: (result, pattern, unit) => [
    pattern && differenceMap(result, pattern, unit),
    periodogramPanel(
      result.frequencies,
      result.zones.flatMap(({ zone, periodograms }, k) =>
        periodograms.map((values, which) => ({
          label: `Zone ${zone}, ${["first", "second"][which]}`,
          values,
          zone: k,
          isSecond: which === 1,
        })),
      ),
    ),
  ],
};

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    unit: optional("unit", text()),
    figure: optional("figure", text()),
    pair: optional("pair", either("two types", text(), z.array(z.union([text(), z.number()])))),
    colours: optional("colours", z.unknown()),
    ...choiceOptions(),
    ...styleOptions(),
  }),
);

function hasPairs(subject: Drawable): boolean {
  if ("by" in subject) return !areMapsOfSamples(subject) && testsPairs(subject);
  return "test" in subject && (["cohort", "readings", "matrix"] as const).some((shape) => hasShape(subject, shape));
}

function allPanels(
  subject: Drawable,
  patterns: readonly Pattern[],
  unit: string | undefined,
  pair?: PairChoice,
  choices: FigureChoices & Pick<PlotOptions, "figure"> = {},
  colours?: Record<string, string>,
): (Chart | undefined)[] {
  if (pair !== undefined && !hasPairs(subject))
    throw new OptionError(
      ["pair"],
      "is for a test of all pairs of types: association, colocation or groups. Leave it out.",
    );
  if ("rows" in subject) return studyPanels(subject, choices);
  const stray = CHOICE_NAMES.find((name) => choices[name] !== undefined);
  if (stray) throw new OptionError([stray], "is for the figures of a study. Leave it out.");
  if (areMapsOfSamples(subject)) return sampleMapPanels(subject, patterns, unit);
  if ("by" in subject) return samplePanels(subject, unit, pair);
  // A test of rows of numbers says how many dimensions they have, be it two.
  const isInSpace = (subject as { dimensions?: number }).dimensions === 3;
  if (!("x" in subject) && patterns.some(({ window }) => isSolid(window) !== isInSpace))
    throw new OptionError(["pattern"], "is not the one that was analysed: only one of the two is in three dimensions.");
  if ("atPoints" in subject)
    return [intensityMap(subject, patterns[0], unit, { name: "intensity", highest: peakOf(subject) })];
  const maps = patternMaps(patterns, { ...markIn(subject), colours }, unit);
  if ("parameters" in subject) return [...maps, fitPanel(subject, unit)];
  if ("test" in subject) {
    const histogram = subject.nullDistribution ? nullPanel(subject, subject.nullDistribution) : undefined;
    return [...maps, ...byShape(OWN_PANELS, subject, patterns[0], unit, pair), histogram];
  }
  if (!("value" in subject)) return maps;
  const { summary, r, value, theoretical, correction, dimensions } = subject;
  const about = { title: functionTitle(summary, subject), caption: `Edge correction: ${correction}.`, dimensions };
  return [...maps, summaryPanel(summary, r, { observed: value, expected: theoretical }, unit, about)];
}

function panelsOf(subject: Drawable, { pattern = [], ...others }: PlotOptions): [Chart[], Style] {
  const {
    unit,
    figure,
    pair,
    colours,
    x,
    lines,
    panels: byPanel,
    targetPower,
    ...style
  } = parseOptions(schema(), others);
  if (
    !isRecord(subject) ||
    !["rows", "test", "value", "x", "by", "atPoints", "parameters"].some((key) => key in subject)
  ) {
    throw new PpstatError(
      "invalid-option",
      `Give a pattern, or the result of a test, an estimate, a fit or a study, not ${quoted(subject)}.`,
    );
  }
  const patterns = "x" in subject ? [subject as unknown as Pattern] : [pattern].flat();
  for (const each of patterns) checkPattern(each);
  const own =
    "by" in subject ? (subject as unknown as GroupedResult).groups.find(({ result }) => result)?.result : subject;
  const known = (own as { unit?: string } | undefined)?.unit ?? patterns[0]?.window.unit;
  const choices = { x, lines, panels: byPanel, targetPower, figure };
  const settled = colours === undefined ? undefined : coloursFor(patterns, { ...markIn(subject), colours });
  const panels = allPanels(subject, patterns, unit ?? known, pair, choices, settled).filter((panel) => !!panel);
  const chosen = panels.filter(({ name, family, isOneOfMany }) =>
    figure === undefined ? !isOneOfMany : name === figure || family === figure,
  );
  if (chosen.length > 0) return [chosen, style];
  // A study that has only begun, or whose estimators gave nothing.
  if ("rows" in subject && panels.length === 0) return [[], style];
  if (figure === undefined || panels.length === 0)
    throw new OptionError(["pattern"], "is missing, and this result has no figure without it. Give it.");
  throw new OptionError(
    ["figure"],
    `must be ${listed([...new Set(panels.flatMap(({ name, family = name, isOneOfMany }) => (isOneOfMany ? [family] : [family, name]).map(quoted)))], "or")}, not ${quoted(figure)}.`,
  );
}

export function figureOf(chart: Chart, style: Style = {}): Figure {
  return { name: chart.name, title: style.title || chart.title, svg: sheetOf([chart], style).svg };
}

/**
 * Each figure of a pattern, a result or a study as its own SVG document.
 *
 * @example
 * const [map] = figures(trees, { unit: "m" });
 */
export function figures(subject: Plottable, options: PlotOptions = {}): Figure[] {
  const [charts, style] = panelsOf(subject, options);
  return charts.map((chart) => figureOf(chart, style));
}

/** Of one of many samples, whose `colours` were settled for them all. */
export function sampleFigures(result: TestResult, pattern?: Pattern, colours?: Record<string, string>): Figure[] {
  const panels = allPanels(
    result,
    pattern ? [pattern] : [],
    result.unit ?? pattern?.window.unit,
    undefined,
    {},
    colours,
  );
  return panels.flatMap((chart) => (chart && !chart.isOneOfMany ? figureOf(chart) : []));
}

/** The first figure that needs no pattern, if there is one. */
export function leadingFigure(result: TestResult): Figure | undefined {
  const chart = allPanels(result, [], result.unit).find((panel) => !!panel);
  return chart && figureOf(chart);
}

/** For a page that shows values under the pointer. It is plain data, which a worker can send. */
export interface LiveFigure extends Figure {
  readouts: Readout[];
}

function liveFigureOf(chart: Chart, style: Style): LiveFigure {
  const { svg, readouts } = sheetOf([chart], style);
  return { name: chart.name, title: style.title || chart.title, svg, readouts: readouts() };
}

export function liveFigures(subject: Drawable, options: PlotOptions = {}): LiveFigure[] {
  const [charts, style] = panelsOf(subject, options);
  return charts.map((chart) => liveFigureOf(chart, style));
}

/** One of `liveFigures`, which alone takes the style. */
export function figureAt(subject: Drawable, options: PlotOptions, index: number): LiveFigure {
  const [charts, style] = panelsOf(subject, options);
  return liveFigureOf(charts[index], style);
}

/**
 * All the figures of a pattern, a result or a study together in one SVG document.
 *
 * @example
 * const svg = plot(clarkEvansTest(trees), { pattern: trees });
 */
export function plot(subject: Plottable, options: PlotOptions = {}): string {
  return plotOf(subject, options);
}

export function plotOf(subject: Drawable, options: PlotOptions): string {
  const [charts, style] = panelsOf(subject, options);
  if (charts.length === 0)
    throw new PpstatError("invalid-option", "The study has no rate or estimate to draw. Print its table to see why.");
  return sheetOf(charts, style).svg;
}
