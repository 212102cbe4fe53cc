// A result as one self-contained page.
import type { FittedModel } from "../analyses/fit.js";
import type { IntensityEstimate } from "../analyses/intensity.js";
import type { Widened } from "../core/widened.js";
import type { TestResult } from "../engine/result.js";
import { hasShape } from "../methods/shapes.js";
import type { AnyStudyResult, StudyResult, StudyResult2 } from "../study/results/result.js";
import { cohortReport } from "./cohorts/report.js";
import { figures, type PlotOptions } from "./figures.js";
import { findingBoxes, gallery, optionTable, page, tableOf, warningBoxes } from "./html-parts.js";
import { markup } from "./markup.js";
import { sectionsOf } from "./results/details.js";
import { describeEstimate } from "./results/fit.js";
import { aboutTest, describePattern } from "./results/sections.js";
import type { FigureChoices } from "./studies/choices.js";
import { studyReport } from "./studies/report.js";

export interface ReportOptions extends Pick<PlotOptions, "pattern" | "unit" | "pair" | "colours">, FigureChoices {
  /** The command that reproduces the result. */
  command?: string | undefined;
  /** Whether the result was read from a file. The page then does not claim that this release, with its defaults, ran it. */
  saved?: boolean | undefined;
}

/**
 * One self-contained HTML page for a test, a diagnosis, a fit, an estimate of the intensity or a study.
 *
 * @example
 * const html = report(clarkEvansTest(trees), { pattern: trees });
 */
export function report<Use extends string = "call">(
  result: TestResult | Widened<Use, StudyResult, StudyResult2> | FittedModel | IntensityEstimate,
  options?: ReportOptions,
): string;
export function report(
  result: TestResult | AnyStudyResult | FittedModel | IntensityEstimate,
  { command, saved, ...options }: ReportOptions = {},
): string {
  const all = figures(result, options);
  if ("test" in result && hasShape(result, "cohort")) return cohortReport(result, all, { ...options, command });
  if ("rows" in result) return studyReport(result, all, { command, saved });
  const drawn = gallery(all);
  const summary = [options.pattern ?? []].flat().flatMap(describePattern);
  if (!("test" in result)) {
    const { title, sections } = describeEstimate(result);
    return page(
      result,
      title,
      summary,
      [sections.map(tableOf), warningBoxes(result.warnings), drawn],
      "options" in result && optionTable(result),
      command,
      saved,
    );
  }
  const body = [
    findingBoxes(result),
    warningBoxes(result.warnings),
    drawn,
    markup`<h2>Details</h2>`,
    sectionsOf(result).map(tableOf),
  ];
  return page(result, aboutTest(result).title, summary, body, optionTable(result), command, saved);
}
