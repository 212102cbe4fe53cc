import type { Command } from "commander";
import { PpstatError } from "../core/errors.js";
import { quoted } from "../core/words.js";
import type { WindowEstimate } from "../geometry/estimated-window.js";
import { patternFromRows, type Pattern } from "../geometry/pattern.js";
import { rectangle, type Window } from "../geometry/window.js";
import { readColumns } from "../io/csv.js";
import { readGeoJsonWindow } from "../io/geojson.js";
import { readText } from "./files.js";
import { numberOrText } from "./flags.js";

export interface InputFlags {
  window?: string;
  x?: string;
  y?: string;
}

export function addInputFlags(command: Command): void {
  command
    .argument("<file>", "CSV file of points, or - for standard input")
    .option("--window <window>", "xmin,ymin,xmax,ymax, a GeoJSON file, bbox or hull")
    .option("--x <column>", "the column of x coordinates")
    .option("--y <column>", "the column of y coordinates");
}

export function readWindowFile(path: string): Window {
  return readGeoJsonWindow(readText(path));
}

export function readWindowFlag(text: string): Window {
  const limits = text.split(",").map(numberOrText);
  if (typeof limits[0] !== "number") return readWindowFile(text);
  if (limits.length !== 4) {
    throw new PpstatError("invalid-window", `--window ${quoted(text)} must be four numbers: xmin,ymin,xmax,ymax.`);
  }
  return rectangle(...(limits as [number, number, number, number]));
}

export function loadPattern(file: string, { window = "bbox", x = "x", y = "y" }: InputFlags): Pattern {
  const given: Window | WindowEstimate = window === "bbox" || window === "hull" ? window : readWindowFlag(window);
  const { columns, lines } = readColumns(readText(file), [x, y]);
  return patternFromRows({ x: columns[0], y: columns[1] }, given, (index) => `line ${lines[index]}`);
}
