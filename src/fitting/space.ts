// What can be fitted in space, and when a fit there must leave z aside.
import { OptionError } from "../core/options.js";
import { defaultReach } from "../estimators/summary/estimator.js";
import { depthOf, isSolid, type Window } from "../geometry/window.js";
import type { FittedName } from "./names.js";

export function checkFitsIn(window: Window, name: FittedName, key: string, hasCovariates = false): void {
  if (!isSolid(window)) return;
  const refuse = (option: string, problem: string): never => {
    throw new OptionError(
      [option],
      `${problem} in three dimensions. There thomas, matern-cluster and poisson can be fitted, with no covariates.`,
      "unsupported-window",
    );
  };
  if (hasCovariates) refuse("covariates", "cannot be used");
  if (!/^(thomas|matern-cluster|poisson)$/.test(name)) refuse(key, `cannot fit ${name}`);
}

/** Within this many depths, no sphere has so little of itself in a slab that its edge weight is capped. */
const MOST_DEPTHS = 12;
/** With fewer slices than this within `rmax`, the pairs of one slice swell K at short distances. */
export const FEWEST_SLICES = 20;

/** Whether clusters are fitted to the K of x and y alone. That holds in any depth, and however z was rounded. */
export function isFittedFromAbove(window: Window, n: number, rmax: number | "auto", stepOfZ = 0): boolean {
  if (!isSolid(window)) return false;
  const reach = rmax === "auto" ? defaultReach("K", window, n) : rmax;
  return reach > MOST_DEPTHS * depthOf(window) || reach < FEWEST_SLICES * stepOfZ;
}
