import { cellCoverage } from "../geometry/coverage";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles, Scratch } from "../memory";
import { Stream } from "../random/stream";
import { FAILED, Process } from "./process";

/** The forms that a trend's relative intensity takes at (u, v), on the bounding box rescaled to the unit square. */
export enum TrendForm {
  /** exp(p₀ u + p₁ v − p₂ (u − p₃)² − p₄ (v − p₅)²) */
  LogQuadratic,
  /** 1 + p₀ u + p₁ v + p₂ (u − p₃)² + p₄ (v − p₅)² */
  Quadratic,
  /** With t = p₀ u + p₁ v: t to the power p₂ */
  Power,
  /** With the same t: exp(−p₂ (t − p₃)²) + exp(−p₂ (t − p₄)²) */
  TwoPeaks,
  /** p₀ columns and p₁ rows of constant cells from (p₂, p₃), p₄ and p₅ to a unit, then their values from the bottom row up */
  Raster,
}

export class Trend {
  /** The logarithm of the greatest value, which thinning scales to 1. */
  logPeak: f64 = 0.0;

  constructor(
    protected window: Window,
    private form: TrendForm,
    private parameters: Doubles,
  ) {}

  /** The chance that thinning keeps one of the points. */
  retention(points: Points, index: i32): f64 {
    return this.relativeAt(points.x[index] / this.window.width, points.y[index] / this.window.height);
  }

  relativeAt(u: f64, v: f64): f64 {
    return Math.exp(this.logAt(u, v) - this.logPeak);
  }

  logAt(u: f64, v: f64): f64 {
    const p = this.parameters;
    if (this.form == TrendForm.Raster) {
      const column = max(0, min(<i32>((u - p[2]) * p[4]), <i32>p[0] - 1));
      return Math.log(p[6 + max(0, min(<i32>((v - p[3]) * p[5]), <i32>p[1] - 1)) * <i32>p[0] + column]);
    }
    const t = p[0] * u + p[1] * v;
    if (this.form == TrendForm.Power) return p[2] == 0.0 ? 0.0 : p[2] * Math.log(max(t, 0.0));
    if (this.form == TrendForm.TwoPeaks) {
      return Math.log(Math.exp(-p[2] * (t - p[3]) * (t - p[3])) + Math.exp(-p[2] * (t - p[4]) * (t - p[4])));
    }
    const bowl = p[2] * (u - p[3]) * (u - p[3]) + p[4] * (v - p[5]) * (v - p[5]);
    return this.form == TrendForm.LogQuadratic ? t - bowl : Math.log(max(1.0 + t + bowl, 0.0));
  }
}

/** Keeps each point of another process with the trend's probability, and its columns with it. */
@final
class Thinned extends Process {
  base!: Process;
  trend!: Trend;
  private rows: Scratch = new Scratch();

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    if (points.count == FAILED) return;
    const rows = this.rows.ints(points.count);
    let kept = 0;
    for (let i = 0; i < points.count; i++) {
      rows[kept] = i;
      kept += i32(stream.uniform() < this.trend.retention(points, i));
    }
    points.keep(rows, kept);
  }
}

/** A fixed number of independent points whose density follows the trend. */
@final
class TrendSample extends Process {
  trend!: Trend;
  count: i32 = 0;
  private proposals: Points = new Points();

  generate(stream: Stream, points: Points): void {
    const proposals = this.proposals;
    points.resetWithZ(0, this.window.depth > 0.0);
    while (points.count < this.count) {
      this.window.scatter(stream, proposals, 32);
      for (let i = 0; i < proposals.count && points.count < this.count; i++) {
        if (stream.uniform() < this.trend.retention(proposals, i)) points.pushFrom(proposals, i);
      }
    }
  }
}

/** @host */
export function createTrend(window: Window, form: TrendForm, parameters: Doubles, logPeak: f64): Trend {
  const trend = new Trend(window, form, parameters);
  trend.logPeak = logPeak;
  return trend;
}

/**
 * The trend's log peak over the window, and the mean share of points that thinning keeps, by the midpoint rule.
 * @host
 */
export function surveyTrend(window: Window, trend: Trend, columns: i32, rows: i32): Doubles {
  const coverage = cellCoverage(window, columns, rows, window.width / <f64>columns, window.height / <f64>rows);
  let peak = -Infinity;
  let kept = 0.0;
  let covered = 0.0;
  for (let pass = 0; pass < 2; pass++) {
    for (let cell = 0; cell < columns * rows; cell++) {
      if (coverage[cell] < 1e-9) continue;
      const column = <f64>(cell % columns) + 0.5;
      const row = <f64>(cell / columns) + 0.5;
      if (pass == 1) {
        kept += coverage[cell] * min(1.0, trend.relativeAt(column / <f64>columns, row / <f64>rows));
        covered += coverage[cell];
        continue;
      }
      for (let corner = 0; corner < 4; corner++) {
        const u = (column + (corner & 1 ? 0.499999 : -0.499999)) / <f64>columns;
        peak = max(peak, trend.logAt(u, (row + (corner & 2 ? 0.499999 : -0.499999)) / <f64>rows));
      }
    }
    trend.logPeak = peak;
  }
  const survey = Doubles.allocate(2);
  survey.setPair(0, f64x2(peak, kept / covered));
  return survey;
}

/** @host */
export function createThinned(base: Process, trend: Trend): Process {
  const process = new Thinned(base.window);
  process.base = base;
  process.trend = trend;
  return process;
}

/** @host */
export function createTrendSample(window: Window, count: i32, trend: Trend): Process {
  const process = new TrendSample(window);
  process.count = count;
  process.trend = trend;
  return process;
}
