// A page's sh and js blocks run in order in one folder, where a block with a title is a file, and a text block is
// what the block before it prints. Other blocks only show.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { optionTables } from "../scripts/option-tables.js";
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
const blocksOf = (page) => allBlocksOf(page).filter(([, kind, title]) => title || /^(sh|js|text)$/.test(kind));

test.each(pages.filter((page) => blocksOf(page).length > 0))("the examples in %s run", (page) => {
  mkdirSync(file(page), { recursive: true });
  symlinkSync(inProject("examples"), file(`${page}/examples`), "dir");
  let printed = "";
  for (const [, kind, title, code] of blocksOf(page)) {
    if (title) {
      file(`${page}/${title}`, code);
      continue;
    }
    if (kind === "text") {
      expect(printed).toBe(code);
      continue;
    }
    const [program, ...args] =
      kind === "sh" ? ["sh", "-ec", code] : [process.execPath, file(`${page}/example.mjs`, code)];
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: file(page), env, encoding: "utf8" });
    expect(status, `${code}\n${stderr}`).toBe(0);
    printed = stdout;
  }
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
