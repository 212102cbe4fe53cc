// A null model that is to have as many points as the data.
import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import type { Recording } from "../geometry/recording.js";
import type { Window } from "../geometry/window.js";
import type { Draws } from "../inference/draws.js";
import { simulateTable, simulationOf } from "../inference/monte-carlo.js";
import { POINT_COUNT } from "../inference/statistic.js";
import { reservedStreams } from "../inference/streams.js";
import { configureModel } from "../models/configure.js";
import { patternsOfMarks } from "../models/marks.js";
import { MODELS, type ResolvedModel } from "../models/table.js";
import { roundedDraws } from "./recorded.js";

export interface Sizing {
  /** With the data's size. */
  readonly model: ResolvedModel;
  /** The parameter that sets it, and its value. */
  readonly parameter: "n" | "meanCount";
  readonly size: number;
  /** Set if every pattern has this many points. */
  readonly fixedCount: number | undefined;
}

/** A model with no size of its own takes the data's `n`. Undefined for one whose size is another. */
export function sizingOf(model: ResolvedModel, n: number): Sizing | undefined {
  if (model.model === "patchwork") return undefined;
  const given = model as Record<string, unknown>;
  const own = MODELS[model.model].size;
  const stated = [own, "meanCount"].find((name) => given[name] !== undefined);
  const isIntensity = model.model === "poisson" && /^(raster|function)$/.test(model.trend?.type ?? "");
  const parameter = stated ?? (own === "n" ? "n" : "meanCount");
  if ((parameter !== "n" && parameter !== "meanCount") || (isIntensity && !stated)) return undefined;
  // With a pattern for each type, the size is that of one type.
  const patterns = patternsOfMarks(model);
  const size = own === "n" ? Math.max(1, Math.round(n / patterns)) : n / patterns;
  if (stated && given[stated] !== size) return undefined;
  const keepsCount = own === "n" && (model.model === "binomial" || !model.trend);
  return {
    model: { ...model, [parameter]: size },
    parameter,
    size,
    fixedCount: keepsCount ? size * patterns : undefined,
  };
}

/** The share of repeats is found from about this many points, in no more than this many patterns. */
const TRIAL = { points: 2000, patterns: 10 };
const MOST_STEPS = 8;
const CLOSE_ENOUGH = 0.02;

/**
 * The size of which `wanted` points are left. `drawnPerKept` is 1 for no points and rises about in proportion to the size,
 * so each step follows the line through its last two values. It is undefined where the model cannot be drawn.
 */
export function sizeLeaving(wanted: number, drawnPerKept: (size: number) => number | undefined): number {
  let [last, size] = [{ size: 0, ratio: 1 }, wanted];
  for (let step = 0; step < MOST_STEPS; step++) {
    const ratio = drawnPerKept(size);
    if (ratio === undefined) return Math.max(wanted, last.size);
    const slope = Math.max(0, (ratio - last.ratio) / (size - last.size));
    const solved = slope * wanted < 1 ? (wanted * (ratio - slope * size)) / (1 - slope * wanted) : Infinity;
    const next = Math.max(wanted, Math.min(2 * size, solved));
    if (Math.abs(next - size) <= CLOSE_ENOUGH * size) return next;
    [last, size] = [{ size, ratio }, next];
  }
  // No size will do, as when a few tight clusters cannot fill the data's sites.
  return wanted;
}

/**
 * The data's size is what was left once their repeats were dropped. The model is enlarged so that as much is left of it,
 * or it would lose them twice.
 */
export function drawsAfterDropping(
  { model, parameter, size, fixedCount }: Sizing,
  window: Window,
  recording: Recording,
  fewest: number,
): Draws["create"] {
  const drawsAt = (value: number): Draws["create"] =>
    configureModel({ ...model, [parameter]: parameter === "n" ? Math.ceil(value) : value }, window).create;
  const trials = { seed: 0, cell: reservedStreams().sizingCell, replicate: 0 };
  const patterns = Math.min(TRIAL.patterns, Math.ceil(TRIAL.points / size));
  function pointsIn(create: Draws["create"]): number {
    const counts = simulateTable(simulationOf(POINT_COUNT, { key: "trial", n: size, create }, patterns), trials);
    return counts.values.reduce((sum, count) => sum + count);
  }
  function drawnPerKept(value: number): number | undefined {
    try {
      const create = drawsAt(value);
      return pointsIn(create) / pointsIn(roundedDraws(create, window, recording)) || 1;
    } catch (error) {
      if (error instanceof PpstatError) return undefined;
      throw error;
    }
  }
  const enlarged = lazy(() => {
    const excess = sizeLeaving(size, drawnPerKept) - size;
    // A pattern with too few points left is drawn again, and one with too many is only thinned, so it errs upwards.
    const margin = fixedCount === undefined ? 0 : CLOSE_ENOUGH * excess + Math.sqrt(excess);
    return roundedDraws(drawsAt(size + excess + margin), window, recording);
  });
  return (workspace) => {
    const { kernels } = workspace;
    const process = kernels.createAtLeast(enlarged()(workspace), fixedCount ?? fewest);
    return fixedCount === undefined ? process : kernels.createAtMost(process, fixedCount);
  };
}
