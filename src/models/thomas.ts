import { described, optional, positive } from "../core/options.js";
import { areaWithMargin, defineModel, sizeParameter } from "./definition.js";

/** Parents further out than this many σ supply less than 10⁻⁹ of the intensity at the window's edge. */
const REACH = 6;

export const thomas = /* @__PURE__ */ defineModel({
  summary: "Gaussian clusters round Poisson parents",
  parameters: () => ({
    parentIntensity: described("clusters per unit area", positive()),
    sigma: described("standard deviation of each coordinate about the parent", positive()),
    clusterSize: optional("mean number of points in a cluster", positive()),
  }),
  configure({ parentIntensity, sigma, clusterSize }, window, count) {
    const parents = parentIntensity * window.area;
    const size = sizeParameter("clusterSize", clusterSize, count, (wanted) => wanted / parents);
    return {
      meanCount: parents * size,
      effort: parentIntensity * areaWithMargin(window, REACH * sigma) * (1 + size),
      create: ({ kernels }, handle) => kernels.createThomas(handle, parentIntensity, size, sigma, REACH * sigma),
    };
  },
});
