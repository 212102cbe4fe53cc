import { claim, exampleStudy, points, printByTest, runStudy, some } from "./support.js";

export async function run(): Promise<void> {
  const cells = await runStudy(exampleStudy("quadrat"));
  printByTest(cells.map((rows) => rows.filter(({ options }) => String(options.grid ?? "5,5") === "5,5")));
  const sizes = cells
    .flat()
    .filter((row) => row.model.startsWith("random") && row.options.calibration === "bootstrap")
    .map(points);
  claim(
    `the bootstrap's size, ${Math.min(...sizes).toFixed(1)}% to ${Math.max(...sizes).toFixed(1)}%, is at most 8%`,
    Math.max(...some(sizes)) <= 8,
  );
}
