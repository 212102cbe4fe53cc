// Wrote results.json, given the built release: node test/released/v2/record.js ../ppstat-0.2.0/build/index.js
import { writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { calls } from "./calls.js";
import { fieldsOf } from "./fields.js";

const api = await import(pathToFileURL(process.argv[2]));

/**
 * What 0.2.0 reported wrongly: options that did not repeat a two-stage result, no warning of a trend on a coarse grid,
 * and "auto" for the zones. Estimates of time are no results.
 */
const isLeftOut = ({ name, title }, path) =>
  (name !== "powerStudy" && title.includes("{fit:") && path.startsWith("options.")) ||
  (/coarse.*nullModel:trend/.test(title) && path.startsWith("warnings")) ||
  (title.includes("timeLimit") && path === "error.message") ||
  (name === "zonalTest" && path.startsWith("options.zones")) ||
  (name === "diagnose" && path.startsWith("zonal.parts[].options.zones"));

const [paths, shapes, texts] = [new Map(), new Map(), new Map()];
const numberOf = (known, text) => known.get(text) ?? known.set(text, known.size).get(text);

const rows = calls.map((call) => {
  const fields = [...fieldsOf(call, api)].filter(([path]) => !isLeftOut(call, path));
  const shape = numberOf(shapes, JSON.stringify(fields.map(([path]) => numberOf(paths, path))));
  const values = fields.map(([, value]) => (typeof value === "string" ? `#${numberOf(texts, value)}` : value));
  return JSON.stringify([shape, ...values]);
});
const quoted = (known) => [...known.keys()].map((text) => JSON.stringify(text));
const lists = Object.entries({ paths: quoted(paths), shapes: [...shapes.keys()], texts: quoted(texts), rows });
writeFileSync(
  new URL("results.json", import.meta.url),
  `{\n${lists.map(([name, lines]) => `"${name}": [\n${lines.join(",\n")}\n]`).join(",\n")}\n}\n`,
);
