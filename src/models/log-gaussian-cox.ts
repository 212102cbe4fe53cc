import { between, choice, described, optional, positive } from "../core/options.js";
import { figure } from "../core/words.js";
import { heightOf, widthOf } from "../geometry/window.js";
import { measureWithMargin, defineModel, modelError, sizeParameter } from "./definition.js";

const CELLS_PER_SCALE = 8;
const LARGEST_GRID = 1024;
/** Scales beyond which the correlation is below 0.3%, so that the torus does not show. */
const REACH = { exponential: 6, gaussian: 3 };

export const logGaussianCox = /* @__PURE__ */ defineModel({
  summary: "Poisson points whose log intensity is a Gaussian random field",
  size: "intensity",
  parameters: () => ({
    intensity: optional("mean number of points per unit area", positive()),
    variance: described("variance of the field", between(0, 25)),
    scale: described("distance over which the field's correlation falls to 1/e", positive()),
    covariance: choice("shape of the field's correlation", ["exponential", "gaussian"]),
  }),
  configure({ intensity: given, variance, scale, covariance }, window, count) {
    const intensity = sizeParameter("intensity", given, count, (wanted) => wanted / window.area);
    const margin = REACH[covariance] * scale;
    const side = Math.max(widthOf(window), heightOf(window)) + margin;
    let gridSize = 64;
    while (gridSize < LARGEST_GRID && gridSize < (CELLS_PER_SCALE * side) / scale) gridSize *= 2;
    if (side / gridSize > scale / 2) {
      throw modelError("scale", `is too fine for the field's grid. Use at least ${figure(side / 500, 2)}.`);
    }
    return {
      meanCount: intensity * window.area,
      effort: intensity * measureWithMargin(window, side / gridSize) + gridSize * gridSize,
      create: ({ kernels }, handle) =>
        kernels.createLogGaussianCox(handle, intensity, variance, scale, covariance === "gaussian", gridSize, margin),
    };
  },
});
