import type { Analysis, Job } from "../engine/analysis.js";
import type { Plugins } from "../inference/user-code.js";
import { findTest } from "../methods/table.js";
import { curve } from "./curve.js";
import { discrepancy } from "./discrepancy.js";
import { fit } from "./fit.js";
import { intensity } from "./intensity.js";

/** Every analysis that is not a test, by the name of its command. */
export const ESTIMATES = { curve, discrepancy, intensity, fit } as const;

export type EstimateName = keyof typeof ESTIMATES;

/** An estimate, one of ppstat's tests, or the test of a plug-in's statistic, which may have an estimate's name. */
export type AnalysisKey = { readonly estimate: EstimateName } | { readonly test: string };

export function findAnalysis(key: AnalysisKey, plugins: Plugins): Analysis {
  return "estimate" in key ? ESTIMATES[key.estimate] : findTest(key.test, plugins);
}

export type EstimateOf<Name extends EstimateName> = (typeof ESTIMATES)[Name]["start"] extends (
  ...given: never[]
) => Job<infer Result>
  ? Result
  : never;
