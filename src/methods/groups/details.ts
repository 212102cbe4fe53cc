// What a comparison of groups finds.

/** What a subject's pairs are compared with: its windows' area, or its pairs of all types. */
export type Reference = "window" | "points";

export interface PooledCurve {
  group: string;
  subjects: number;
  samples: number;
  mean: number[];
  lower: number[];
  upper: number[];
}

/** A group's ratio of observed to expected pairs at each distance, with a pointwise 95% band. Null where it expects none. */
export interface RatioCurve {
  group: string;
  mean: (number | null)[];
  lower: (number | null)[];
  upper: (number | null)[];
}

export interface GroupEffect {
  /**
   * The second group's ratio of observed to expected pairs at `effectAt`, over the first's, less 1: −0.4 is 40% fewer, for
   * types as common as they are in each group. For a
   * number it is the change for each unit of it, as a share of the mean.
   */
  effectSize: number;
  /** Its 95% interval, which does not allow for the other pairs. An end is null if there is no bound on that side. */
  interval: [lower: number | null, upper: number | null];
}

/** Two of the groups. */
export interface GroupContrast extends GroupEffect {
  between: [first: string, second: string];
  reading: GroupReading;
  /** Allowing for all the groups and pairs that were looked at. */
  adjustedPValue: number;
  reject: boolean;
  effectAt: number;
}

/** What one reference shows. The lists have an entry for each of the result's `subjects`, at `effectAt`. */
export interface ReferenceFinding extends GroupEffect {
  pValue: number;
  adjustedPValue: number;
  curves: RatioCurve[];
  /** Pairs with their edge weights, and how many are expected. For a function that counts no pairs, only their ratio has a meaning. */
  observed: number[];
  expected: number[];
  /** What the test compares: the weighted mean of its samples' own ratios. Null where nothing is expected. */
  ratios: (number | null)[];
  /** 1 over the variance of that mean. It is 0 where nothing is expected. */
  weights: number[];
}

/**
 * - `differs`: by every reference that was asked, and in one direction.
 * - `window-only`: as when holes that the windows do not show differ, or how tightly all the points are packed.
 * - `points-only`: as when a common third type differs in amount or in packing.
 * - `opposed`: both references find a difference, in opposite directions.
 * - `like-most`: both find one, but most pairs move as much, as when holes and a common third type both differ.
 * - `none`: no reference finds one.
 */
export type GroupReading = "differs" | "window-only" | "points-only" | "opposed" | "like-most" | "none";

/** How the groups differ in one curve. With both references, its p-values are the greater, and its effect is the smaller. */
export interface CurveComparison extends GroupEffect {
  reading: GroupReading;
  /** Of this curve alone. */
  pValue: number;
  /** Allowing for all the pairs that were looked at. */
  adjustedPValue: number;
  /** By the adjusted p-value. */
  reject: boolean;
  /** The two groups that differ most clearly, which the effects are of. Null for a number. */
  between: [first: string, second: string] | null;
  /** The middle of the range, unless a difference is found and does not show there. It is then where that is clearest. */
  effectAt: number;
  /** Every two groups that could be compared. Empty for a number. */
  contrasts: GroupContrast[];
  window?: ReferenceFinding;
  points?: ReferenceFinding;
  /**
   * Present with the option `change`: the subjects in each group, or the pairs of a paired design, that would find it with
   * the chance `power`. `alone` is for a test of this curve, and `amongAll` for one of all the pairs.
   */
  subjectsNeeded?: { alone: number; amongAll: number };
}

export interface PairComparison extends CurveComparison {
  from: string;
  to: string;
  /** The least false discovery rate at which this pair is found (Benjamini and Hochberg 1995). */
  falseDiscoveryRate: number;
}

/** A subject, or in a paired design one condition of it. */
export interface ComparedSubject {
  subject: string;
  /** For a number, the number. */
  group: string;
  /** Which of the groups' curves it belongs to. For a number that is a third of its range. */
  curve: string;
  block?: string;
  covariates?: Record<string, string | number>;
  samples: number;
  n: number;
}

export interface GroupDetails {
  r: number[];
  /** Each group's mean over its subjects, with a pointwise 95% confidence band. With `pairs`, it is of all types together. */
  groups: PooledCurve[];
  /** The distances at which the groups differ, allowing for all that were looked at. Empty with `pairs`. */
  differences: { from: number; to: number }[];
  /** In the order given. `value` is the curve that `groups` pools, or null for a sample that has none. */
  samples: { name: string; group: string; subject: string; n: number; value: number[] | null }[];
  /** No p-value can be smaller, since the subjects can be dealt to the groups in only so many ways. */
  leastPValue?: number;
  /** Set if the design is unbalanced, so that the residuals were given random signs as well as permuted. */
  flipsSigns?: true;
  /** Set if the groups' windows differed in size or shape, so that samples were measured in tiles of about this area. */
  tileArea?: number;
  /** From the weighted test. */
  subjects?: ComparedSubject[];
  /** From the weighted test of one curve. */
  comparison?: CurveComparison;
  /** From a test of all pairs of types: each type with each other, and with itself. */
  pairs?: PairComparison[];
  /** The pairs that no two groups have enough of. */
  untested?: { from: string; to: string }[];
  /** `lackingIn` are the groups in which fewer than two subjects have the type. */
  types?: { type: string; count: number; lackingIn: string[] }[];
}
