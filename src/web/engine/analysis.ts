// One run of the page's Analyse view: a test, a test of each sample, a comparison of groups, a fit or a map.
import { stringify } from "yaml";
import type { Progress } from "../../core/controls.js";
import type { Warning } from "../../core/errors.js";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import type { TestResult } from "../../engine/result.js";
import { completeEstimate, completeTest } from "../../execution/complete.js";
import { patternsOf, testSamples } from "../../execution/samples.js";
import type { Executor } from "../../execution/schedule.js";
import type { Raster } from "../../geometry/raster.js";
import { marksNamedInAny, withAllInputs } from "../../io/part-inputs.js";
import type { LoadedPattern } from "../../io/read-pattern.js";
import { readDesigned, type SampleColumns } from "../../io/read-samples.js";
import type { InputFile } from "../../io/tables/table.js";
import { hasShape } from "../../methods/shapes.js";
import { isTestName, testNamed, type TestName } from "../../methods/table.js";
import { commandLine, flagsOf } from "../../report/command-line.js";
import type { Plottable } from "../../report/figures.js";
import { findingBoxes, methodsSection, tableOf, warningBoxes } from "../../report/html-parts.js";
import { report } from "../../report/html.js";
import { markup, type Content } from "../../report/markup.js";
import type { AnalysisName } from "../../report/menu.js";
import { sectionsOf } from "../../report/results/details.js";
import { describeEstimate, studyOfFit } from "../../report/results/fit.js";
import { groupSections, groupWarnings } from "../../report/results/groups.js";
import { mapsIn, type Section } from "../../report/results/sections.js";
import { curveRows, curvesCsv, hasSubjects, resultCsv, subjectsCsv } from "../../report/results/tidy.js";
import { groupedReport } from "../../report/samples-report.js";
import { inPageWords } from "../page-words.js";
import { drawnOf, pairsOf, picturesOf } from "./pictures.js";
import type { Download, Presentation } from "./presentation.js";
import { read, readSamples, windowFlag, type Reading } from "./reading.js";

export interface Request {
  name: AnalysisName;
  readings: Reading[];
  /** With `by`, and the columns of a design, as the command's flags name them. */
  options: Record<string, unknown>;
  rasters: InputFile[];
  subjects?: InputFile | undefined;
  /** Of types, as the map shows them. */
  colours?: Record<string, string> | undefined;
}

interface Outcome {
  subject: Plottable & Parameters<typeof methodsSection>[0];
  /** Those that are drawn. */
  patterns: LoadedPattern[];
  seed?: number;
  findings: Content;
  warnings: Warning[];
  details: Section[];
  report(command: string): string;
  downloads: Download[];
}

const csv = (label: string, name: string, lines: Iterable<string>): Download => ({
  label,
  name,
  content: [...lines].join(""),
});

async function geoTiff(name: string, map: Raster): Promise<Download> {
  const { writeRaster } = await import("../../io/rasters/write-raster.js");
  return { label: `${name} as GeoTIFF`, name: `${name}.tif`, content: new Uint8Array(await writeRaster(map)) };
}

async function ofTest(result: TestResult, patterns: LoadedPattern[]): Promise<Outcome> {
  return {
    subject: result,
    patterns,
    seed: result.options.seed,
    findings: findingBoxes(result, inPageWords),
    warnings: result.warnings,
    details: sectionsOf(result),
    report: (command) => report(result, { pattern: patterns, command }),
    downloads: [
      csv(hasShape(result, "cohort") ? "table of pairs" : "table", "result.csv", resultCsv(result)),
      ...(hasSubjects(result) ? [csv("table of subjects", "subjects.csv", subjectsCsv(result))] : []),
      ...(curveRows(result).length > 0 ? [csv("curves", "curves.csv", curvesCsv(result))] : []),
      ...(await Promise.all(mapsIn(result).map(({ field, map }) => geoTiff(field, map)))),
    ],
  };
}

async function ofEstimate(estimate: Parameters<typeof describeEstimate>[0], pattern: LoadedPattern): Promise<Outcome> {
  const isFit = "parameters" in estimate;
  return {
    subject: estimate,
    patterns: [pattern],
    ...(isFit && { seed: estimate.options.seed }),
    findings: markup`<h2>${describeEstimate(estimate).title}</h2>`,
    warnings: estimate.warnings,
    details: describeEstimate(estimate).sections,
    report: (command) => report(estimate, { pattern, command }),
    downloads: [
      isFit
        ? { label: "study file", name: "study.yaml", content: stringify(studyOfFit(estimate, pattern.window)) }
        : await geoTiff("intensity", estimate.map),
    ],
  };
}

async function outcomeOf(
  { name, readings, options, rasters, subjects }: Request,
  executor: Executor,
  onProgress: (progress: Progress) => void,
): Promise<Outcome> {
  const isOfSamples = isTestName(name) && testNamed(name).domain.takes === "samples";
  const { by, ...chosen } = options as Record<string, unknown> & { by?: string[] };
  // To any other test, `given` is an option of its own.
  const { group, sample, subject, block, given: covariates, ...ofTheTest } = chosen;
  const design = { group, sample, subject, block, given: covariates } as Partial<SampleColumns>;
  const given = isOfSamples ? ofTheTest : chosen;
  const marks = marksNamedInAny(given);
  const optionsFor = (pattern: LoadedPattern): Promise<Record<string, unknown>> =>
    withAllInputs(given, pattern, (wanted) => {
      const file = rasters.find((each) => each.name === wanted);
      if (file) return file;
      throw new OptionError(
        ["covariate"],
        `names ${quoted(wanted)}, which is not among the rasters. Choose that file.`,
      );
    });
  if (isOfSamples) {
    const samples = await readDesigned({ ...design, subjects }, (columns) => readSamples(readings[0], columns, marks));
    const [first] = patternsOf(samples).values();
    const resolved = await optionsFor(first);
    return ofTest(await completeTest(name, samples, resolved, executor, { onProgress }), []);
  }
  if (by) {
    const samples = await readSamples(readings[0], by, marks);
    const grouped = await testSamples(name as TestName, by, samples, optionsFor, executor, onProgress);
    const [first] = grouped.groups.flatMap(({ result }) => result ?? []);
    return {
      subject: grouped,
      patterns: [],
      seed: first.options.seed,
      findings: groupSections(grouped).map(tableOf),
      warnings: groupWarnings(grouped),
      details: [],
      report: (command) => groupedReport(grouped, patternsOf(samples), command),
      downloads: [
        csv("table", "result.csv", resultCsv(grouped)),
        ...(curveRows(first).length > 0 ? [csv("curves", "curves.csv", curvesCsv(grouped))] : []),
      ],
    };
  }
  const patterns = await Promise.all(readings.map((reading) => read(reading, marks)));
  const [pattern, second] = patterns;
  const resolved = await optionsFor(pattern);
  if (!isTestName(name))
    return ofEstimate(await completeEstimate(name, pattern, resolved, executor, { onProgress }), pattern);
  return ofTest(
    await completeTest(name, second ? [pattern, second] : pattern, resolved, executor, { onProgress }),
    patterns,
  );
}

function commandFor(
  { name, readings, options: { by = [], covariates = [], given = [], ...options }, subjects }: Request,
  seed: number | undefined,
): string {
  const [{ options: ofReading, condition, window }] = readings;
  const { types = [], ...settings } = ofReading;
  const repeated = (flag: string, values: unknown): string[] =>
    (values as string[]).flatMap((value) => flagsOf({ [flag]: value }));
  const flags = flagsOf({
    ...settings,
    where: condition,
    window: windowFlag(window),
    subjects: subjects?.name,
    ...options,
    tests: options.tests && JSON.stringify(options.tests),
    seed,
  });
  return commandLine([
    name,
    ...readings.map(({ file }) => file.name ?? "-"),
    ...repeated("type", types),
    ...repeated("by", by),
    ...repeated("covariate", covariates),
    ...repeated("given", given),
    ...flags,
  ]);
}

export async function analyse(
  request: Request,
  executor: Executor,
  onProgress: (progress: Progress) => void,
): Promise<Presentation> {
  const outcome = await outcomeOf(request, executor, onProgress);
  const { subject, patterns } = outcome;
  const command = commandFor(request, outcome.seed);
  const pictures = picturesOf(drawnOf(subject, patterns, request.colours), command, outcome.report(command));
  const shownAlready = new Set(
    patterns[0]?.warnings.filter(({ code }) => code !== "missing-marks").map(({ message }) => message),
  );
  return {
    findings: markup`${outcome.findings}${warningBoxes(
      outcome.warnings.filter(({ message }) => !shownAlready.has(message)),
      inPageWords,
    )}`.source,
    ...pictures,
    pairs: pairsOf(subject, pictures.figures),
    methods: methodsSection(subject).source,
    details: markup`${outcome.details.map(tableOf)}`.source,
    downloads: [
      ...pictures.downloads,
      {
        label: "JSON",
        name: "result.json",
        content: JSON.stringify({ ...subject, sources: patterns.map(({ source }) => source) }, null, 2),
      },
      ...outcome.downloads,
    ],
  };
}
