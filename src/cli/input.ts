import { existsSync } from "node:fs";
import type { Command } from "commander";
import { PpstatError } from "../core/errors.js";
import { numberOrText } from "../core/option-text.js";
import { OptionError } from "../core/options.js";
import { quoted } from "../core/words.js";
import { rectangle, type Window } from "../geometry/window.js";
import { readSchema } from "../io/options.js";
import type { ReadOptions } from "../io/read-pattern.js";
import { readWindow } from "../io/read-window.js";
import type { InputFile } from "../io/table.js";
import { readBytes } from "./files.js";
import { addFlags, flagFields } from "./flags.js";

/** With a shapefile's side files, if they lie beside it. */
export function inputFile(path: string): InputFile {
  const sides = /\.shp$/i.test(path)
    ? ["dbf", "prj", "cpg", "DBF", "PRJ", "CPG"].map((ending) => path.slice(0, -3) + ending)
    : [];
  const companions = Object.fromEntries(
    sides.filter(existsSync).map((side) => [side.slice(-3).toLowerCase(), readBytes(side)]),
  );
  return { name: path === "-" ? "standard input" : path, content: readBytes(path), companions };
}

function windowOfFlag(text: string): Window | InputFile {
  if (/^\s*(MULTI)?POLYGON\b.*\(/is.test(text)) return { content: text };
  const limits = text.split(",").map(numberOrText);
  if (typeof limits[0] !== "number" || existsSync(text)) return inputFile(text);
  if (limits.length !== 4)
    throw new PpstatError("invalid-window", `--window ${quoted(text)} must be four numbers: xmin,ymin,xmax,ymax.`);
  return rectangle(...(limits as [number, number, number, number]));
}

export async function readWindowFlag(text: string): Promise<Window> {
  const window = windowOfFlag(text);
  return "content" in window ? readWindow(window) : window;
}

function addCondition(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf("=");
  if (at < 1) throw new OptionError(["where"], `must be column=value, not ${quoted(text)}.`);
  if (Object.hasOwn(earlier, text.slice(0, at)))
    throw new OptionError(["where"], "names a column twice, and no row has two values. Use --by to analyse each.");
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

/** Adds the file and the flags that say how to read it. Returns a function that gathers them. */
export function addInputFlags(command: Command): (window?: string) => ReadOptions {
  command
    .argument("<file>", "the points, as a table, xlsx, GeoJSON or shapefile; - for standard input")
    .optionsGroup("Reading the file:")
    .option("--window <window>", "xmin,ymin,xmax,ymax, a file, bbox or hull")
    .option("--where <column=value>", "keep the rows with this value; may be repeated", addCondition);
  const settings = addFlags(command, flagFields(readSchema()));
  command.optionsGroup("Options:");
  return (other) => {
    const { where, window: own } = command.opts<{ window?: string; where?: Record<string, string> }>();
    const window = other ?? own;
    return {
      ...settings(),
      where,
      window: window === undefined || window === "bbox" || window === "hull" ? window : windowOfFlag(window),
    };
  };
}
