import { between, optional } from "../core/options.js";
import { measureOf } from "../geometry/measures.js";
import { defineModel, sizeParameter } from "./definition.js";

export const poisson = /* @__PURE__ */ defineModel({
  summary: "complete spatial randomness; with a trend, an inhomogeneous Poisson process",
  size: "intensity",
  worksInSpace: true,
  parameters: () => ({
    intensity: optional("points per unit area or volume, at the trend's peak if there is one", between(0)),
  }),
  configure(parameters, window, count) {
    const measure = measureOf(window);
    const intensity = sizeParameter("intensity", parameters.intensity, count, (wanted) => wanted / measure);
    return {
      meanCount: intensity * measure,
      effort: intensity * measure,
      create: ({ kernels }, window) => kernels.createPoisson(window, intensity),
    };
  },
});
