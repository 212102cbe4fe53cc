// A first look at every sample, which settles what is measured on all of them.
import { sum } from "d3-array";
import { PpstatError, type Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { grouped, listed, quoted } from "../../core/words.js";
import type { Divided } from "../../engine/analysis.js";
import type { DataSummary } from "../../engine/result.js";
import type { Sample, Samples } from "../../engine/samples.js";
import { correctionFor, isSmoothed, reachWith, stoyanBandwidth } from "../../estimators/summary/estimator.js";
import { radiiFrom } from "../../estimators/summary/range.js";
import { pairCounts, type Correction, type Radii } from "../../estimators/summary/statistics.js";
import { dimensionsField, measureOf, sidesOf } from "../../geometry/measures.js";
import { isSolid } from "../../geometry/window.js";
import { MOST_TABLE_VALUES } from "../../inference/monte-carlo.js";
import { checkWorkload } from "../../inference/workload.js";
import { FEWEST_TO_TRUST_WINDOW, takeCensus, type Piece, type SampleCounts, type TypeCurves } from "./census.js";
import { asSampled, designOf, named, sortingName, type GroupDesign, type NamedSample } from "./design.js";
import { checkOptions, isOfAllPairs, type Resolved } from "./options.js";
import { depthWarnings, piecesOf } from "./pieces.js";
import {
  densityWarnings,
  emptyWindowWarnings,
  skippedWarnings,
  slicingWarnings,
  unreadWarnings,
  warningsOfSamples,
} from "./warnings.js";
import { cohortOf } from "./window-sizes.js";

export type SurveyedSample = NamedSample & Pick<SampleCounts, "counts">;

/** A piece that is measured, without its points. */
export interface PieceOutline extends Pick<SampleCounts, "counts" | "fewest" | "weight"> {
  /** Its sample's place. */
  readonly sample: number;
  /** Its window's area or volume. */
  readonly measure: number;
  /** Half its window's diagonal. At longer distances some points can have no neighbours at all. */
  readonly limit: number;
}

/** All that the test needs of the samples, but for their points. */
export interface Survey {
  readonly samples: readonly SurveyedSample[];
  readonly pieces: readonly PieceOutline[];
  /** Set if samples were cut. */
  readonly tileArea: number | undefined;
  readonly data: DataSummary;
  readonly radii: Radii;
  readonly settled: Partial<Resolved> & { rmax: number; correction: Correction };
  /** Undefined for Hahn's test. */
  readonly design: GroupDesign | undefined;
  /** Set if pairs of types are counted. */
  readonly types: TypeCurves | undefined;
  /** The number of values that each piece gives. */
  readonly width: number;
  readonly seconds: number;
}

function commonUnit(samples: readonly Sample[]): string | undefined {
  const units = [...new Set(samples.flatMap(({ pattern }) => pattern.window.unit ?? []))];
  if (units.length <= 1) return units[0];
  throw new PpstatError("invalid-points", `The samples are in ${listed(units.map(quoted))}. Convert them to one unit.`);
}

function commonDimensions(samples: readonly Sample[], names: readonly NamedSample[]): Pick<DataSummary, "dimensions"> {
  const [solid, planar] = [true, false].map((is) => samples.findIndex(({ pattern }) => isSolid(pattern.window) === is));
  if (solid < 0) return {};
  if (planar < 0) return dimensionsField(samples[solid].pattern.window);
  throw new PpstatError(
    "invalid-points",
    `Sample ${quoted(names[solid].name)} lies in three dimensions and ${quoted(names[planar].name)} in two. Give all a z, or none.`,
  );
}

function shortestReach(counted: readonly SampleCounts[]): number {
  const ample = counted.filter(({ fewest }) => fewest >= FEWEST_TO_TRUST_WINDOW);
  return (ample.length > 0 ? ample : counted).reduce((least, { reach }) => Math.min(least, reach), Infinity);
}

/** That of the sample which holds the middle point, in round figures, since every pair's effect is stated at half of it. */
function middleReach(counted: readonly SampleCounts[]): number {
  let left = sum(counted, ({ weight }) => weight) / 2;
  const middle = counted.toSorted((a, b) => a.reach - b.reach).find(({ weight }) => (left -= weight) <= 0)!;
  return Number(middle.reach.toPrecision(2));
}

/** At the density of all the samples together. */
function commonBandwidth(measured: readonly Piece[]): number {
  return stoyanBandwidth(
    sum(measured, ({ pattern }) => measureOf(pattern.window)),
    sum(measured, ({ census }) => census.targets),
    isSolid(measured[0].pattern.window),
  );
}

/** A pilot of one group still shows how much subjects vary, once it is dealt into two. */
function splitPilot(samples: readonly Sample[]): { samples: Sample[]; warning: Warning } {
  // In turn within each block, so that the blocks hold both halves.
  const keyOf = (sample: Sample, k: number): string => `${sample.block}\0${sortingName(sample, k)}`;
  const subjects = [...new Set(samples.map(keyOf))].sort();
  const halfOf = (sample: Sample, k: number): number => 1 + (subjects.indexOf(keyOf(sample, k)) % 2);
  const message = `The pilot has only the group ${quoted(samples[0].group)}, so its subjects were dealt into two halves. Use the subjects needed, and not the p-values.`;
  return {
    samples: samples.map((sample, k) => ({ ...sample, group: `half ${halfOf(sample, k)}` })),
    warning: { code: "split-pilot", message },
  };
}

function unusedByHahnWarnings(samples: readonly Sample[]): Warning[] {
  const message =
    'Hahn\'s test does not allow for blocks or covariates, and ignored them. Leave out method "hahn" to use them.';
  return samples.some(({ block, covariates }) => (block ?? covariates) !== undefined)
    ? [{ code: "ignored-column", message }]
    : [];
}

function checkSize(parts: number, width: number): void {
  if (parts * width <= MOST_TABLE_VALUES) return;
  const problem = `gives ${grouped(width)} values for each of ${grouped(parts)} samples, which is too many. Use fewer distances, or merge rare types.`;
  throw new OptionError(["steps"], problem, "too-much-work");
}

function outlineOf({ sample, pattern: { window }, census: { counts, fewest, weight } }: Piece): PieceOutline {
  const limit = Math.sqrt(sum(sidesOf(window), (side) => side * side)) / 2;
  return { sample, counts, fewest, weight, measure: measureOf(window), limit };
}

/** Finding the pairs of types takes about this many times as long as a plain K. */
const COST_OF_TYPES = 3;

export function survey(given: Samples, options: Resolved): Divided<Survey> {
  checkOptions(options);
  const unread = given.filter((sample) => "error" in sample);
  if (unread.length > 0 && unread.length === given.length) throw unread[0].error;
  const read = given.filter((sample) => "pattern" in sample);
  const isPilot =
    options.change !== undefined &&
    !options.paired &&
    !options.numeric &&
    new Set(read.map(({ group }) => group)).size === 1;
  const pilot = isPilot ? splitPilot(read) : undefined;
  const samples = pilot?.samples ?? read;
  const names = samples.map(named);
  const dimensions = commonDimensions(samples, names);
  const isHahn = options.method === "hahn";
  const design = isHahn ? undefined : designOf(samples, names, pilot ? { ...options, baseline: undefined } : options);
  const patterns = samples.map(({ pattern }) => pattern);
  const census = takeCensus(patterns, options);
  const unit = commonUnit(samples);

  const whole = patterns.map((pattern, sample) => ({ sample, pattern, census: census.samples[sample] }));
  const measured = whole.filter((each) => each.census.isMeasured);
  const { types } = census;
  const width = (options.r?.length ?? options.steps) * (types ? types.pairs.length + 1 : 1);
  const cohort = cohortOf(whole, (k) => ({
    ...names[k],
    ...(design && { group: design.rows[design.rowOfSample[k]].curve }),
  }));
  const { pieces, tileArea, warnings: ofPieces } = piecesOf(whole, cohort, width, options);
  if (!isHahn && pieces.length === 0)
    throw new PpstatError(
      "too-few-points",
      "No sample has enough points to use. Check the samples, or lower fewestPoints.",
    );
  checkSize(pieces.length, width);
  const correction = correctionFor(options, true);
  const autoReach = (): number =>
    pieces.reduce(
      (reach, { pattern }) => reachWith(correction, pattern.window, reach),
      (isOfAllPairs(options) ? middleReach : shortestReach)(pieces.map((each) => each.census)),
    );
  const rmax = options.r?.at(-1) ?? (options.rmax === "auto" ? autoReach() : options.rmax);
  const radii: Radii = options.r ? radiiFrom(options.r) : { step: rmax / options.steps, count: options.steps };
  const sharesBandwidth = isSmoothed(options.summary) && options.bandwidth === "auto" && options.bandwidthOf !== "each";
  const relativeTo = options.relativeTo ?? (types && types.labels.length > 1 ? "both" : "window");
  const seconds =
    (types ? COST_OF_TYPES : 1) *
    sum(
      pieces,
      ({ pattern: { window, n } }) => pairCounts(window, n, { step: rmax, count: 1 }, correction, false).seconds,
    );
  if (types) checkWorkload(seconds, options.timeLimit, "Use shorter distances");

  const skipped = names.filter((_, k) => !census.samples[k].isMeasured);
  const warnings = [
    ...warningsOfSamples(
      measured.map(({ sample, pattern, census: own }) => ({
        name: names[sample].name,
        warnings: [...pattern.warnings, ...own.warnings],
      })),
    ),
    ...skippedWarnings(skipped, Math.max(options.fewestPoints, census.fewestPossible)),
    ...unreadWarnings(unread),
    ...(relativeTo === "points" ? [] : emptyWindowWarnings(samples)),
    ...ofPieces,
    ...depthWarnings(cohort),
    ...slicingWarnings(samples, rmax),
    ...densityWarnings(samples, census.samples, options),
    ...(pilot ? [pilot.warning] : []),
    ...(design?.warnings ?? unusedByHahnWarnings(samples)),
  ];
  const outline: Survey = {
    samples: names.map((sample, k) => ({ ...sample, counts: census.samples[k].counts })),
    pieces: pieces.map(outlineOf),
    tileArea,
    data: { n: sum(measured, ({ pattern }) => pattern.n), unit, ...dimensions, warnings },
    radii,
    settled: {
      rmax,
      correction,
      ...(sharesBandwidth && measured.length > 0 && { bandwidth: commonBandwidth(measured) }),
      ...(!isHahn && { method: "weighted", relativeTo }),
      ...(types && { mark: types.name }),
    },
    design: design && asSampled(design, pieces),
    types,
    width,
    seconds,
  };
  return { outline, pieces: pieces.map(({ pattern }) => pattern) };
}
