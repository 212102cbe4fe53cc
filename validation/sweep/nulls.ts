// The null hypotheses, each with a generator of data for which it is true.
import type { UserModel } from "../../src/index.js";
import { NAMED_NULLS } from "./library.js";
import { hardCore, inhibited, sloping, thomas, times, uniform, wrappedClusters, type Clusters } from "./processes.js";
import { poisson, type Random } from "./random.js";
import { isInSpace } from "./regions.js";
import { coordinatesOf, labelOf, randomTypes, type State, type Truth } from "./states.js";

export interface SweptNull {
  readonly name: string;
  /** The value of `nullModel`. */
  option(state: State): unknown;
  draw(state: State, random: Random): Truth;
  /** Why a rank test against it is not exact in this state, if it is not. */
  inexact?(state: State): string | false;
  /** Whether its patterns have as many points as the data, whose marks can then be dealt one for one. */
  keepsCount(state: State): boolean;
  /** Set if it says how the types arise. */
  readonly hasTypes?: boolean;
  readonly isFitted?: boolean;
}

const spacingOf = ({ region, n }: State): number => (isInSpace(region) ? Math.cbrt : Math.sqrt)(region.measure / n);
/** On a strip, a wider core would leave no pair within the distances examined, and every pattern would tie. */
const coreOf = (state: State): number => Math.min(0.4 * spacingOf(state), state.region.height / 12);

function clustersOf(state: State): Clusters {
  return { parentIntensity: state.n / 3 / state.region.measure, clusterSize: 3, sigma: 0.5 * spacingOf(state) };
}

type Draw = SweptNull["draw"];

const drawUniform: Draw = ({ region, n }, random) => ({ points: uniform(region, n, random) });
const drawPoisson: Draw = ({ region, n }, random) => ({ points: uniform(region, poisson(random, n), random) });
const drawSloping: Draw = ({ region, n }, random) => ({ points: sloping(region, n, random) });
const drawThomas: Draw = (state, random) => ({ points: thomas(state.region, clustersOf(state), random) });

function joined(byType: readonly Truth["points"][]): Truth {
  return { points: byType.flat(), types: byType.flatMap((points, type) => points.map(() => labelOf(type))) };
}

const always = (): boolean => true;
const never = (): boolean => false;
const unlessDropped = ({ duplicates }: State): boolean => duplicates !== "drop";

/** Each of the library's named nulls must be here. */
const NAMED: Readonly<Record<string, Pick<SweptNull, "draw" | "inexact"> | undefined>> = {
  random: { draw: drawUniform },
  trend: { draw: drawSloping, inexact: () => "the trend is estimated from the data" },
  // Exact whatever the locations, so they are clustered.
  labels: { draw: drawThomas },
  shift: {
    draw: (state, random) =>
      joined(
        state.shares.map((share) =>
          wrappedClusters(state.region, Math.round(share * state.n), clustersOf(state), random),
        ),
      ),
    inexact: ({ region, step, stepZ, duplicates }) =>
      (duplicates === "drop" && "dropping repeats keeps the types apart, so they are no longer independent") ||
      (!region.isRectangle && "a shift on a polygon loses points") ||
      ((step ?? stepZ) !== undefined && "a shift moves the half-filled sites of the rim inside"),
  },
};

export function namedNull(name: string): SweptNull {
  const known = NAMED[name];
  if (!known)
    throw new Error(`The null "${name}" has no generator of true data. Add one to validation/sweep/nulls.ts.`);
  return { name, option: () => name, keepsCount: always, ...known };
}

const MOST_MODEL_TYPES = 26;
const MOST_INDEPENDENT_TYPES = 5;

/** As a model's random marks have them: the first type's share, and the rest equal. Beyond 26, the rarest are left out. */
function modelShares({ shares }: State): number[] {
  const types = Math.min(MOST_MODEL_TYPES, shares.length);
  return times(types, (type) => (type === 0 ? shares[0] : (1 - shares[0]) / (types - 1)));
}

function independentTypes({ shares, n }: State): { types: number; n: number } {
  const types = Math.min(MOST_INDEPENDENT_TYPES, shares.length);
  return { types, n: Math.round(n / types) };
}

/** These types depend on location, so a test that dealt them at random would reject. */
const drawZoned: Draw = (state, random) => {
  const { points } = drawSloping(state, random);
  const types = randomTypes(points.length, state.shares, random);
  return { points, types: types.map((type, k) => (points[k][0] < state.region.width / 3 ? labelOf(0) : type)) };
};

function asUserModel(state: State, draw: Draw): UserModel {
  return (_window, _parameters, random) => {
    const { points, types } = draw(state, random);
    return { ...coordinatesOf(state.region, points), ...(types && { marks: { type: types } }) };
  };
}

const MODELS: readonly SweptNull[] = [
  // Given their number, the points are uniform, so taking it from the data is proper conditioning.
  { name: "binomial, no size", option: () => ({ model: "binomial" }), draw: drawUniform, keepsCount: always },
  { name: "binomial", option: ({ n }) => ({ model: "binomial", n }), draw: drawUniform, keepsCount: unlessDropped },
  {
    name: "poisson",
    option: ({ n, region }) => ({ model: "poisson", intensity: n / region.measure }),
    draw: drawPoisson,
    keepsCount: never,
  },
  {
    name: "thomas",
    option: (state) => ({ model: "thomas", ...clustersOf(state) }),
    draw: drawThomas,
    keepsCount: never,
  },
  {
    name: "thomas, no size",
    option: (state) => ({
      model: "thomas",
      parentIntensity: clustersOf(state).parentIntensity,
      sigma: clustersOf(state).sigma,
    }),
    draw: drawThomas,
    inexact: () => "the model's size is estimated from the data",
    keepsCount: never,
  },
  {
    name: "ssi",
    option: (state) => ({ model: "ssi", n: state.n, radius: coreOf(state) }),
    draw: (state, random) => ({ points: inhibited(state.region, state.n, coreOf(state), random) }),
    keepsCount: unlessDropped,
  },
  {
    name: "random marks",
    option(state) {
      const shares = modelShares(state);
      return { model: "poisson", meanCount: state.n, marks: "random", types: shares.length, share: shares[0] };
    },
    draw(state, random) {
      const { points } = drawPoisson(state, random);
      return { points, types: randomTypes(points.length, modelShares(state), random) };
    },
    keepsCount: never,
    hasTypes: true,
  },
  {
    name: "independent marks",
    option: (state) => ({ model: "binomial", marks: "independent", ...independentTypes(state) }),
    draw(state, random) {
      const { types, n } = independentTypes(state);
      return joined(times(types, () => uniform(state.region, n, random)));
    },
    keepsCount: unlessDropped,
    hasTypes: true,
  },
  {
    name: "function",
    option: (state) => asUserModel(state, drawSloping),
    draw: drawSloping,
    keepsCount: unlessDropped,
  },
  {
    name: "function with marks",
    option: (state) => asUserModel(state, drawZoned),
    draw: drawZoned,
    keepsCount: unlessDropped,
    hasTypes: true,
  },
];

function fitted(fit: string, draw: Draw): SweptNull {
  const inexact = (): string => "the model is fitted to the data";
  return { name: `fit ${fit}`, option: () => ({ fit }), draw, inexact, keepsCount: never, isFitted: true };
}

export const NULLS: readonly SweptNull[] = [
  ...NAMED_NULLS.map(namedNull),
  ...MODELS,
  fitted("thomas", drawThomas),
  fitted("hard-core", (state, random) => ({ points: hardCore(state.region, state.n, coreOf(state), random) })),
  fitted("poisson", drawPoisson),
];

/** For a test that takes no `nullModel`. Uniform points with random marks satisfy whatever null it has. */
export const OWN_NULL: SweptNull = { name: "its own", option: () => undefined, draw: drawUniform, keepsCount: always };
