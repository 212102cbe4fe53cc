// The two null hypotheses about marks, which answer different questions (Goreaud and Pélissier 2003).
import type { PointsHandle } from "../core/kernels.js";
import { OptionError } from "../core/options.js";
import type { Workspace } from "../core/workspace.js";
import { uploadMarks } from "../geometry/marks.js";
import { uploadPattern, type Pattern } from "../geometry/pattern.js";
import { recordingOf, type Resolution } from "../geometry/recording.js";
import { uploadWindow } from "../geometry/upload.js";
import { keyOn, type Window } from "../geometry/window.js";
import { withCurves } from "../inference/curves.js";
import { keyOfDraws, type Draws, type Null } from "../inference/null.js";
import { NullTable } from "../inference/null-table.js";
import { joinStatistics, type Statistic } from "../inference/statistic.js";

function uploadMarked(workspace: Workspace, source: Pattern): PointsHandle {
  const points = uploadPattern(workspace, source);
  uploadMarks(workspace, points, source.marks ?? {});
  return points;
}

export function labelsNull(window: Window, n: number): Null {
  const key = keyOn(window, "labels");
  return {
    key,
    hypothesis: "Given the locations, the marks were dealt to the points at random.",
    words: {
      name: "random labelling",
      points: "randomly labelled points",
      source: "random labelling",
      trait: (adjective) => `more ${adjective} than under random labelling`,
      caveat:
        "This asks whether the marks are mixed at random among the points. It cannot show that they act on each other: marks that each cluster on their own, or follow the habitat, depart from it too.",
    },
    n,
    seconds: 1e-8 * n,
    given(data) {
      if (!data().marks)
        throw new OptionError(["nullModel"], 'is "labels", and the points have no marks. Name a column with mark.');
      return {
        key: keyOfDraws(key, data),
        n,
        keepsLocations: true,
        create: (workspace) =>
          workspace.kernels.createRelabelled(uploadWindow(workspace, window), uploadMarked(workspace, data())),
      };
    },
  };
}

/** The types below `moving` in one column are shifted, each by its own vector or all by one. */
export function shiftedDraws(
  source: Pattern,
  resolution: Resolution,
  moving: number,
  areTogether: boolean,
  column = 0,
): Draws {
  const { window, n } = source;
  const [stepX, stepY] = (resolution !== 0 && recordingOf(source, resolution).rounding?.steps) || [0, 0];
  return {
    key: keyOfDraws(keyOn(window, "shift"), source),
    n,
    create: (workspace) =>
      workspace.kernels.createShifted(
        uploadWindow(workspace, window),
        uploadMarked(workspace, source),
        column,
        moving,
        areTogether,
        stepX,
        stepY,
      ),
  };
}

export function shiftNull(window: Window, n: number, resolution: Resolution): Null {
  return {
    key: keyOn(window, "shift"),
    hypothesis: "The types are independent of each other. Each keeps its own pattern, and has a constant intensity.",
    words: {
      name: "independence of the types",
      points: "independent types",
      source: "independence",
      trait: (adjective) => `more ${adjective} than independent types`,
      caveat:
        "This asks whether the types were placed independently of each other. It cannot tell their acting on each other from a habitat or trend that they share.",
    },
    n,
    seconds: 2e-8 * n,
    given(data) {
      const marks = Object.values(data().marks ?? {});
      const column = marks.findIndex((mark) => Array.isArray(mark));
      if (column < 0)
        throw new OptionError(["nullModel"], 'is "shift", and the points have no mark of labels. Give them one.');
      const types = new Set(marks[column] as string[]).size - Number((marks[column] as unknown[]).includes(null));
      return shiftedDraws(data(), resolution, Math.max(1, types - 1), false, column);
    },
  };
}

/** A statistic, and after it the number of points. */
export function withPointCount(statistic: Statistic): Statistic {
  return joinStatistics([
    statistic,
    { key: "count", width: 1, seconds: 0, create: ({ kernels }) => kernels.createPointCount() },
  ]);
}

/**
 * On a polygon a shift loses points, and its curve varies more than the data's. Each is drawn in by the root of the share
 * that it kept (Mrkvička and others 2021). The table's last column is the number of points, of which `movers` were shifted.
 */
export function forLostPoints(table: NullTable, observed: Float64Array, n: number, movers: number): NullTable {
  return table.memo("for lost points", () => {
    const shares = table.column(table.width - 1).map((count) => 1 - (n - count) / movers);
    return withCurves(observed, table.slice(0, table.width - 1), (curves) => curves.shrunk([1, ...shares]));
  });
}
