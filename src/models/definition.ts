import type * as z from "zod/mini";
import type { ProcessHandle, TrendHandle, WindowHandle } from "../core/kernels.js";
import { optional, OptionError, whole } from "../core/options.js";
import { MOST_POINTS } from "../geometry/coordinates.js";
import type { Workspace } from "../core/workspace.js";
import { sidesOf } from "../geometry/measures.js";
import type { Window } from "../geometry/window.js";

/** About two seconds for one pattern. */
export const MOST_EFFORT = 5e7;

/** A model with all its parameters settled for one window. */
export interface ConfiguredModel {
  readonly meanCount: number;
  /** The mean number of points drawn on the way to one pattern. */
  readonly effort: number;
  /** Set if the model has refused too much work itself, with a remedy of its own. */
  readonly limitsItself?: true;
  /** For a model that gives its points types itself. */
  readonly types?: ModelTypes;
  create(workspace: Workspace, window: WindowHandle): ProcessHandle;
  /** For a model that follows a trend by other means than thinning, and so keeps its count. */
  createWithTrend?(workspace: Workspace, window: WindowHandle, trend: TrendHandle): ProcessHandle;
}

export interface ModelTypes {
  readonly labels: readonly string[];
  /** Whether any could stand for any other. */
  readonly areAlike: boolean;
}

export interface ProcessRecipe {
  readonly meanCount: number;
  /** The mean number of random draws on the way to one pattern. */
  readonly effort: number;
  /** The types that its points have, if any. */
  readonly types?: ModelTypes;
  create(workspace: Workspace): ProcessHandle;
}

export interface ModelDefinition<Shape extends z.core.$ZodLooseShape = z.core.$ZodLooseShape> {
  readonly summary: string;
  parameters(): Shape;
  /** The parameter that `meanCount` can replace. */
  readonly size: string;
  /** Set if it can be drawn in a box or a prism. Any other is refused there. */
  readonly worksInSpace?: true;
  /** Set if it gives its points types itself, and so takes no `marks`. */
  readonly hasTypes?: true;
  /**
   * For a model that has parameters of its own that refer to the whole window: their values for more of the same ground.
   * `grown` gives a count there from that in `window`.
   */
  inLargerPlot?(
    parameters: z.output<z.ZodMiniObject<Shape>>,
    window: Window,
    grown: (count: number) => number,
  ): Partial<z.output<z.ZodMiniObject<Shape>>>;
  /** `count` is the mean count wanted before any thinning, if the user gave `meanCount`. */
  configure(parameters: z.output<z.ZodMiniObject<Shape>>, window: Window, count: number | undefined): ConfiguredModel;
}

/** Lets TypeScript infer the parameters' types from their schema. */
export function defineModel<Shape extends z.core.$ZodLooseShape>(
  model: ModelDefinition<Shape>,
): ModelDefinition<Shape> {
  return model;
}

export function modelError(key: string, problem: string): OptionError {
  return new OptionError([key], problem, "invalid-model");
}

/** The parameter that sets a model's size: as given, or solved from the mean count. */
export function sizeParameter(
  key: string,
  given: number | undefined,
  count: number | undefined,
  solve: (count: number) => number,
): number {
  if (given !== undefined && count !== undefined)
    throw modelError("meanCount", `sets ${key}. Give only one of the two.`);
  if (count !== undefined) return solve(count);
  if (given === undefined) throw modelError(key, "is missing. Give it, or meanCount.");
  return given;
}

/** The area or volume of the bounding box with a margin round it, from which points can reach into the window. */
export function measureWithMargin(window: Window, margin: number): number {
  return sidesOf(window).reduce((product, side) => product * (side + 2 * margin), 1);
}

export function countParameter(): z.ZodMiniOptional<z.ZodMiniNumber<number>> {
  return optional("number of points", whole(0, MOST_POINTS));
}

/** For a model with a fixed number of points. */
export function fixedCount(n: number | undefined, count: number | undefined): number {
  return sizeParameter("n", n, count, Math.round);
}
