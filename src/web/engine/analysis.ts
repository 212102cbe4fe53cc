// One run of the page's Analyse view: a test, a test of each sample, a comparison of groups, a fit or a map.
import { mapsOfSamples } from "../../analyses/maps-of-samples.js";
import type { Progress } from "../../core/controls.js";
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { completeEstimate, completeTest } from "../../execution/complete.js";
import { patternsOf, testSamples } from "../../execution/samples.js";
import type { Executor } from "../../execution/schedule.js";
import { marksNamedInAny, withAllInputs } from "../../io/part-inputs.js";
import type { LoadedPattern } from "../../io/read-pattern.js";
import { readDesigned, type SampleColumns } from "../../io/read-samples.js";
import type { InputFile } from "../../io/tables/table.js";
import { isTestName, testNamed, type TestName } from "../../methods/table.js";
import { commandLine, flagsOf } from "../../report/command-line.js";
import { methodsSection, tableOf, warningBoxes } from "../../report/html-parts.js";
import { markup } from "../../report/markup.js";
import type { AnalysisName } from "../../report/menu.js";
import { inPageWords } from "../page-words.js";
import { ofEstimate, ofMaps, ofSamples, ofTest, type Outcome } from "./outcomes.js";
import { drawnOf, hasTypePanels, pairsOf, picturesOf } from "./pictures.js";
import type { Colours, Presentation } from "./presentation.js";
import { read, readSamples, windowFlag, type Reading } from "./reading.js";

export interface Request {
  name: AnalysisName;
  readings: Reading[];
  /** With `by`, and the columns of a design, as the command's flags name them. */
  options: Record<string, unknown>;
  rasters: InputFile[];
  subjects?: InputFile | undefined;
  /** Of types, as the map shows them. */
  colours?: Colours;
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
    if (name === "intensity") return ofMaps(mapsOfSamples(by, samples, given), samples);
    return ofSamples(await testSamples(name as TestName, by, samples, optionsFor, executor, onProgress), samples);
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
  const pictures = picturesOf(
    drawnOf(subject, patterns, request.colours),
    command,
    outcome.report(command, request.colours),
  );
  const shownAlready = new Set(
    patterns[0]?.warnings.filter(({ code }) => code !== "missing-marks").map(({ message }) => message),
  );
  return {
    findings: markup`${outcome.findings}${warningBoxes(
      outcome.warnings.filter(({ message }) => !shownAlready.has(message)),
      inPageWords,
    )}`.source,
    ...pictures,
    hasTypePanels: hasTypePanels(subject, patterns),
    pairs: pairsOf(subject, pictures.figures),
    methods: methodsSection(outcome.described).source,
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
