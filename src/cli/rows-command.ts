// The part of a test's command that takes a file's columns as rows in the unit cube.
import { OptionError } from "../core/options.js";
import type { TestResult } from "../engine/result.js";
import { completeTest } from "../execution/complete.js";
import type { ReadOptions } from "../io/read-pattern.js";
import { runLocally } from "./execution.js";
import { inputFile } from "./input-file.js";
import { print } from "./output.js";
import { describeRows, readRows } from "./rows.js";

export async function testRows(
  test: string,
  paths: readonly string[],
  reading: ReadOptions,
  options: object,
  { by, threads, json, csv }: { by?: unknown; threads?: unknown; json?: true; csv?: true },
): Promise<TestResult & { columns: string[] }> {
  if (reading.window !== undefined)
    throw new OptionError(["unitCube"], "takes the place of --window. Give one of them.");
  if (by !== undefined || paths.length > 1)
    throw new OptionError(["unitCube"], "is for one file, without --by. Pick its rows with --where.");
  const loaded = await readRows(inputFile(paths[0]), reading);
  const { rows, names, warnings } = loaded;
  const result = await runLocally(threads, undefined, (executor, onProgress) =>
    completeTest(test, rows, options, executor, { onProgress }),
  );
  if (!json && !csv) print(`Read ${describeRows(loaded)}.\n`);
  return { ...result, columns: names, warnings: [...warnings, ...result.warnings] };
}
