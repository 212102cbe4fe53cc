export type ErrorCode =
  | "invalid-option"
  | "invalid-points"
  | "too-few-points"
  | "too-many-points"
  | "outside-window"
  | "invalid-window"
  | "invalid-raster"
  | "unsupported-window"
  | "variance-not-positive"
  | "undefined-statistic"
  | "too-much-work"
  | "invalid-model"
  | "invalid-file"
  | "ambiguous-file"
  | "file-too-large"
  | "extent-too-wide"
  | "invalid-study"
  | "invalid-plugin"
  | "plugin-failed"
  | "plugin-mismatch"
  | "journal-mismatch"
  | "incomplete-study"
  | "queue-unavailable"
  | "cannot-write"
  | "out-of-memory";

/** Every failure that input can cause. Programs should test `code`; the wording of `message` may change. */
export class PpstatError extends Error {
  override readonly name = "PpstatError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    options?: { cause: unknown },
  ) {
    super(message, options);
  }
}

/** Whether a fit or a statistic has no value on one pattern, though it may on the next. */
export function isUndefinedOnPattern(error: unknown): boolean {
  return error instanceof PpstatError && (error.code === "too-few-points" || error.code === "undefined-statistic");
}

export type WarningCode =
  | "empty-type"
  | "overlaid-samples"
  | "overlapping-types"
  | "unmatched-values"
  | "alpha-gaps"
  | "beyond-depth"
  | "blurred-edges"
  | "centres"
  | "coarse-map"
  | "coarsened-raster"
  | "collinear"
  | "commented-rows"
  | "count-mismatch"
  | "distant-features"
  | "dropped-outside"
  | "duplicate-points"
  | "empty-ground"
  | "unequal-windows"
  | "estimated-window"
  | "filled-gaps"
  | "guessed-columns"
  | "guessed-encoding"
  | "half-samples"
  | "ignored-band"
  | "ignored-column"
  | "joined-rows"
  | "label-case"
  | "large-pattern"
  | "lattice"
  | "lossy-raster"
  | "maybe-classes"
  | "maybe-degrees"
  | "maybe-gaps"
  | "maybe-hotspots"
  | "missing-coordinates"
  | "missing-marks"
  | "missing-values"
  | "not-degrees"
  | "not-converged"
  | "on-bound"
  | "partial-tiles"
  | "projected"
  | "range-cut"
  | "rare-types"
  | "repaired-window"
  | "rescaled"
  | "residual-clusters"
  | "shared-null"
  | "skipped-features"
  | "skipped-rows"
  | "skipped-samples"
  | "small-sample"
  | "small-variance"
  | "too-few-simulations"
  | "undefined-replicates"
  | "uncertain-datum"
  | "unknown-system"
  | "unreliable-calibration"
  | "unscaled-intensity"
  | "unscaled-z"
  | "wide-clusters"
  | "density-dependent"
  | "lacking-types"
  | "maybe-subjects"
  | "split-pilot"
  | "unpaired-subjects"
  | "unrepeatable-plugin"
  | "unsolved"
  | "imprecise"
  | "coarse-adjustment";

/** Something that the user should know about a result that is still valid. */
export interface Warning {
  code: WarningCode;
  message: string;
}

export function distinctWarnings(warnings: readonly Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}
