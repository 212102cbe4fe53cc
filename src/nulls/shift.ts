// Independent types: each is moved as a whole against the others.
import type { Warning } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { uploadMarked } from "../estimators/marks/coded.js";
import type { Pattern } from "../geometry/pattern.js";
import { recordingOf, type Resolution } from "../geometry/recording.js";
import { uploadWindow } from "../geometry/upload.js";
import { isSolid, keyOn, type Window } from "../geometry/window.js";
import { shrunkCurves } from "../inference/curves.js";
import { madeFrom, type Adjustment, type Draws } from "../inference/draws.js";
import type { NullTable } from "../inference/null-table.js";
import { POINT_COUNT } from "../inference/statistic.js";
import type { Moving, NamedNull, NullSetting, NullWords } from "./null.js";

const WORDS: NullWords = {
  name: "independence of the types",
  points: "independent types",
  source: "independence",
  trait: (adjective) => `more ${adjective} than independent types`,
  caveat:
    "This asks whether the types were placed independently of each other. It cannot tell their acting on each other from a habitat or trend that they share.",
};

const LIFTED: Warning = {
  code: "unreliable-calibration",
  message:
    'On a polygon, the correction for points that a shift loses can make tightly clustered types seem to keep apart, and this result rests on it. Use the colocation test, or association with shiftScaling: "gentle" (--shift-scaling gentle).',
};

/**
 * On a polygon a shift loses points, and its curve varies more than the data's. Each is drawn in by the root of the share
 * that it kept (Mrkvička and others 2021). `n` is the data's number of points.
 */
function forLostPoints(n: number, { points: movers, isGentle = false }: Moving): Adjustment {
  const sharesIn = (table: NullTable): Float64Array =>
    table.column(table.width - 1).map((count) => 1 - (n - count) / movers);
  const apply = (table: NullTable, observed: Float64Array, gentle = isGentle): NullTable =>
    table.memo(`for lost points ${gentle}`, () =>
      shrunkCurves(observed, table.slice(0, table.width - 1), [1, ...sharesIn(table)], gentle),
    );
  return {
    statistic: POINT_COUNT,
    apply,
    doubts(table, observed, isRejectedBy) {
      if (isGentle || sharesIn(table).every((share) => share === 1)) return [];
      const adjusted = apply(table, observed);
      const isLeftBehind = (value: number, k: number): boolean => adjusted.countAtMost(k, value) === 0;
      return observed.some(isLeftBehind) && !isRejectedBy(apply(table, observed, true)) ? [LIFTED] : [];
    },
  };
}

/** For a statistic that does not say which types to move: all but one of those in the first column of labels. */
function allButOneType({ marks = {} }: Pattern): { column: number; types: number; areTogether: boolean } {
  const columns = Object.values(marks);
  const column = columns.findIndex((mark) => Array.isArray(mark));
  if (column < 0)
    throw new OptionError(["nullModel"], 'is "shift", and the points have no mark of labels. Give them one.');
  const labels = new Set(columns[column] as readonly (string | null)[]);
  return { column, types: Math.max(1, labels.size - Number(labels.has(null)) - 1), areTogether: false };
}

/** Along x and y: 0 for an exact axis, and −1 for uneven slices, between which no shift leads. */
function stepsIn(source: Pattern, resolution: Resolution): number[] {
  const rounding = resolution === 0 ? undefined : recordingOf(source, resolution).rounding;
  return [0, 1].map((axis) => (rounding?.slices?.areUneven[axis] ? -1 : (rounding?.steps[axis] ?? 0)));
}

/** Sections lose points near their faces and fade with depth, which a shift along z would take for attraction. */
function hypothesisIn(window: Window): string {
  const inSpace = " at each z. Shifts keep every point's z, so layers that the types share do not count";
  return `The types are independent of each other. Each keeps its own pattern, and has a constant intensity${isSolid(window) ? inSpace : ""}.`;
}

function shiftedDraws(source: Pattern, { window, resolution, moving }: NullSetting): Draws {
  const { column, types, areTogether } = moving ? { column: 0, ...moving } : allButOneType(source);
  const [stepX, stepY] = stepsIn(source, resolution);
  return {
    ...madeFrom(source, keyOn(window, `shift by steps of ${stepX} ${stepY}`)),
    n: source.n,
    adjustment: moving && forLostPoints(source.n, moving),
    create: (workspace) =>
      workspace.kernels.createShifted(
        uploadWindow(workspace, window),
        uploadMarked(workspace, source),
        column,
        types,
        areTogether,
        stepX,
        stepY,
      ),
  };
}

export const shiftNull: NamedNull = {
  simulation: "random shift",
  reference: "Independent types",
  create: (setting) => ({
    isAboutMarks: true,
    isPointForPoint: true,
    shiftsTypes: true,
    hypothesis: hypothesisIn(setting.window),
    words: WORDS,
    n: setting.used,
    seconds: 2e-8 * setting.used,
    given: (data) => shiftedDraws(data(), setting),
  }),
};
