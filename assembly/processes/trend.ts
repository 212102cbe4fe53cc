import { cellCoverage } from "../geometry/coverage";
import { Points } from "../geometry/points";
import { Window } from "../geometry/window";
import { Doubles } from "../memory";
import { Stream } from "../random/stream";
import { Process } from "./process";

/** The forms that a trend's relative intensity takes at (u, v), on the bounding box rescaled to the unit square. */
export enum TrendForm {
  /** exp(p₀ u + p₁ v − p₂ (u − p₃)² − p₄ (v − p₅)²) */
  LogQuadratic,
}

const QUADRATURE_CELLS = 256;

@final
export class Trend {
  /** The logarithm of the greatest value, which thinning scales to 1. */
  logPeak: f64 = 0.0;

  constructor(
    private window: Window,
    private form: TrendForm,
    private parameters: Doubles,
  ) {}

  @inline retention(x: f64, y: f64): f64 {
    return this.relativeAt(x / this.window.width, y / this.window.height);
  }

  relativeAt(u: f64, v: f64): f64 {
    return Math.exp(this.logAt(u, v) - this.logPeak);
  }

  logAt(u: f64, v: f64): f64 {
    const p = this.parameters;
    return p[0] * u + p[1] * v - p[2] * (u - p[3]) * (u - p[3]) - p[4] * (v - p[5]) * (v - p[5]);
  }
}

/** Keeps each point of another process with the trend's probability. */
@final
class Thinned extends Process {
  base!: Process;
  trend!: Trend;

  generate(stream: Stream, points: Points): void {
    this.base.generate(stream, points);
    let kept = 0;
    for (let i = 0; i < points.count; i++) {
      points.put(kept, points.x[i], points.y[i]);
      kept += i32(stream.uniform() < this.trend.retention(points.x[i], points.y[i]));
    }
    points.count = kept;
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
    points.reset(0);
    while (points.count < this.count) {
      this.window.scatter(stream, proposals, 32);
      for (let i = 0; i < proposals.count && points.count < this.count; i++) {
        const x = proposals.x[i];
        const y = proposals.y[i];
        if (stream.uniform() < this.trend.retention(x, y)) points.push(x, y);
      }
    }
  }
}

export function createTrend(window: Window, form: TrendForm, parameters: Doubles, logPeak: f64): Trend {
  const trend = new Trend(window, form, parameters);
  trend.logPeak = logPeak;
  return trend;
}

/** The trend's log peak over the window, and the mean share of points that thinning then keeps. */
export function surveyTrend(window: Window, trend: Trend): Doubles {
  const size = QUADRATURE_CELLS;
  const step = 1.0 / <f64>size;
  const coverage = cellCoverage(window, size, size, window.width * step, window.height * step);
  let peak = -Infinity;
  for (let cell = 0; cell < size * size; cell++) {
    if (coverage[cell] < 1e-9) continue;
    for (let corner = 0; corner < 4; corner++) {
      peak = max(
        peak,
        trend.logAt(<f64>((cell % size) + (corner & 1)) * step, <f64>(cell / size + (corner >> 1)) * step),
      );
    }
  }
  trend.logPeak = peak;
  let kept = 0.0;
  let covered = 0.0;
  for (let cell = 0; cell < size * size; cell++) {
    if (coverage[cell] < 1e-9) continue;
    kept +=
      coverage[cell] * min(1.0, trend.relativeAt((<f64>(cell % size) + 0.5) * step, (<f64>(cell / size) + 0.5) * step));
    covered += coverage[cell];
  }
  const survey = Doubles.allocate(2);
  survey.setPair(0, f64x2(peak, kept / covered));
  return survey;
}

export function createThinned(base: Process, trend: Trend): Process {
  const process = new Thinned(base.window);
  process.base = base;
  process.trend = trend;
  return process;
}

export function createTrendSample(window: Window, count: i32, trend: Trend): Process {
  const process = new TrendSample(window);
  process.count = count;
  process.trend = trend;
  return process;
}
