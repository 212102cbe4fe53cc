/** "hard-core" is another name for "ssi". */
export const FITTED_MODELS = [
  "thomas",
  "matern-cluster",
  "log-gaussian-cox",
  "hard-core",
  "ssi",
  "matern-i",
  "matern-ii",
  "poisson",
] as const;
export type FittedName = (typeof FITTED_MODELS)[number];
