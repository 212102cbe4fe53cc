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
  const isComparison = testNamed(name).align !== undefined;
  if (isComparison)
    command.argument("<second>", "the other pattern").option("--second-window <window>", "its window, if not the same");
  const givenOptions = addFlags(command, flagFields(testNamed(name).schema()));
  addThreadsFlag(command);
  command.option("--json", "print the whole result as JSON");
  command.action(async () => {
    const flags = command.opts<InputFlags & { json?: true; threads?: unknown; secondWindow?: string }>();
    const pattern = loadPattern(command.args[0], flags);
    const subject = isComparison
      ? ([pattern, loadPattern(command.args[1], { ...flags, window: flags.secondWindow ?? flags.window })] as const)
      : pattern;
    const result = await runLocally(flags.threads, "simulations", (executor, onProgress) =>
      completeTest(name, subject, givenOptions(), executor, { onProgress }),
    );
    printWarnings(result.warnings);
    if (flags.json) printJson(result);
    else print(resultText(result, ...[subject].flat()));
  });
}
