// Makes a null's patterns comparable with data that are rounded, or that repeat a few locations.
import { lazy } from "../core/cache.js";
import type { Warning } from "../core/errors.js";
import { counted, lengthText } from "../core/words.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import {
  createSites,
  latticeWarning,
  recordingOf,
  stepText,
  type Recording,
  type Resolution,
} from "../geometry/recording.js";
import { uploadPoints, uploadWindow } from "../geometry/upload.js";
import { perimeterOf } from "../geometry/window.js";
import { keyOfDraws, RANDOM_WORDS, type Data, type Draws, type Null } from "../inference/null.js";
import { measureNeighbours } from "../estimators/summary/statistics.js";

export interface RecordingSettings {
  readonly resolution: Resolution;
  /** Whether a few repeated locations are taken for slips of recording. */
  readonly excusesRepeats: boolean;
  /** The test needs this many points. */
  readonly fewest: number;
}

/** More repeats than this share of the points are part of the pattern. */
const FEW_REPEATS = 0.1;
/** Below this, the rim's share of the window times √n, rounding up or down moves no statistic by a tenth of its deviation. */
const RIM_MATTERS = 0.2;
const FEWEST_ON_LATTICE = 12;

/** On any lattice many points have their nearest neighbour at one distance, and almost none a little further. */
function otherLatticeWarnings(source: Pattern): Warning[] {
  const distances = measureNeighbours(source).filter(Boolean).sort();
  const spacing = distances[Math.floor(distances.length / 20)];
  const within = (share: number): number =>
    distances.filter((distance) => Math.abs(distance - spacing) <= share * spacing).length;
  const equal = within(0.03);
  if (equal < FEWEST_ON_LATTICE || within(0.1) > 1.1 * equal) return [];
  return [
    latticeWarning(
      `${counted(equal, "point")} are ${lengthText(spacing, source.window.unit, 3)} from their nearest neighbour, as on a lattice.`,
    ),
  ];
}

function uniformAsRecorded(source: Pattern, { rounding }: Recording, keepsRepeats: boolean): Draws["create"] {
  const { window, n, unjittered } = source;
  const rimShare = rounding ? (perimeterOf(window) * Math.max(...rounding.steps)) / window.area : 0;
  return (workspace) =>
    workspace.kernels.createRecorded(
      uploadWindow(workspace, window),
      uploadPattern(workspace, source),
      uploadPoints(workspace, unjittered ?? source, window),
      rounding ? createSites(workspace, window, rounding) : null,
      keepsRepeats,
      rimShare * Math.sqrt(n) >= RIM_MATTERS,
    );
}

function drawsLike(
  source: Pattern,
  base: Draws,
  { isUniform, followsData }: { isUniform: boolean; followsData: boolean },
  settings: RecordingSettings,
): Draws {
  const recording = recordingOf(source, settings.resolution);
  const { rounding, repeats, expectedRepeats, isOnePerSite } = recording;
  // Rounding gives more than this about once in a thousand times.
  const isExplained = repeats <= (rounding ? expectedRepeats + 3.1 * Math.sqrt(expectedRepeats) + 2 : 0);
  const isExcused =
    (isUniform || followsData) && settings.excusesRepeats && repeats - expectedRepeats <= FEW_REPEATS * source.n;
  const warnings = lazy(() =>
    rounding || recording.warnings.length > 0 ? recording.warnings : otherLatticeWarnings(source),
  );
  const notes = { steps: rounding?.steps, strayRepeats: isExplained ? 0 : repeats, isExcused, warnings };
  if (!rounding && (isExplained || !isExcused)) return { ...base, recording: notes };
  const create: Draws["create"] = isUniform
    ? uniformAsRecorded(source, recording, isExplained || isExcused)
    : (workspace) => {
        const { kernels } = workspace;
        const own = uploadPoints(workspace, source.unjittered ?? source, source.window);
        if (!rounding) return kernels.createWithRepeats(base.create(workspace), own);
        const sites = createSites(workspace, source.window, rounding);
        return kernels.createAtLeast(
          kernels.createRounded(base.create(workspace), sites, isOnePerSite),
          settings.fewest,
        );
      };
  const key = keyOfDraws(`${base.key}, recorded`, source);
  return { key, n: base.n, fewestTogether: 8, create, recording: notes };
}

export function recordedLikeData(base: Null, settings: RecordingSettings): Null {
  if (settings.resolution === 0) return base;
  // The tests of a diagnosis ask in turn, and must get the same draws.
  const known = new WeakMap<Data, Draws>();
  return {
    ...base,
    given(data) {
      const draws =
        known.get(data) ??
        drawsLike(
          data(),
          base.given(data),
          { isUniform: base.words === RANDOM_WORDS, followsData: base.reach !== undefined },
          settings,
        );
      known.set(data, draws);
      return draws;
    },
  };
}

export function roundingSentence(steps: readonly [number, number], unit: string | undefined): string {
  return `The coordinates are rounded to a grid with step ${stepText(steps)}${unit ? ` ${unit}` : ""}, as the data's are.`;
}
