// The command's tidy tables, for programs.
import { PpstatError } from "../../core/errors.js";
import { notOneOf, OptionError } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { quoted } from "../../core/words.js";
import type { TestResult } from "../../engine/result.js";
import { curveRows, curvesCsv, hasSubjects, resultCsv, subjectsCsv } from "./tidy.js";

const TABLES = { result: resultCsv, curves: curvesCsv, subjects: subjectsCsv };

/**
 * One of a test's tidy tables as CSV: its `"result"`, as `--csv` prints it, its `"curves"`, or the `"subjects"` of a
 * weighted comparison of groups.
 *
 * @example
 * const csv = csvTable(summaryTest(trees, { simulations: 39 }), "curves");
 */
export function csvTable(result: TestResult, table: "result" | "curves" | "subjects" = "result"): string {
  if (!isRecord(result) || !("test" in result))
    throw new PpstatError("invalid-option", `Give the result of a test, not ${quoted(result)}.`);
  if (!Object.hasOwn(TABLES, table)) throw new OptionError(["table"], notOneOf(Object.keys(TABLES), table));
  if (table === "curves" && curveRows(result).length === 0)
    throw new OptionError(["table"], 'cannot be "curves", since this test has no curve.');
  if (table === "subjects" && !hasSubjects(result))
    throw new OptionError(["table"], 'can be "subjects" only for the weighted comparison of groups.');
  return [...TABLES[table](result)].join("");
}
