// Under complete randomness, √n times a statistic's relative error has one law for all large n, if distances are measured
// in mean spacings. So has n times a squared discrepancy, and so have they all together. The window's edge biases the
// Clark–Evans index by a fixed share of its deviation. Patterns of fewer points in the same window therefore stand for
// large ones, once their values are rescaled.
import type { Warning } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Assessment } from "../../engine/assessment.js";
import type { Pattern } from "../../geometry/pattern.js";
import { resolutionOf, type Window } from "../../geometry/window.js";
import type { Draws, RecordingNotes } from "../../inference/draws.js";
import { simulationOf } from "../../inference/monte-carlo.js";
import type { Statistic } from "../../inference/statistic.js";
import type { Null } from "../../nulls/null.js";
import { completeRandomness, uniformDraws } from "../../nulls/random.js";

/** In points to a site. A step of rounding is then a 200th of the mean spacing, and half of L's shortest distance. */
const MOST_OCCUPANCY = 2.5e-5;
/** Occupancy times √n. So much moves the Clark–Evans index by up to a tenth of its deviation. */
const MOST_BIAS_OF_ROUNDING = 0.05;

/** How one test's values change with the number of points. */
export interface Scaling {
  /** Set if its values are L, at even steps up to this distance. */
  readonly rmax?: number;
  /** Otherwise, what its value would be for infinitely many points. */
  readonly limit?: number;
  /** Its error, as a share of any distance, falls as this power of the mean spacing. */
  readonly order: number;
}

export const scalingOfL = (rmax: number): Scaling => ({ rmax, order: 1 });
export const SCALING_OF_INDEX: Scaling = { limit: 1, order: 1 };
export const SCALING_OF_DISCREPANCY: Scaling = { limit: 0, order: 2 };

/** A test's statistic on fewer uniform points, where it looks as many spacings far. */
export interface StandIn {
  readonly statistic: Statistic;
  readonly draws: Draws;
  readonly scaling: Scaling;
}

/** `statisticOf` gives the test's statistic under another null, and with other options. */
export function standInFor(
  window: Window,
  n: number,
  fewer: number,
  scaling: Scaling,
  statisticOf: (nullModel: Null, changes: object) => Statistic,
): StandIn {
  const changes = scaling.rmax ? { rmax: Math.sqrt(n / fewer) * scaling.rmax } : {};
  const statistic = statisticOf(completeRandomness(window, fewer), changes);
  return { statistic, draws: uniformDraws(window, fewer), scaling };
}

/** Whether the way that the data were recorded does no more than move the mean of L. */
function isRecordedFinely({ window, n, unjittered }: Pattern, { steps, strayRepeats }: RecordingNotes): boolean {
  if (!steps || strayRepeats > 0 || unjittered) return false;
  const occupancy = (n * Math.max(...steps) ** 2) / window.area;
  return occupancy <= Math.min(MOST_OCCUPANCY, MOST_BIAS_OF_ROUNDING / Math.sqrt(n));
}

/** L for random points on a grid, of which `repeats` share a site. Each other site within r holds its share of the pairs. */
function meanLOnGrid({ window, n }: Pattern, [across, up]: readonly number[], repeats: number, r: number): number {
  const reach = r + resolutionOf(window);
  const columns = Math.floor(reach / across);
  let sites = -1;
  for (let column = -columns; column <= columns; column++)
    sites += 1 + 2 * Math.floor(Math.sqrt(Math.max(0, reach ** 2 - (column * across) ** 2)) / up);
  return Math.sqrt((sites * across * up + (2 * repeats * window.area) / n ** 2) / Math.PI);
}

/** The same assessment, with the stand-in's simulations rescaled. Undefined if the data's recording rules that out. */
export function withStandIn<Details>(
  assessment: Assessment<Details>,
  { statistic: small, draws, scaling: { rmax, limit = 0, order } }: StandIn,
  data: Pattern,
): Assessment<Details> | undefined {
  const [{ ofPatterns, simulations }] = assessment.nulls;
  const { recording, isFromData } = ofPatterns!.draws;
  if (isFromData && !isRecordedFinely(data, recording!)) return undefined;
  const stretch = Math.sqrt(data.n / draws.n);
  const shrink = stretch ** -order;
  const offsetOf = (column: number): number => {
    if (!rmax) return (1 - shrink) * limit;
    const r = (column + 1) * (rmax / small.width);
    return (recording?.steps ? meanLOnGrid(data, recording.steps, recording.repeats, r) : r) - shrink * r;
  };
  const statistic: Statistic = {
    ...small,
    key: `${small.key} for ${data.n} points ${recording?.steps ? [recording.steps, recording.repeats].join() : "exact"}`,
    create: (workspace) =>
      workspace.kernels.createRescaled(
        small.create(workspace),
        rmax ? shrink / stretch : shrink,
        workspace.upload(Array.from({ length: small.width }, (_, column) => offsetOf(column))),
      ),
  };
  return { ...assessment, nulls: [simulationOf(statistic, { ...draws, recording }, simulations)] };
}

export function rescalingWarnings(fewer: number | undefined): Warning[] {
  if (fewer === undefined) return [];
  const message =
    `Randomness was tested against patterns of ${counted(fewer, "point")}, whose values were rescaled by their large-sample laws. ` +
    "For an exact test, which is slower, use rescale: false (--no-rescale).";
  return [{ code: "large-pattern", message }];
}
