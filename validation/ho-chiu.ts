// Compares the two uniformity studies with the powers printed in Ho and Chiu (2007).
import type { Study, StudyRow } from "ppstat";
import { claim, exampleStudy, mean, points, readProjectFile, runStudy } from "./support.js";

const NUMERALS: Record<string, string> = {
  "lower-left": "-I",
  "lower-right": "-II",
  "upper-left": "-III",
  "upper-right": "-IV",
};

function columnOf({ test, options }: StudyRow): string {
  if (options.rmax !== undefined) return `${test}-${[0.125, 0.25].includes(options.rmax as number) ? "long" : "short"}`;
  return test + (NUMERALS[options.origin as string] ?? "");
}

interface Comparison {
  table: string;
  setting: string;
  column: string;
  ours: number;
  theirs: number;
}

async function compare(adapt: (study: Study) => Study): Promise<Comparison[][]> {
  const cells: Comparison[] = [];
  for (const name of ["uniformity-square", "uniformity-rectangle"]) {
    const [header, ...printed] = readProjectFile(`validation/published/${name}.csv`)
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    for (const row of (await runStudy(adapt(exampleStudy(name)))).flat()) {
      const [table, setting] = printed[row.cell];
      const theirs = parseFloat(printed[row.cell][header.indexOf(columnOf(row))]);
      // A few cells are lost from the text of the paper.
      if (!Number.isNaN(theirs)) cells.push({ table, setting, column: columnOf(row), ours: points(row), theirs });
    }
  }
  return [...new Set(cells.map(({ table }) => table))].map((table) => cells.filter((cell) => cell.table === table));
}

const difference = (cells: Comparison[]): number => mean(cells.map(({ ours, theirs }) => Math.abs(ours - theirs)));

export async function runDiscrepancies(): Promise<void> {
  for (const cells of await compare((study) => ({
    ...study,
    models: study.models.map(({ tests, ...model }) => model),
  }))) {
    claim(
      `Table ${cells[0].table}: the mean absolute difference, ${difference(cells).toFixed(1)}, is at most 6`,
      difference(cells) <= 6,
    );
    for (const { setting, column, ours, theirs } of cells.filter((cell) => difference([cell]) > 15)) {
      console.log(`    ${setting}, ${column}: ${ours.toFixed(1)} against ${theirs}`);
    }
  }
}

/** Their 100 patterns and our 200 alone leave up to 5 points between two equal powers, and a shared null adds to that. */
const MOST_FOR_CURVES = 8;

/** With a shared null and fewer replicates, because as the files stand this takes a quarter of an hour. */
export async function runSummaries(): Promise<void> {
  for (const cells of await compare(({ tests, ...study }) => ({
    ...study,
    nullDistribution: "shared",
    simulations: 499,
    replicates: 200,
  }))) {
    const [ofF, others] = [true, false].map((isF) =>
      difference(cells.filter(({ column }) => column.startsWith("F") === isF)),
    );
    claim(
      `Table ${cells[0].table}: the mean absolute difference for G and L, ${others.toFixed(1)}, is at most ${MOST_FOR_CURVES}`,
      others <= MOST_FOR_CURVES,
    );
    // The printed powers of F are far below what it attains, so the claim is one-sided.
    const lead = mean(cells.filter(({ column }) => column.startsWith("F")).map(({ ours, theirs }) => ours - theirs));
    claim(`    F, ${ofF.toFixed(1)} away, is no weaker than printed: it leads by ${lead.toFixed(1)}`, lead >= -2);
  }
}
