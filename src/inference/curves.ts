// A curve among simulated ones: how extreme it is, and the envelopes that show where.
import { CURVES, Tails, type CurvesHandle, type Doubles } from "../core/kernels.js";
import { withWorkspace, type Workspace } from "../core/workspace.js";
import { NullTable } from "./null-table.js";
import { monteCarloP, rejects, type Alternative } from "./p-values.js";

export interface Band {
  lower: number[];
  upper: number[];
}

export interface PointwiseEnvelope extends Band {
  /** The chance that a null pattern's curve lies in the band at any one distance, chosen beforehand. */
  coverage: number;
  note: string;
}

/** More simulations would not visibly improve a pointwise envelope. */
const MOST_POINTWISE = 9999;

/** The data's curve and the simulated ones, cut to the radii at which all are defined. Valid within `withCurves`. */
export class Curves {
  readonly columns: number;
  private readonly handle: CurvesHandle;
  private readonly count: number;

  constructor(
    private readonly workspace: Workspace,
    observed: ArrayLike<number>,
    table: NullTable,
  ) {
    this.count = table.rows + 1;
    this.handle = workspace.kernels.createCurves(workspace.upload(observed, table.values), this.count, table.width);
    this.columns = workspace.load(CURVES).definedColumns(this.handle);
  }

  mean(): Float64Array {
    return this.workspace.read(this.workspace.load(CURVES).meanCurve(this.handle), this.columns);
  }

  /** Here and below, the data's value comes first, and larger is more extreme. */
  greatestDeviations(centre: Float64Array): Float64Array {
    const { workspace } = this;
    return workspace.read(workspace.load(CURVES).greatestDeviations(this.handle, workspace.upload(centre)), this.count);
  }

  integratedDeviations(centre: Float64Array, step: number): Float64Array {
    const { workspace } = this;
    return workspace.read(
      workspace.load(CURVES).integratedDeviations(this.handle, workspace.upload(centre), step),
      this.count,
    );
  }

  /** Each curve's greatest and mean deviation, in units of the curves' spread. A column has a unit below and one above. */
  scaledDeviations(
    centre: Float64Array,
    isDirectional: boolean,
    alternative: Alternative,
  ): Record<"greatest" | "mean" | "units", Float64Array> {
    const { workspace, handle, count } = this;
    const middle = workspace.upload(centre);
    const units = workspace.load(CURVES).deviationUnits(handle, middle, isDirectional);
    const both = workspace.load(CURVES).scaledDeviations(handle, middle, units, Tails[alternative]);
    return {
      greatest: workspace.read(both, count),
      mean: workspace.read(both, count, count),
      units: workspace.read(units, 2 * this.columns),
    };
  }

  probabilityScores(alternative: Alternative, step: number): Float64Array {
    const { workspace } = this;
    return workspace.read(workspace.load(CURVES).probabilityScores(this.handle, Tails[alternative], step), this.count);
  }

  standardisedDeviations(): Float64Array {
    return this.workspace.read(this.workspace.load(CURVES).standardisedDeviations(this.handle), this.count);
  }

  rankLengths(alternative: Alternative = "two-sided"): Float64Array {
    return this.workspace.read(this.workspace.load(CURVES).rankLengths(this.handle, Tails[alternative]), this.count);
  }

  /** Spans the curves that a test by these measures would not reject. */
  span(measures: Float64Array, level: number): Band {
    const { workspace } = this;
    return this.readBand(
      workspace.load(CURVES).spanOfCurves(this.handle, workspace.upload(measures), greatestAccepted(measures, level)),
    );
  }

  pointwise(level: number): PointwiseEnvelope {
    const count = Math.min(this.count, MOST_POINTWISE + 1);
    const rank = Math.max(1, Math.floor((level * count) / 2 + 1e-9));
    return {
      ...this.readBand(this.workspace.load(CURVES).pointwiseBounds(this.handle, count, rank)),
      coverage: 1 - (2 * rank) / count,
      note: "A pointwise envelope is not a test: random patterns often leave it at some distance.",
    };
  }

  private readBand(bounds: Doubles): Band {
    const values = Array.from(this.workspace.read(bounds, 2 * this.columns));
    return { lower: values.slice(0, this.columns), upper: values.slice(this.columns) };
  }
}

export function withCurves<Result>(
  observed: ArrayLike<number>,
  table: NullTable,
  work: (curves: Curves) => Result,
): Result {
  return withWorkspace((workspace) => work(new Curves(workspace, observed, table)));
}

/** The simulated curves, each drawn towards the mean by the root of its share. The data's share comes first. */
export function shrunkCurves(
  observed: ArrayLike<number>,
  table: NullTable,
  shares: ArrayLike<number>,
  isGentle: boolean,
): NullTable {
  const { rows, width } = table;
  return withWorkspace((workspace) => {
    const { kernels } = workspace;
    const values = workspace.upload(observed, table.values);
    kernels.shrinkCurves(kernels.createCurves(values, rows + 1, width), workspace.upload(shares), isGentle);
    return new NullTable(workspace.read(values, rows * width, width), width);
  });
}

/** The share of all curves that are at least as extreme as the data's. */
export function pValueOfMeasures(measures: Float64Array): number {
  return monteCarloP(new NullTable(measures.subarray(1), 1), 0, measures[0], "greater");
}

/** The greatest measure whose p-value is above the level. */
export function greatestAccepted(measures: Float64Array, level: number): number {
  let dropped = 0;
  while (rejects((dropped + 1) / measures.length, level) && dropped + 1 < measures.length) dropped++;
  return measures.toSorted()[measures.length - 1 - dropped];
}

/** A stretch of distances over which the data lie outside an envelope. */
export interface Departure {
  from: number;
  to: number;
  side: "above" | "below";
}

export function departuresFrom(
  { lower, upper, slack: share = 1e-10 }: Band & { slack?: number },
  r: readonly number[],
  observed: ArrayLike<number>,
): Departure[] {
  const departures: Departure[] = [];
  lower.forEach((least, k) => {
    const slack = share * Math.abs(observed[k]);
    const side = observed[k] - slack > upper[k] ? "above" : observed[k] + slack < least ? "below" : undefined;
    const last = departures.at(-1);
    if (side && last?.side === side && last.to === r[k - 1]) last.to = r[k];
    else if (side) departures.push({ from: r[k], to: r[k], side });
  });
  return departures;
}
