import type { Command } from "commander";
import { summaryFunction, summaryFunctionSchema } from "../methods/summary/summary-function.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags, loadPattern, type InputFlags } from "./input.js";
import { print, printJson, printWarnings } from "./output.js";

export function defineCommand(command: Command): void {
  addInputFlags(command);
  const givenOptions = addFlags(command, flagFields(summaryFunctionSchema()));
  command.option("--json", "print JSON, not CSV").action((file: string, flags: InputFlags & { json?: true }) => {
    const estimate = summaryFunction(loadPattern(file, flags), givenOptions());
    const { summary, r, value, theoretical, warnings } = estimate;
    printWarnings(warnings);
    if (flags.json) printJson(estimate);
    else print([`r,${summary},theoretical`, ...r.map((each, k) => `${each},${value[k]},${theoretical[k]}`)].join("\n"));
  });
}
