import { lazy } from "../core/cache.js";
import { fields, parseOptions } from "../core/options.js";
import type { Widened } from "../core/widened.js";
import { withWorkspace } from "../core/workspace.js";
import { acceptWindow, type Limits } from "../geometry/limits.js";
import { downloadPattern, type Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import { checkDrawn } from "../inference/draws.js";
import { drawSeed, seedOption, streamOfSeed, type StreamKey } from "../inference/streams.js";
import { NO_PLUGINS, type UserModel } from "../inference/user-code.js";
import { recipeFor, type Recipe } from "./choice.js";
import type { Model, SimulateOptions } from "./option-types.js";
import { modelSchema } from "./table.js";

export const simulateSchema = /* @__PURE__ */ lazy(() => fields({ seed: seedOption() }));

/**
 * One realisation of a model, or of your own function, with the seed that repeats it.
 *
 * @example
 * const clustered = simulate({ model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 200 }, rectangle(0, 0, 1, 1));
 */
export function simulate<Use extends string = "call">(
  model: Model,
  window: Widened<Use, Window, Limits>,
  options?: SimulateOptions,
): Pattern & { readonly seed: number };
export function simulate<Use extends string = "call">(
  model: UserModel,
  window: Widened<Use, Window, Limits>,
  options?: SimulateOptions,
): Pattern & { readonly seed: number };
// Parameters<typeof simulate> reads the last overload, so it must take both.
export function simulate<Use extends string = "call">(
  model: Model | UserModel,
  window: Widened<Use, Window, Limits>,
  options?: SimulateOptions,
): Pattern & { readonly seed: number };
export function simulate(
  model: Model | UserModel,
  given: Window | Limits,
  options?: SimulateOptions,
): Pattern & { readonly seed: number } {
  const resolved = typeof model === "function" ? model : parseOptions(modelSchema(), model, "invalid-model");
  const window = acceptWindow(given);
  const { seed = drawSeed() } = parseOptions(simulateSchema(), options);
  const drawn = drawPattern(recipeFor(resolved, window, NO_PLUGINS), window, streamOfSeed(seed));
  return Object.freeze(Object.assign(drawn, { seed }));
}

export function drawPattern(recipe: Recipe, window: Window, { seed, cell, replicate }: StreamKey): Pattern {
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const points = kernels.createPoints(0);
    checkDrawn(
      workspace,
      kernels.generate(recipe.create(workspace), kernels.createStream(), seed, cell, replicate, points),
    );
    return downloadPattern(workspace, points, window);
  });
}
