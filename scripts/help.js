// The manual as pages beside the web page, so that its links to help work without a network.
import { copyFile, mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import { Marked } from "marked";

const FOLDER = "build/web/help";

const STYLE = `body { margin: 0 auto; max-width: 52rem; padding: 1rem; color: var(--ink); background: var(--paper); font: 16px/1.55 system-ui, sans-serif }
a { color: var(--blue) } img { max-width: 100% } code { font-size: .88em } pre { padding: .7rem; background: var(--wash); overflow-x: auto }
table { display: block; overflow-x: auto; border-collapse: collapse } th, td { padding: .3rem 1rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }`;

/** As GitHub makes them, since the pages' links are written for it. */
const anchorOf = (text) =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, "")
    .replaceAll(" ", "-");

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
    code({ lang = "", text }) {
      const name = /title="(.*)"/.exec(lang)?.[1];
      return name ? `<p><code>${name}</code></p>${markdown.parse(`\`\`\`\n${text}\n\`\`\``)}` : false;
    },
  },
});

async function writePage(source, name) {
  const text = await readFile(source, "utf8");
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,"><link rel="stylesheet" href="help.css"><title>${/^# (.*)/.exec(text)[1]}</title>`;
  const page = `<!doctype html><html lang="en">${head}<nav><a href="index.html#manual">The manual</a></nav>${markdown.parse(text)}</html>\n`;
  await writeFile(`${FOLDER}/${name}.html`, page);
}

export async function writeHelp() {
  await mkdir(FOLDER);
  await writeFile(`${FOLDER}/help.css`, (await readFile("src/web/colours.css", "utf8")) + STYLE);
  await writePage("README.md", "index");
  for (const file of await readdir("docs")) {
    if (file.endsWith(".md")) await writePage(`docs/${file}`, file.slice(0, -3));
    else await copyFile(`docs/${file}`, `${FOLDER}/${file}`);
  }
}
