import type { Command } from "commander";
import { testNamed, type TestName } from "../methods/table.js";
import { resultText } from "../report/text.js";
import { completeTest } from "../study/run.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags, loadPattern, type InputFlags } from "./input.js";
import { print, printJson, printWarnings } from "./output.js";

export function defineTestCommand(command: Command, name: TestName): void {
  addInputFlags(command);
  const givenOptions = addFlags(command, flagFields(testNamed(name).schema()));
  addThreadsFlag(command);
  command.option("--json", "print the whole result as JSON");
  command.action(async (file: string, flags: InputFlags & { json?: true; threads?: unknown }) => {
    const pattern = loadPattern(file, flags);
    const result = await runLocally(flags.threads, "simulations", (executor, onProgress) =>
      completeTest(name, pattern, givenOptions(), executor, { onProgress }),
    );
    printWarnings(result.warnings);
    if (flags.json) printJson(result);
    else print(resultText(result, pattern));
  });
}
