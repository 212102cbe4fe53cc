// The page's studies. Each is begun or continued through a journal, whose text is the command's.
import { stringify } from "yaml";
import { entrantsOf } from "../../benchmark/league/entrants.js";
import type { Competitor } from "../../benchmark/league/standings.js";
import { studyOfSuite, type Suite } from "../../benchmark/league/suite.js";
import { SUITES } from "../../benchmark/league/table.js";
import type { Progress } from "../../core/controls.js";
import { PpstatError } from "../../core/errors.js";
import { counted } from "../../core/words.js";
import type { Executor } from "../../execution/schedule.js";
import { completeStudy } from "../../execution/study.js";
import type { Plugins } from "../../inference/user-code.js";
import { textFrom, wholeText } from "../../io/formats/decode.js";
import { readStudyFile } from "../../io/study-file.js";
import { liveFigures, type LiveFigure } from "../../report/figures.js";
import { digestOf } from "../../study/planning/content.js";
import { PLUGIN_RELEASES } from "../../study/planning/old-defaults.js";
import { planStudy, type StudyPlan } from "../../study/planning/plan.js";
import { firstMismatch, invalidPlugin, namesOnly, type PluginRecord } from "../../study/plugins/record.js";
import { continueJournal, journalLine } from "../../study/results/continuation.js";
import { looksLikeJournal, readJournal, type Journal } from "../../study/results/journal.js";
import { restore } from "../../study/results/restore.js";
import { resultOf, rowsOf, type AnyStudyResult } from "../../study/results/result.js";
import { Tally } from "../../study/running/tally.js";
import type { SentPlugin } from "../plugin/channel.js";
import { leaguePresentation } from "./league-presentation.js";
import { PluginThreads } from "./plugin-threads.js";
import type { Presentation } from "./presentation.js";
import { studyPresentation } from "./study-presentation.js";

/** A study from the form or as a file's text; the benchmark, with options for the plug-in's statistics; or a journal. */
export type StudySource = { study: object | string } | { benchmark: Record<string, unknown> } | { journal: string };

export interface StudyUpdate extends Progress {
  /** To be added to the journal. */
  lines: string;
  /** In the first update alone. */
  start?: StudyStart;
  figures?: LiveFigure[];
}

export interface StudyStart {
  title: string;
  usesPlugin: boolean;
  /** A benchmark's tests as they were audited. The journal lacks this, and it takes the plug-in to find. */
  competitors?: Competitor[] | undefined;
  notes: string[];
}

const REDRAW_MILLISECONDS = 400;
const JOURNAL = "The journal";

function titleOf({ study, cells }: StudyPlan): string {
  const tests = [...new Set(cells.flatMap((cell) => cell.tests.map(({ name }) => name)))];
  const subject = tests.length > 3 ? counted(tests.length, "test") : tests.join(", ") || "estimators";
  return study.title ?? `${subject} on ${counted(cells.length, "model")}, seed ${study.seed}`;
}

/** A study that was made from a suite and then edited keeps its title, but cannot be ranked. */
function suiteOf({ study, plugins }: StudyPlan): Suite | undefined {
  const { seed, replicates, tests = [] } = study;
  return SUITES.find((suite) => {
    const own = studyOfSuite(suite, tests.slice(suite.tests.length));
    return (
      own.title === study.title && digestOf(planStudy(own, { seed, replicates }, plugins).study) === digestOf(study)
    );
  });
}

function planOfJournal({ plan, replicates }: Journal): StudyPlan {
  return { ...planStudy(plan.study, { replicates }, plan.plugins), ...(plan.obsolete && { obsolete: plan.obsolete }) };
}

function checkPluginOf({ plan }: Journal, loaded: Plugins): void {
  const mismatch = firstMismatch(plan.plugin, loaded);
  if (!mismatch) return;
  const problem = mismatch.isMissing ? "needs the plug-in" : "was made with another version of the plug-in";
  const remedy = "Load that file in the editor, and click “Use this plug-in”.";
  throw new PpstatError("plugin-mismatch", `${JOURNAL} ${problem} that has ${mismatch.what}. ${remedy}`);
}

function benchmarkOf({ seed, replicates, ...options }: Record<string, unknown>, record: PluginRecord): StudyPlan {
  const plugins = namesOnly(record);
  if (plugins.statistics.size === 0)
    throw invalidPlugin(
      "The plug-in",
      "has no statistic to rank. Write, for example, export const statistics = { mine }.",
    );
  const study = studyOfSuite(SUITES[0], entrantsOf(SUITES[0], plugins, undefined, options));
  return planStudy(study, { seed, replicates } as object, plugins);
}

async function prepare(source: StudySource, plugin: SentPlugin | undefined) {
  const stored = "journal" in source ? readJournal(JOURNAL, source.journal) : undefined;
  const given = "study" in source ? source.study : stored?.plan.study;
  const file = typeof given === "string" ? readStudyFile("The study", given) : undefined;
  const study = file?.study ?? given;
  const release = PLUGIN_RELEASES.find((each) => each === Object(study).pluginDefaults);
  const sandboxed = plugin && (await PluginThreads.load(plugin, release));
  const plugins = namesOnly(sandboxed?.record);
  const plan = (): StudyPlan => {
    if ("benchmark" in source) return benchmarkOf(source.benchmark, sandboxed!.record);
    if (!stored) return planStudy(study, {}, plugins);
    checkPluginOf(stored, plugins);
    return planOfJournal(stored);
  };
  return { plan: file ? file.locating(plan) : plan(), stored, sandboxed };
}

function presentationOf(plan: StudyPlan, result: AnyStudyResult, competitors?: readonly Competitor[]): Presentation {
  const suite = competitors && suiteOf(plan);
  return suite ? leaguePresentation(suite, competitors, result) : studyPresentation(result);
}

export async function runStudy(
  { source, plugin }: { source: StudySource; plugin?: SentPlugin | undefined },
  threads: Executor,
  onUpdate: (update: StudyUpdate) => void,
): Promise<Presentation> {
  const { plan, stored, sandboxed } = await prepare(source, plugin);
  const tally = new Tally(plan);
  const { opening, mark, notes } = continueJournal(tally, stored);
  // A statistic that fails does so here, before the long part.
  const competitors = suiteOf(plan) && (await sandboxed?.audit(plan));
  // The status line says how much is done.
  const start = { title: titleOf(plan), usesPlugin: !!plan.plugin, competitors, notes: notes.slice(1) };
  onUpdate({ done: tally.done, total: tally.total, lines: opening, start });

  let [lines, nextDrawing] = ["", competitors ? Infinity : 0];
  const onProgress = ({ done, total }: Progress): void => {
    const began = performance.now();
    const drawn = began < nextDrawing ? {} : { figures: liveFigures({ rows: rowsOf(tally) }) };
    // A large study is drawn less often, so that drawing never starves the threads of work.
    if (drawn.figures) nextDrawing = began + Math.max(REDRAW_MILLISECONDS, 20 * (performance.now() - began));
    onUpdate({ done, total, lines, ...drawn });
  };
  const executor = plan.plugin ? sandboxed! : threads;
  const result = await completeStudy(tally, executor, {
    onProgress,
    onChunk: (chunk) => (lines = journalLine(chunk, mark)),
  });
  return presentationOf(plan, result, competitors);
}

export interface JournalView extends Progress, Pick<StudyStart, "title" | "usesPlugin"> {
  study: string;
  /** The result, or else the figures so far. */
  shown: Presentation | LiveFigure[];
  /** A finished benchmark whose plug-in has not been audited here can still be resumed, for its league table. */
  canResume: boolean;
}

/** What a journal holds. No replicate is run, and no code. */
export function viewJournal({
  journal,
  competitors,
}: {
  journal: string;
  competitors?: Competitor[] | undefined;
}): JournalView {
  const stored = readJournal(JOURNAL, journal);
  const plan = planOfJournal(stored);
  const tally = new Tally(plan);
  restore(tally, stored);
  const isDone = tally.missing().length === 0;
  return {
    done: tally.done,
    total: tally.total,
    title: titleOf(plan),
    usesPlugin: !!plan.plugin,
    study: stringify(plan.study),
    shown: isDone ? presentationOf(plan, resultOf(tally), competitors) : liveFigures({ rows: rowsOf(tally) }),
    canResume: !isDone || (!competitors && !!plan.plugin && !!suiteOf(plan)),
  };
}

export function decodeStudy(bytes: Uint8Array): { text: string; isJournal: boolean } {
  const text = wholeText(textFrom(bytes));
  return { text, isJournal: looksLikeJournal(text) };
}
