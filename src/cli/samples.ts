// Many samples on the command line: several files, --by, and tidy tables of their results.
import { parse } from "node:path";
import type { Command } from "commander";
import { OptionError } from "../core/options.js";
import { counted } from "../core/words.js";
import { readGroups, readPattern, type LoadedGroup, type LoadedPattern, type ReadOptions } from "../io/read-pattern.js";
import { PpstatError } from "../core/errors.js";
import { isForWantOfPoints } from "../io/tables/no-points.js";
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
      if (!isForWantOfPoints(error)) throw inFile(path, error);
      samples.push(emptyFile(path, by, error));
    }
  }
  const [first] = samples;
  if (paths.length > 1 && "error" in first && samples.every((sample) => "error" in sample)) {
    const { code, message } = inFile(first.name, first.error);
    throw new PpstatError(code, `None of the ${counted(paths.length, "file")} gives a pattern. ${message}`);
  }
  return { columns: paths.length > 1 ? ["file", ...by] : [...by], samples };
}

function inFile(path: string, { code, message }: PpstatError): PpstatError {
  return new PpstatError(code, `${JSON.stringify(path)}: ${message}`);
}

function emptyFile(path: string, by: readonly string[], cause: PpstatError): LoadedGroup {
  const message = cause instanceof OptionError ? `--where ${cause.problem}` : cause.message;
  return {
    name: path,
    values: [path, ...by.map(() => "")],
    rows: 0,
    error: new PpstatError("too-few-points", message),
  };
}

function wholeFile(pattern: LoadedPattern): LoadedGroup {
  return { name: "", values: [], rows: pattern.n, pattern };
}
