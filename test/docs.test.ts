import { existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { GENERATED_PAGES } from "../scripts/generated-pages.js";
import { anchorOf, contentsOf, figuresIn, isForInstalled, runPage } from "../scripts/pages.js";
import { MENU } from "../src/report/menu.js";
import { COMMAND, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";
import { allBlocksOf, readPage } from "./support/pages.js";

const file = scratchFolder();
mkdirSync(file("node_modules/.bin"), { recursive: true });
symlinkSync(inProject(""), file("node_modules/ppstat"), "dir");
symlinkSync(COMMAND, file("node_modules/.bin/ppstat"));
const env = { ...process.env, PATH: file("node_modules/.bin") + delimiter + process.env.PATH };

const docs = readdirSync(inProject("docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const pages = ["README.md", ...docs];
const contents = contentsOf(readPage("README.md"));
const pathsOf = (parts) => parts.flatMap((part) => part.pages.map(({ name }) => `docs/${name}.md`));

const shipped = JSON.parse(readPage("package.json")).files.filter((path) => path.startsWith("examples/"));
const hasExamples = (page) => !isForInstalled(page) && allBlocksOf(page).some(([, kind]) => /^(sh|js)$/.test(kind));

test.each(pages.filter(hasExamples))("the examples in %s run, with only the files that are shipped", (page) => {
  mkdirSync(file(`${page}/examples`), { recursive: true });
  for (const folder of shipped) symlinkSync(inProject(folder), file(`${page}/${folder}`), "dir");
  expect(runPage(readPage(page), file(page), { env })).toBeGreaterThan(0);
});

function leadsSomewhere(link) {
  const [path, anchor] = link.split("#");
  if (!existsSync(inProject(path))) return false;
  return !anchor || [...readPage(path).matchAll(/^#+ (.*)/gm)].some(([, heading]) => anchorOf(heading) === anchor);
}

test("every link between pages leads to a file, and to a heading of it", () => {
  const links = pages.flatMap((page) =>
    [...readPage(page).matchAll(/\]\((?!https?:)([^)]+)/g)].map(([, link]) =>
      join(dirname(page), link.startsWith("#") ? basename(page) + link : link),
    ),
  );
  expect(links.length).toBeGreaterThan(pages.length);
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test("so does every link from the web page to its help", () => {
  const written = [...readPage("src/web/index.html").matchAll(/help\/(?!index)([\w-]+)\.html(#[\w-]+)?/g)];
  const links = [
    ...written.map(([, name, anchor = ""]) => `docs/${name}.md${anchor}`),
    ...MENU.flatMap(({ entries }) => entries.map(({ page }) => `docs/${page}.md`)),
  ];
  expect(written.length).toBeGreaterThan(0);
  expect(links.filter((link) => !leadsSomewhere(link))).toEqual([]);
});

test("the contents list each page once, as a tutorial, a guide or reference", () => {
  expect(contents.map(({ title }) => title)).toEqual(["Tutorials", "Guides", "Reference"]);
  expect(pathsOf(contents).sort()).toEqual(docs.toSorted());
});

test("each tutorial and guide has a figure of its own, but for that to the web page", () => {
  const bare = pathsOf(contents.slice(0, 2)).filter((page) => figuresIn(readPage(page)).length === 0);
  expect(bare).toEqual(["docs/web.md"]);
  const shown = docs.flatMap((page) => figuresIn(readPage(page)));
  expect(shown.sort()).toEqual(readdirSync(inProject("docs/figures")).sort());
});

test.each(Object.entries(GENERATED_PAGES))("%s is up to date (npm run schema)", async (page, write) => {
  expect(readPage(page)).toBe(await write());
});

test("the pages that are not generated have at most 25,000 words, as wc -w counts them", () => {
  const written = docs.filter((page) => !(page in GENERATED_PAGES));
  expect(written.flatMap((page) => readPage(page).match(/\S+/g)).length).toBeLessThanOrEqual(25_000);
});
