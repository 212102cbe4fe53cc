// Simulates the files of the tutorials, into examples/tutorials: node scripts/tutorial-data.js
import { writeFileSync } from "node:fs";
import { raster, rectangle, simulate } from "ppstat";
import { writeRaster } from "ppstat/io";

const inFolder = (name) => new URL(`../examples/tutorials/${name}`, import.meta.url);
const rowsOf = ({ x, y }, before, after) =>
  Array.from(x, (_, i) => [...before, x[i].toFixed(2), y[i].toFixed(2), after(i)].join());
const writeTable = (name, header, rows) => writeFileSync(inFolder(name), `${[header, ...rows].join("\n")}\n`);

const heightAt = (x, y) => 310 + 7 * Math.sin(x / 17 + Math.cos(y / 23)) + 6 * Math.cos(y / 14 + x / 45);
const gridOf = (valueOf) =>
  raster({
    box: [0, 0, 300, 200],
    values: Array.from({ length: 40 }, (_, row) =>
      Array.from({ length: 60 }, (_, column) => valueOf(heightAt(5 * column + 2.5, 5 * row + 2.5))),
    ),
  });
writeFileSync(
  inFolder("elevation.asc"),
  await writeRaster(
    gridOf((height) => Number(height.toFixed(1))),
    { format: "ascii" },
  ),
);

// Oaks prefer high ground, alders low ground, and hollies neither. Each species grows in clumps.
const trees = Object.entries({ oak: 0.13, alder: -0.13, holly: 0 }).flatMap(([species, liking], seed) => {
  const trend = gridOf((height) => Math.exp(liking * (height - 310)));
  const model = { model: "thomas", parentIntensity: 0.004, sigma: 3, meanCount: 350, trend };
  return rowsOf(simulate(model, rectangle(0, 0, 300, 200), { seed }), [], () => species);
});
writeTable("forest.csv", "x,y,species", trees);

// Treatment draws more of the T cells into the nests of tumour cells. Mice differ in how wide their nests are.
const cells = Object.entries({ control: 0.2, treated: 0.8 }).flatMap(([group, linkage], g) =>
  [14, 16, 15, 18, 13, 17].flatMap((sigma, mouse) =>
    [1, 2, 3].flatMap((image) => {
      const model = { model: "thomas", parentIntensity: 5e-5, sigma, meanCount: 70, marks: "linked", linkage };
      const drawn = simulate(model, rectangle(0, 0, 500, 500), { seed: 100 * g + 10 * mouse + image });
      return rowsOf(drawn, [group, `m${6 * g + mouse + 1}`, image], (i) =>
        drawn.marks.type[i] === "A" ? "tumour" : "T cell",
      );
    }),
  ),
);
writeTable("cells.csv", "group,mouse,image,x (µm),y (µm),type", cells);
