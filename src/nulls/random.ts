// Complete randomness: independent uniform points, as many as the data have.
import { spaceKernels } from "../core/space.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { createSites, type Recording } from "../geometry/recording.js";
import { uploadPoints, uploadWindow } from "../geometry/upload.js";
import { isSolid, keyOn, perimeterOf, type Window } from "../geometry/window.js";
import type { Draws } from "../inference/draws.js";
import type { NamedNull, Null, NullWords } from "./null.js";

/** Below this, the rim's share of the window times √n, rounding up or down moves no statistic by a tenth of its deviation. */
const RIM_MATTERS = 0.2;

export const RANDOM_WORDS: NullWords = {
  name: "complete randomness",
  points: "random points",
  source: "chance",
  trait: (adjective) => adjective,
  ifWide: "An intensity that varies over the window would look the same.",
};

function uniformAsRecorded(source: Pattern, { rounding }: Recording, keepsRepeats: boolean): Draws["create"] {
  const { window, n, unjittered } = source;
  const rimShare = rounding ? (perimeterOf(window) * Math.max(...rounding.steps)) / window.area : 0;
  if (isSolid(window)) {
    return (workspace) =>
      spaceKernels(workspace).createRecordedInSpace(
        uploadWindow(workspace, window),
        uploadPattern(workspace, source),
        uploadPoints(workspace, unjittered ?? source, window),
        rounding?.slices!.create(workspace) ?? null,
        keepsRepeats,
      );
  }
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

export function uniformDraws(window: Window, n: number): Draws {
  return {
    key: keyOn(window, `${n} uniform points`),
    n,
    create: (workspace) => workspace.kernels.createBinomial(uploadWindow(workspace, window), n),
  };
}

export function completeRandomness(window: Window, n: number): Null {
  const draws = uniformDraws(window, n);
  return {
    isUniform: true,
    isPointForPoint: true,
    hypothesis: "The points are independent and uniformly distributed over the window.",
    words: RANDOM_WORDS,
    n,
    seconds: 0,
    given: () => draws,
    asRecorded: uniformAsRecorded,
  };
}

export const randomNull: NamedNull = {
  simulation: "random pattern",
  reference: "Random",
  create: ({ window, used }) => completeRandomness(window, used),
};
