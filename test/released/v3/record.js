// Wrote reworded.json, given the build: node test/released/v3/record.js build/index.js
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { calls } from "../v2/calls.js";
import { fieldsOf, isSame, unpacked } from "../v2/fields.js";
import { isWording, withOldProcedures } from "./old-procedures.js";

const api = withOldProcedures(await import(pathToFileURL(process.argv[2])));
const record = JSON.parse(readFileSync(new URL("../v2/results.json", import.meta.url), "utf8"));

const texts = new Map();
const numberOf = (text) => texts.get(text) ?? texts.set(text, texts.size).get(text);
const rows = calls.flatMap((call, k) => {
  const now = fieldsOf(call, api);
  const changed = unpacked(record, record.rows[k]).filter(([path, then]) => isWording(path) && !isSame(now.get(path), then));
  const fields = changed.map(([path]) => [path, numberOf(JSON.stringify(now.get(path) ?? null))]);
  return fields.length > 0 ? `"${k}": ${JSON.stringify(Object.fromEntries(fields))}` : [];
});
writeFileSync(
  new URL("reworded.json", import.meta.url),
  `{\n"values": [\n${[...texts.keys()].join(",\n")}\n],\n"calls": {\n${rows.join(",\n")}\n}\n}\n`,
);
