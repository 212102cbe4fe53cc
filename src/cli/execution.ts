// Where the command's work runs, and how its progress is shown.
import type { Command } from "commander";
import { addressLimit, limitInWords } from "../core/address-space.js";
import { secondsNow } from "../core/clock.js";
import type { Progress } from "../core/controls.js";
import { numberOrText } from "../core/option-text.js";
import { fields, optional, parseOptions, whole } from "../core/options.js";
import { isPlainRecord } from "../core/records.js";
import { counted, duration, grouped } from "../core/words.js";
import { thisThread, type Executor } from "../execution/schedule.js";
import type { TaskArguments, TaskName, Timed } from "../execution/tasks.js";
import type { Threads } from "../execution/threads/threads.js";
import { isRasterLike } from "../geometry/raster.js";
import { NO_PLUGINS } from "../inference/user-code.js";
import { letStraysSurface } from "../study/plugins/strays.js";
import { note } from "./output.js";
import type { LoadedPlugins } from "./plugin-flag.js";
import { endIfAbandoned } from "./restart.js";

/** Threads take about a tenth of a second to start, so they are brought in only for more work than this. */
const WORTH_THREADS_SECONDS = 0.4;
const QUIET_SECONDS = 0.5;

export function addThreadsFlag(command: Command, help = "all cores, if the work repays them"): void {
  command.option("--threads <count>", `number of threads (default: ${help})`, numberOrText);
}

export function checkThreads(threads: unknown): number | undefined {
  return parseOptions(fields({ threads: optional("threads", whole(1, 1024)) }), { threads }).threads;
}

export async function startThreads(count: number | undefined, { urls, release }: LoadedPlugins): Promise<Threads> {
  const { availableThreads, Threads } = await import("../execution/threads/threads.js");
  const wanted = count ?? availableThreads();
  const threads = new Threads(wanted, urls, release);
  if (threads.count < wanted)
    note(
      `${limitInWords(addressLimit()!)}, so it uses ${counted(threads.count, "thread")} and not ${wanted}. The results are the same.`,
    );
  return threads;
}

/** Each task takes a copy of its rasters to its thread, which for one of this many cells costs more than the thread saves. */
const MOST_CELLS_SENT = 1_000_000;

function holdsLargeRaster(value: unknown, depth = 0): boolean {
  if (isRasterLike(value)) return value.values.length * (value.values[0]?.length ?? 0) > MOST_CELLS_SENT;
  const members = Array.isArray(value) ? value.slice(0, 100) : isPlainRecord(value) ? Object.values(value) : [];
  return depth < 5 && members.some((member) => holdsLargeRaster(member, depth + 1));
}

/** Starts on this thread, and moves to others when asked to or once the work proves long. */
export class LocalExecutor implements Executor {
  private readonly here: Executor;
  private current: Executor;
  private threads: Promise<Threads> | undefined;
  private busySeconds = 0;
  private firstSeen: Progress | undefined;

  constructor(
    private readonly count: number | undefined,
    private readonly loaded: LoadedPlugins,
  ) {
    const here = thisThread(loaded.plugins);
    this.current = this.here = { ...here, run: (name, args) => here.run(name, args).finally(letStraysSurface) };
    if (count !== undefined && count > 1) this.threads = startThreads(count, loaded);
  }

  get slots(): number {
    return this.current.slots;
  }

  get taskSeconds(): number {
    return this.current.taskSeconds;
  }

  async run<Name extends TaskName>(name: Name, args: TaskArguments<Name>): Promise<Timed<Name>> {
    if (this.count === undefined && holdsLargeRaster(args)) return this.here.run(name, args);
    const threads = this.threads && (await this.threads);
    if (threads?.hasRoom) this.current = threads;
    const timed = await this.current.run(name, args);
    // The first tasks run before the engine has optimised the code, so they say little about the rest.
    if (this.firstSeen) this.busySeconds += timed.seconds;
    return timed;
  }

  async allThreads(): Promise<number> {
    if (this.count === 1) return 1;
    return (await (this.threads ??= startThreads(this.count, this.loaded))).count;
  }

  observe({ done, total }: Progress): void {
    if (done === 0) return;
    this.firstSeen ??= { done, total };
    if (this.count !== undefined || this.threads || this.busySeconds < 0.04) return;
    const secondsLeft = (this.busySeconds * (total - done)) / (done - this.firstSeen.done);
    if (secondsLeft > WORTH_THREADS_SECONDS) this.threads = startThreads(undefined, this.loaded);
  }

  async close(): Promise<void> {
    await (await this.threads)?.stop();
  }
}

export interface ProgressBar {
  update(progress: Progress): void;
  stop(): void;
}

const FORECAST = { afterSeconds: 2, ifOverSeconds: 600 };

/** Says once if the work will be long, so that a mistyped size shows in a log too. */
function forecaster(unit: string | undefined): (progress: Progress) => void {
  let first: { done: number; time: number } | undefined;
  let hasSpoken = false;
  return ({ done, total }) => {
    if (done === 0) return;
    first ??= { done, time: secondsNow() };
    const elapsed = secondsNow() - first.time;
    if (hasSpoken || elapsed < FORECAST.afterSeconds || done === first.done) return;
    const seconds = (elapsed * (total - done)) / (done - first.done);
    hasSpoken = seconds > FORECAST.ifOverSeconds;
    const work = unit === undefined ? "simulations" : `${grouped(total)} ${unit}`;
    if (hasSpoken) note(`At this rate the ${work} will take about ${duration(seconds)}.`);
  };
}

/** Drawn on a terminal only, and only once the work has gone on for a moment. */
export async function progressBar(unit: string | undefined): Promise<ProgressBar> {
  if (!process.stderr.isTTY) return { update: forecaster(unit), stop() {} };
  const { SingleBar } = (await import("cli-progress")).default;
  // With no unit, progress is a share of the time, which says more than the bar's own estimate from the latest rate.
  const format = `{bar} {percentage}%${unit === undefined ? ", about {left}" : `  {value}/{total} ${unit}, {eta_formatted}`} left`;
  const bar = new SingleBar({
    format,
    barsize: 24,
    barCompleteChar: "█",
    barIncompleteChar: "░",
    clearOnComplete: true,
    etaBuffer: 30,
    linewrap: true,
  });
  const start = secondsNow();
  return {
    update({ done, total }) {
      bar.setTotal(total);
      const elapsed = secondsNow() - start;
      if (done === 0 || elapsed < QUIET_SECONDS) return;
      const left = duration(Math.max(2, Math.round((elapsed * (total - done)) / done)));
      if (bar.isActive) bar.update(done, { left });
      else bar.start(total, done, { left });
    },
    stop: () => bar.stop(),
  };
}

/** Runs work on this machine with a progress bar. Work whose steps differ in cost has no `unit`, and shows only a share. */
export async function runLocally<Result>(
  threads: unknown,
  unit: string | undefined,
  work: (executor: Executor, onProgress: (progress: Progress) => void) => Promise<Result>,
  loaded: LoadedPlugins = { urls: [], plugins: NO_PLUGINS },
): Promise<Result> {
  const executor = new LocalExecutor(checkThreads(threads), loaded);
  const bar = await progressBar(unit);
  try {
    return await work(executor, (progress) => {
      endIfAbandoned();
      executor.observe(progress);
      bar.update(progress);
    });
  } finally {
    bar.stop();
    await executor.close();
  }
}
