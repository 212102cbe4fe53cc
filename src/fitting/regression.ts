// A log-linear trend on counts in cells, and the test of whether its last terms are needed.
import { COVARIATES, type Doubles } from "../core/kernels.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import type { CovariateCells } from "./covariate-cells.js";
import { Noise } from "./noise.js";

/** A term is dropped if those before it leave less than this share of its variance. */
const LEAST_NEW = 1e-6;

/** Sums over clusters have heavier tails than normal ones, and many given terms hide some clusters from the spectrum. */
const allowanceFor = (givenTerms: number): number => 1.3 + 0.02 * Math.max(0, givenTerms - 4);

/** Terms that are orthonormal on the window: a constant, those that are allowed for, and the last `tested`. */
export interface Design {
  readonly cells: CovariateCells;
  readonly terms: readonly Float64Array[];
  readonly tested: number;
}

export function designOf(
  cells: CovariateCells,
  given: readonly Float64Array[],
  tested: readonly Float64Array[],
): Design {
  const { areas } = cells;
  const area = areas.reduce((sum, each) => sum + each, 0);
  const centred = [...given, ...tested].map((term) => {
    const mean = term.reduce((sum, value, cell) => sum + value * areas[cell], 0) / area;
    return term.every((value) => value === term[0]) ? term.map(() => 0) : term.map((value) => value - mean);
  });
  return withWorkspace((workspace) => {
    const [all, count] = [
      workspace.upload(
        areas.map(() => 1),
        ...centred,
      ),
      1 + centred.length,
    ];
    const shares = workspace.upload(areas.map((each) => each / area));
    const left = workspace.read(
      workspace.load(COVARIATES).orthonormalise(all, count, shares, areas.length, LEAST_NEW),
      count,
    );
    const kept = [...left.keys()].filter((term) => left[term] > LEAST_NEW);
    return {
      cells,
      terms: kept.map((term) => workspace.read(all, areas.length, term * areas.length)),
      tested: kept.filter((term) => term > given.length).length,
    };
  });
}

/** The expected counts under the first `count` terms. Where a class has no points they tend to 0, and are left near it. */
function fittedCounts(
  workspace: Workspace,
  areas: Float64Array,
  terms: Doubles,
  count: number,
  counts: Doubles,
): Float64Array {
  const kernels = workspace.load(COVARIATES);
  const totals = kernels.sumsOfTerms(terms, count, counts, areas.length);
  const intensity = workspace.read(totals, 1)[0] / areas.reduce((sum, area) => sum + area, 0);
  if (count === 1) return areas.map((area) => area * intensity);
  const coefficients = workspace.upload([Math.log(intensity)], new Float64Array(count - 1));
  const uploaded = workspace.upload(areas);
  kernels.fitLogLinear(terms, uploaded, areas.length, totals, coefficients, count);
  return workspace.read(kernels.expectedCounts(terms, uploaded, areas.length, coefficients, count), areas.length);
}

/** The expected counts without the tested terms, if the log intensity also has these `offsets`. */
export function expectedWithOffset(
  { cells, terms, tested }: Design,
  counts: Float64Array,
  offsets: Float64Array,
): Float64Array {
  const areas = cells.areas.map((area, cell) => area * Math.exp(offsets[cell]));
  return withWorkspace((workspace) =>
    fittedCounts(workspace, areas, workspace.upload(...terms), terms.length - tested, workspace.upload(counts)),
  );
}

export interface Regression {
  /** Each cell's expected count without the tested terms. */
  readonly expected: Float64Array;
  readonly noise: Noise;
  /** The tested terms' residual sums, each of which has variance 1 among independent points. */
  readonly scores: Float64Array;
  /** The chance of larger scores. */
  pValue(): number;
  /** The distance from 0 that the first score exceeds with probability `level`. */
  scoreMargin(level: number): number;
}

/** The spectrum is fitted to what all the terms leave, so that a real effect does not pass for wide clusters. */
export function withRegression<Value>(
  design: Design,
  counts: Float64Array,
  use: (regression: Regression) => Value,
): Value {
  return withWorkspace((workspace) => {
    const kernels = workspace.load(COVARIATES);
    const { cells, tested } = design;
    const [count, cellCount] = [design.terms.length, counts.length];
    const [terms, uploaded] = [workspace.upload(...design.terms, counts), workspace.upload(counts)];
    const expected = fittedCounts(workspace, cells.areas, terms, count - tested, uploaded);
    const fitted = tested > 0 ? fittedCounts(workspace, cells.areas, terms, count, uploaded) : expected;

    kernels.orthonormalise(terms, count, workspace.upload(expected), cellCount, 0);
    const noise = new Noise(
      workspace,
      cells,
      expected,
      terms,
      count,
      counts.map((own, cell) => own - fitted[cell]),
      allowanceFor(count - tested - 1),
    );
    const testedTerms = workspace.upload(workspace.read(terms, tested * cellCount, (count - tested) * cellCount));
    const excess = workspace.upload(counts.map((own, cell) => own - expected[cell]));
    const scores = workspace.read(kernels.sumsOfTerms(testedTerms, tested, excess, cellCount), tested);

    function pValue(): number {
      const ratio =
        2 *
        counts.reduce(
          (sum, own, cell) =>
            sum + (own > 0 ? own * Math.log(fitted[cell] / expected[cell]) : 0) + expected[cell] - fitted[cell],
          0,
        );
      const squares = scores.reduce((sum, score) => sum + score * score, 0);
      if (!(squares > 0 && ratio > 0)) return 1;
      // The score is too bold where a few points land in a rare class, and the likelihood ratio where none do.
      const shrinking = Math.sqrt(Math.min(1, ratio / squares));
      return noise.tail(
        testedTerms,
        scores.map((score) => score * shrinking),
        tested,
      );
    }
    const scoreMargin = (level: number): number => noise.margin(workspace.read(testedTerms, cellCount), level);
    return use({ expected, noise, scores, pValue, scoreMargin });
  });
}
