// The journal: JSON lines. A header holds the study, and each later line a chunk or a new size. Version 2 adds the
// plug-ins' fingerprints to the header and p-values and the study's mark to chunks, and each version's tests have the defaults of its own release.
// A study of version 2 may change as it goes on, and each form of it then has a header of its own.
import crc from "crc-32";
import { PpstatError } from "../../core/errors.js";
import { isRecord } from "../../core/records.js";
import { RELEASES, type Release } from "../planning/old-defaults.js";
import { planStudy, type StudyPlan } from "../planning/plan.js";
import { asReleased, CORRECTIONS_MADE } from "../planning/releases.js";
import { isPluginRecord, namesOnly } from "../plugins/record.js";

const FORMAT = "ppstat-journal";
/** Of journals and of shards. */
const VERSION = 1 + RELEASES.length;

/** What a journal, or the result of a shard, holds. */
export interface StoredWork {
  name: string;
  /** Set for an earlier version. Its plan then names the procedures that were the defaults in that release. */
  release: Release | undefined;
  /** How many corrections of wrong results its writer had. Releases up to 0.2.0 do not say, and had none. */
  corrections: number;
  plan: StudyPlan;
  /** The most replicates that any run asked for. */
  replicates: number;
  /** Every later line, or undefined where one is cut off, damaged or of another study. */
  entries: unknown[];
  /** The work on earlier forms of the study, which has no unreadable entries of its own. */
  earlier: StoredWork[];
}

export function journalHeader({ study, plugin }: StudyPlan): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, corrections: CORRECTIONS_MADE, study, plugin })}\n`;
}

/** What each later line carries to show which study it is of: the checksum of its header, which never changes. */
export function markOfHeader(line: string): string {
  return (crc.str(line.trim()) >>> 0).toString(16).padStart(8, "0");
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function releaseOf(name: string, version: unknown): Release | undefined {
  if (Number.isInteger(version) && (version as number) >= 1 && (version as number) <= VERSION)
    return RELEASES.at((version as number) - 1);
  throw new PpstatError(
    "journal-mismatch",
    `${name} has format version ${version}, which this ppstat cannot read. Upgrade ppstat.`,
  );
}

/** Plug-ins are known by name alone here, so reading stored work never runs code. */
function planIn(name: string, { study, plugin }: Record<string, unknown>, release: Release | undefined): StudyPlan {
  try {
    if (plugin !== undefined && !isPluginRecord(plugin))
      throw new PpstatError("journal-mismatch", "Its record of plug-ins cannot be read.");
    const plan = planStudy(study, {}, namesOnly(plugin));
    return asReleased(plan, release);
  } catch (error) {
    throw error instanceof PpstatError
      ? new PpstatError("journal-mismatch", `The study in ${name} is damaged. ${error.message}`)
      : error;
  }
}

const isHeader = (line: unknown): line is Record<string, unknown> => isRecord(line) && line.format === FORMAT;
const isSize = (line: unknown): line is { replicates: number } =>
  isRecord(line) && Number.isSafeInteger(line.replicates);

function workUnder(name: string, header: Record<string, unknown>, lines: readonly unknown[]): StoredWork {
  const release = releaseOf(name, header.version);
  const plan = planIn(name, header, release);
  const replicates = lines
    .filter(isSize)
    .reduce((most, line) => Math.max(most, line.replicates), plan.study.replicates);
  const entries = lines.filter((line) => !isSize(line));
  return { name, release, corrections: Number(header.corrections ?? 0), plan, replicates, entries, earlier: [] };
}

/** The study's latest form, with the mark of its header. */
export interface Journal extends StoredWork {
  mark: string;
  /** Whether the last line lacks its end. */
  isCutOff: boolean;
}

export function looksLikeJournal(text: string): boolean {
  return isHeader(parsed(text.trimStart().split("\n", 1)[0]));
}

export function readJournal(name: string, text: string): Journal {
  const texts = text.split("\n").filter((line) => line.trim() !== "");
  const lines = texts.map(parsed);
  const [first] = lines;
  if (!isHeader(first)) {
    throw new PpstatError(
      "journal-mismatch",
      `${name} is not a ppstat journal, and was left as it is. Name another file.`,
    );
  }
  const mayChange = Object(first.study).version === 2;
  // Work is added in the order in which it was done. Each run filled the gaps that those before it had left.
  const runs: { mark: string; header: Record<string, unknown>; entries: unknown[] }[] = [];
  let unreadable = 0;
  lines.forEach((line, k) => {
    if (k === 0 || (mayChange && isHeader(line)))
      return runs.push({ mark: markOfHeader(texts[k]), header: line as typeof first, entries: [] });
    const { study = first.version === 1 ? runs[0].mark : undefined, ...entry } = isRecord(line) ? line : {};
    const run = runs.findLast(({ mark }) => mark === study);
    if (run) run.entries.push(entry);
    else unreadable++;
  });
  const { mark, header, entries } = runs.pop()!;
  const earlier = runs.map((run) => workUnder(name, run.header, run.entries));
  const latest = workUnder(name, header, [...entries, ...Array<undefined>(unreadable)]);
  return { ...latest, earlier, mark, isCutOff: !text.endsWith("\n") };
}

/** A journal, or the JSON result of a shard. */
export function readStoredWork(name: string, text: string): StoredWork {
  const result = parsed(text);
  if (!isRecord(result) || !("rows" in result)) return readJournal(name, text);
  const release = releaseOf(name, result.formatVersion);
  if (!isRecord(result.shard) || !Array.isArray(result.shard.chunks)) {
    throw new PpstatError(
      "journal-mismatch",
      `${name} is the result of a whole study. Merge journals, or the results of shards.`,
    );
  }
  const plan = planIn(name, result, release);
  const corrections = Number(result.shard.corrections ?? 0);
  return {
    name,
    release,
    corrections,
    plan,
    replicates: plan.study.replicates,
    entries: result.shard.chunks,
    earlier: [],
  };
}
