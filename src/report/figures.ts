// Which figures go with which result.
import * as z from "zod/mini";
import type { GroupedCurves, GroupedResult } from "../analyses/across-samples.js";
import type { SummaryFunction } from "../analyses/curve.js";
import type { FittedModel } from "../analyses/fit.js";
import type { IntensityEstimate } from "../analyses/intensity.js";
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
import { svgOf } from "./plots/document.js";
import { broadIntensity, differenceMap, groupMap, intensityMap, peakOf, residualMap } from "./plots/maps.js";
import { markMap } from "./plots/marks.js";
import { associationPanels, colocationPanels } from "./plots/pairs.js";
import { combinedPanels } from "./plots/parts.js";
import { effectPanel, overlayPanel } from "./plots/samples.js";
import { spaceViews, type SolidPattern } from "./plots/space.js";
import { styleOptions, type Style } from "./plots/style.js";
import { fitPanel, riskMap } from "./plots/trends.js";
import { groupLabel } from "./results/groups.js";
import { functionTitle, hasNullModel, summaryOf } from "./results/sections.js";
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

export interface PlotOptions extends FigureChoices {
  /** The pattern that was tested, or both for a comparison. Maps need it. */
  pattern?: Pattern | readonly Pattern[] | undefined;
  /** Of the coordinates, for the axes. The default is the result's or the pattern's own. */
  unit?: string | undefined;
  /** Only the figures of this name. */
  figure?: string | undefined;
  /** The two types to show of a comparison of groups over all pairs, as a list or as "A,B". The default is the clearest pair. */
  pair?: string | readonly (string | number)[] | undefined;
  /** Of the whole drawing: a number of pixels, or a length such as "85mm" or "3.5in". */
  width?: number | string | undefined;
  height?: number | string | undefined;
  /** These four replace ppstat's own words, and an empty text leaves them out. */
  title?: string | undefined;
  caption?: string | undefined;
  xLabel?: string | undefined;
  yLabel?: string | undefined;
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
  readings: (result, _, unit) => colocationPanels(result, unit),
  matrix: (result, _, unit) => associationPanels(result, unit),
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
    ...choiceOptions(),
    ...styleOptions(),
  }),
);

/** Two patterns that are compared share a colour scale, and carry their files' names. */
function patternMaps(patterns: readonly Pattern[], mark: unknown, unit: string | undefined): (Chart | undefined)[] {
  if (patterns.some(({ window }) => isSolid(window))) {
    if (patterns.length === 1) return spaceViews(patterns[0] as SolidPattern, mark, unit);
    throw new OptionError(["pattern"], "holds several, and one in three dimensions is drawn alone. Give one.");
  }
  const estimates = patterns.map(broadIntensity);
  const highest = Math.max(...estimates.map(peakOf));
  const fileOf = (pattern: Pattern, k: number): string | undefined =>
    patterns.length < 2
      ? undefined
      : ((pattern as { source?: { name: string | null } }).source?.name?.replace(/^.*[/\\]/, "") ??
        ["First", "Second"][k]);
  return [
    ...patterns.map((each, k) =>
      intensityMap(estimates[k], each, unit, {
        name: k === 0 ? "pattern" : "second-pattern",
        highest,
        file: fileOf(each, k),
      }),
    ),
    patterns.length === 1 ? markMap(patterns[0], mark, unit) : undefined,
  ];
}

/** One overlay of the samples' curves, or of their effects if the test has no curve. */
function samplePanels({ groups }: GroupedResult | GroupedCurves, unit: string | undefined): Chart[] {
  const series = groups.flatMap(({ group, result }) => {
    const label = groupLabel(group);
    if (!result || "value" in result)
      return result ? [{ label, summary: result.summary, r: result.r, values: result.value }] : [];
    const own = hasShape(result, "answers") ? result.randomness.parts[0] : result;
    const summary = own && summaryOf(own);
    return summary && hasShape(own, "curve") ? [{ label, summary, r: own.curve.r, values: own.curve.observed }] : [];
  });
  const dimensions = groups.find(({ result }) => result)?.result?.dimensions;
  return [
    series.length > 0
      ? overlayPanel(series[0].summary, series, unit, dimensions)
      : effectPanel(groups as GroupedResult["groups"]),
  ];
}

function allPanels(
  subject: Plottable,
  patterns: readonly Pattern[],
  unit: string | undefined,
  pair?: PairChoice,
  choices: FigureChoices & Pick<PlotOptions, "figure"> = {},
): (Chart | undefined)[] {
  if (pair !== undefined && !("test" in subject && hasShape(subject, "cohort")))
    throw new OptionError(["pair"], "is for a comparison of groups over all pairs of types. Leave it out.");
  if ("rows" in subject) return studyPanels(subject, choices);
  const stray = CHOICE_NAMES.find((name) => choices[name] !== undefined);
  if (stray) throw new OptionError([stray], "is for the figures of a study. Leave it out.");
  if ("by" in subject) return samplePanels(subject, unit);
  if (!("x" in subject) && patterns.some(({ window }) => isSolid(window) !== "dimensions" in subject))
    throw new OptionError(["pattern"], "is not the one that was analysed: only one of the two is in three dimensions.");
  if ("atPoints" in subject)
    return [intensityMap(subject, patterns[0], unit, { name: "intensity", highest: peakOf(subject) })];
  const maps = patternMaps(
    patterns,
    ("test" in subject ? (subject.options as { mark?: unknown }) : (subject as { mark?: unknown })).mark,
    unit,
  );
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

function panelsOf(subject: Plottable, { pattern = [], ...others }: PlotOptions): [Chart[], Style] {
  const { unit, figure, pair, x, lines, panels: byPanel, targetPower, ...style } = parseOptions(schema(), others);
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
  const panels = allPanels(subject, patterns, unit ?? known, pair, choices).filter((panel) => !!panel);
  const chosen = panels.filter(({ name, family }) => figure === undefined || name === figure || family === figure);
  if (chosen.length > 0) return [chosen, style];
  // A study that has only begun, or whose estimators gave nothing.
  if ("rows" in subject && panels.length === 0) return [[], style];
  if (figure === undefined || panels.length === 0)
    throw new OptionError(["pattern"], "is missing, and this result has no figure without it. Give it.");
  throw new OptionError(
    ["figure"],
    `must be ${listed([...new Set(panels.flatMap(({ name, family = name }) => [family, name].map(quoted)))], "or")}, not ${quoted(figure)}.`,
  );
}

export function figureOf(chart: Chart, style: Style = {}): Figure {
  return { name: chart.name, title: style.title || chart.title, svg: svgOf([chart], style) };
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

/** The first figure that needs no pattern, if there is one. */
export function leadingFigure(result: TestResult): Figure | undefined {
  const chart = allPanels(result, [], result.unit).find((panel) => !!panel);
  return chart && figureOf(chart);
}

/** One of `figures`, which alone takes the style. */
export function figureAt(subject: Plottable, options: PlotOptions, index: number): Figure {
  const [charts, style] = panelsOf(subject, options);
  return figureOf(charts[index], style);
}

/**
 * All the figures of a pattern, a result or a study together in one SVG document.
 *
 * @example
 * const svg = plot(clarkEvansTest(trees), { pattern: trees });
 */
export function plot(subject: Plottable, options: PlotOptions = {}): string {
  const [charts, style] = panelsOf(subject, options);
  if (charts.length === 0)
    throw new PpstatError("invalid-option", "The study has no rate or estimate to draw. Print its table to see why.");
  return svgOf(charts, style);
}
