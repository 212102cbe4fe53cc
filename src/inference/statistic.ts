import type { PointsHandle, StatisticHandle } from "../core/kernels.js";
import { withWorkspace, type Callback, type Workspace } from "../core/workspace.js";
import { downloadPattern, uploadPattern, type Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";

/** A recipe for a kernel that turns a pattern into `width` numbers. */
export interface Statistic {
  /** Equal for statistics that compute the same thing. It names the window, and every setting that came from n. */
  readonly key: string;
  readonly width: number;
  /** Roughly how long one evenly spread pattern takes. */
  readonly seconds: number;
  /** Roughly how long its tables of the window take, which are made once. */
  readonly secondsToSetUp?: number | undefined;
  /** Set if it visits every pair within this distance. */
  readonly pairRadius?: number | undefined;
  create(workspace: Workspace): StatisticHandle;
}

/** Several statistics end to end. They share the work that they have in common. */
export function joinStatistics(parts: readonly Statistic[]): Statistic {
  if (parts.length === 1) return parts[0];
  return {
    key: parts.map((part) => part.key).join("+"),
    width: parts.reduce((sum, part) => sum + part.width, 0),
    seconds: parts.reduce((sum, part) => sum + part.seconds, 0),
    secondsToSetUp: parts.reduce((sum, part) => sum + (part.secondsToSetUp ?? 0), 0),
    pairRadius: Math.max(0, ...parts.map((part) => part.pairRadius ?? 0)) || undefined,
    create(workspace) {
      const handles = parts.map((part) => workspace.once(part.key, () => part.create(workspace)));
      return workspace.kernels.joinStatistics(workspace.uploadInts(handles), parts.length);
    },
  };
}

/** For the first pattern that it measures. */
export function secondsForFirst({ seconds, secondsToSetUp = 0 }: Statistic): number {
  return secondsToSetUp + seconds;
}

/** Cuts the values of joined statistics apart. One that is left out has none. */
export function splitValues(values: Float64Array, parts: readonly (Statistic | undefined)[]): Float64Array[] {
  let end = 0;
  return parts.map((part) => values.subarray(end, (end += part?.width ?? 0)));
}

export function measurePoints(workspace: Workspace, statistic: Statistic, points: PointsHandle): Float64Array {
  const values = workspace.doubles(statistic.width);
  workspace.kernels.measure(statistic.create(workspace), points, values);
  return workspace.read(values, statistic.width);
}

export function measurePattern(statistic: Statistic, pattern: Pattern): Float64Array {
  return withWorkspace((workspace) => measurePoints(workspace, statistic, uploadPattern(workspace, pattern)));
}

/** A statistic that is worked out in TypeScript, as one that fits a model to each pattern is. */
export function statisticInHost(
  window: Window,
  shape: Omit<Statistic, "create">,
  valuesOf: (pattern: Pattern) => ArrayLike<number>,
): Statistic {
  return {
    ...shape,
    create(workspace) {
      const measure: Callback<"measureInHost"> = (points, values) =>
        workspace.write(values, valuesOf(downloadPattern(workspace, points, window)));
      return workspace.kernels.createHostStatistic(workspace.lend(measure), shape.width);
    },
  };
}

export const POINT_COUNT: Statistic = {
  key: "count",
  width: 1,
  seconds: 0,
  create: ({ kernels }) => kernels.createPointCount(),
};
