// A study's rates as one table of models by tests, ready for a paper.
import { lazy } from "../../core/cache.js";
import { choice, fields, OptionError, parseOptions } from "../../core/options.js";
import { counted, percent } from "../../core/words.js";
import { distinctLabels, labelOf } from "../../study/results/labels.js";
import type { StudyResult, StudyRow } from "../../study/results/result.js";
import { csvLine } from "../csv.js";
import type { Section } from "../results/sections.js";
import { differenceSections, points } from "./sections.js";
import { sectionText } from "../results/text.js";

export interface StudyTableOptions {
  /** The default is "text". CSV gives shares, and the others percentages. */
  format?: "text" | "csv" | "markdown" | "latex" | undefined;
}

const schema = /* @__PURE__ */ lazy(() => fields({ format: choice("format", ["text", "csv", "markdown", "latex"]) }));

interface Line {
  model: string;
  level: number;
  /** Undefined where the test was not run on this model. */
  rows: (StudyRow | undefined)[];
}

/** Rows come by model, then by test, then by level. */
function pivot({ study: { levels }, rows }: StudyResult): { tests: string[]; lines: Line[] } {
  const cells = new Map<number, StudyRow[]>();
  for (const row of rows)
    cells
      .set(row.cell, cells.get(row.cell) ?? [])
      .get(row.cell)
      ?.push(row);
  const byCell = [...cells.values()].map((own) => {
    const firsts = own.filter((_, k) => k % levels.length === 0);
    const labels = distinctLabels(firsts.map(({ test, options }) => labelOf(test, options)));
    return { own, places: new Map(labels.map((label, place) => [label, place])) };
  });
  const models = distinctLabels(byCell.map(({ own: [first] }) => labelOf(first.model, first.parameters)));
  const tests = [...new Set(byCell.flatMap(({ places }) => [...places.keys()]))];
  const lines = levels.flatMap((level, index) =>
    byCell.map(({ own, places }, cell) => ({
      model: models[cell],
      level,
      rows: tests.map((test) => own[(places.get(test) ?? NaN) * levels.length + index]),
    })),
  );
  return { tests, lines };
}

function rateSection(result: StudyResult): Section {
  const { tests, lines } = pivot(result);
  const { levels, seed } = result.study;
  const hasLevels = levels.length > 1;
  const rate = (row: StudyRow | undefined): string =>
    !row ? "" : row.rate === null ? "undefined" : `${points(row.rate)}${row.undefinedReplicates > 0 ? "*" : ""}`;
  const note = result.rows.some((row) => row.undefinedReplicates > 0 && row.rate !== null)
    ? "; * leaves out replicates on which the test was undefined"
    : "";
  const at = hasLevels ? "" : ` at the ${percent(levels[0])} level`;
  return {
    heading: `Percentage rejected${at}, of ${counted(result.rows[0]?.replicates ?? 0, "replicate")} with seed ${seed}${note}`,
    header: ["Model", ...(hasLevels ? ["Level"] : []), ...tests],
    rows: lines.map(({ model, level, rows }) => [model, ...(hasLevels ? [percent(level)] : []), ...rows.map(rate)]),
  };
}

const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, " ");
/** Columns of numbers are set to the right. */
const isNumeric = ({ rows }: Section, column: number): boolean =>
  column > 0 && rows.every((row) => /^(-?\d.*|undefined|)$/.test(row[column]));

function markdownOf(section: Section): string {
  const { heading = "", header = [], rows } = section;
  const escaped = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|~&$]/g, "\\$&");
  const line = (cells: readonly string[]): string => `| ${cells.join(" | ")} |`;
  const rule = header.map((_, column) => (isNumeric(section, column) ? "---:" : ":---"));
  return [
    escaped(heading),
    "",
    line(header.map(escaped)),
    line(rule),
    ...rows.map((row) => line(row.map(escaped))),
  ].join("\n");
}

const LATEX_NAMES: Record<string, string> = {
  "\\": "textbackslash",
  "~": "textasciitilde",
  "^": "textasciicircum",
  "<": "textless",
  ">": "textgreater",
  "|": "textbar",
};

/** Plain LaTeX, which needs no package. */
function latexOf(section: Section): string {
  const { heading = "", header = [], rows } = section;
  const escaped = (text: string): string =>
    oneLine(text)
      .replace(/[\\~^<>|&%$#_{}]/g, (mark) => (mark in LATEX_NAMES ? `\\${LATEX_NAMES[mark]}{}` : `\\${mark}`))
      // After the end of a row, these would be read as its argument.
      .replace(/^\s*[[*]/, "{}$&")
      .replace(/(^| )-(?=\d)/g, "$1$$-$$");
  const line = (cells: readonly string[]): string => `${cells.map(escaped).join(" & ")} \\\\`;
  const columns = header.map((_, column) => (isNumeric(section, column) ? "r" : "l")).join("");
  const body = ["\\hline", line(header), "\\hline", ...rows.map(line), "\\hline"];
  const tabular = [`\\begin{tabular}{${columns}}`, ...body, "\\end{tabular}"];
  return ["\\begin{table}", "\\centering", `\\caption{${escaped(heading)}}`, ...tabular, "\\end{table}"].join("\n");
}

/**
 * A study's rejection rates as one table, with a line for each model and a column for each test. Except in CSV, any
 * paired differences follow as a second table.
 *
 * @example
 * const latex = studyTable(powerStudy(study), { format: "latex" });
 */
export function studyTable(result: StudyResult, options?: StudyTableOptions): string {
  const { format } = parseOptions(schema(), options);
  if (!Array.isArray(result?.rows) || !result.study) throw new OptionError([], "must be the result of a study.");
  if (format === "csv") {
    const { tests, lines } = pivot(result);
    const body = lines.map(({ model, level, rows }) => [model, level, ...rows.map((row) => row?.rate)]);
    return [["model", "level", ...tests], ...body].map(csvLine).join("\n");
  }
  const write = { text: sectionText, markdown: markdownOf, latex: latexOf }[format];
  return [rateSection(result), ...differenceSections(result)].map(write).join("\n\n");
}
