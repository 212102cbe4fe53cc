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

/** Trial patterns hold about this many points in all, which gives the share of repeats to within a hundredth. */
const TRIAL_POINTS = 4000;
const HALVINGS = 8;
/** A model that is still too small at this many times the data's size cannot fill their sites at any. */
const MOST_ENLARGED = 64;

/** The least size of which as much as `wanted` is left. `leftOf` rises with the size, and is Infinity for too great a one. */
function sizeLeaving(wanted: number, leftOf: (size: number) => number): number {
  if (leftOf(wanted) >= wanted) return wanted;
  let [low, high] = [wanted, 1.25 * wanted];
  while (leftOf(high) < wanted) {
    if (high > MOST_ENLARGED * wanted) return wanted;
    [low, high] = [high, 2 * high];
  }
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (leftOf(middle) < wanted) low = middle;
    else high = middle;
  }
  return low;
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
  const pointsIn = (create: Draws["create"]): number =>
    simulateTable(
      simulationOf(POINT_COUNT, { key: "trial", n: size, create }, Math.ceil(TRIAL_POINTS / size)),
      trials,
    ).values.reduce((sum, count) => sum + count);
  function leftOf(value: number): number {
    try {
      const create = drawsAt(value);
      return (value * pointsIn(roundedDraws(create, window, recording))) / pointsIn(create);
    } catch (error) {
      if (error instanceof PpstatError) return Infinity;
      throw error;
    }
  }
  const enlarged = lazy(() => roundedDraws(drawsAt(sizeLeaving(size, leftOf)), window, recording));
  return (workspace) => {
    const { kernels } = workspace;
    const process = kernels.createAtLeast(enlarged()(workspace), fixedCount ?? fewest);
    return fixedCount === undefined ? process : kernels.createAtMost(process, fixedCount);
  };
}
