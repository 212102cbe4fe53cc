// Shares jobs among child processes, so that one that crashes or hangs costs only its own job.
import { fork, type ChildProcess } from "node:child_process";
import { times } from "./processes.js";
import type { Tally } from "./tally.js";
import type { Job } from "./worker.js";

/** The longest job takes about a tenth of this. */
const PATIENCE_MS = 300_000;

function ask(child: ChildProcess, job: Job): Promise<Tally> {
  return new Promise((resolve) => {
    const watchdog = setTimeout(() => child.kill("SIGKILL"), PATIENCE_MS);
    const finish = (tally: Tally): void => {
      clearTimeout(watchdog);
      child.off("message", finish).off("exit", died);
      resolve(tally);
    };
    const died = (code: number | null, signal: string | null): void =>
      finish({ patterns: 0, rejections: 0, fault: `its process crashed or hung, and ended with ${signal ?? code}` });
    child.on("message", finish).on("exit", died).send(job);
  });
}

/** In the order of the jobs. */
export async function talliesOf(jobs: readonly Job[], cores: number): Promise<Tally[]> {
  const tallies: Tally[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    let child: ChildProcess | undefined;
    while (next < jobs.length) {
      const index = next++;
      child ??= fork(new URL("./worker.ts", import.meta.url));
      tallies[index] = await ask(child, jobs[index]);
      // A fault may have damaged the module's memory, and the next job must not be blamed for that.
      if (tallies[index].fault) {
        child.kill();
        child = undefined;
      }
    }
    child?.kill();
  };
  await Promise.all(times(cores, work));
  return tallies;
}
