// Progress through simulations that differ in cost, and whose number may not be known yet.
import type { Progress } from "../core/controls.js";
import type { Demand } from "../engine/analysis.js";

/** A kind's cost follows its latest tasks, because the first ones run before the engine has optimised the code. */
const MEMORY = 0.5;
/** Between two forecasts the rows grow by at least this share, and take at least this long. */
const FORECASTS = { growth: 0.25, seconds: 0.25 };

/** Makes `done / total` the share of the time that has been spent. `done` never goes back. */
export class Pace {
  private readonly kinds: { rows: number; recentRows: number; recentSeconds: number }[];
  private done = 0;

  /** `guesses` are the seconds for a row of each kind, until it is timed. With `mayGrow`, `total` rises if more is needed. */
  constructor(
    public total: number,
    private readonly guesses: readonly number[],
    private spent: number,
    private readonly mayGrow: boolean,
  ) {
    this.kinds = guesses.map(() => ({ rows: 0, recentRows: 0, recentSeconds: 0 }));
  }

  record(kind: number, rows: number, seconds: number, demands: readonly Demand[]): Progress {
    const own = this.kinds[kind];
    own.rows += rows;
    own.recentRows = MEMORY * own.recentRows + rows;
    own.recentSeconds = MEMORY * own.recentSeconds + seconds;
    this.spent += seconds;
    const left = this.kinds.reduce(
      (sum, each, k) => sum + Math.max(0, demands[k].likely - each.rows) * this.costOf(k),
      0,
    );
    const share = this.spent > 0 ? this.spent / (this.spent + left) : 0;
    this.done = Math.max(this.done, Math.min(this.total - 1, Math.floor(share * this.total)));
    if (this.mayGrow && this.done > share * this.total) this.total = Math.ceil(this.done / share);
    return { done: this.done, total: this.total };
  }

  /** The number of rows of a kind at which it is worth guessing again where they will stop. */
  nextForecast(kind: number): number {
    const { rows } = this.kinds[kind];
    return rows + Math.ceil(Math.max(rows * FORECASTS.growth, FORECASTS.seconds / this.costOf(kind)));
  }

  private costOf(kind: number): number {
    const { rows, recentRows, recentSeconds } = this.kinds[kind];
    return rows > 0 ? recentSeconds / recentRows : this.guesses[kind];
  }
}
