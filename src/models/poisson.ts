import { between, optional } from "../core/options.js";
import { defineModel, sizeParameter } from "./definition.js";

export const poisson = /* @__PURE__ */ defineModel({
  summary: "complete spatial randomness; with a trend, an inhomogeneous Poisson process",
  size: "intensity",
  parameters: () => ({ intensity: optional("points per unit area, at the trend's peak if there is one", between(0)) }),
  configure(parameters, { area }, count) {
    const intensity = sizeParameter("intensity", parameters.intensity, count, (wanted) => wanted / area);
    return {
      meanCount: intensity * area,
      effort: intensity * area,
      create: ({ kernels }, window) => kernels.createPoisson(window, intensity),
    };
  },
});
