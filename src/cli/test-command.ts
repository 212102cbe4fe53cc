import type { Command } from "commander";
import { NULL_MODEL_FORMAT } from "../core/option-text.js";
import { OptionError } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { TESTS_FORMAT } from "../core/test-text.js";
import { resolveOptions } from "../engine/options.js";
import type { TestResult } from "../engine/result.js";
import { testsRunBy, type Test } from "../engine/test.js";
import { completeTest } from "../execution/complete.js";
import { patternsOf, testSamples } from "../execution/samples.js";
import { NO_PLUGINS } from "../inference/user-code.js";
import { readingMarks } from "../io/named-inputs.js";
import { anyNamesInputs, marksNamedInAny, withAllInputs } from "../io/part-inputs.js";
import { readPattern, type LoadedPattern } from "../io/read-pattern.js";
import { testsWith } from "../methods/combined/options.js";
import { findTest, testNamed, type TestName } from "../methods/table.js";
import { groupSections, groupWarnings } from "../report/results/groups.js";
import { columnsText, mapsIn } from "../report/results/sections.js";
import { resultText, sectionText } from "../report/results/text.js";
import { curveRows, curvesCsv, resultCsv, subjectsCsv } from "../report/results/tidy.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { checkOutputs, writeWhole } from "./files.js";
import { addFlags, collected, flagFields } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { checkMapPath, writeMap } from "./maps.js";
import { note, print, printAll, printJson, printWarnings } from "./output.js";
import {
  addPairFlag,
  addPictureFlags,
  checkPicturePaths,
  reproducingCommand,
  writePictures,
  type PictureFlags,
} from "./pictures.js";
import { addPluginFlag, type LoadedPlugins } from "./plugin-flag.js";
import { addByFlag, readSamples, type Samples } from "./samples.js";

export interface ResultFlags extends PictureFlags {
  json?: true;
  csv?: true;
  curves?: string;
  subjectsCsv?: string;
  map?: string;
  regions?: string;
}

interface Flags extends ResultFlags {
  threads?: unknown;
  by?: string[];
  secondWindow?: string;
  marks?: string[];
  unitCube?: true;
}

export function addResultFlags(command: Command): void {
  addPictureFlags(command);
  command
    .option("--curves <file.csv>", "write the curves")
    .option("--csv", "print a tidy table with effect sizes")
    .option("--json", "print the whole result as JSON");
}

export function checkResultFlags(flags: ResultFlags): void {
  if (flags.json && flags.csv) throw new OptionError(["csv"], "and --json both print the result. Choose one.");
  checkPicturePaths(flags);
  checkOutputs(flags.curves, flags.subjectsCsv);
  for (const name of ["map", "regions"] as const) checkMapPath(name, flags[name]);
}

function writeCurves(path: string | undefined, results: readonly TestResult[], lines: Iterable<string>): void {
  if (path === undefined) return;
  if (curveRows(results[0]).length === 0)
    throw new OptionError(["curves"], "has nothing to write, since this test has no curve. Leave it out.");
  writeWhole(path, lines);
}

export async function showResult(
  flags: ResultFlags,
  result: TestResult,
  shown: readonly LoadedPattern[],
  all = shown,
): Promise<void> {
  await writePictures(flags, result, shown);
  writeCurves(flags.curves, [result], curvesCsv(result));
  if (flags.subjectsCsv !== undefined) writeWhole(flags.subjectsCsv, subjectsCsv(result));
  await Promise.all(mapsIn(result).map(({ flag, map }) => writeMap(flags[flag], map)));
  printWarnings(result.warnings);
  if (flags.json) printJson({ ...result, sources: all.map(({ source }) => source) });
  else if (flags.csv) printAll(resultCsv(result));
  else print(resultText(result, ...shown));
}

async function testEach(
  name: string,
  { columns, samples }: Samples,
  given: Record<string, unknown>,
  flags: Flags,
  loaded: LoadedPlugins,
): Promise<void> {
  if ((flags.map ?? flags.regions) !== undefined)
    throw new OptionError([flags.map ? "map" : "regions"], "is for one pattern. Pick a sample with --where.");
  checkResultFlags(flags);
  const optionsFor = (pattern: LoadedPattern) => withAllInputs(given, pattern, inputFile);
  const grouped = await runLocally(
    flags.threads,
    "groups",
    (executor, onProgress) => testSamples(name, columns, samples, optionsFor, executor, onProgress, loaded.plugins),
    loaded,
  );
  const patterns = patternsOf(samples);
  const results = grouped.groups.flatMap(({ result }) => result ?? []);
  // Only the report has maps to colour. Without one, the plot refuses the colours.
  await writePictures({ ...flags, report: undefined, ...(flags.report && { colours: undefined }) }, grouped);
  if (flags.report !== undefined) {
    const { groupedReport } = await import("../report/samples-report.js");
    writeWhole(flags.report, groupedReport(grouped, patterns, reproducingCommand(results[0].options.seed), flags));
  }
  writeCurves(flags.curves, results, curvesCsv(grouped));
  printWarnings(groupWarnings(grouped));
  const sources = [...patterns.values()].map(({ source }) => source);
  if (flags.json) return printJson({ ...grouped, sources });
  if (flags.csv) return printAll(resultCsv(grouped));
  const { title, question } = findTest(name, loaded.plugins);
  const head = `${title}\n${question}\nColumns ${columnsText(sources[0])}`;
  print([head, ...groupSections(grouped).map(sectionText)].join("\n\n"));
}

type Options = Record<string, unknown>;

/** A plug-in that is given and then left out of the test must not seem to have been tested. */
function warnIfUnused(test: Test, given: Options, { urls, plugins }: LoadedPlugins): void {
  const names = testsRunBy(test, given as never).map(({ name }) => name);
  const hasModel = isRecord(given.nullModel) && plugins.models.has(String(given.nullModel.model));
  if (urls.length === 0 || hasModel || names.some((name) => plugins.statistics.has(name))) return;
  note(
    "Warning: This test uses nothing of the plug-in. Name its statistic as the command, or its model in --null-model.",
  );
}

/** `withOwnOptions` is set for a plug-in's statistic, and adds the options that are its own to ppstat's. */
export function defineCommandOf(
  command: Command,
  test: Test,
  loaded: LoadedPlugins,
  withOwnOptions?: (given: Options) => Options,
): void {
  const [{ name }, { plugins }] = [test, loaded];
  const isOfPair = test.domain.takes === "pair";
  const fields = flagFields(test.schema());
  const takesTests = fields.tests?.format === TESTS_FORMAT;
  const givenOptions = addFlags(command, fields, test.textAliases);
  if (fields.nullModel?.format === NULL_MODEL_FORMAT) addPluginFlag(command);
  if (withOwnOptions || takesTests)
    command.option("--marks <column>", "a column that a plug-in's statistic reads; may be repeated", collected);
  const reading = addInputFlags(command, !isOfPair);
  if (isOfPair)
    command.argument("<second>", "the other pattern").option("--second-window <window>", "its window, if not the same");
  else addByFlag(command, "test each group, and adjust the p-values across groups");
  if (test.takesRows)
    command.option("--unit-cube", "in place of a window: every column of numbers is a coordinate from 0 to 1");
  for (const { flag, help } of test.maps ?? []) command.option(`--${flag} <file>`, help);
  addThreadsFlag(command);
  addResultFlags(command);
  if (test.testsAllPairs) addPairFlag(command, "the two types whose curves are drawn");
  command.action(async () => {
    const flags = command.opts<Flags>();
    const given: Options = {
      ...(takesTests && { tests: testsWith(plugins, reading().z !== undefined) }),
      ...givenOptions(),
    };
    const own = withOwnOptions?.(given);
    // A mistyped option should not have to wait for a large file.
    if (!anyNamesInputs(given)) resolveOptions(test, given, plugins);
    warnIfUnused(test, given, loaded);
    if (flags.unitCube) {
      checkResultFlags(flags);
      const { testRows } = await import("./rows-command.js");
      return showResult(flags, await testRows(name, command.args, reading(), given, flags), []);
    }
    const marks = [
      ...new Set([...marksNamedInAny({ ...given, mark: own?.mark ?? given.mark }), ...(flags.marks ?? [])]),
    ];
    if (!isOfPair && (flags.by !== undefined || command.args.length > 1)) {
      const samples = await readingMarks(given, readSamples(command, flags.by ?? [], reading, marks));
      return testEach(name, samples, { ...own, ...given }, flags, loaded);
    }

    const patterns = [await readingMarks(given, readPattern(inputFile(command.args[0]), { ...reading(), marks }))];
    if (isOfPair) patterns.push(await readPattern(inputFile(command.args[1]), reading(flags.secondWindow)));
    const options = { ...own, ...(await withAllInputs(given, patterns[0], inputFile)) };
    checkResultFlags(flags);
    const data = isOfPair ? patterns : patterns[0];
    const result = await runLocally(
      flags.threads,
      undefined,
      (executor, onProgress) => completeTest(name, data, options, executor, { onProgress }, plugins),
      loaded,
    );
    await showResult(flags, result, patterns);
  });
}

export function defineTestCommand(
  command: Command,
  name: TestName,
  loaded: LoadedPlugins = { urls: [], plugins: NO_PLUGINS },
): void {
  defineCommandOf(command, testNamed(name), loaded);
}
