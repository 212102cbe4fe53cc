// The manual as pages beside the web page, so that its links to help work without a network.
import { cp, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { Marked, Renderer } from "marked";
import { drawFigures } from "./manual-figures.js";
import { anchorOf, contentsOf } from "./pages.js";

const FOLDER = "build/web/help";

/** What may scroll sideways must be within the keyboard's reach. */
const scrolling = (html) => `<div class="scrolls" tabindex="0">${html}</div>`;

const markdown = new Marked({
  walkTokens(token) {
    if (token.type === "link" || token.type === "image")
      token.href = token.href
        .replace(/^docs\//, "")
        .replace("../README.md", "index.md")
        .replace(/^([\w-]+)\.md/, "$1.html");
  },
  renderer: {
    heading({ tokens, depth, text }) {
      return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
    },
    // Other files of the repository are not served.
    link({ href, tokens }) {
      return /^(https:|#|[\w-]+\.html)/.test(href) ? false : this.parser.parseInline(tokens);
    },
    code(token) {
      const name = /title="(.*)"/.exec(token.lang ?? "")?.[1];
      return (name ? `<p><code>${name}</code></p>` : "") + scrolling(Renderer.prototype.code.call(this, token));
    },
    table(token) {
      return scrolling(Renderer.prototype.table.call(this, token));
    },
  },
});

function navigation(contents, current) {
  const link = ({ name, label }) =>
    `<a href="${name}.html"${name === current ? ' aria-current="page"' : ""}>${label}</a>`;
  const part = ({ title, pages }) => `<h2>${title}</h2><ul>${pages.map((page) => `<li>${link(page)}`).join("")}</ul>`;
  return `<nav id="contents" aria-label="The manual">${link({ name: "index", label: "About ppstat" })}${contents.map(part).join("")}</nav>`;
}

async function writePage(text, name, contents) {
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"><link rel="stylesheet" href="help.css"><title>${/^# (.*)/.exec(text)[1]}</title>`;
  const body = `<header><a href="#contents">Contents</a></header><main>${markdown.parse(text)}</main>${navigation(contents, name)}`;
  await writeFile(`${FOLDER}/${name}.html`, `<!doctype html><html lang="en">${head}${body}</html>\n`);
}

export async function writeHelp() {
  const read = (path) => readFile(path, "utf8");
  await drawFigures();
  await mkdir(FOLDER);
  await cp("docs/figures", `${FOLDER}/figures`, { recursive: true });
  await writeFile(`${FOLDER}/help.css`, (await read("src/web/colours.css")) + (await read("scripts/help.css")));
  const readme = await read("README.md");
  const contents = contentsOf(readme);
  await writePage(readme, "index", contents);
  for (const file of await readdir("docs"))
    if (file.endsWith(".md")) await writePage(await read(`docs/${file}`), file.slice(0, -3), contents);
}
