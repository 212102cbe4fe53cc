// Makes a null's patterns comparable with data that are rounded, or that repeat a few locations.
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import { spaceKernels } from "../core/space.js";
import { counted, lengthText, listed } from "../core/words.js";
import { measureNeighbours } from "../estimators/summary/nearest.js";
import type { Pattern } from "../geometry/pattern.js";
import {
  createSites,
  latticeWarning,
  recordingOf,
  stepText,
  type Recording,
  type Resolution,
  type Rounding,
  type Steps,
} from "../geometry/recording.js";
import { uploadPoints } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import { madeFrom, type Draws } from "../inference/draws.js";
import type { Null } from "./null.js";

export interface RecordingSettings {
  readonly resolution: Resolution;
  /** Whether a few repeated locations are taken for slips of recording. */
  readonly allowsSlips: boolean;
  /** The test needs this many points. */
  readonly fewest: number;
  /** What has been found in each pattern. That takes time, so the nulls of one test may share it. */
  readonly inspections?: WeakMap<Pattern, Inspection> | undefined;
}

interface Inspection {
  readonly recording: Recording;
  warnings(): readonly Warning[];
}

/** More repeats than this share of the points are part of the pattern. */
const FEW_REPEATS = 0.1;
const FEWEST_ON_LATTICE = 12;

function countUntil(values: Float64Array, isEnd: (value: number) => boolean): number {
  const end = values.findIndex(isEnd);
  return end < 0 ? values.length : end;
}

/** On any lattice many points have their nearest neighbour at one distance, and almost none a little further. */
function otherLatticeWarnings(source: Pattern): Warning[] {
  const all = measureNeighbours(source).sort();
  const distances = all.subarray(countUntil(all, (distance) => distance > 0));
  const spacing = distances[Math.floor(distances.length / 20)];
  const within = (share: number): number =>
    countUntil(distances, (distance) => distance - spacing > share * spacing) -
    countUntil(distances, (distance) => spacing - distance <= share * spacing);
  const equal = within(0.03);
  if (equal < FEWEST_ON_LATTICE || within(0.1) > 1.1 * equal) return [];
  return [
    latticeWarning(
      `${counted(equal, "point")} are ${lengthText(spacing, source.window.unit, 3)} from their nearest neighbour, as on a lattice.`,
    ),
  ];
}

/** Each point goes to its nearest site, and one that repeats another is treated as the data's repeats were. */
export function roundedDraws(create: Draws["create"], window: Window, recording: Recording): Draws["create"] {
  const { rounding, isOnePerSite, keepsAny = false, jitter = 0, hasTrend = false } = recording;
  const { slices } = rounding!;
  if (slices) {
    return (workspace) =>
      spaceKernels(workspace).createSliced(
        create(workspace),
        slices.create(workspace),
        isOnePerSite,
        keepsAny,
        jitter,
        hasTrend,
      );
  }
  return (workspace) =>
    workspace.kernels.createRounded(
      create(workspace),
      createSites(workspace, window, rounding!),
      isOnePerSite,
      keepsAny,
      jitter,
    );
}

function plainlyRecorded(base: Draws, source: Pattern, recording: Recording, fewest: number): Draws["create"] {
  const { window, unjittered = source } = source;
  return (workspace) =>
    recording.rounding
      ? workspace.kernels.createAtLeast(roundedDraws(base.create, window, recording)(workspace), fewest)
      : workspace.kernels.createWithRepeats(base.create(workspace), uploadPoints(workspace, unjittered, window));
}

function inspect(source: Pattern, { resolution, inspections }: RecordingSettings): Inspection {
  const known = inspections?.get(source);
  if (known) return known;
  const recording = recordingOf(source, resolution);
  const { rounding, warnings } = recording;
  const inspection = {
    recording,
    warnings: lazy(() => (rounding || warnings.length > 0 ? warnings : otherLatticeWarnings(source))),
  };
  inspections?.set(source, inspection);
  return inspection;
}

function slicesText(
  { areUneven, haveGaps, haveEmptyLayer }: NonNullable<Rounding["slices"]>,
  { isPointForPoint }: Null,
): string {
  return Array.from("xyz", (axis, k) => {
    if (haveEmptyLayer[k])
      return ` A run of slices of ${axis} with no points is taken to have been recorded, and empty.`;
    if (!isPointForPoint) return areUneven[k] ? ` Each ${axis} is moved to one of the data's.` : "";
    if (areUneven[k]) return ` Each point keeps its ${axis}, so how the points are spread along ${axis} is not tested.`;
    return haveGaps[k] ? ` A value of ${axis} that no point has is taken not to have been recorded.` : "";
  }).join("");
}

function drawsLike(source: Pattern, nullModel: Null, settings: RecordingSettings): Draws {
  const base = nullModel.given(() => source);
  const inspection = inspect(source, settings);
  const recording = { ...inspection.recording, hasTrend: nullModel.mayHaveTrend };
  const { rounding, repeats, expectedRepeats } = recording;
  // Rounding gives more than this about once in a thousand times.
  const isExplained = repeats <= (rounding ? expectedRepeats + 3.1 * Math.sqrt(expectedRepeats) + 2 : 0);
  const areSlips =
    nullModel.isPointForPoint === true && settings.allowsSlips && repeats - expectedRepeats <= FEW_REPEATS * source.n;
  const warnings = lazy(() => [...inspection.warnings(), ...(nullModel.warningsFor?.(recording) ?? [])]);
  const ofSlices = rounding?.slices && slicesText(rounding.slices, nullModel);
  const notes = {
    steps: rounding?.steps,
    ofSlices,
    repeats,
    strayRepeats: isExplained ? 0 : repeats,
    areSlips,
    warnings,
  };
  if (!rounding && (isExplained || !areSlips)) return { ...base, recording: notes };
  const create =
    nullModel.asRecorded?.(source, recording, isExplained || areSlips) ??
    plainlyRecorded(base, source, recording, settings.fewest);
  const key = `${base.key}, recorded ${[rounding?.steps, recording.isOnePerSite, areSlips, settings.fewest].join(" ")}`;
  return { ...madeFrom(source, key), n: base.n, fewestTogether: 8, create, recording: notes };
}

export function recordedLikeData(base: Null, settings: RecordingSettings): Null {
  // A null about marks keeps the data's own locations, or their grid.
  if (settings.resolution === 0 || base.isAboutMarks) return base;
  // The tests of a diagnosis ask in turn, and looking into the data takes time.
  const known = new WeakMap<Pattern, Draws>();
  return {
    ...base,
    given(data) {
      if (!known.has(data())) known.set(data(), drawsLike(data(), base, settings));
      return known.get(data())!;
    },
  };
}

export function roundingSentence(steps: Steps, unit: string | undefined): string {
  const axes = [..."xyz"].filter((_, k) => steps[k] > 0);
  const which = axes.length < steps.length ? `${listed(axes)} ` : "";
  return `The ${which}coordinates are rounded to ${axes.length > 1 ? "a grid" : "slices"} with step ${stepText(steps.filter(Boolean))}${unit ? ` ${unit}` : ""}, as the data's are.`;
}
