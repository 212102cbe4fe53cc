import type { Command } from "commander";
import { PpstatError } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { readGroups, readPattern, type ReadOptions } from "../io/read-pattern.js";
import { resolveOptions, type Subject } from "../methods/run.js";
import { testNamed, type TestName } from "../methods/table.js";
import { adjustAcross, groupSections, groupWarnings, type GroupOutcome } from "../report/groups.js";
import { resultText, sectionText } from "../report/text.js";
import { completeTest } from "../study/run.js";
import { addThreadsFlag, runLocally } from "./execution.js";
import { writeWhole } from "./files.js";
import { addFlags, flagFields } from "./flags.js";
import { addInputFlags, inputFile } from "./input.js";
import { print, printJson, printWarnings } from "./output.js";
import {
  addPictureFlags,
  checkPicturePaths,
  reproducingCommand,
  writePictures,
  type PictureFlags,
} from "./pictures.js";

interface Flags extends PictureFlags {
  json?: true;
  threads?: unknown;
  by?: string;
  secondWindow?: string;
}

async function testGroups(
  name: TestName,
  path: string,
  by: string,
  reading: ReadOptions,
  options: { seed: number },
  flags: Flags,
): Promise<void> {
  if (flags.plot !== undefined)
    throw new OptionError(["plot"], "draws one pattern. With --by, use --report, or pick a group with --where.");
  const groups = await readGroups(inputFile(path), by, reading);
  checkPicturePaths(flags);
  const failures: PpstatError[] = [];
  const outcomes = await runLocally(flags.threads, "groups", async (executor, onProgress) => {
    const done: GroupOutcome[] = [];
    for (const group of groups) {
      try {
        if ("error" in group) throw group.error;
        done.push({
          group: group.name,
          n: group.pattern.n,
          result: await completeTest(name, group.pattern, options, executor, {}),
          error: null,
        });
      } catch (error) {
        if (!(error instanceof PpstatError)) throw error;
        failures.push(error);
        done.push({
          group: group.name,
          n: group.rows,
          result: null,
          error: { code: error.code, message: error.message },
        });
      }
      onProgress({ done: done.length, total: groups.length });
    }
    return done;
  });
  if (failures.length === groups.length) throw failures[0];

  const grouped = adjustAcross(by, outcomes);
  const patterns = new Map(
    groups.flatMap((group) => ("pattern" in group ? [[group.name, group.pattern] as const] : [])),
  );
  const [{ source }] = patterns.values();
  const { title, question } = testNamed(name);
  if (flags.report !== undefined) {
    const { groupedReport } = await import("../report/html.js");
    writeWhole(flags.report, groupedReport(grouped, patterns, reproducingCommand(options.seed)));
  }
  printWarnings(groupWarnings(grouped));
  if (flags.json) printJson({ ...grouped, sources: [...patterns.values()].map((pattern) => pattern.source) });
  else
    print(
      [
        `${title}\n${question}\nColumns ${JSON.stringify(source.x)} and ${JSON.stringify(source.y)}`,
        ...groupSections(grouped).map(sectionText),
      ].join("\n\n"),
    );
}

export function defineTestCommand(command: Command, name: TestName): void {
  const test = testNamed(name);
  const givenOptions = addFlags(command, flagFields(test.schema()));
  const reading = addInputFlags(command);
  if (test.align)
    command.argument("<second>", "the other pattern").option("--second-window <window>", "its window, if not the same");
  else command.option("--by <column>", "test each group, and adjust the p-values across groups");
  addThreadsFlag(command);
  addPictureFlags(command);
  command.option("--json", "print the whole result as JSON").action(async () => {
    const flags = command.opts<Flags>();
    const options = resolveOptions(test, givenOptions());
    if (flags.by !== undefined) return testGroups(name, command.args[0], flags.by, reading(), options, flags);

    const patterns = [await readPattern(inputFile(command.args[0]), reading())];
    if (test.align) patterns.push(await readPattern(inputFile(command.args[1]), reading(flags.secondWindow)));
    checkPicturePaths(flags);
    const subject: Subject = test.align ? [patterns[0], patterns[1]] : patterns[0];
    const result = await runLocally(flags.threads, "simulations", (executor, onProgress) =>
      completeTest(name, subject, options, executor, { onProgress }),
    );
    await writePictures(flags, result, patterns);
    printWarnings(result.warnings);
    if (flags.json) printJson({ ...result, sources: patterns.map(({ source }) => source) });
    else print(resultText(result, ...patterns));
  });
}
