// The journal: JSON lines. A header holds the study, and each later line a chunk or a new size. Version 2 adds the
// plug-ins' fingerprints to the header and p-values and the study's mark to chunks, and each version's tests have the defaults of its own release.
import crc from "crc-32";
import { PpstatError } from "../../core/errors.js";
import { isRecord } from "../../core/records.js";
import { counted, listed } from "../../core/words.js";
import { RELEASES, type Release } from "../planning/old-defaults.js";
import { fingerprintOf, keepsPValues, planStudy, type StudyOverrides, type StudyPlan } from "../planning/plan.js";
import { asReleased, CORRECTIONS_MADE, correctionWarnings, mixedPluginWarnings } from "../planning/releases.js";
import { firstMismatch, isPluginRecord, namesOnly } from "../plugins/record.js";
import { Tally } from "../running/tally.js";
import { resultOf, type StudyResult } from "./result.js";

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
}

export function journalHeader({ study, plugin }: StudyPlan): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, corrections: CORRECTIONS_MADE, study, plugin })}\n`;
}

/** What each later line carries to show which study it is of: the checksum of the header, which never changes. */
export function markOfJournal(text: string): string {
  return (crc.str(/\S.*/.exec(text)?.[0].trim() ?? "") >>> 0).toString(16).padStart(8, "0");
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

export function readJournal(name: string, text: string): StoredWork {
  const [header, ...written] = text
    .split("\n")
    .filter((line) => line.trim() !== "")
    .map(parsed);
  if (!isRecord(header) || header.format !== FORMAT) {
    throw new PpstatError(
      "journal-mismatch",
      `${name} is not a ppstat journal, and was left as it is. Name another file.`,
    );
  }
  const release = releaseOf(name, header.version);
  const plan = planIn(name, header, release);
  const mark = markOfJournal(text);
  const lines = written.map((line) => {
    const { study = header.version === 1 ? mark : undefined, ...entry } = isRecord(line) ? line : {};
    return study === mark ? entry : undefined;
  });
  const isSize = (line: unknown): line is Record<string, unknown> & { replicates: number } =>
    isRecord(line) && Number.isSafeInteger(line.replicates);
  const replicates = lines
    .filter(isSize)
    .reduce((most, line) => Math.max(most, line.replicates), plan.study.replicates);
  return {
    name,
    release,
    corrections: Number(header.corrections ?? 0),
    plan,
    replicates,
    entries: lines.filter((line) => !isSize(line)),
  };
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
  return { name, release, corrections, plan, replicates: plan.study.replicates, entries: result.shard.chunks };
}

/** Adds stored work to a tally of the same study, and returns how many entries were unreadable. */
export function restore(tally: Tally, { name, plan, corrections, entries }: StoredWork): number {
  const isOfThisStudy = (own: StudyPlan, other: StudyPlan): boolean =>
    fingerprintOf(own) === fingerprintOf(other) && own.unrepeatable === other.unrepeatable;
  if (!isOfThisStudy(plan, tally.plan)) {
    const release = RELEASES.findLast((each) => isOfThisStudy(asReleased(plan, each), asReleased(tally.plan, each)));
    if (release) {
      throw new PpstatError(
        "journal-mismatch",
        `${name} is from the same study, but some of the work used the tests' defaults of release ${release} and some the corrected ones, ` +
          "and a row must not mix them. Nothing was changed. Run the older part again, with a new journal.",
      );
    }
    const [theirs, ours] = [plan.study.seed, tally.plan.study.seed];
    const difference =
      theirs === ours ? "its models, tests, windows or levels differ" : `its seed is ${theirs}, not ${ours}`;
    throw new PpstatError(
      "journal-mismatch",
      `${name} is from another study: ${difference}. It was left as it is. Name another file.`,
    );
  }
  const changed = firstMismatch(plan.plugin, tally.plan.plugins);
  if (changed) {
    throw new PpstatError(
      "journal-mismatch",
      `${name} was made with another version of the plug-in that has ${changed.what}: the fingerprints differ. ` +
        "It was left as it is. Restore that version, or name another file.",
    );
  }
  const chunks = entries.filter((entry) => tally.fits(entry));
  for (const chunk of chunks) tally.add(chunk);
  tally.warnings.push(...correctionWarnings(name, plan, corrections));
  tally.corrections = Math.min(tally.corrections, corrections);
  return entries.length - chunks.length;
}

export function mergeWork(
  parts: readonly StoredWork[],
  wanted: Pick<StudyOverrides, "pValues" | "differences"> = {},
): StudyResult {
  const replicates = Math.max(...parts.map((part) => part.replicates));
  // Unless they are asked for, p-values are kept only if every part has them.
  const { study, plugins, unrepeatable } = (parts.find(({ plan }) => !keepsPValues(plan.study)) ?? parts[0]).plan;
  const tally = new Tally({
    ...planStudy(study, { ...wanted, replicates }, plugins),
    ...(unrepeatable && { unrepeatable }),
  });
  for (const part of parts) restore(tally, part);
  tally.warnings.push(...parts.flatMap(({ name, plan }) => mixedPluginWarnings(name, plan, tally.plan)));
  const gaps = new Set(tally.missing().map(({ first, count }) => `${first + 1} to ${first + count}`));
  if (gaps.size === 0) return resultOf(tally);
  if (tally.lacksStoredPValues) {
    const remedy = 'Run the shards again with "pValues: true" in the study file, or with --p-values.';
    throw new PpstatError("incomplete-study", `The files hold counts, but not every replicate's p-values. ${remedy}`);
  }
  throw new PpstatError(
    "incomplete-study",
    `The files lack ${counted(tally.total - tally.done, "replicate")}, among them ${listed([...gaps].slice(0, 3))} of ` +
      `${replicates}. Add the missing shards, or run the unfinished ones again.`,
  );
}
