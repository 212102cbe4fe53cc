import type { Command } from "commander";
import type { TestDefinition } from "../methods/definition.js";
import { runTest } from "../methods/run.js";
import { resultText } from "../report/text.js";
import { addFlags, fieldsOf } from "./flags.js";
import { addInputFlags, loadPattern, type InputFlags } from "./input.js";
import { print, printJson, printWarnings } from "./output.js";

export function defineTestCommand(command: Command, test: TestDefinition): void {
  addInputFlags(command);
  const givenOptions = addFlags(command, fieldsOf(test.schema()));
  command
    .option("--json", "print the whole result as JSON")
    .action((file: string, flags: InputFlags & { json?: true }) => {
      const pattern = loadPattern(file, flags);
      const result = runTest(test, pattern, givenOptions());
      printWarnings(result.warnings);
      if (flags.json) printJson(result);
      else print(resultText(result, pattern));
    });
}
