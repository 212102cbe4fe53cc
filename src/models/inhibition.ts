import { between, described, flag, optional, positive, whole, withDefault } from "../core/options.js";
import { spaceKernels } from "../core/space.js";
import { figure, grouped } from "../core/words.js";
import { ballMeasure, measureOf } from "../geometry/measures.js";
import { heightOf, isSolid, widthOf, type Window } from "../geometry/window.js";
import {
  measureWithMargin,
  countParameter,
  defineModel,
  fixedCount,
  modelError,
  MOST_EFFORT,
  type ConfiguredModel,
} from "./definition.js";
import { checkRoom } from "./packing.js";

function inhibitionParameters() {
  return {
    n: countParameter(),
    radius: described("distance within which points inhibit each other", positive()),
    periodic: flag("wrap the bounding box into a torus, so that points do not crowd the edge", true),
  };
}

function pointsOnTorus(n: number, periodic: boolean, window: Window): number {
  return periodic ? (n * measureWithMargin(window, 0)) / measureOf(window) : n;
}

const HARD_CORE = "distance within which no two points lie";

/** By default the chain runs until the points have jumped this many times each, or for this many sweeps. */
const RUN = { jumps: 10, sweeps: 1000, sweepsWithAttraction: 5000 };

interface HardCoreParameters {
  radius: number;
  hardCore: number;
  gamma: number;
  periodic: boolean;
  sweeps?: number | undefined;
}

function chainLength({ radius, hardCore, gamma, sweeps }: HardCoreParameters, intensity: number) {
  if (sweeps !== undefined) return { jumps: Infinity, most: sweeps, expected: sweeps };
  const inCore = intensity * Math.PI * hardCore * hardCore;
  const inRing = intensity * Math.PI * radius * radius - inCore;
  // Clumps grow and fade ever more slowly as the attraction nears 1, from where they may condense.
  const attraction = inRing * (gamma - 1);
  const jumps = attraction > 0 ? (2 * RUN.jumps) / Math.max(0, 1 - attraction) : RUN.jumps;
  const most = attraction > 0 ? RUN.sweepsWithAttraction : RUN.sweeps;
  // A rough fit to the sweeps that one jump takes.
  const sweepsPerJump = Math.exp(2.5 * (inCore + inRing * (1 - Math.min(gamma, 1 / gamma)) ** 2));
  return { jumps, most, expected: Math.min(most, jumps * sweepsPerJump) };
}

function configureHardCore(parameters: HardCoreParameters, n: number, window: Window): ConfiguredModel {
  const { gamma, periodic } = parameters;
  if (parameters.hardCore > parameters.radius)
    throw modelError(
      "hardCore",
      `must be at most the radius, ${figure(parameters.radius)}. Lower it, or raise the radius.`,
    );
  const coreKey = gamma === 0 ? "radius" : "hardCore";
  checkRoom(n, parameters[coreKey], periodic, window, coreKey);
  // Longer distances change nothing, and would coarsen the chain's coordinates.
  const longest = widthOf(window) + heightOf(window);
  const [radius, hardCore] = [parameters.radius, parameters[coreKey]].map((each) => Math.min(each, longest));
  const moving = Math.round(pointsOnTorus(n, periodic, window));
  const { jumps, most, expected } = chainLength({ ...parameters, radius, hardCore }, n / window.area);
  const searched = Math.min(moving, (16 * n * radius * radius) / window.area);
  const effort = moving * expected * (1.2 + searched / 40);
  if (effort > MOST_EFFORT) {
    throw modelError(
      parameters.sweeps === undefined ? "n" : "sweeps",
      `is too large: one pattern would take about ${grouped(Math.round(expected))} sweeps of ${grouped(moving)} points. ` +
        "Lower n or the radius, or give fewer sweeps, which mix the chain less.",
    );
  }
  return {
    meanCount: n,
    effort,
    create: ({ kernels }, handle) =>
      kernels.createStraussHardCore(handle, n, moving - n, radius, hardCore, periodic, gamma, jumps, most),
  };
}

export const strauss = /* @__PURE__ */ defineModel({
  summary: "a fixed number of points, where each close pair makes a pattern less likely",
  size: "n",
  worksInSpace: true,
  parameters: () => ({
    ...inhibitionParameters(),
    gamma: described("factor for each close pair: 0 is a hard core and 1 no interaction", between(0, 1)),
    sweeps: withDefault("Metropolis moves tried for each point", whole(1, 100_000), 100),
    hardCore: optional(HARD_CORE, between(0)),
  }),
  configure({ n: given, radius, periodic, gamma, sweeps, hardCore }, window, count) {
    const n = fixedCount(given, count);
    if (hardCore && isSolid(window))
      throw modelError(
        "hardCore",
        "is only for the plane. Leave it out: in space, gamma 0 makes the radius a hard core.",
      );
    if (hardCore) return configureHardCore({ radius, hardCore, gamma, periodic, sweeps }, n, window);
    if (gamma === 0) checkRoom(n, radius, periodic, window);
    const moving = pointsOnTorus(n, periodic, window);
    const neighbours = Math.min(moving, (n * ballMeasure(window, radius)) / measureOf(window));
    return {
      meanCount: n,
      effort: moving * sweeps * (isSolid(window) ? 4 + neighbours / 4 : 0.5 + neighbours / 500),
      create: (workspace, handle) =>
        (isSolid(window) ? spaceKernels(workspace).createStraussInSpace : workspace.kernels.createStrauss)(
          handle,
          n,
          radius,
          periodic,
          gamma,
          sweeps,
        ),
    };
  },
});

export const straussHardCore = /* @__PURE__ */ defineModel({
  summary: "the Strauss model with a hard core, beyond which points may repel or attract each other",
  size: "n",
  parameters: () => ({
    ...inhibitionParameters(),
    hardCore: described(HARD_CORE, positive()),
    gamma: described(
      "factor for each close pair: below 1 points repel, and above 1, in strauss-hard-core, they attract",
      between(0),
    ),
    sweeps: optional(
      "Metropolis moves tried for each point; strauss-hard-core's default follows the packing",
      whole(1, 100_000),
    ),
  }),
  configure: (parameters, window, count) => configureHardCore(parameters, fixedCount(parameters.n, count), window),
});

export const sequentialInhibition = /* @__PURE__ */ defineModel({
  summary: "simple sequential inhibition: points arrive one by one, and are refused near an earlier one",
  size: "n",
  worksInSpace: true,
  parameters: inhibitionParameters,
  configure({ n: given, radius, periodic }, window, count) {
    const n = fixedCount(given, count);
    checkRoom(n, radius, periodic, window);
    return {
      meanCount: n,
      effort: pointsOnTorus(n, periodic, window),
      create: (workspace, handle) =>
        (isSolid(window)
          ? spaceKernels(workspace).createSequentialInhibitionInSpace
          : workspace.kernels.createSequentialInhibition)(handle, n, radius, periodic),
    };
  },
});
