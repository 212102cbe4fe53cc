// The command of a test that takes many samples.
import type { Command } from "commander";
import { OptionError } from "../core/options.js";
import { resolveOptions } from "../engine/options.js";
import { completeTest } from "../execution/complete.js";
import { patternsOf } from "../execution/samples.js";
import { marksNamedIn, namesInputs, withInputs } from "../io/named-inputs.js";
import { readDesigned, type SampleColumns } from "../io/read-samples.js";
import { isOfAllPairs } from "../methods/groups/options.js";
import { testNamed, type TestName } from "../methods/table.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { addFlags, collected, flagFields } from "./flags.js";
import { inputFile } from "./input-file.js";
import { addInputFlags } from "./input.js";
import { readSamples } from "./samples.js";
import { addPairFlag } from "./pictures.js";
import { addResultFlags, checkResultFlags, showResult, type ResultFlags } from "./test-command.js";

interface Flags extends ResultFlags, Partial<Omit<SampleColumns, "subjects">> {
  subjects?: string;
  type?: string[];
  threads?: unknown;
}

function checkOutputsFit({ pair, subjectsCsv }: Flags, options: Record<string, unknown>): void {
  if (pair !== undefined && !isOfAllPairs(options))
    throw new OptionError(["pair"], "picks one of all the pairs to draw. Give --mark without --from, or leave it out.");
  if (subjectsCsv !== undefined && options.method === "hahn")
    throw new OptionError(["subjectsCsv"], 'is for the weighted test. Leave it out, or leave out method "hahn".');
}

export function defineSamplesCommand(command: Command, name: TestName): void {
  const test = testNamed(name);
  command
    .option("--group <column>", "says which group a sample is in, such as its treatment")
    .option("--sample <column>", "tells images or plots apart")
    .option("--subject <column>", "says which animal, patient or site a sample is from; the default is one of its own")
    .option("--block <column>", "subjects are compared only within its values, such as batches")
    .option(
      "--given <column>",
      "a covariate of the subjects to allow for, such as age; classes:site takes numbers as labels; may be repeated",
      collected,
    )
    .option(
      "--subjects <file>",
      "a table with a row for each subject, sample or file, which may hold any of those columns",
    );
  const givenOptions = addFlags(command, flagFields(test.schema()));
  const reading = addInputFlags(command, true);
  addThreadsFlag(command);
  addResultFlags(command);
  command.option(
    "--subjects-csv <file.csv>",
    "write each subject's observed and expected pairs, for other programs to model",
  );
  addPairFlag(command, "of all pairs, the two types whose subjects and curves are drawn; the default is the clearest");
  command.action(async (paths: string[], flags: Flags) => {
    // Types are defined only to be compared.
    const chosen = { ...(flags.type && { mark: "type" }), ...givenOptions() };
    // A mistyped option should not have to wait for a large file.
    if (!namesInputs(chosen)) resolveOptions(test, chosen);
    checkOutputsFit(flags, chosen);
    const { group, subject, sample, block, given } = flags;
    const subjects = flags.subjects === undefined ? undefined : inputFile(flags.subjects);
    const samples = await readDesigned(
      { group, subject, sample, block, given, subjects },
      async (by) => (await readSamples(command, by, reading, marksNamedIn(chosen))).samples,
      paths.length > 1,
    );
    const patterns = [...patternsOf(samples).values()];
    const options = await withInputs(chosen, patterns[0], inputFile);
    checkResultFlags(flags);
    const result = await runLocally(flags.threads, undefined, (executor, onProgress) =>
      completeTest(name, samples, options, executor, { onProgress }),
    );
    await showResult(flags, result, [], patterns);
  });
}
