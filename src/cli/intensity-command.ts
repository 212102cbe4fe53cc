import { parse } from "node:path";
import type { Command } from "commander";
import { estimateIntensity, intensitySchema } from "../analyses/intensity.js";
import { mapsOfSamples, type MappedSample } from "../analyses/maps-of-samples.js";
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import { readPattern, type LoadedPattern } from "../io/read-pattern.js";
import { estimateText, sectionText } from "../report/results/text.js";
import { describeMaps, mapsCsv, mapsWarnings } from "../report/sample-maps/tables.js";
import { writeWhole } from "./files.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags } from "./input.js";
import { inputFile } from "./input-file.js";
import { checkMapPath, writeMap } from "./maps.js";
import { note, print, printJson, printWarnings } from "./output.js";
import {
  addPictureFlags,
  checkPicturePaths,
  reproducingCommand,
  writePictures,
  type PictureFlags,
} from "./pictures.js";
import { samplePaths } from "./sample-paths.js";
import { addByFlag, readSamples, type Samples } from "./samples.js";

type Flags = PictureFlags & { map?: string; json?: true; csv?: true; by?: string[] };

async function mapOne(pattern: LoadedPattern, given: Record<string, unknown>, flags: Flags): Promise<void> {
  checkPicturePaths(flags);
  checkMapPath("map", flags.map);
  const estimate = estimateIntensity(pattern, given);
  await writePictures(flags, estimate, [pattern]);
  await writeMap(flags.map, estimate.map);
  printWarnings(estimate.warnings);
  if (flags.json) printJson({ ...estimate, sources: [pattern.source] });
  else print(estimateText(estimate, pattern));
}

function mapPathsOf({ samples }: Samples, path: string, areFiles: boolean): string[] {
  const labels = samples.map(({ values }) =>
    values.map((value, column) => (areFiles && column === 0 ? parse(value).name : value)).join("_"),
  );
  const paths = samplePaths("map", path, labels);
  for (const each of paths) checkMapPath("map", each);
  return paths;
}

async function mapEach(read: Samples, areFiles: boolean, given: Record<string, unknown>, flags: Flags): Promise<void> {
  checkPicturePaths(flags);
  const paths = flags.map === undefined ? undefined : mapPathsOf(read, flags.map, areFiles);
  const maps = mapsOfSamples(read.columns, read.samples, given);
  const patterns = read.samples.flatMap((sample, k) =>
    "pattern" in sample && maps.groups[k].result ? sample.pattern : [],
  );
  await writePictures({ ...flags, report: undefined }, maps, patterns);
  const files = new Map<MappedSample, string>();
  for (const [k, sample] of maps.groups.entries()) {
    if (!paths || !sample.result) continue;
    await writeMap(paths[k], sample.result.map);
    files.set(sample, paths[k]);
  }
  if (flags.report !== undefined) {
    const { mapsReport } = await import("../report/sample-maps/report.js");
    writeWhole(flags.report, mapsReport(maps, patterns, files, reproducingCommand(undefined)));
  }

  printWarnings(mapsWarnings(maps));
  for (const { group, error } of flags.json || flags.csv ? maps.groups : [])
    if (error) note(`Warning: ${quoted(group)} has no map. ${error.message}`);
  if (flags.csv) return print(mapsCsv(maps, files));
  if (flags.json) {
    const groups = maps.groups.map((sample) => ({ ...sample, mapFile: files.get(sample) ?? null }));
    return printJson({ ...maps, groups, sources: patterns.map(({ source }) => source) });
  }
  const { title, summary, sections } = describeMaps(maps, files);
  print([`${title}\n${summary}`, ...sections.map(sectionText)].join("\n\n"));
}

export function defineCommand(command: Command): void {
  const givenOptions = addFlags(command, flagFields(intensitySchema()));
  const reading = addInputFlags(command, true);
  addByFlag(command, "map each group, with one bandwidth and one colour scale");
  addPictureFlags(command);
  command
    .option(
      "--map <file>",
      "write the estimate as a .tif or .asc; each sample's name replaces {}, or goes before the ending",
    )
    .option("--csv", "print a row for each sample")
    .option("--json", "print the whole result as JSON")
    .action(async (paths: string[], flags: Flags) => {
      const areFiles = paths.length > 1;
      if (flags.json && flags.csv) throw new OptionError(["csv"], "and --json both print the result. Choose one.");
      if (flags.by !== undefined || areFiles)
        return mapEach(await readSamples(command, flags.by ?? [], reading, []), areFiles, givenOptions(), flags);
      if (flags.csv)
        throw new OptionError(["csv"], "compares samples. Give --by or several files, or write one map with --map.");
      return mapOne(await readPattern(inputFile(paths[0]), reading()), givenOptions(), flags);
    });
}
