// Rewrites the published JSON Schema of study files. A test fails when it is out of date.
import { writeFileSync } from "node:fs";
import { publishedSchema } from "../src/study/published-schema.js";

writeFileSync(
  new URL("../schema/study.schema.json", import.meta.url),
  `${JSON.stringify(publishedSchema(), null, 1)}\n`,
);
