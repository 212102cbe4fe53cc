// Many samples on the command line: several files, --by, and tidy tables of their results.
import { parse } from "node:path";
import type { Command } from "commander";
import { OptionError } from "../core/options.js";
import { readGroups, readPattern, type LoadedGroup, type LoadedPattern, type ReadOptions } from "../io/read-pattern.js";
import { PpstatError } from "../core/errors.js";
import { collected } from "./flags.js";
import { inputFile } from "./input-file.js";

export function addByFlag(command: Command, help: string): void {
  command.option("--by <column>", `${help}; may be repeated`, collected);
}

export interface Samples {
  /** Those that tell the samples apart. With several files, the first is "file". */
  columns: string[];
  samples: LoadedGroup[];
}

/** In --window, {} stands for each file's name without its folder and ending. */
export async function readSamples(
  command: Command,
  by: readonly string[],
  reading: (window?: string) => ReadOptions,
  marks: readonly string[],
): Promise<Samples> {
  const paths = command.args;
  const twice = paths.find((path, k) => paths.indexOf(path) < k);
  if (twice !== undefined)
    throw new PpstatError("invalid-file", `${JSON.stringify(twice)} is given twice. Name each file once.`);
  if (new Set(by).size < by.length) throw new OptionError(["by"], "names one column twice. Name each once.");
  const samples: LoadedGroup[] = [];
  for (const path of paths) {
    const options = {
      ...reading(command.opts<{ window?: string }>().window?.replaceAll("{}", parse(path).name)),
      marks,
    };
    try {
      const groups =
        by.length > 0
          ? await readGroups(inputFile(path), by, options)
          : [wholeFile(await readPattern(inputFile(path), options))];
      const named = (group: LoadedGroup): LoadedGroup => ({
        ...group,
        name: [path, ...group.values].join(" / "),
        values: [path, ...group.values],
      });
      for (const group of groups) samples.push(paths.length > 1 ? named(group) : group);
    } catch (error) {
      if (paths.length === 1 || !(error instanceof PpstatError)) throw error;
      throw new PpstatError(error.code, `${JSON.stringify(path)}: ${error.message}`);
    }
  }
  return { columns: paths.length > 1 ? ["file", ...by] : [...by], samples };
}

function wholeFile(pattern: LoadedPattern): LoadedGroup {
  return { name: "", values: [], rows: pattern.n, pattern };
}
