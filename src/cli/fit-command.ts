import type { Command } from "commander";
import { stringify } from "yaml";
import { fitSchema } from "../analyses/fit.js";
import { completeEstimate } from "../execution/complete.js";
import { isSolid } from "../geometry/window.js";
import { withInputs } from "../io/named-inputs.js";
import { readPattern } from "../io/read-pattern.js";
import { studyOfFit } from "../report/results/fit.js";
import { estimateText } from "../report/results/text.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { checkOutputs, writeWhole } from "./files.js";
import { addFlags, collected, flagFields, RASTER_FIELDS } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { print, printJson, printWarnings } from "./output.js";
import { addPictureFlags, checkPicturePaths, writePictures, type PictureFlags } from "./pictures.js";

const STUDY_COMMENT = "# For the power, run ppstat study on this file. For a sample size, add --solve.\n";

export function defineCommand(command: Command): void {
  const { covariates, ...others } = flagFields(fitSchema());
  const givenOptions = addFlags(command, { ...others, ...RASTER_FIELDS });
  command.option(
    "--covariate <file>",
    "for a log-linear trend: x, y, a raster, or features for the distance to them, as [name=][classes:]file; may be repeated",
    collected,
  );
  const reading = addInputFlags(command);
  addThreadsFlag(command);
  addPictureFlags(command);
  command
    .option(
      "--study <file.yaml>",
      "write a study of patterns like these, for their power or, with --solve, a sample size",
    )
    .option("--json", "print the whole result as JSON, which simulate takes in place of a model")
    .action(
      async (
        path: string,
        flags: PictureFlags & { covariate?: string[]; study?: string; json?: true; threads?: unknown },
      ) => {
        const pattern = await readPattern(inputFile(path), reading());
        const options = await withInputs({ ...givenOptions(), covariates: flags.covariate }, pattern, inputFile);
        checkPicturePaths(flags);
        checkOutputs(flags.study);
        const fit = await runLocally(flags.threads, undefined, (executor, onProgress) =>
          completeEstimate("fit", pattern, options, executor, { onProgress }),
        );
        await writePictures(flags, fit, [pattern]);
        if (flags.study !== undefined) {
          const collectionStyle = "trend" in fit.model ? "flow" : "any";
          writeWhole(flags.study, STUDY_COMMENT + stringify(studyOfFit(fit, pattern.window), { collectionStyle }));
        }
        printWarnings(fit.warnings);
        if (flags.json)
          printJson({
            ...fit,
            window: { type: "MultiPolygon", coordinates: pattern.window.parts },
            ...(isSolid(pattern.window) && { depth: [pattern.window.zmin, pattern.window.zmax] }),
            sources: [pattern.source],
          });
        else print(estimateText(fit, pattern));
      },
    );
}
