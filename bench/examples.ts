import { readFileSync } from "node:fs";
import { pattern, polygon, type Pattern } from "ppstat";
import { inBench } from "./harness.js";

export function example(name: string): Pattern {
  const read = (ending: string): string => readFileSync(inBench(`../examples/data/${name}${ending}`), "utf8");
  const rows = read(".csv").trim().split("\n").slice(1);
  return pattern(
    rows.map((row) => row.split(",").map(Number)),
    polygon(JSON.parse(read(".window.geojson"))),
  );
}
