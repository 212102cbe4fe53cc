import { dirname, resolve } from "node:path";
import { Option, type Command } from "commander";
import { distinctWarnings, type Warning } from "../core/errors.js";
import { numberOrText } from "../core/option-text.js";
import { fields, optional, OptionError, parseOptions, whole, within } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import { completeStudy } from "../execution/study.js";
import { seedOption } from "../inference/streams.js";
import { readStudyFile, type StudyFile } from "../io/study-file.js";
import { readWindow } from "../io/windows/read-window.js";
import { PLUGIN_RELEASES } from "../study/planning/old-defaults.js";
import { keepsPValues, planStudy } from "../study/planning/plan.js";
import { asReleased, leastVersionOf } from "../study/planning/releases.js";
import { MOST_REPLICATES } from "../study/planning/schema.js";
import type { StudyResult } from "../study/results/result.js";
import { Tally, type Shard } from "../study/running/tally.js";
import { addThreadsFlag, progressBar, runLocally } from "./execution.js";
import { readText } from "./files.js";
import { inputFile } from "./input-file.js";
import { JournalFile } from "./journal-file.js";
import { note, printWarnings } from "./output.js";
import { addPluginFlag, loadPluginFlag, type LoadedPlugins } from "./plugin-flag.js";
import { onStopSignal } from "./signals.js";
import { addStudyOutputFlags, checkStudyOutputs, printStudy, wantedBy, type StudyOutputFlags } from "./study-output.js";

interface Flags extends StudyOutputFlags {
  replicates?: unknown;
  seed?: unknown;
  threads?: unknown;
  journal?: string;
  shard?: string;
  queue?: string;
  plugin?: string[];
}

function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new OptionError(["shard"], `must be i/n with i from 1 to n, such as 2/3, not ${quoted(text)}.`);
}

/** Replaces the names of window files by their contents, so that the study stands alone. */
async function inlineWindows({ study, locating }: StudyFile, folder: string): Promise<void> {
  const models = Array.isArray(study.models)
    ? study.models.map((model, index) => [model, ["models", index]] as const)
    : [];
  const found: Warning[] = [];
  for (const [holder, path] of [[study, []] as const, ...models]) {
    if (!isRecord(holder) || typeof holder.window !== "string") continue;
    try {
      const { parts, warnings = [] } = await readWindow(inputFile(resolve(folder, holder.window)));
      found.push(...warnings);
      holder.window = { type: "MultiPolygon", coordinates: parts };
    } catch (error) {
      locating(() =>
        within([...path, "window"], () => {
          throw error;
        }),
      );
    }
  }
  // Several models may name one file.
  printWarnings(distinctWarnings(found));
}

async function prepare(
  path: string,
  flags: Flags,
): Promise<{ tally: Tally; journal: JournalFile | undefined; loaded: LoadedPlugins }> {
  const schema = fields({ seed: seedOption(), replicates: optional("replicates", whole(1, MOST_REPLICATES)) });
  const { seed: seedFlag, replicates } = parseOptions(schema, { seed: flags.seed, replicates: flags.replicates });
  const shard = flags.shard === undefined ? undefined : parseShard(flags.shard);
  const file = readStudyFile(path, readText(path));
  const { study, locating } = file;
  await inlineWindows(file, dirname(path));
  const journal = flags.journal === undefined ? undefined : new JournalFile(flags.journal);
  const seed = seedFlag ?? (study.seed === undefined ? journal?.stored?.plan.study.seed : undefined);
  const wanted = { ...wantedBy(flags), seed, replicates };
  // A journal that began with p-values goes on with them, so that it can still be merged as its header says.
  if (journal?.stored && keepsPValues(journal.stored.plan.study) && !keepsPValues({ ...study, ...wanted }))
    wanted.pValues = true;
  const pluginDefaults = journal ? journal.pluginDefaultsFor(study.pluginDefaults) : study.pluginDefaults;
  const loaded = await loadPluginFlag(
    flags.plugin,
    PLUGIN_RELEASES.find((each) => each === pluginDefaults),
  );
  const current = locating(() => planStudy({ ...study, pluginDefaults }, wanted, loaded.plugins));
  const plan = asReleased(current, journal?.stored?.release);
  checkStudyOutputs(flags, flags.journal);
  if (seed === undefined && study.seed === undefined) {
    if (shard)
      throw new OptionError(["shard"], "needs a seed that all shards share. Put one in the file, or give --seed.");
    note(`Seed: ${plan.study.seed}`);
  }
  const tally = new Tally(plan, shard);
  journal?.resume(tally);
  // Now that the journal exists, another path to it is known for what it is.
  checkStudyOutputs(flags);
  if (plan !== current)
    note(
      `The journal is from release ${journal?.stored?.release}, so its tests keep that release's defaults. A new journal gets the corrected ones.`,
    );
  return { tally, journal, loaded };
}

async function runOnQueue(url: string, tally: Tally, journal: JournalFile | undefined): Promise<StudyResult> {
  const { QueueExecutor } = await import("../execution/queue/queue.js");
  const queue = await QueueExecutor.open(url, note);
  const bar = await progressBar("replicates");
  const stopping = new AbortController();
  const stopListening = onStopSignal((name) => stopping.abort(name));
  try {
    const { signal } = stopping;
    return await completeStudy(tally, queue, {
      onProgress: bar.update,
      onChunk: (chunk) => journal?.record(chunk),
      signal,
    });
  } finally {
    bar.stop();
    await queue.close();
    stopListening();
    if (stopping.signal.aborted) process.kill(process.pid, stopping.signal.reason as string);
  }
}

export function defineCommand(command: Command): void {
  command
    .argument("<file>", "the study, as YAML or JSON")
    .option("--replicates <count>", "override the file's number of replicates", numberOrText)
    .option("--seed <number>", "override the file's seed", numberOrText);
  addThreadsFlag(command);
  addPluginFlag(command);
  command
    .option("--journal <file>", "record finished work here, and resume or extend from it")
    .option("--shard <i/n>", "run part i of n, for ppstat merge")
    .addOption(
      new Option("--queue <url>", "send the work to ppstat workers through this Redis server").conflicts("threads"),
    );
  addStudyOutputFlags(command);
  command.action(async (path: string, flags: Flags) => {
    const { tally, journal, loaded } = await prepare(path, flags);
    const result = await (flags.queue !== undefined
      ? runOnQueue(flags.queue, tally, journal)
      : runLocally(
          flags.threads,
          "replicates",
          (executor, onProgress) =>
            completeStudy(tally, executor, { onProgress, onChunk: (chunk) => journal?.record(chunk) }),
          loaded,
        ));
    journal?.close();
    await printStudy(result, flags, tally.shard && leastVersionOf(tally.plan));
  });
}
