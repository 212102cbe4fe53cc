// A stream is named by a seed, a cell, a replicate and a simulation. Ordinary work counts the last three up from 0.
// These are all the other values in use. Stored results depend on them, so they never change.

// In place of a simulation:
/** The pattern that a study tests, or that `simulate` gives. */
export const DATA_STREAM = -1;
/** The cells of the quadrat test's half-samples. */
export const HALF_SAMPLE_STREAM = -2;
/** The moves of repeated points. */
export const JITTER_STREAM = -3;
/** The places from which Hopkins' test looks. */
export const PLACES_STREAM = -4;

// In place of a cell:
/** Tables that a study's replicates share. @host */
export const SHARED_CELL = -1;
/** The second stage of a test against a fitted model. @host */
export const SECOND_STAGE_CELL = -2;
/** The trial patterns that find a null model's size. @host */
export const SIZING_CELL = -3;

// Added to a replicate, and beyond any that a study can have:
/** The second pattern of a comparison: 2⁵⁰. @host */
export const SECOND_PATTERNS: f64 = 1125899906842624.0;
/** The samples of an experiment: 2⁵¹. @host */
export const SAMPLE_PATTERNS: f64 = 2251799813685248.0;
