// A study as tidy CSV, with a column for each parameter and option that was varied.
import { OptionError } from "../../core/options.js";
import type { StudyResult, StudyRow } from "../../study/results/result.js";
import { csvLine } from "../csv.js";

const MEASURES = [
  "level",
  "replicates",
  "undefinedReplicates",
  "rejections",
  "rate",
  "lower",
  "upper",
  "meanCount",
] as const;

const DIFFERENCE_MEASURES = [
  "first",
  "second",
  "level",
  "replicates",
  "onlyFirst",
  "onlySecond",
  "difference",
  "lower",
  "upper",
] as const;

type Varied = Record<string, unknown>;

interface Columns<Item> {
  header: string[];
  of(item: Item): unknown[];
}

function variedColumns(prefix: string, all: readonly Varied[]): Columns<Varied> {
  const keys = [...new Set(all.flatMap(Object.keys))];
  return { header: keys.map((key) => `${prefix}.${key}`), of: (varied) => keys.map((key) => varied[key]) };
}

function modelColumns<Item extends Pick<StudyRow, "cell" | "model" | "parameters">>(
  items: readonly Item[],
): Columns<Item> {
  const { header, of } = variedColumns(
    "model",
    items.map(({ parameters }) => parameters),
  );
  return {
    header: ["cell", "model", ...header],
    of: ({ cell, model, parameters }) => [cell, model, ...of(parameters)],
  };
}

function testColumns<Item extends Pick<StudyRow, "test" | "options">>(items: readonly Item[]): Columns<Item> {
  const { header, of } = variedColumns(
    "test",
    items.map(({ options }) => options),
  );
  return { header: ["test", ...header], of: ({ test, options }) => [test, ...of(options)] };
}

export function studyCsv({ rows }: Pick<StudyResult, "rows">): string {
  const [models, tests] = [modelColumns(rows), testColumns(rows)];
  const lines = rows.map((row) => [...models.of(row), ...tests.of(row), ...MEASURES.map((key) => row[key])]);
  return [[...models.header, ...tests.header, ...MEASURES], ...lines].map(csvLine).join("\n");
}

export function differencesCsv({ differences = [] }: Pick<StudyResult, "differences">): string {
  const models = modelColumns(differences);
  const lines = differences.map((each) => [...models.of(each), ...DIFFERENCE_MEASURES.map((key) => each[key])]);
  return [[...models.header, ...DIFFERENCE_MEASURES], ...lines].map(csvLine).join("\n");
}

const LINES_TO_A_PIECE = 10_000;

/** The file in pieces, since the whole may be too long for a string. */
export function* pValuePieces({ pValues }: Pick<StudyResult, "pValues">): Generator<string> {
  if (!pValues) throw new OptionError([], "has no p-values. Run the study with pValues: true.");
  const [models, tests] = [modelColumns(pValues), testColumns(pValues.flatMap((each) => each.tests))];
  yield `${csvLine([...models.header, ...tests.header, "replicate", "n", "pValue"])}\n`;
  for (const model of pValues) {
    for (const test of model.tests) {
      const start = csvLine([...models.of(model), ...tests.of(test)]);
      for (let from = 0; from < test.pValues.length; from += LINES_TO_A_PIECE) {
        const line = (pValue: number | null, k: number): string =>
          `${start},${model.firstReplicate + from + k},${model.counts[from + k]},${pValue ?? ""}\n`;
        yield test.pValues
          .slice(from, from + LINES_TO_A_PIECE)
          .map(line)
          .join("");
      }
    }
  }
}

/**
 * Each replicate's p-values as CSV, with a line for each model, test and replicate. The study needs `pValues: true`.
 *
 * @example
 * const csv = pValuesCsv(powerStudy(study, { pValues: true }));
 */
export function pValuesCsv(result: Pick<StudyResult, "pValues">): string {
  return [...pValuePieces(result)].join("");
}
