import { basename, dirname, resolve } from "node:path";
import type { Command } from "commander";
import { distinctWarnings, type Warning } from "../core/errors.js";
import { numberOrText } from "../core/option-text.js";
import { OptionError, within } from "../core/options.js";
import { definedIn, isRecord } from "../core/records.js";
import { readStudyFile, type StudyFile } from "../io/study-file.js";
import { readWindow } from "../io/windows/read-window.js";
import type { StudyOverrides } from "../study/planning/plan.js";
import { readText } from "./files.js";
import { SwitchOrName } from "./flags.js";
import { inputFile } from "./input-file.js";
import { printWarnings } from "./output.js";
import { addStudyOutputFlags, checkStudyOutputs, printStudy, wantedBy, type StudyOutputFlags } from "./study-output.js";
import { addStudyRunFlags, runStudy, type StudyRunFlags } from "./study-run.js";

interface Flags extends StudyOutputFlags, StudyRunFlags {
  precision?: unknown;
  solve?: string;
  power?: unknown;
  between?: unknown[];
}

const SOLVE_HELP =
  "find the value of a model's parameter or a test's option at which each test has the power (default: the window's scale)";

/** Replaces the names of window files by their contents, so that the study stands alone. */
async function inlineWindows({ study, locating }: StudyFile, folder: string): Promise<void> {
  const models = Array.isArray(study.models)
    ? study.models.map((model, index) => [model, ["models", index]] as const)
    : [];
  const found: Warning[] = [];
  async function read(file: string, path: readonly PropertyKey[]): Promise<object> {
    try {
      const { parts, warnings = [] } = await readWindow(inputFile(resolve(folder, file)));
      found.push(...warnings);
      return { type: "MultiPolygon", coordinates: parts };
    } catch (error) {
      return locating(() =>
        within(path, () => {
          throw error;
        }),
      );
    }
  }
  /** A file alone, or as in { file: "section.geojson", depth: 40 }. */
  const fileOf = (given: unknown): string | undefined =>
    [given, Object(given).file].find((each) => typeof each === "string" && !Object(given).type);
  const besides = (given: unknown): object => {
    const { file: _, ...rest } = isRecord(given) ? given : ({} as Record<string, unknown>);
    return rest;
  };
  for (const [holder, path] of [[study, []] as const, ...models]) {
    if (!isRecord(holder)) continue;
    const { window } = holder;
    const only = fileOf(window);
    if (only !== undefined) holder.window = { ...besides(window), ...(await read(only, [...path, "window"])) };
    // A rectangle with a misspelt number is no list of files.
    if (!Array.isArray(window) || window.some((each) => typeof each === "number")) continue;
    for (const [index, each] of window.entries()) {
      const file = fileOf(each);
      if (file !== undefined)
        window[index] = { name: basename(file), ...besides(each), ...(await read(file, [...path, "window", index])) };
    }
  }
  // Several models may name one file.
  printWarnings(distinctWarnings(found));
}

/** The flags' parts of `solve` go over the file's. Its range was for its own unknown, and is not kept for another. */
function solveOf({ solve, power, between }: Flags, own: unknown): unknown {
  const parts = definedIn({ for: solve === "true" ? undefined : solve, power, between });
  if (solve === undefined && own === undefined && Object.keys(parts).length > 0)
    throw new OptionError([Object.keys(parts)[0]], "belongs to --solve. Give that too, or leave it out.");
  if (!isRecord(own)) return own ?? (solve === undefined ? undefined : parts);
  const { between: _, ...general } = own;
  return { ...((parts.for ?? own.for) === own.for ? own : general), ...parts };
}

/** An error about what a flag gave names that flag, and no line of the file. */
function blamingFlags(locating: StudyFile["locating"], flags: Flags): StudyFile["locating"] {
  return (work) => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      const [key, part] = error.path;
      const flag = key === "solve" && (part === "power" || part === "between") ? part : key;
      const isOfFlag =
        flag === "solve"
          ? part === undefined || part === "for"
          : ["power", "between", "precision", "replicates"].includes(flag as string);
      if (isOfFlag && flags[flag as keyof Flags] !== undefined)
        throw new OptionError([flag], error.problem, error.code);
      return locating(() => {
        throw error;
      });
    }
  };
}

export function defineCommand(command: Command): void {
  command.argument("<file>", "the study, as YAML or JSON");
  addStudyRunFlags(command);
  command
    .option("--precision <half-width>", "run each row until its interval is this narrow, such as 0.02", numberOrText)
    .addOption(new SwitchOrName("--solve [name]", SOLVE_HELP))
    .option("--power <share>", "the power to solve for (default: 0.8)", numberOrText)
    .option("--between <low,high>", "the range to search (default: around the file's value)", (text) =>
      text.split(",").map(numberOrText),
    );
  addStudyOutputFlags(command);
  command.action(async (path: string, flags: Flags) => {
    const file = readStudyFile(path, readText(path));
    await inlineWindows(file, dirname(path));
    const { study } = file;
    const wanted = {
      ...wantedBy(flags),
      precision: flags.precision,
      solve: solveOf(flags, study.solve),
    } as StudyOverrides;
    const locating = blamingFlags(file.locating, flags);
    const checkOutputs = (_plan: unknown, journal?: string): void => checkStudyOutputs(flags, journal);
    const { result, formatVersion } = await runStudy({ study, locating, wanted, checkOutputs }, flags);
    await printStudy(result, flags, formatVersion);
  });
}
