import { optional, whole } from "../core/options.js";
import { MOST_POINTS } from "../geometry/coordinates.js";
import { defineModel, sizeParameter } from "./definition.js";

export const binomial = /* @__PURE__ */ defineModel({
  summary: "a fixed number of independent points",
  parameters: () => ({ n: optional("number of points", whole(0, MOST_POINTS)) }),
  configure(parameters, _, count) {
    const n = sizeParameter("n", parameters.n, count, Math.round);
    return {
      meanCount: n,
      effort: n,
      create: ({ kernels }, window) => kernels.createBinomial(window, n),
      createWithTrend: ({ kernels }, window, trend) => kernels.createTrendSample(window, n, trend),
    };
  },
});
