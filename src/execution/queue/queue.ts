// Studies on several machines, through BullMQ. The command that runs the study keeps the tally, so the server holds
// nothing that cannot be sent again, and a job that runs twice is still counted once.
import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import type { Queue } from "bullmq";
import { secondsNow } from "../../core/clock.js";
import { PpstatError } from "../../core/errors.js";
import { fields, parseOptions, positive, withDefault } from "../../core/options.js";
import type { Span } from "../../core/spans.js";
import { duration, quoted } from "../../core/words.js";
import { changedHelper } from "../../study/plugins/late-helpers.js";
import type { PluginRecord } from "../../study/plugins/record.js";
import { abortable, type Executor } from "../schedule.js";
import { unlessRefused, type Refusal, type TaskArguments, type TaskName, type Timed } from "../tasks.js";
import { Board, ownQueueOf } from "./board.js";
import { BUILD, COMMON_QUEUE, DEFAULT_JOB_SECONDS, type Reply } from "./jobs.js";
import { connect, type Connection } from "./redis.js";
import { Roster } from "./roster.js";

const POLL_MILLISECONDS = 100;
const RENEWAL_SECONDS = 0.5;
const WITHDRAWAL_MILLISECONDS = 3000;
const SPARE_JOBS = 8;
/** Jobs are cut to take a few seconds at most, so one that takes this long is worth a word. */
const LONG_JOB_SECONDS = 30;
/** Clears the jobs of a study whose command was killed. */
const KEEP = { age: 3600 };

const OLD_WORKER =
  "A worker has ppstat 0.2.0 or earlier, whose results differ. Run one version of ppstat on every machine.";

interface Waiting {
  data: { span: Span };
  /** Where it was sent. */
  queue: Queue;
  activeSince?: number | undefined;
  resolve(reply: unknown): void;
  reject(error: unknown): void;
}

export class QueueExecutor implements Executor {
  readonly taskSeconds = 0.5;
  slots = SPARE_JOBS;
  private readonly id = randomUUID();
  private readonly waiting = new Map<string, Waiting>();
  private readonly board: Board;
  private readonly roster: Roster;
  private readonly common: Queue;
  /** An unfit worker refuses at once, and so would take most jobs of the common queue. After one has, jobs go here. */
  private own: Queue | undefined;
  /** Undefined until the first job. */
  private needs: { plugin: PluginRecord | undefined } | undefined;
  private hasMetOldWorker = false;
  private renewedAt = -Infinity;
  private readonly said = new Set<string>();
  private readonly closing = new AbortController();
  private readonly polling = Promise.resolve().then(() => this.poll());

  private constructor(
    private readonly connection: Connection,
    private readonly notify: (message: string) => void,
    private readonly jobLimit: number,
  ) {
    this.board = new Board(connection.redis);
    this.roster = new Roster(notify);
    this.common = this.openQueue(COMMON_QUEUE);
  }

  /** `jobLimit` is in seconds. */
  static async open(url: string, notify: (message: string) => void, jobLimit?: unknown): Promise<QueueExecutor> {
    const schema = fields({ jobLimit: withDefault("seconds", positive(), DEFAULT_JOB_SECONDS) });
    const options = parseOptions(schema, { jobLimit });
    return new QueueExecutor(await connect(url, notify), notify, options.jobLimit);
  }

  /** Only replicates go through a queue. */
  async run<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>> {
    const [study, span] = args as TaskArguments<"replicates">;
    const data = { task: name, ppstat: BUILD, command: this.id, ...study, span };
    this.needs = { plugin: study.plugin };
    const reply = await new Promise((resolve, reject) => this.send({ data, resolve, reject }));
    return unlessRefused(reply as Timed<Name> | Refusal);
  }

  /** Withdraws the jobs, if the server answers soon enough. One that is under way can go once its worker has let it go. */
  async close(): Promise<void> {
    this.closing.abort();
    const deadline = AbortSignal.timeout(WITHDRAWAL_MILLISECONDS);
    const withdraw = async ([id, { queue }]: [string, Waiting]): Promise<void> => {
      while (!deadline.aborted && !(await queue.remove(id))) await sleep(POLL_MILLISECONDS);
    };
    const withdrawAll = async (): Promise<void> => {
      await this.polling;
      await this.board.takeDown(this.id);
      await Promise.allSettled([...this.waiting].map(withdraw));
      // A worker that had the study's own queue open clears it when it finds the notice gone.
      await (this.own ? this.own.obliterate({ force: true }) : this.board.forget(this.id));
    };
    await abortable(withdrawAll(), deadline).catch(() => {});
    this.connection.redis.disconnect();
  }

  private openQueue(name: string): Queue {
    const { bullmq, redis, report } = this.connection;
    return new bullmq.Queue(name, { connection: redis }).on("error", report);
  }

  private send(job: Omit<Waiting, "queue">): void {
    this.waiting.set(randomUUID(), { ...job, queue: this.own ?? this.common, activeSince: undefined });
  }

  private sayOnce(topic: string, message: string): void {
    if (!this.said.has(topic)) this.notify(message);
    this.said.add(topic);
  }

  private async poll(): Promise<void> {
    const { signal } = this.closing;
    for (let idlePolls = 0; !signal.aborted; await sleep(POLL_MILLISECONDS)) {
      try {
        await abortable(this.renewNotice(), signal);
        const states = await abortable(
          Promise.all([...this.waiting].map(([id, job]) => this.advance(id, job))),
          signal,
        );
        const busy = states.filter((state) => state === "active" || state === "completed").length;
        this.slots = SPARE_JOBS + 2 * busy;
        this.roster.tell();
        idlePolls = this.roster.isStranded() || busy > 0 || this.waiting.size === 0 ? 0 : idlePolls + 1;
        if (idlePolls === 30) this.notify('Waiting for workers. Start "ppstat worker" with the same --queue.');
      } catch (error) {
        if (error instanceof PpstatError) for (const job of this.waiting.values()) job.reject(error);
        else if (!signal.aborted) this.connection.report(error as Error);
      }
    }
  }

  private async renewNotice(): Promise<void> {
    if (!this.needs || secondsNow() - this.renewedAt < RENEWAL_SECONDS) return;
    this.renewedAt = secondsNow();
    const { id, board, roster } = this;
    await board.post(id, { build: BUILD, ...this.needs, hasOwnQueue: !!this.own, barred: roster.unfit });
    for (const [worker, problem] of await board.takeAnswers(id)) roster.meet(worker, problem);
    if (this.hasMetOldWorker) for (const worker of await this.oldWorkers()) roster.meet(worker, OLD_WORKER);
  }

  /** They give no name, so they are known by their connections, if the server will list those. */
  private async oldWorkers(): Promise<string[]> {
    const clients = await this.common.getWorkers().catch(() => undefined);
    if (!clients?.every(({ addr }) => addr)) return ["the workers that give no name"];
    const database = String(this.connection.redis.options.db ?? 0);
    return clients
      .filter(({ rawname, db }) => !rawname.includes(":w:") && db === database)
      .map(({ addr }) => `the worker at ${addr}`);
  }

  private async advance(id: string, waiting: Waiting): Promise<string> {
    const { queue } = waiting;
    const state = await queue.getJobState(id);
    // A job is unknown when it is new, and when the server has lost it or the list that it was in.
    if (state === "unknown") {
      await queue.remove(id);
      await queue.add("replicates", waiting.data, { jobId: id, removeOnComplete: KEEP, removeOnFail: KEEP });
    }
    waiting.activeSince = state === "active" ? (waiting.activeSince ?? secondsNow()) : undefined;
    if (waiting.activeSince !== undefined) this.checkTime(waiting, secondsNow() - waiting.activeSince);
    if (state !== "completed" && state !== "failed") return state;
    const job = await queue.getJob(id);
    this.waiting.delete(id);
    // A server that is short of memory may evict a job's data and keep its name. It is then sent again under a new one.
    if (job?.data?.task === undefined || (state === "completed" && !job.returnvalue)) {
      this.sayOnce("lost", "The server has lost a job, which is sent again. Set its maxmemory-policy to noeviction.");
      this.send(waiting);
    } else if (state === "failed")
      waiting.reject(new PpstatError("queue-unavailable", `A worker failed: ${job.failedReason}. Check the workers.`));
    else if (this.accepts(Object(job.returnvalue) as Reply)) waiting.resolve(job.returnvalue);
    else this.send(waiting);
    await queue.remove(id);
    return state;
  }

  private checkTime({ data, reject }: Waiting, seconds: number): void {
    if (seconds < Math.min(LONG_JOB_SECONDS, this.jobLimit / 2)) return;
    const { cell, first, count } = data.span;
    const replicates = count === 1 ? `replicate ${first + 1}` : `replicates ${first + 1} to ${first + count}`;
    const job = `The job with ${replicates} of model ${cell + 1}`;
    const doubt = this.needs?.plugin ? "Check that the plug-in's functions return" : "Check the workers";
    const limit = duration(this.jobLimit);
    if (seconds > this.jobLimit) {
      const message = `${job} has not returned in ${limit}. ${doubt}. If the work is just slow, raise --job-limit.`;
      return reject(new PpstatError(this.needs?.plugin ? "plugin-failed" : "too-much-work", message));
    }
    this.sayOnce(
      "long",
      `${job} has run for ${duration(seconds)}. ${doubt}. The study ends if one takes ${limit} (--job-limit).`,
    );
  }

  /** Whether a reply settles its job. Otherwise the job is for another worker. */
  private accepts(reply: Reply): boolean {
    if ("dropped" in reply) return false;
    const { worker } = reply;
    if (worker === undefined) this.hasMetOldWorker = true;
    else {
      const problem = problemIn(reply);
      if (problem === undefined) return (this.roster.served(worker), true);
      this.roster.meet(worker, problem);
    }
    this.own ??= this.openQueue(ownQueueOf(this.id));
    this.renewedAt = -Infinity;
    return false;
  }
}

/** What makes the worker that sent this unfit, if anything. */
function problemIn(reply: Reply): string | undefined {
  if ("refusal" in reply) return reply.unfit && String(reply.refusal?.message);
  const helper = changedHelper(["value" in reply && reply.value]);
  return (
    helper &&
    `A worker has another version of the plug-in's helper ${quoted(helper)}. Give every worker the same files, and restart it.`
  );
}
