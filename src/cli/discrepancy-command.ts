import type { Command } from "commander";
import { discrepancySchema } from "../analyses/discrepancy.js";
import { parseOptions } from "../core/options.js";
import { completeEstimate } from "../execution/complete.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { print, printJson, printWarnings } from "./output.js";
import { describeRows, readRows } from "./rows.js";

export function defineCommand(command: Command): void {
  const givenOptions = addFlags(command, flagFields(discrepancySchema()));
  const reading = addInputFlags(command);
  addThreadsFlag(command);
  command
    .option("--json", "print the result as JSON")
    .addHelpText(
      "after",
      "\nWith --window, the window's bounding box is rescaled to the unit square or cube. Without it, every column of\n" +
        "numbers is a coordinate from 0 to 1, in any number of dimensions.",
    )
    .action(async (path: string, flags: { json?: true; threads?: unknown }) => {
      const options = parseOptions(discrepancySchema(), givenOptions());
      const loaded = await readRows(inputFile(path), reading());
      const { rows, n, names, warnings } = loaded;
      const value = await runLocally(flags.threads, undefined, (executor) =>
        completeEstimate("discrepancy", rows, options, executor),
      );
      printWarnings(warnings);
      if (flags.json)
        return printJson({
          formatVersion: 1,
          squaredDiscrepancy: value,
          n,
          dimensions: rows.dimensions,
          columns: names,
          options,
          warnings,
        });
      print(
        `Squared ${options.scheme} discrepancy${options.projections ? " with projections" : ""} of ` +
          `${describeRows(loaded)}: ${value}\nSmaller means more evenly spread.`,
      );
    });
}
