import type { Command } from "commander";
import { estimateIntensity, intensitySchema } from "../analyses/intensity.js";
import { readPattern } from "../io/read-pattern.js";
import { estimateText } from "../report/results/text.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { checkMapPath, writeMap } from "./maps.js";
import { print, printJson, printWarnings } from "./output.js";
import { addPictureFlags, checkPicturePaths, writePictures, type PictureFlags } from "./pictures.js";

export function defineCommand(command: Command): void {
  const givenOptions = addFlags(command, flagFields(intensitySchema()));
  const reading = addInputFlags(command);
  addPictureFlags(command);
  command
    .option("--map <file>", "write the estimate as a .tif or .asc")
    .option("--json", "print the whole result as JSON")
    .action(async (path: string, flags: PictureFlags & { map?: string; json?: true }) => {
      const pattern = await readPattern(inputFile(path), reading());
      checkPicturePaths(flags);
      checkMapPath("map", flags.map);
      const estimate = estimateIntensity(pattern, givenOptions());
      await writePictures(flags, estimate, [pattern]);
      await writeMap(flags.map, estimate.map);
      printWarnings(estimate.warnings);
      if (flags.json) printJson({ ...estimate, sources: [pattern.source] });
      else print(estimateText(estimate, pattern));
    });
}
