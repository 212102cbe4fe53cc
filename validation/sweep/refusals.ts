// The combinations that the library refuses by design. Any other error is a fault, and so is a rule that it does not keep.
import type { ErrorCode } from "../../src/index.js";
import type { Combination } from "./crossing.js";
import { isInSpace } from "./regions.js";

export interface Refusal {
  readonly reason: string;
  readonly code: ErrorCode;
  readonly message: RegExp;
  applies(combination: Combination): boolean;
}

const PLANAR_TESTS = [
  "stationarity",
  "inter-event",
  "hopkins",
  "quadrat",
  "zonal",
  "compare",
  "relative-risk",
  "covariate",
];
const PLANAR_COMBINATIONS = /^combined of (counts|scores|pairs and risk)/;

export const REFUSALS: readonly Refusal[] = [
  {
    reason: "the test is only for the plane",
    code: "unsupported-window",
    message: /only for the plane.*In space there are/,
    applies: ({ form, state }) => isInSpace(state.region) && PLANAR_TESTS.includes(form.test.name),
  },
  {
    reason: "a part of the combination is only for the plane",
    code: "unsupported-window",
    message: /only for the plane/,
    applies: ({ form, state }) => isInSpace(state.region) && PLANAR_COMBINATIONS.test(form.name),
  },
  {
    reason: "a hard core is fitted only in the plane",
    code: "unsupported-window",
    message: /cannot fit hard-core in three dimensions. There/,
    // A diagnosis takes no fit at all.
    applies: ({ form, nullModel, state }) =>
      isInSpace(state.region) && nullModel.name === "fit hard-core" && form.test.name !== "diagnose",
  },
  {
    reason: "a trend is estimated only in the plane",
    code: "unsupported-window",
    message: /only for the plane.*model with.*trend/,
    applies: ({ form, nullModel, state }) =>
      isInSpace(state.region) && (nullModel.name === "trend" || form.name === "summary inhomogeneous L"),
  },
  {
    reason: "a null about marks needs a statistic that reads them",
    code: "invalid-option",
    message: /nullModel.*marks/,
    // The library cannot tell what a user's statistic reads.
    applies: ({ form, nullModel }) =>
      ["labels", "shift"].includes(nullModel.name) && form.reads === "locations" && form.test.name !== "monte-carlo",
  },
  {
    reason: "a shift moves one named type against another",
    code: "invalid-option",
    message: /two different types/,
    applies: ({ form, nullModel, state }) =>
      nullModel.name === "shift" && form.test.name === "summary" && form.options?.(state).to === undefined,
  },
  {
    reason: "a shift or a model draws patterns for one reading of the marks",
    code: "invalid-option",
    message: /read them differently/,
    applies: ({ form, nullModel }) =>
      form.name === "combined of types read apart" && ["shift", "poisson"].includes(nullModel.name),
  },
  {
    reason: "a diagnosis takes no fitted model",
    code: "invalid-option",
    message: /cannot be fitted/,
    applies: ({ form, nullModel }) => form.test.name === "diagnose" && nullModel.isFitted === true,
  },
  {
    reason: "points that share a location have no hard core",
    code: "undefined-statistic",
    message: /share a location/,
    applies: ({ nullModel, state }) => nullModel.name === "fit hard-core" && state.duplicates === "keep",
  },
];

export function refusalOf(combination: Combination): Refusal | undefined {
  return REFUSALS.find((refusal) => refusal.applies(combination));
}
