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
const [MOST_STEPS, MOST_ENLARGEMENTS] = [8, 16];
const CLOSE_ENOUGH = 0.02;

/**
 * The size of which `wanted` points are left. `drawnPerKept` is 1 for no points and rises about in proportion to the size,
 * so each step follows the line through its last two values. It is undefined where the model cannot be drawn.
 */
export function sizeLeaving(wanted: number, drawnPerKept: (size: number) => number | undefined): number {
  let [last, size] = [{ size: 0, ratio: 1 }, wanted];
  let nearest = { size, gap: Infinity };
  for (let step = 0; step < MOST_STEPS; step++) {
    const ratio = drawnPerKept(size);
    if (ratio === undefined) break;
    const gap = Math.abs(size / ratio - wanted);
    // Trials are noisy, and a larger model must do better by more than that.
    if (gap < nearest.gap - CLOSE_ENOUGH * wanted) nearest = { size, gap };
    const slope = Math.max(0, (ratio - last.ratio) / (size - last.size));
    const solved = slope * wanted < 1 ? (wanted * (ratio - slope * size)) / (1 - slope * wanted) : Infinity;
    const next = Math.max(wanted, Math.min(2 * size, solved));
    if (Math.abs(next - size) <= CLOSE_ENOUGH * size) return next;
    [last, size] = [{ size, ratio }, next];
  }
  // The grid is all but full, or a few tight clusters cannot fill the data's sites at any size.
  return nearest.size;
}

/** A pattern with too few points left is drawn again, and one with too many is only thinned, so this errs upwards. */
export function sizeLeavingAtLeast(wanted: number, drawnPerKept: (size: number) => number | undefined): number {
  let size = sizeLeaving(wanted, drawnPerKept);
  for (let step = 0; step < MOST_ENLARGEMENTS && size > wanted; step++) {
    const excess = size - wanted;
    const larger = size + (1 + step) * (CLOSE_ENOUGH * excess + Math.sqrt(excess));
    const ratio = drawnPerKept(larger);
    if (ratio === undefined) break;
    size = larger;
    if (size / ratio >= wanted * (1 - 1e-9)) break;
  }
  return size;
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
  const solve = fixedCount === undefined ? sizeLeaving : sizeLeavingAtLeast;
  const enlarged = lazy(() => roundedDraws(drawsAt(solve(size, drawnPerKept)), window, recording));
  return (workspace) => {
    const { kernels } = workspace;
    const process = kernels.createAtLeast(enlarged()(workspace), fixedCount ?? fewest);
    return fixedCount === undefined ? process : kernels.createAtMost(process, fixedCount);
  };
}
