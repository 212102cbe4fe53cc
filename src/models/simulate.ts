import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { fields, parseOptions } from "../core/options.js";
import { withWorkspace } from "../core/workspace.js";
import type { Pattern } from "../geometry/pattern.js";
import { downloadPoints } from "../geometry/upload.js";
import { checkWindow, type Window } from "../geometry/window.js";
import { drawSeed, seedOption } from "../inference/monte-carlo.js";
import { checkDrawn, configureModel } from "./configure.js";
import { modelSchema, type Model } from "./table.js";

const schema = /* @__PURE__ */ lazy(() => fields({ seed: seedOption() }));

export type SimulateOptions = z.input<ReturnType<typeof schema>>;

/** One realisation of a model, with the seed that repeats it. */
export function simulate(model: Model, window: Window, options?: SimulateOptions): Pattern & { readonly seed: number } {
  const resolved = parseOptions(modelSchema(), model, "invalid-model");
  checkWindow(window);
  const { seed = drawSeed() } = parseOptions(schema(), options);
  const recipe = configureModel(resolved, window);
  const { x, y } = withWorkspace((workspace) => {
    const { kernels } = workspace;
    const points = kernels.createPoints(0);
    checkDrawn(kernels.generate(recipe.create(workspace), kernels.createStream(), seed, 0, 0, points));
    return downloadPoints(points, window);
  });
  return Object.freeze({ x, y, n: x.length, window, warnings: [], seed });
}
