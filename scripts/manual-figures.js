// Draws docs/figures. A page's image figures/NAME.svg is what its own example with --plot NAME.svg writes.
import { execFile } from "node:child_process";
import { cp, mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { promisify } from "node:util";
import { blocksIn, figuresIn } from "./pages.js";

const FOLDER = "docs/figures";
/** Inside the package, so that an example's plug-in can import ppstat. */
const SCRATCH = "build/.figures";

const wordsOf = (line) => [...line.matchAll(/"(.*?)"|'(.*?)'|(\S+)/g)].map((match) => match[1] ?? match[2] ?? match[3]);

/** The build must work where there is no sh, so this knows only quotes and a final "> file". */
async function runLine(line, cwd) {
  const [command, output] = line.split(" > ");
  const args = [resolve("build/cli/main.js"), ...wordsOf(command.replace(/^(npx )?ppstat /, ""))];
  const env = { ...process.env, NODE_DISABLE_COMPILE_CACHE: "1" };
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd, env, maxBuffer: Infinity });
  if (output) await writeFile(join(cwd, output), stdout);
}

async function draw(name, page) {
  const cwd = join(SCRATCH, name);
  // Guides name the files by their folder, and tutorials copy them first.
  for (const copy of [join(cwd, "examples/tutorials"), cwd]) await cp("examples/tutorials", copy, { recursive: true });
  const blocks = blocksIn(page);
  for (const [, , title, code] of blocks) if (title) await writeFile(join(cwd, title), code);
  const example = blocks.find(([, kind, , code]) => kind === "sh" && code.includes(`--plot ${name}`));
  if (!example) throw new Error(`The page that shows ${name} has no example with --plot ${name}.`);
  for (const line of example[3].replaceAll("\\\n", "").trim().split("\n")) await runLine(line, cwd);
  return readFile(join(cwd, name));
}

export async function drawFigures() {
  const names = (await readdir("docs")).filter((name) => name.endsWith(".md"));
  const pages = await Promise.all(names.map((name) => readFile(join("docs", name), "utf8")));
  const waiting = pages.flatMap((page) => figuresIn(page).map((name) => [name, page]));
  const drawn = new Map();
  // Most examples use one core, and a study uses all.
  const drawInTurn = async () => {
    for (let next; (next = waiting.pop());) drawn.set(next[0], await draw(...next));
  };
  await Promise.all([drawInTurn(), drawInTurn()]);
  for (const folder of [SCRATCH, FOLDER]) await rm(folder, { recursive: true, force: true });
  await mkdir(FOLDER);
  for (const [name, svg] of drawn) await writeFile(join(FOLDER, name), svg);
}
