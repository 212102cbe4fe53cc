// Everything that the page computes. It runs in a worker, and takes and returns plain data.
import { stringify } from "yaml";
import { lazy } from "../../core/cache.js";
import { alternativesOf, fieldsOf, jsonSchemaOf, type JsonSchema } from "../../core/json-schema.js";
import { parseOptions } from "../../core/options.js";
import { polygon } from "../../geometry/polygon.js";
import { boxOf, rectangle, type Position, type Window } from "../../geometry/window.js";
import { textFrom, wholeText } from "../../io/decode.js";
import { openTable } from "../../io/open.js";
import { readSchema } from "../../io/options.js";
import { readPattern, type LoadedPattern, type ReadOptions } from "../../io/read-pattern.js";
import { readWindow } from "../../io/read-window.js";
import { readStudyFile } from "../../io/study-file.js";
import type { InputFile } from "../../io/table.js";
import { TEST_NAMES, testNamed, type TestName } from "../../methods/table.js";
import { simulate } from "../../models/simulate.js";
import { plainModelSchemas, type Model } from "../../models/table.js";
import { trendSchema } from "../../models/trends.js";
import { commandLine, flagsOf } from "../../report/command-line.js";
import { figures, plot, type Figure } from "../../report/figures.js";
import { findingBoxes, report, tableOf, warningBoxes } from "../../report/html.js";
import { markup } from "../../report/markup.js";
import { describePattern, sectionsOf } from "../../report/sections.js";
import { studyCsv, studySections } from "../../report/study.js";
import { planStudy } from "../../study/plan.js";
import type { Chunk } from "../../study/replicates.js";
import { rowsOf } from "../../study/result.js";
import { completeStudy, completeTest } from "../../study/run.js";
import type { Progress } from "../../study/schedule.js";
import { studySchema } from "../../study/schema.js";
import { Tally } from "../../study/tally.js";
import { refusalOf } from "../../study/tasks.js";
import { availableThreads, Threads } from "../../study/threads/threads.js";

export type Fields = Record<string, JsonSchema>;

/** Something to pick from a list, with the options that it then takes. */
export interface Kind {
  name: string;
  description: string;
  fields: Fields;
}

export interface Catalogue {
  tests: Kind[];
  models: Kind[];
  trends: Kind[];
  reading: Fields;
  study: Fields;
}

export type WindowChoice = "hull" | { limits: number[] } | { corners: Position[] } | { file: InputFile } | undefined;

export interface Reading {
  file: InputFile;
  options: Omit<ReadOptions, "window">;
  window: WindowChoice;
}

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

function kindsOf(schemas: readonly JsonSchema[], key: string): Kind[] {
  return schemas.map((schema) => {
    const { [key]: tag, trend, ...fields } = fieldsOf(schema);
    return { name: String(tag.const), description: schema.description ?? "", fields };
  });
}

function windowOf(choice: WindowChoice): ReadOptions["window"] {
  if (choice === undefined || choice === "hull") return choice;
  if ("file" in choice) return choice.file;
  return "limits" in choice
    ? rectangle(...(choice.limits as [number, number, number, number]))
    : polygon({ type: "Polygon", coordinates: [choice.corners] });
}

function windowFlag(choice: WindowChoice): string | undefined {
  if (choice === undefined || choice === "hull") return choice;
  if ("corners" in choice)
    return `POLYGON ((${[...choice.corners, choice.corners[0]].map((corner) => corner.join(" ")).join(", ")}))`;
  return "file" in choice ? choice.file.name : choice.limits.join();
}

function read({ file, options, window }: Reading): Promise<LoadedPattern> {
  return readPattern(file, { ...options, window: windowOf(window) });
}

/** The points in the file's own units, in which a window is given and drawn. */
async function asWritten({
  file,
  options,
  window,
}: Reading): Promise<{ x: Float64Array; y: Float64Array; outline: Window["parts"] }> {
  const plain = { ...options, coordinates: "planar", outside: "drop", duplicates: "keep" } as const;
  const { x, y, window: own } = await readPattern(file, { ...plain, window: window === "hull" ? window : undefined });
  if (typeof window !== "object") return { x, y, outline: own.parts };
  const { xmin, ymin, xmax, ymax } =
    "limits" in window ? boxOf([window.limits.slice(0, 2), window.limits.slice(2)] as unknown as Position[]) : own;
  const corners =
    "corners" in window
      ? window.corners
      : ([
          [xmin, ymin],
          [xmax, ymin],
          [xmax, ymax],
          [xmin, ymax],
        ] as const);
  return { x, y, outline: "file" in window ? (await readWindow(window.file)).parts : [[corners]] };
}

/** Undefined if the input is at fault, which another step reports. */
function unlessFaulty<Value>(work: Promise<Value>): Promise<Value | undefined> {
  return work.catch((error: unknown) => void refusalOf(error));
}

export const JOBS = {
  describe: (): Catalogue => ({
    tests: TEST_NAMES.map((name): Kind => ({
      name,
      description: testNamed(name).question,
      fields: fieldsOf(jsonSchemaOf(testNamed(name).schema())),
    })),
    models: kindsOf(plainModelSchemas().map(jsonSchemaOf), "model"),
    trends: kindsOf(alternativesOf(jsonSchemaOf(trendSchema())), "type").filter(
      ({ name }) => name !== "raster" && name !== "function",
    ),
    reading: fieldsOf(jsonSchemaOf(readSchema())),
    study: fieldsOf(jsonSchemaOf(studySchema())),
  }),

  simulate(model: object): string {
    const { x, y } = simulate(model as Model, rectangle(0, 0, 1, 1));
    return ["x,y", ...Array.from(x, (each, i) => `${each},${y[i]}`), ""].join("\n");
  },

  /** As much as can be shown, even when the reading as a whole fails. */
  async preview(reading: Reading) {
    const { where, ...settings } = reading.options;
    const columns = await unlessFaulty(
      (async () => (await openTable(reading.file, parseOptions(readSchema(), settings))).columns)(),
    );
    const shown = { columns: columns ?? [], points: await unlessFaulty(asWritten(reading)) };
    try {
      const pattern = await read(reading);
      return {
        ...shown,
        source: pattern.source,
        text: describePattern(pattern).join("\n"),
        warnings: markup`${warningBoxes(pattern.warnings)}`.source,
      };
    } catch (error) {
      return { ...shown, failure: refusalOf(error).refusal };
    }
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
    const { where = {}, ...settings } = readings[0].options;
    const flags = flagsOf({
      ...settings,
      where: Object.entries(where)[0]?.join("="),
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
        { label: "study file", name: "study.yaml", content: stringify(result.study) },
        { label: "HTML report", name: "report.html", content: report(result, { command }) },
      ],
    };
  },
};
