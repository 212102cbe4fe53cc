// Which workers fit a study and which do not, and what the user is told of them.
import { secondsNow } from "../../core/clock.js";
import { PpstatError } from "../../core/errors.js";
import { duration, someListed } from "../../core/words.js";

/** A worker that has been silent for this long has gone. */
const SILENT_SECONDS = 4;
/** How long a study waits among unfit workers alone. Once it has had a fit one, that may only be restarting. */
const PATIENCE_SECONDS = { atFirst: 20, later: 600 };
const QUIET_SECONDS = 2;

export class Roster {
  private readonly lastSeen = new Map<string, number>();
  private readonly problems = new Map<string, string>();
  private readonly told = new Set<string>();
  private hasBeenServed = false;
  private stranded: { since: number; isTold: boolean } | undefined;

  constructor(private readonly notify: (message: string) => void) {}

  get unfit(): string[] {
    return [...this.problems.keys()];
  }

  /** A worker that has once had a problem stays unfit. */
  meet(worker: string, problem = ""): void {
    this.lastSeen.set(worker, secondsNow());
    if (problem && !this.problems.has(worker)) this.problems.set(worker, problem);
  }

  served(worker: string): void {
    this.meet(worker);
    this.hasBeenServed = true;
  }

  /** Names each unfit worker once, with those that have the same problem. */
  tell(): void {
    const untold = [...this.problems].filter(([worker]) => !this.told.has(worker));
    for (const problem of new Set(untold.map(([, each]) => each))) {
      const workers = untold.filter(([, each]) => each === problem).map(([worker]) => worker);
      for (const worker of workers) this.told.add(worker);
      this.notify(`Leaving out ${someListed(workers, 10)}. ${problem}`);
    }
  }

  /** Whether there are workers, and none that fits. Throws once that has lasted too long. */
  isStranded(): boolean {
    const now = secondsNow();
    const present = [...this.lastSeen].filter(([, time]) => now - time < SILENT_SECONDS).map(([worker]) => worker);
    if (present.length === 0 || !present.every((worker) => this.problems.has(worker))) {
      this.stranded = undefined;
      return false;
    }
    const stranded = (this.stranded ??= { since: now, isTold: false });
    const patience = this.hasBeenServed ? PATIENCE_SECONDS.later : PATIENCE_SECONDS.atFirst;
    if (now - stranded.since > patience)
      throw new PpstatError("queue-unavailable", `No worker fits this study. ${this.problems.get(present[0])}`);
    if (now - stranded.since > QUIET_SECONDS && !stranded.isTold) {
      stranded.isTold = true;
      this.notify(`No worker fits this study yet. Waiting up to ${duration(patience)} for one.`);
    }
    return true;
  }
}
