// Rewrites the files that are derived from the option schemas and the doc comments. Tests fail when they are out of date.
import { writeFileSync } from "node:fs";
import { publishedSchema } from "../src/study/planning/published-schema.js";
import { GENERATED_PAGES } from "./generated-pages.js";
import { optionTypes } from "./option-types.js";

writeFileSync(
  new URL("../schema/study.schema.json", import.meta.url),
  `${JSON.stringify(publishedSchema(), null, 1)}\n`,
);
for (const [path, text] of await optionTypes()) writeFileSync(new URL(`../${path}`, import.meta.url), text);
for (const [path, write] of Object.entries(GENERATED_PAGES))
  writeFileSync(new URL(`../${path}`, import.meta.url), await write());
