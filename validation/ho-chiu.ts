// Compares the two uniformity studies with the powers printed in Ho and Chiu (2007).
import type { StudyRow } from "ppstat";
import { claim, exampleStudy, mean, points, readProjectFile, runStudy } from "./support.js";

const NUMERALS: Record<string, string> = {
  "lower-left": "-I",
  "lower-right": "-II",
  "upper-left": "-III",
  "upper-right": "-IV",
};

/** A fresh null for each replicate, as in the files, takes a quarter of an hour. */
const QUICK = process.env.FRESH ? {} : ({ nullDistribution: "shared", simulations: 1999 } as const);

function columnOf({ test, options }: StudyRow): string {
  if (options.rmax !== undefined) return `${test}-${[0.125, 0.25].includes(options.rmax as number) ? "long" : "short"}`;
  return test + (NUMERALS[options.origin as string] ?? "");
}

export async function run(): Promise<void> {
  for (const name of ["uniformity-square", "uniformity-rectangle"]) {
    const [header, ...printed] = readProjectFile(`validation/published/${name}.csv`)
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const cells = (await runStudy({ ...exampleStudy(name), ...QUICK })).flatMap((rows, cell) =>
      rows.flatMap((row) => {
        const [table, setting] = printed[cell];
        const theirs = parseFloat(printed[cell][header.indexOf(columnOf(row))]);
        // A few cells are lost from the text of the paper.
        if (Number.isNaN(theirs)) return [];
        return { table, setting, column: columnOf(row), ours: points(row), theirs, gap: points(row) - theirs };
      }),
    );
    for (const table of new Set(cells.map((cell) => cell.table))) {
      for (const [family, columns] of [
        ["discrepancies", /^.D/],
        ["summary functions", /^(?!.D)/],
      ] as const) {
        const own = cells.filter((cell) => cell.table === table && columns.test(cell.column));
        if (own.length === 0) continue;
        const [absolute, signed] = [mean(own.map(({ gap }) => Math.abs(gap))), mean(own.map(({ gap }) => gap))];
        claim(
          `Table ${table}, ${family}: mean absolute difference ${absolute.toFixed(1)} ≤ 6 (signed ${signed.toFixed(1)}, ${own.length} cells)`,
          absolute <= 6,
        );
        for (const { setting, column, ours, theirs } of own.filter(({ gap }) => Math.abs(gap) > 15)) {
          console.log(`    ${setting}, ${column}: ${ours.toFixed(1)} against ${theirs}`);
        }
      }
    }
  }
}
