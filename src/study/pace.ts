// Progress through simulations that differ in cost, and whose number may not be known yet.
import type { Demand } from "../methods/definition.js";
import type { Progress } from "./schedule.js";

/** A kind's cost follows its latest tasks, because the first ones run before the engine has optimised the code. */
const MEMORY = 0.5;

/** Counts `done` out of a fixed `total` in proportion to the time spent. It never goes back. */
export class Pace {
  private readonly kinds: { rows: number; recentRows: number; recentSeconds: number }[];
  private share = 0;

  constructor(
    private readonly total: number,
    kinds: number,
    private spent: number,
  ) {
    this.kinds = Array.from({ length: kinds }, () => ({ rows: 0, recentRows: 0, recentSeconds: 0 }));
  }

  record(kind: number, rows: number, seconds: number, demands: readonly Demand[]): Progress {
    const own = this.kinds[kind];
    own.rows += rows;
    own.recentRows = MEMORY * own.recentRows + rows;
    own.recentSeconds = MEMORY * own.recentSeconds + seconds;
    this.spent += seconds;
    const left = this.kinds.reduce(
      (sum, each, k) => sum + (Math.max(0, demands[k].likely - each.rows) * each.recentSeconds) / each.recentRows,
      0,
    );
    // `left` is NaN until every kind has begun, and 0 while a look may yet ask for more.
    if (left > 0) {
      // If the forecast has grown, what remains of the bar is stretched over it.
      const stretched = this.share + ((1 - this.share) * seconds) / (seconds + left);
      this.share = Math.max(stretched, this.spent / (this.spent + left));
    }
    return { done: Math.min(this.total - 1, Math.floor(this.share * this.total)), total: this.total };
  }
}
