import { countParameter, defineModel, fixedCount } from "./definition.js";

export const binomial = /* @__PURE__ */ defineModel({
  summary: "a fixed number of independent points",
  size: "n",
  worksInSpace: true,
  parameters: () => ({ n: countParameter() }),
  configure(parameters, _, count) {
    const n = fixedCount(parameters.n, count);
    return {
      meanCount: n,
      effort: n,
      create: ({ kernels }, window) => kernels.createBinomial(window, n),
      createWithTrend: ({ kernels }, window, trend) => kernels.createTrendSample(window, n, trend),
    };
  },
});
