import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LISTED } from "../mutation/listed.js";
import { inProject } from "./support/data.js";

test("each listed mutation still finds its one place in the code, and its tests", () => {
  const occurrences = (file, search) => (existsSync(file) ? readFileSync(file, "utf8").split(search).length - 1 : 0);
  const stale = LISTED.filter(
    ({ file, search, tests }) => occurrences(inProject(file), search) !== 1 || !existsSync(inProject(tests)),
  );
  expect(stale, "Update mutation/listed.js").toEqual([]);
});
