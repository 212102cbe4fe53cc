// The weighted test and its estimates, as the module computes them.
import { GROUPS, type LayoutHandle } from "../../core/kernels.js";
import { withWorkspace, type Workspace } from "../../core/workspace.js";
import { checkTableSize, type Simulation } from "../../inference/monte-carlo.js";
import type { GroupDesign } from "./design.js";
import type { Ratios } from "./ratios.js";

/** A number has one: its slope. */
export function contrastCountOf({ contrasts }: GroupDesign): number {
  return Math.max(1, contrasts.length);
}

function createLayout(workspace: Workspace, design: GroupDesign): LayoutHandle {
  const { rows, blockEnds, groups, covariates, numbers, contrasts } = design;
  const tested = numbers ? [numbers] : groups.map((group) => rows.map(({ curve }) => Number(curve === group)));
  return workspace
    .load(GROUPS)
    .createLayout(
      workspace.uploadInts(blockEnds),
      blockEnds.length,
      workspace.uploadInts(rows.map(({ curve }) => groups.indexOf(curve))),
      groups.length,
      workspace.upload(...covariates, ...tested),
      covariates.length,
      numbers !== undefined,
      workspace.uploadInts(contrasts.flat()),
      contrastCountOf(design),
    );
}

const SECONDS_PER_STEP = 5e-10;

/** Of one permutation. */
export function secondsToPermute(design: GroupDesign, cells: number): number {
  const columns = design.covariates.length + design.groups.length;
  return (
    SECONDS_PER_STEP * cells * (design.isBalanced ? 1 : 2) * columns * (design.rows.length + contrastCountOf(design))
  );
}

export interface Permutations {
  /** The weight of each distance in a mean of t². */
  readonly emphasis: readonly number[];
  /** For the groups as they are, a contrast's t at each distance, with NaN where it is not tested. */
  scoresOf(curve: number, contrast: number): Float64Array;
  /**
   * Permutations, and for an unbalanced design sign flips too. Each has a column for each curve's mean t² and, with
   * `givesGreatest`, then one for each curve's greatest.
   */
  readonly nulls: readonly Simulation[];
}

export function permutationsOf(
  design: GroupDesign,
  { ratios, precisions, expected }: Omit<Ratios, "found">,
  r: readonly number[],
  simulations: number,
  givesGreatest: boolean,
): Permutations {
  const distances = r.length;
  // Long distances hold the pairs of all shorter ones, and so repeat each other.
  const shortest = r.find((each) => each > 0) ?? 0;
  const emphasis = r.map((each) => (each > 0 ? Math.sqrt(shortest / each) : 0));
  const [curves, contrasts] = [ratios.length / (distances * design.rows.length), contrastCountOf(design)];
  const width = givesGreatest ? 2 * curves : curves;
  checkTableSize(width, simulations);
  const create = (workspace: Workspace, isFlipping = false) =>
    workspace
      .load(GROUPS)
      .createWeightedTest(
        createLayout(workspace, design),
        workspace.upload(ratios),
        workspace.upload(precisions),
        workspace.upload(expected),
        curves,
        workspace.upload(emphasis),
        distances,
        givesGreatest,
        isFlipping,
      );
  const scores = withWorkspace((workspace) => {
    const target = workspace.doubles(curves * contrasts * distances);
    workspace.load(GROUPS).observeWeighted(create(workspace), target);
    return workspace.read(target, curves * contrasts * distances);
  });
  return {
    emphasis,
    scoresOf(curve, contrast) {
      const first = (curve * contrasts + contrast) * distances;
      return scores.subarray(first, first + distances);
    },
    nulls: (design.isBalanced ? [false] : [false, true]).map((isFlipping) => ({
      width,
      simulations,
      create: (workspace) => create(workspace, isFlipping),
      fewestTogether: 500,
    })),
  };
}

/** Its value is NaN if the data cannot give it. */
export interface Estimate {
  readonly value: number;
  readonly variance: number;
  readonly freedom: number;
  /** For a contrast, with the mean that it is a share of. */
  readonly covariance: number;
}

/** What is estimated of one curve at one distance. */
export interface Fit {
  /** After the groups' comes that of all. */
  mean(group: number): Estimate;
  difference(contrast: number): Estimate;
  weightOf(precision: number): number;
}

export function fitsOf(
  design: GroupDesign,
  { ratios, precisions }: Ratios,
  distances: number,
): (curve: number, k: number) => Fit {
  const count = ratios.length / design.rows.length;
  const means = design.groups.length + 1;
  return withWorkspace((workspace) => {
    const kernels = workspace.load(GROUPS);
    const [head, each] = [kernels.RECORD_HEAD.value, kernels.ESTIMATE_WIDTH.value];
    const width = head + each * (means + contrastCountOf(design));
    const target = workspace.doubles(count * width);
    kernels.estimateGroups(
      createLayout(workspace, design),
      workspace.upload(ratios),
      workspace.upload(precisions),
      count,
      target,
    );
    const records = workspace.read(target, count * width);
    return (curve, k) => {
      const first = (curve * distances + k) * width;
      const between = records[first];
      const estimate = (place: number): Estimate => {
        const at = first + head + each * place;
        return { value: records[at], variance: records[at + 1], freedom: records[at + 2], covariance: records[at + 3] };
      };
      return {
        mean: estimate,
        difference: (contrast) => estimate(means + contrast),
        weightOf: (precision) => precision / (between * precision + 1),
      };
    };
  });
}
