import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { optionTables } from "../scripts/option-tables.js";
import { isForInstalled, runPage } from "../scripts/pages.js";
import { COMMAND, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { allBlocksOf, readPage } from "./support/pages.js";

const file = scratchFolder();
mkdirSync(file("node_modules/.bin"), { recursive: true });
symlinkSync(inProject(""), file("node_modules/ppstat"), "dir");
symlinkSync(COMMAND, file("node_modules/.bin/ppstat"));
const env = { ...process.env, PATH: file("node_modules/.bin") + delimiter + process.env.PATH };

const pages = [
  "README.md",
  ...readdirSync(inProject("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const hasExamples = (page) => !isForInstalled(page) && allBlocksOf(page).some(([, kind]) => /^(sh|js)$/.test(kind));

test.each(pages.filter(hasExamples))("the examples in %s run", (page) => {
  mkdirSync(file(page), { recursive: true });
  symlinkSync(inProject("examples"), file(`${page}/examples`), "dir");
  expect(runPage(readPage(page), file(page), { env })).toBeGreaterThan(0);
});

test("every link between pages leads somewhere", () => {
  const targets = pages.flatMap((page) =>
    [...readPage(page).matchAll(/\]\((?!https?:)([^)#]+)/g)].map(([, path]) => join(dirname(page), path)),
  );
  expect(targets.length).toBeGreaterThan(pages.length);
  expect(targets.filter((path) => !existsSync(inProject(path)))).toEqual([]);
});

test("the page of options is up to date (npm run schema)", () => {
  expect(readPage("docs/options.md")).toBe(optionTables());
});

test("the reference names every error and warning code", () => {
  const codes = [...readPage("src/core/errors.ts").matchAll(/\| "([\w-]+)"/g)].map(([, code]) => code);
  expect(codes).toContain("invalid-option");
  expect(codes.filter((code) => !readPage("docs/reference.md").includes(`\`${code}\``))).toEqual([]);
});
