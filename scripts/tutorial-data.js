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

// Treatment draws more of the T cells into the nests of tumour cells, and shrinks the tumour. Mice differ in how wide their nests are.
const CELL_TYPES = { tumour: "tumour", B: "T cell", C: "fibroblast", D: "macrophage", E: "B cell" };
const TISSUES = { control: { infiltration: 0.05, tumour: 130 }, treated: { infiltration: 0.4, tumour: 70 } };
const cells = Object.entries(TISSUES).flatMap(([group, tissue], g) =>
  [36, 42, 39, 48, 33, 45].flatMap((nestRadius, mouse) =>
    [1, 2, 3].flatMap((image) => {
      const model = { model: "tissue", types: 5, others: 180, holes: 0, nestRadius, ...tissue };
      const drawn = simulate(model, rectangle(0, 0, 500, 500), { seed: 100 * g + 10 * mouse + image });
      return rowsOf(drawn, [group, `m${6 * g + mouse + 1}`, image], (i) => CELL_TYPES[drawn.marks.type[i]]);
    }),
  ),
);
writeTable("cells.csv", "group,mouse,image,x (µm),y (µm),type", cells);
