import type { Command } from "commander";
import { givenRadii, summaryFunctionSchema } from "../analyses/curve.js";
import { parseOptions } from "../core/options.js";
import { quoted } from "../core/words.js";
import { completeEstimate } from "../execution/complete.js";
import { curvesOfSamples, patternsOf } from "../execution/samples.js";
import { marksNamedIn, withInputs } from "../io/named-inputs.js";
import { readPattern } from "../io/read-pattern.js";
import { groupWarnings } from "../report/results/groups.js";
import { curvesCsv } from "../report/results/tidy.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { note, print, printAll, printJson, printWarnings } from "./output.js";
import { addPictureFlags, checkPicturePaths, writePictures, type PictureFlags } from "./pictures.js";
import { addByFlag, readSamples, type Samples } from "./samples.js";

type Flags = PictureFlags & { json?: true; by?: string[]; threads?: unknown };

async function estimateEach(
  { columns, samples }: Samples,
  given: Record<string, unknown>,
  flags: Flags,
): Promise<void> {
  checkPicturePaths(flags);
  const { r, rmax, ...others } = given;
  const options = { ...others, r: givenRadii(parseOptions(summaryFunctionSchema(), { r, rmax })) };
  const curves = await curvesOfSamples(columns, samples, (pattern) => withInputs(options, pattern, inputFile));
  await writePictures(flags, curves);
  printWarnings(groupWarnings(curves));
  for (const { group, error } of curves.groups)
    if (error) note(`Warning: ${quoted(group)} has no curve. ${error.message}`);
  if (flags.json) printJson({ ...curves, sources: [...patternsOf(samples).values()].map(({ source }) => source) });
  else printAll(curvesCsv(curves));
}

export function defineCommand(command: Command): void {
  const givenOptions = addFlags(command, flagFields(summaryFunctionSchema()));
  const reading = addInputFlags(command, true);
  addByFlag(command, "estimate the function for each group");
  addPictureFlags(command, false);
  addThreadsFlag(command);
  command.option("--json", "print JSON, not CSV").action(async (paths: string[], flags: Flags) => {
    const given = givenOptions();
    const marks = marksNamedIn(given);
    if (flags.by !== undefined || paths.length > 1)
      return estimateEach(await readSamples(command, flags.by ?? [], reading, marks), given, flags);
    const pattern = await readPattern(inputFile(paths[0]), { ...reading(), marks });
    const options = await withInputs(given, pattern, inputFile);
    checkPicturePaths(flags);
    const estimate = await runLocally(flags.threads, undefined, (executor) =>
      completeEstimate("curve", pattern, options, executor),
    );
    const { summary, r, value, theoretical, warnings } = estimate;
    await writePictures(flags, estimate, [pattern]);
    printWarnings(warnings);
    if (flags.json) printJson({ ...estimate, sources: [pattern.source] });
    else print([`r,${summary},theoretical`, ...r.map((each, k) => `${each},${value[k]},${theoretical[k]}`)].join("\n"));
  });
}
