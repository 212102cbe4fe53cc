// Everything that the page computes. It runs in a worker, and takes and returns plain data.
import { stringify } from "yaml";
import { lazy } from "../../core/cache.js";
import { rectangle } from "../../geometry/window.js";
import { textFrom, wholeText } from "../../io/decode.js";
import { readStudyFile } from "../../io/study-file.js";
import type { TestName } from "../../methods/table.js";
import { simulate } from "../../models/simulate.js";
import type { Model } from "../../option-types.js";
import { commandLine, flagsOf } from "../../report/command-line.js";
import { figures, plot, type Figure } from "../../report/figures.js";
import { findingBoxes, report, tableOf, warningBoxes } from "../../report/html.js";
import { markup } from "../../report/markup.js";
import { sectionsOf } from "../../report/details.js";
import { pValuesCsv, studyCsv } from "../../report/study-csv.js";
import { studyTable } from "../../report/study-table.js";
import { studySections } from "../../report/study.js";
import { planStudy } from "../../study/plan.js";
import type { Chunk } from "../../study/replicates.js";
import { rowsOf } from "../../study/result.js";
import { completeStudy, completeTest } from "../../study/run.js";
import type { Progress } from "../../study/schedule.js";
import { Tally } from "../../study/tally.js";
import { availableThreads, Threads } from "../../study/threads/threads.js";
import { catalogue } from "./catalogue.js";
import { preview, read, windowFlag, type Reading } from "./reading.js";

/** What to show of a finished test or study. The HTML is built by the report's own templates, which escape all text. */
export interface Presentation {
  findings: string;
  figures: Figure[];
  details: string;
  command: string;
  downloads: { label: string; name: string; content: string }[];
}

export interface StudyUpdate extends Progress {
  /** With the study, all that resuming needs. */
  chunks: Chunk[];
  study: object;
  figures?: Figure[];
}

const threads = lazy(() => new Threads(availableThreads()));
const REDRAW_MILLISECONDS = 400;

export const JOBS = {
  describe: catalogue,
  preview,

  simulate(model: object): string {
    const { x, y } = simulate(model as Model, rectangle(0, 0, 1, 1));
    return ["x,y", ...Array.from(x, (each, i) => `${each},${y[i]}`), ""].join("\n");
  },

  async test(
    { name, readings, options }: { name: TestName; readings: Reading[]; options: object },
    onProgress: (progress: Progress) => void,
  ): Promise<Presentation> {
    const patterns = await Promise.all(readings.map(read));
    const result = await completeTest(
      name,
      patterns.length === 2 ? [patterns[0], patterns[1]] : patterns[0],
      options,
      threads(),
      { onProgress },
    );
    const { options: settings, condition } = readings[0];
    const flags = flagsOf({
      ...settings,
      where: condition,
      window: windowFlag(readings[0].window),
      ...options,
      seed: result.options.seed,
    });
    const command = commandLine([name, ...readings.map(({ file }) => file.name ?? "-"), ...flags]);
    const shownAlready = new Set(patterns[0].warnings.map(({ message }) => message));
    return {
      findings:
        markup`${findingBoxes(result)}${warningBoxes(result.warnings.filter(({ message }) => !shownAlready.has(message)))}`
          .source,
      figures: figures(result, { pattern: patterns }),
      details: markup`${sectionsOf(result).map(tableOf)}`.source,
      command,
      downloads: [
        { label: "HTML report", name: "report.html", content: report(result, { pattern: patterns, command }) },
        { label: "SVG", name: "figures.svg", content: plot(result, { pattern: patterns }) },
        {
          label: "JSON",
          name: "result.json",
          content: JSON.stringify({ ...result, sources: patterns.map(({ source }) => source) }, null, 2),
        },
      ],
    };
  },

  decode: (bytes: Uint8Array): string => wholeText(textFrom(bytes)),

  async study(
    { study, chunks }: { study: object | string; chunks: Chunk[] },
    onUpdate: (update: StudyUpdate) => void,
  ): Promise<Presentation> {
    const file = typeof study === "string" ? readStudyFile("The study", study) : undefined;
    const tally = new Tally(file ? file.locating(() => planStudy(file.study)) : planStudy(study));
    for (const chunk of chunks) tally.add(chunk);
    let nextDrawing = 0;
    const onProgress = ({ done, total }: Progress): void => {
      const start = performance.now();
      const drawn = start < nextDrawing ? {} : { figures: figures({ rows: rowsOf(tally) }) };
      // A large study is drawn less often, so that drawing never starves the threads of work.
      if (drawn.figures) nextDrawing = start + Math.max(REDRAW_MILLISECONDS, 20 * (performance.now() - start));
      onUpdate({ done, total, chunks: tally.chunks.flat(), study: tally.plan.study, ...drawn });
    };
    const result = await completeStudy(tally, threads(), { onProgress });
    const command = commandLine(["study", "study.yaml"]);
    return {
      findings: markup`${warningBoxes(result.warnings)}`.source,
      figures: figures(result),
      details: markup`${studySections(result).map(tableOf)}`.source,
      command,
      downloads: [
        { label: "CSV", name: "rates.csv", content: `${studyCsv(result)}\n` },
        { label: "Markdown table", name: "rates.md", content: `${studyTable(result, { format: "markdown" })}\n` },
        { label: "LaTeX table", name: "rates.tex", content: `${studyTable(result, { format: "latex" })}\n` },
        ...(result.pValues ? [{ label: "p-values", name: "p-values.csv", content: pValuesCsv(result) }] : []),
        { label: "study file", name: "study.yaml", content: stringify(result.study) },
        { label: "HTML report", name: "report.html", content: report(result, { command }) },
      ],
    };
  },
};
