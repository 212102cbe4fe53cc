// A worker: it takes a job whenever a thread is free, from the common queue or from that of a study which it fits.
import { randomUUID } from "node:crypto";
import { once, setMaxListeners } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { Job, Worker } from "bullmq";
import { secondsNow } from "../../core/clock.js";
import { PpstatError } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Plugins } from "../../inference/user-code.js";
import { abortable } from "../schedule.js";
import { checkPlugins, refusalOf } from "../tasks.js";
import type { Threads } from "../threads/threads.js";
import { Board, ownQueueOf, type Notice } from "./board.js";
import { checkBuild, checkJob, COMMON_QUEUE, DEFAULT_JOB_SECONDS, UnfitError, type Outcome } from "./jobs.js";
import { connect, type Connection } from "./redis.js";

const IDLE_MILLISECONDS = 50;
const REVIEW_MILLISECONDS = 400;
/** A job whose worker has been silent for this long goes to another. */
const LOCK_MILLISECONDS = 5000;
/** After a signal: the time in which jobs may finish, and then that in which the rest are handed back. */
const GRACE_MILLISECONDS = 2000;
const PARTING_MILLISECONDS = 1000;

interface Setting {
  plugins: Plugins;
  signal: AbortSignal;
  notify(message: string): void;
}

/** Whether an error comes of what this worker has, and not of the job. */
function showsUnfitness(error: unknown): error is PpstatError {
  if (error instanceof UnfitError) return true;
  return error instanceof PpstatError && (error.code === "plugin-mismatch" || error.code === "invalid-plugin");
}

class Server {
  /** Containers may share a host's name and a process's number. */
  private readonly name = `the worker on ${hostname()} (process ${process.pid}, ${randomUUID().slice(0, 4)})`;
  private readonly board: Board;
  /** By the queues' names, with the one that has waited longest for its turn first. */
  private readonly sources = new Map<string, Worker>();
  /** Why this worker does not fit a command. */
  private readonly problems = new Map<string, string>();
  private readonly underWay = new Set<Promise<void>>();
  private readonly leaving = new AbortController();
  /** Called when a thread becomes free. */
  private wake = (): void => {};

  constructor(
    private readonly connection: Connection,
    private readonly free: Threads[],
    private readonly setting: Setting,
  ) {
    this.board = new Board(connection.redis);
    setMaxListeners(free.length, this.leaving.signal);
    this.openSource(COMMON_QUEUE);
  }

  async serve(): Promise<void> {
    const { signal } = this.setting;
    const loops = [this.keepTaking(), this.keepReviewing()];
    if (!signal.aborted) await once(signal, "abort");
    const finished = Promise.all(loops).then(() => Promise.all(this.underWay));
    await atMost(GRACE_MILLISECONDS, finished);
    this.leaving.abort();
    await atMost(PARTING_MILLISECONDS, finished);
    await atMost(PARTING_MILLISECONDS, Promise.all([...this.sources.values()].map((source) => source.close(true))));
  }

  private async keepTaking(): Promise<void> {
    while (!this.setting.signal.aborted) {
      await this.takeJobs().catch(this.connection.report);
      await Promise.race([sleep(IDLE_MILLISECONDS), new Promise<void>((resolve) => (this.wake = resolve))]);
    }
  }

  private async keepReviewing(): Promise<void> {
    while (!this.setting.signal.aborted) {
      await this.review().catch(this.connection.report);
      await sleep(REVIEW_MILLISECONDS);
    }
  }

  /** Jobs are fetched by hand, since several queues share the threads. */
  private openSource(queue: string): void {
    const { bullmq, redis, report } = this.connection;
    const source = new bullmq.Worker(queue, null, {
      connection: redis,
      // Workers of earlier releases have no name.
      name: "named",
      lockDuration: LOCK_MILLISECONDS,
      stalledInterval: LOCK_MILLISECONDS / 5,
      maxStalledCount: 100,
      runRetryDelay: 1000,
    }).on("error", report);
    this.sources.set(queue, source);
    source.startStalledCheckTimer().catch(report);
  }

  private problemWith(command: string, { build, plugin, barred }: Notice): string {
    try {
      checkBuild(build);
      checkPlugins(plugin, this.setting.plugins);
    } catch (error) {
      this.leaveOut(command, (error as Error).message);
    }
    if (barred.includes(this.name)) this.leaveOut(command, "Its command found that this worker does not fit.");
    return this.problems.get(command) ?? "";
  }

  private leaveOut(command: string, problem: string): void {
    if (this.problems.has(command)) return;
    this.problems.set(command, problem);
    this.setting.notify(`Leaving a study to others. ${problem}`);
  }

  /** Answers the notices, and opens or closes the studies' own queues. */
  private async review(): Promise<void> {
    const { notices, lapsed } = await this.board.read();
    const wanted = new Set([COMMON_QUEUE]);
    for (const [command, notice] of notices) {
      const problem = this.problemWith(command, notice);
      await this.board.answer(command, this.name, problem);
      if (notice.hasOwnQueue && !problem) wanted.add(ownQueueOf(command));
    }
    if (this.setting.signal.aborted) return;
    for (const queue of wanted) if (!this.sources.has(queue)) this.openSource(queue);
    for (const [queue, source] of this.sources) {
      if (wanted.has(queue)) continue;
      this.sources.delete(queue);
      await source.close(true);
    }
    for (const command of lapsed) if (await this.board.forget(command)) await this.clearQueueOf(command);
  }

  private async clearQueueOf(command: string): Promise<void> {
    const { bullmq, redis, report } = this.connection;
    const queue = new bullmq.Queue(ownQueueOf(command), { connection: redis, skipMetasUpdate: true });
    await queue.on("error", report).obliterate({ force: true });
    await queue.close();
  }

  private async takeJobs(): Promise<void> {
    for (let misses = 0; misses < this.sources.size && this.free.length > 0 && !this.setting.signal.aborted;) {
      const [[queue, source]] = this.sources;
      this.sources.delete(queue);
      this.sources.set(queue, source);
      const token = randomUUID();
      const job = await source.getNextJob(token, { block: false });
      misses = job ? 0 : misses + 1;
      if (!job) continue;
      const thread = this.free.pop()!;
      const done: Promise<void> = this.handle(job, token, thread)
        .catch((error: Error) => {
          // BullMQ's codes are numbers. They say that the job has gone, and its command sends it again if it is wanted.
          if (typeof Object(error).code !== "number") this.connection.report(error);
        })
        .finally(() => {
          this.underWay.delete(done);
          this.free.push(thread);
          this.wake();
        });
      this.underWay.add(done);
    }
  }

  private async handle(job: Job, token: string, thread: Threads): Promise<void> {
    const { command }: { command?: unknown } = Object(job.data);
    const isWanted = async (): Promise<boolean> => typeof command !== "string" || this.board.isPosted(command);
    let outcome: Outcome | undefined;
    try {
      if (await isWanted()) outcome = await this.outcomeOf(job, token, thread, isWanted);
    } catch (error) {
      return void (await job.moveToFailed(error as Error, token, false));
    }
    if (!outcome && this.leaving.signal.aborted) return void (await job.moveToWait(token));
    await job.moveToCompleted({ ...(outcome ?? { dropped: true }), worker: this.name }, token, false);
  }

  /** Undefined if the job was given up. */
  private async outcomeOf(
    job: Job,
    token: string,
    thread: Threads,
    isWanted: () => Promise<boolean>,
  ): Promise<Outcome | undefined> {
    const { plugins, notify } = this.setting;
    const { command }: { command?: unknown } = Object(job.data);
    const unwanted = new AbortController();
    // An earlier release's command keeps no notice, and no watch on the time.
    const deadline = command === undefined ? secondsNow() + DEFAULT_JOB_SECONDS : Infinity;
    let isChecking = false;
    const check = async (): Promise<void> => {
      if (isChecking) return;
      isChecking = true;
      const isHeld = await job.extendLock(token, LOCK_MILLISECONDS).finally(() => (isChecking = false));
      if (!isHeld || !(await isWanted()) || secondsNow() > deadline) unwanted.abort();
    };
    const timer = setInterval(() => check().catch(this.connection.report), REVIEW_MILLISECONDS);
    const leave = (): void => unwanted.abort();
    this.leaving.signal.addEventListener("abort", leave);
    try {
      if (this.leaving.signal.aborted) return undefined;
      return await abortable(thread.run("replicates", checkJob(job.data, plugins)), unwanted.signal);
    } catch (error) {
      if (unwanted.signal.aborted) {
        // It starts again for its next job.
        void thread.stop();
        if (!this.leaving.signal.aborted) notify("Stopped a job that its study no longer waits for.");
        return undefined;
      }
      if (!showsUnfitness(error)) return refusalOf(error);
      if (typeof command === "string") this.leaveOut(command, error.message);
      return { ...refusalOf(error), unfit: true };
    } finally {
      clearInterval(timer);
      this.leaving.signal.removeEventListener("abort", leave);
    }
  }
}

async function atMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  await abortable(work, AbortSignal.timeout(milliseconds)).catch(() => {});
}

/** Takes jobs until the signal fires. Those under way then have a moment to finish, and the rest are handed back. */
export async function serveQueue(url: string, threads: readonly Threads[], setting: Setting): Promise<void> {
  const connection = await connect(url, setting.notify);
  const server = new Server(connection, [...threads], setting);
  setting.notify(`Taking jobs from ${connection.address} on ${counted(threads.length, "thread")}.`);
  await server.serve();
  connection.redis.disconnect();
}
