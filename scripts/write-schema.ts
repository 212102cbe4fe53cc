// Rewrites the files that are derived from the option schemas. Tests fail when they are out of date.
import { writeFileSync } from "node:fs";
import { publishedSchema } from "../src/study/planning/published-schema.js";
import { optionTables } from "./option-tables.js";
import { optionTypes } from "./option-types.js";

writeFileSync(
  new URL("../schema/study.schema.json", import.meta.url),
  `${JSON.stringify(publishedSchema(), null, 1)}\n`,
);
writeFileSync(new URL("../docs/options.md", import.meta.url), optionTables());
for (const [path, text] of await optionTypes()) writeFileSync(new URL(`../${path}`, import.meta.url), text);
