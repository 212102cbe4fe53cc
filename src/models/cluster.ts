import { between, described, optional, positive, whole, withDefault } from "../core/options.js";
import { spaceKernels } from "../core/space.js";
import { MOST_POINTS } from "../geometry/coordinates.js";
import { measureOf, sidesOf } from "../geometry/measures.js";
import { isSolid, type Window } from "../geometry/window.js";
import {
  measureWithMargin,
  countParameter,
  defineModel,
  fixedCount,
  sizeParameter,
  type ConfiguredModel,
} from "./definition.js";

/** Points further out than this many standard deviations supply less than 10⁻⁹ of the intensity at the edge. */
const NORMAL_REACH = 6;

function neymanScottParameters() {
  return {
    parentIntensity: described("clusters per unit area or volume", positive()),
    clusterSize: optional("mean number of points in a cluster", positive()),
  };
}

function neymanScottSizes(
  { parentIntensity, clusterSize }: { parentIntensity: number; clusterSize?: number | undefined },
  window: Window,
  count: number | undefined,
  reach: number,
): { size: number; meanCount: number; effort: number } {
  const parents = parentIntensity * measureOf(window);
  const size = sizeParameter("clusterSize", clusterSize, count, (wanted) => wanted / parents);
  return { size, meanCount: parents * size, effort: parentIntensity * measureWithMargin(window, reach) * (1 + size) };
}

function clustersInSpace(
  window: Window,
  meanCount: number,
  size: number,
  scale: number,
  isNormal: boolean,
): ConfiguredModel {
  // Each point proposes a cluster, which is drawn until enough of it has fallen in the window to refuse it.
  const inside = sidesOf(window).reduce((share, side) => (share * side) / (side + (isNormal ? 2.5 : 1.2) * scale), 1);
  return {
    meanCount,
    effort: meanCount * (1 + (0.5 * Math.log1p(size * inside)) / inside),
    create: (workspace, handle) =>
      spaceKernels(workspace).createClustersInSpace(handle, meanCount, size, scale, isNormal),
  };
}

export const thomas = /* @__PURE__ */ defineModel({
  summary: "Gaussian clusters round Poisson parents",
  size: "clusterSize",
  worksInSpace: true,
  parameters: () => ({
    ...neymanScottParameters(),
    sigma: described("standard deviation of each coordinate about the parent", positive()),
  }),
  configure(parameters, window, count) {
    const { parentIntensity, sigma } = parameters;
    const reach = NORMAL_REACH * sigma;
    const { size, ...sizes } = neymanScottSizes(parameters, window, count, reach);
    if (isSolid(window)) return clustersInSpace(window, sizes.meanCount, size, sigma, true);
    return {
      ...sizes,
      create: ({ kernels }, handle) => kernels.createThomas(handle, parentIntensity, size, sigma, reach),
    };
  },
});

export const maternCluster = /* @__PURE__ */ defineModel({
  summary: "uniform discs or balls round Poisson parents",
  size: "clusterSize",
  worksInSpace: true,
  parameters: () => ({ ...neymanScottParameters(), radius: described("radius of a cluster", positive()) }),
  configure(parameters, window, count) {
    const { parentIntensity, radius } = parameters;
    const { size, ...sizes } = neymanScottSizes(parameters, window, count, radius);
    if (isSolid(window)) return clustersInSpace(window, sizes.meanCount, size, radius, false);
    return {
      ...sizes,
      create: ({ kernels }, handle) => kernels.createMaternCluster(handle, parentIntensity, size, radius),
    };
  },
});

export const torusCluster = /* @__PURE__ */ defineModel({
  summary: "a fixed number of points in discs round a fixed number of parents, on a torus",
  size: "n",
  parameters: () => ({
    n: countParameter(),
    parents: described("number of clusters", whole(1, MOST_POINTS)),
    radius: described("radius of a cluster", positive()),
  }),
  inLargerPlot: ({ parents }, _window, grown) => ({ parents: Math.max(1, Math.round(grown(parents))) }),
  configure({ n: given, parents, radius }, window, count) {
    const n = fixedCount(given, count);
    return {
      meanCount: n,
      effort: (n * measureWithMargin(window, 0)) / window.area,
      create: ({ kernels }, handle) => kernels.createTorusCluster(handle, n, parents, radius),
    };
  },
});

export const paired = /* @__PURE__ */ defineModel({
  summary: "Poisson points, each with a partner at about one distance",
  size: "intensity",
  parameters: () => ({
    intensity: optional("points per unit area, partners included", positive()),
    distance: described("mean distance to the partner", positive()),
    distanceSd: withDefault("standard deviation of that distance", between(0), 0),
  }),
  configure({ intensity: given, distance, distanceSd }, window, count) {
    const intensity = sizeParameter("intensity", given, count, (wanted) => wanted / window.area);
    const reach = distance + NORMAL_REACH * distanceSd;
    return {
      meanCount: intensity * window.area,
      effort: intensity * measureWithMargin(window, reach),
      create: ({ kernels }, handle) => kernels.createPaired(handle, intensity / 2, distance, distanceSd, reach),
    };
  },
});
