// The command of a test that takes many samples.
import type { Command } from "commander";
import { compareSamples, designColumns, patternsOf } from "../execution/samples.js";
import { marksNamedIn, withInputs } from "../io/named-inputs.js";
import { testNamed, type TestName } from "../methods/table.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { readSamples } from "./samples.js";
import { addResultFlags, checkResultFlags, showResult, type ResultFlags } from "./test-command.js";

export function defineSamplesCommand(command: Command, name: TestName): void {
  command
    .option("--group <column>", "says which group a sample is in, such as its treatment")
    .option("--sample <column>", "tells images or plots apart")
    .option("--subject <column>", "says which animal, patient or site a sample is from; the default is one of its own");
  const givenOptions = addFlags(command, flagFields(testNamed(name).schema()));
  const reading = addInputFlags(command, true);
  addThreadsFlag(command);
  addResultFlags(command);
  command.action(
    async (
      paths: string[],
      flags: ResultFlags & { group?: string; sample?: string; subject?: string; threads?: unknown },
    ) => {
      const given = givenOptions();
      const { columns, samples } = await readSamples(
        command,
        designColumns(flags, paths.length > 1),
        reading,
        marksNamedIn(given),
      );
      const patterns = [...patternsOf(samples).values()];
      const options = await withInputs(given, patterns[0], inputFile);
      checkResultFlags(flags);
      const result = await runLocally(flags.threads, undefined, (executor, onProgress) =>
        compareSamples(name, samples, columns, flags, options, executor, onProgress),
      );
      await showResult(flags, result, [], patterns);
    },
  );
}
