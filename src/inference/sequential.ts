// Stops a Monte Carlo test once its verdict is plain, in the spirit of Besag and Clifford (1991). Their rule needs a
// statistic that is fixed before the simulations. A rank among all curves is not, so this one looks at set times.
// docs/methods.md shows why its p-value is valid at every level.
import { pValueOfMeasures } from "./curves.js";
import type { Extremeness } from "./combine.js";
import { rejects } from "./p-values.js";

/** The shares of the simulations after which it looks. */
const LOOKS = [0.05, 0.125, 0.25, 0.5];
/** A look gives up if the p-value is above the level by this, divided by the look's share. */
const MARGIN = 0.0125;
/** The data and the simulations are cut into this many equal blocks. The first ends at the second look. */
const BLOCKS = 8;
/** The data must lead their block by enough to put the p-value this many times below the level. */
const DECISIVE = 5;
const FEWEST_SIMULATIONS = 999;

export interface Sequence {
  readonly simulations: number;
  readonly level: number;
  /** Of the data and the first `rows` simulations. */
  measures(rows: number): Extremeness;
  /** Of `count` simulations from `first` on, among themselves. */
  measuresAmong(first: number, count: number): Extremeness;
}

export interface Stop {
  readonly pValue: number;
  /** The number of simulations that it rests on. */
  readonly rows: number;
}

/** The place of the one greatest value, or −1. */
function leaderOf(measures: Extremeness): number {
  const most = measures.reduce((a, b) => Math.max(a, b));
  return measures.indexOf(most) === measures.lastIndexOf(most) ? measures.indexOf(most) : -1;
}

export class SequentialTest {
  /** The numbers of simulations at which it looks. The last is all of them. */
  private readonly looks: number[];
  /** 0 if it never stops to reject. */
  private readonly block: number;
  private readonly leaders: number[] = [];
  private look = 0;
  private stop: Stop | undefined;

  constructor(
    private readonly sequence: Sequence,
    mayStop: boolean,
  ) {
    const { simulations, level } = sequence;
    const canStop = mayStop && simulations >= FEWEST_SIMULATIONS && (simulations + 1) % 40 === 0;
    const block = (simulations + 1) / BLOCKS;
    const early = (canStop ? LOOKS : []).map((share) => Math.round(share * (simulations + 1)) - 1);
    // The tests that are combined are reported with the simulations used, and each must be able to reject with those.
    this.looks = [...early.filter((rows) => rejects(2 / (rows + 1), level)), simulations];
    this.block = canStop && rejects(DECISIVE / block, level) ? block : 0;
  }

  /** Takes every look that `available` simulations allow. Returns how many it needs, which is more until it has stopped. */
  advance(available: number): number {
    while (!this.stop && this.looks[this.look] <= available) {
      const rows = this.looks[this.look];
      const pValue = this.pValueAt(rows);
      if (this.stopsAt(this.look++, pValue)) this.stop = { pValue, rows };
    }
    return this.stop?.rows ?? this.looks[this.look];
  }

  /** `available` must be at least what `advance` last asked for, once that no longer grows. */
  outcome(available: number): Stop {
    this.advance(available);
    if (!this.stop) throw new Error("The test has not had the simulations that it asked for.");
    return this.stop;
  }

  /** A guess at where it will stop. */
  forecast(available: number): number {
    const next = this.advance(available);
    if (this.stop || this.look === this.looks.length - 1 || available === 0) return next;
    const pValue = pValueOfMeasures(this.sequence.measures(available));
    const isLeading = rejects(pValue, 1 / (available + 1));
    const stops = (rows: number, look: number): boolean =>
      look >= this.look && this.stopsAt(look, isLeading ? 1 / (rows + 1) : Math.max(pValue, 2 / (rows + 1)));
    return this.looks.find(stops) ?? next;
  }

  private stopsAt(look: number, pValue: number): boolean {
    if (look === this.looks.length - 1) return true;
    if (this.looks[look] + 1 === this.block && rejects(pValue, 1 / this.block)) return true;
    return !rejects(pValue, this.sequence.level + (MARGIN * (this.sequence.simulations + 1)) / (this.looks[look] + 1));
  }

  /** The data would have stopped as the leader of their block, so every block's leader now ranks ahead of them. */
  private pValueAt(rows: number): number {
    const { block, leaders, sequence } = this;
    const measures = sequence.measures(rows).slice();
    while (block > 0 && (leaders.length + 1) * block <= rows + 1) {
      const start = leaders.length * block;
      const leader = leaderOf(start === 0 ? measures : sequence.measuresAmong(start - 1, block));
      leaders.push(leader < 0 ? -1 : start + leader);
    }
    for (const leader of leaders) if (leader > 0) measures[leader] = Infinity;
    return pValueOfMeasures(measures);
  }
}
