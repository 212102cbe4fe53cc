// Runs the examples of a page of the manual. They run in order in one folder, where a block with a title is a file, and a
// text block is what the block before it prints. Blocks of other kinds only show.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";

const PROGRAMS = {
  sh: ["example.sh", "sh", "-e"],
  js: ["example.mjs", process.execPath],
  r: ["example.R", "Rscript"],
  python: ["example.py", "python3"],
};

export const isTutorial = (name) => /tutorial-\w+\.md$/.test(name);

/** These pages are slow, or need R and Python, so they are run only where the package is installed. */
export const isForInstalled = (name) => isTutorial(name) || name.endsWith("other-languages.md");

/** The names of the files in docs/figures that a page shows. */
export const figuresIn = (text) => [...text.matchAll(/\]\(figures\/(.+?)\)/g)].map(([, name]) => name);

/** As GitHub makes them, since the pages' links are written for it. */
export const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

/** The manual's parts and their pages, in the order of the README's tables. */
export const contentsOf = (readme) =>
  readme
    .split(/^## /m)
    .find((section) => section.startsWith("Manual"))
    .split(/^### /m)
    .slice(1)
    .map((part) => ({
      title: part.split(/\r?\n/)[0],
      pages: [...part.matchAll(/\[([^\]]+)\]\(docs\/([\w-]+)\.md\)/g)].map(([, label, name]) => ({ label, name })),
    }));

/** Each fenced block as [whole, kind, title, code]. */
export const blocksIn = (text) => [
  ...text.replaceAll("\r\n", "\n").matchAll(/^```(\w+)(?: title="(.+)")?\n([^]*?)^```/gm),
];

/** Returns the number of blocks that were run. With `hasExcerpts`, a text block may be only a part of the output. */
export function runPage(text, cwd, { env = process.env, hasExcerpts = false }) {
  let [printed, count] = ["", 0];
  for (const [, kind, title, code] of blocksIn(text)) {
    if (title) writeFileSync(join(cwd, title), code);
    else if (kind === "text" && !hasExcerpts) assert.equal(printed, code);
    else if (kind === "text") assert.ok(printed.includes(code.trimEnd()), `Expected\n${code}\nin\n${printed}`);
    else if (Object.hasOwn(PROGRAMS, kind)) {
      const [file, program, ...args] = PROGRAMS[kind];
      writeFileSync(join(cwd, file), code);
      const { status, stdout, stderr, error } = spawnSync(program, [...args, file], { cwd, env, encoding: "utf8" });
      assert.equal(status, 0, `${code}\n${error?.message ?? stderr}`);
      [printed, count] = [stdout, count + 1];
    }
  }
  return count;
}
