import { optional, positive, whole, withDefault } from "../core/options.js";
import { measureWithMargin, defineModel, sizeParameter } from "./definition.js";

export const cell = /* @__PURE__ */ defineModel({
  summary: "square cells that hold no point, one or many: not random, yet with the K function of random points",
  size: "intensity",
  parameters: () => ({
    intensity: optional("mean number of points per unit area", positive()),
    fullCell: withDefault("number of points in a cell that has more than one", whole(2, 1000), 10),
  }),
  configure({ intensity: given, fullCell }, window, count) {
    const intensity = sizeParameter("intensity", given, count, (wanted) => wanted / window.area);
    const side = 1 / Math.sqrt(intensity);
    return {
      meanCount: intensity * window.area,
      effort: intensity * measureWithMargin(window, side / 2),
      create: ({ kernels }, handle) => kernels.createCellProcess(handle, side, fullCell),
    };
  },
});
