// Which @host functions leave the core, and for which piece. All that only they can run goes with them.

export const CORE = "core";
/** It takes every function in its folder, even one that other code calls. */
export const SPACE = "space";

/** Each entry is a folder of assembly/, a file, or one function of a file. The first that fits holds. */
const PIECES = {
  [SPACE]: [SPACE],
  curves: ["curves"],
  cubeSweep: ["discrepancy/space"],
  discrepancy: ["discrepancy"],
  summaries: [
    ...["GFunction", "FFunction", "SpreadFFunction", "JFunction"].map(
      (name) => `distances/distributions/create${name}`,
    ),
    "distances/k-function/createLFunction",
    "distances/k-function/createPairCorrelation",
    "distances/hopkins",
    "intensity/statistics",
    "intensity/field/fieldAtPoints",
    "intensity/field/createFieldMean",
    "intensity/smoother/intensityAtPoints",
    "intensity/smoother/intensityAtPlaces",
  ],
  edges: ["distances/k-function/createKFunction", "geometry/overlap/tabulateOverlap"],
  types: ["marks/between-types", "marks/cross-k", "marks/cross-nearest", "marks/mark-k", "marks/pair-list"],
  interEvent: ["distances/inter-event"],
  expectations: ["distances/null-distances", "geometry/overlap/tabulateMeanOverlap"],
  quadrats: ["quadrats"],
  series: ["series", "sheet", "intensity/hotspots"],
  spectra: ["spectra", "fitting/gridded-pairs"],
  covariates: ["covariates", "fitting/log-linear", "processes/translated"],
  groups: ["groups", "marks/all-pairs"],
  images: ["images"],
  tallies: ["tally"],
};

/** Every test takes the null "shift", which needs these. */
const STAYING = ["createCurves", "shrinkCurves"];

export const PIECE_NAMES = [CORE, ...Object.keys(PIECES)];

/** `file` is named from assembly/. */
export function pieceOf(file, name) {
  if (STAYING.includes(name)) return CORE;
  const path = `${file.replace(/\.ts$/, "")}/${name}/`;
  return Object.keys(PIECES).find((piece) => PIECES[piece].some((entry) => path.startsWith(`${entry}/`))) ?? CORE;
}
