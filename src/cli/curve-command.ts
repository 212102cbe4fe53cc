import type { Command } from "commander";
import { readPattern } from "../io/read-pattern.js";
import { summaryFunction, summaryFunctionSchema } from "../methods/summary/summary-function.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags, inputFile } from "./input.js";
import { print, printJson, printWarnings } from "./output.js";
import { addPictureFlags, checkPicturePaths, writePictures, type PictureFlags } from "./pictures.js";

export function defineCommand(command: Command): void {
  const givenOptions = addFlags(command, flagFields(summaryFunctionSchema()));
  const reading = addInputFlags(command);
  addPictureFlags(command, false);
  command
    .option("--json", "print JSON, not CSV")
    .action(async (path: string, flags: PictureFlags & { json?: true }) => {
      const pattern = await readPattern(inputFile(path), reading());
      checkPicturePaths(flags);
      const estimate = summaryFunction(pattern, givenOptions());
      const { summary, r, value, theoretical, warnings } = estimate;
      await writePictures(flags, estimate, [pattern]);
      printWarnings(warnings);
      if (flags.json) printJson({ ...estimate, sources: [pattern.source] });
      else
        print([`r,${summary},theoretical`, ...r.map((each, k) => `${each},${value[k]},${theoretical[k]}`)].join("\n"));
    });
}
