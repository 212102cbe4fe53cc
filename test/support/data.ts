import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { pattern, polygon } from "../../src/index.js";

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const read = (path) => readFileSync(inProject(path), "utf8");

/** Values from spatstat and NumPy; see fixtures/README.md. */
export const reference = JSON.parse(read("test/fixtures/reference.json"));

export const namesWith = (key) => Object.keys(reference).filter((name) => key in reference[name]);

export function example(name) {
  const rows = read(`examples/data/${name}.csv`).trim().split("\n").slice(1);
  const window = polygon(JSON.parse(read(`examples/data/${name}.window.geojson`)));
  return pattern(
    rows.map((row) => row.split(",").map(Number)),
    window,
  );
}

export const pairsOf = ({ x, y }) => Array.from(x, (each, i) => [each, y[i]]);

export function onUnitSquare(source) {
  const { xmin, ymin, xmax, ymax } = source.window;
  return pairsOf(source).map(([x, y]) => [(x - xmin) / (xmax - xmin), (y - ymin) / (ymax - ymin)]);
}

/** A polygon from rings written as x₀, y₀, x₁, y₁, … */
export const ring = (...flat) => Array.from({ length: flat.length / 2 }, (_, i) => flat.slice(2 * i, 2 * i + 2));
export const shape = (...rings) => polygon({ type: "Polygon", coordinates: rings });
export const square = (low, high) => ring(low, low, high, low, high, high, low, high);
export const lShape = (side = 1) =>
  shape(ring(...[0, 0, 2, 0, 2, 1, 1, 1, 1, 2, 0, 2].map((each) => (each * side) / 2)));
export const frame = () => shape(square(0, 4), square(1, 3));

export const UTM = [747383.614, 4308503.857];

/** The same pattern in other units or at another origin. */
export function moved(source, scale, [dx, dy] = [0, 0]) {
  const move = ([x, y]) => [x * scale + dx, y * scale + dy];
  const coordinates = source.window.parts.map((rings) => rings.map((each) => each.map(move)));
  return pattern(pairsOf(source).map(move), polygon({ type: "MultiPolygon", coordinates }));
}

export const markedReference = JSON.parse(read("test/fixtures/marked.json"));
export const exampleText = (name) => read(`examples/data/${name}`);
