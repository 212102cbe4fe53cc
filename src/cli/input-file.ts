// A path on the command line as the readers take it.
import { existsSync } from "node:fs";
import type { InputFile } from "../io/tables/table.js";
import { readBytes } from "./files.js";

/** With the side files of a shapefile or a grid, if they lie beside it. */
export function inputFile(path: string): InputFile {
  const sides = /\.(shp|asc)$/i.test(path)
    ? ["dbf", "prj", "cpg", "DBF", "PRJ", "CPG"].map((ending) => path.slice(0, -3) + ending)
    : [];
  const companions = Object.fromEntries(
    sides.filter(existsSync).map((side) => [side.slice(-3).toLowerCase(), readBytes(side)]),
  );
  return { name: path === "-" ? "standard input" : path, content: readBytes(path), companions };
}
