import { between, described, flag, positive, whole, withDefault } from "../core/options.js";
import { percent } from "../core/words.js";
import type { Window } from "../geometry/window.js";
import { areaWithMargin, countParameter, defineModel, fixedCount, modelError } from "./definition.js";

function inhibitionParameters() {
  return {
    n: countParameter(),
    radius: described("distance within which points inhibit each other", positive()),
    periodic: flag("wrap the bounding box into a torus, so that points do not crowd the edge", true),
  };
}

/** Random sequential packing of discs jams when they cover this share of the plane. */
const JAMMING_COVER = 0.547;

function checkRoom(n: number, radius: number, periodic: boolean, window: Window): void {
  // Without a torus, discs may overhang the edge.
  const room = periodic ? window.area : (window.area * areaWithMargin(window, radius / 2)) / areaWithMargin(window, 0);
  const cover = (n * Math.PI * radius * radius) / 4 / room;
  if (n > 1 && cover > JAMMING_COVER) {
    throw modelError(
      "radius",
      `is too large: the cores would cover ${percent(cover)} of the window, and 54.7% is the most that random packing reaches. Lower it or n.`,
    );
  }
}

function pointsOnTorus(n: number, periodic: boolean, window: Window): number {
  return periodic ? (n * areaWithMargin(window, 0)) / window.area : n;
}

export const strauss = /* @__PURE__ */ defineModel({
  summary: "a fixed number of points, where each close pair makes a pattern less likely",
  size: "n",
  parameters: () => ({
    ...inhibitionParameters(),
    gamma: described("factor for each close pair: 0 is a hard core and 1 no interaction", between(0, 1)),
    sweeps: withDefault("Metropolis moves tried for each point", whole(1, 100_000), 100),
  }),
  configure({ n: given, radius, periodic, gamma, sweeps }, window, count) {
    const n = fixedCount(given, count);
    if (gamma === 0) checkRoom(n, radius, periodic, window);
    const moving = pointsOnTorus(n, periodic, window);
    const neighbours = Math.min(moving, (n * Math.PI * radius * radius) / window.area);
    return {
      meanCount: n,
      effort: moving * sweeps * (0.5 + neighbours / 500),
      create: ({ kernels }, handle) => kernels.createStrauss(handle, n, radius, periodic, gamma, sweeps),
    };
  },
});

export const sequentialInhibition = /* @__PURE__ */ defineModel({
  summary: "simple sequential inhibition: points arrive one by one, and are refused near an earlier one",
  size: "n",
  parameters: inhibitionParameters,
  configure({ n: given, radius, periodic }, window, count) {
    const n = fixedCount(given, count);
    checkRoom(n, radius, periodic, window);
    return {
      meanCount: n,
      effort: pointsOnTorus(n, periodic, window),
      create: ({ kernels }, handle) => kernels.createSequentialInhibition(handle, n, radius, periodic),
    };
  },
});
