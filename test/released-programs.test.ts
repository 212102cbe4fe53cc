import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { relative, resolve } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";
import { PROGRAM_REMEDIES } from "./released/v3/old-procedures.js";
import { scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

/** Names a built copy of a release, whose own programs are then tried on it. */
const release = process.env.PPSTAT_RELEASE && resolve(process.env.PPSTAT_RELEASE);
const version = release && JSON.parse(readFileSync(`${release}/package.json`, "utf8")).version;
const folder = inProject("test/released/programs");
const sources = (release ? [version] : readdirSync(folder)).flatMap((each) =>
  readdirSync(`${folder}/${each}`).map((name) => `${each}/${name}`),
);
const programs = sources.filter((name) => !/\/(support|plugin|superseded)\.ts$/.test(name));

const file = scratchFolder();
let errors: { source: string; line: number; message: string }[];

// The programs are a project of their own, so they see only what the package exports.
beforeAll(() => {
  cpSync(folder, file(""), { recursive: true });
  for (const [name, [text, remedy]] of Object.entries(release ? {} : PROGRAM_REMEDIES))
    file(name, readFileSync(file(name), "utf8").replace(text, remedy));
  file("package.json", '{ "type": "module" }');
  mkdirSync(file("node_modules"));
  symlinkSync(release || inProject(""), file("node_modules/ppstat"), "dir");
  const program = ts.createProgram(
    sources.map((name) => file(name)),
    {
      strict: true,
      skipLibCheck: true,
      sourceMap: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      types: ["node"],
      typeRoots: [inProject("node_modules/@types")],
    },
  );
  errors = ts.getPreEmitDiagnostics(program).map(({ file: where, start = 0, messageText }) => ({
    source: where ? relative(file(""), where.fileName) : "",
    line: where ? where.getLineAndCharacterOfPosition(start).line + 1 : 0,
    message: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
  program.emit();
});

test("the programs compile, but for the lines that docs/upgrading.md gives up", () => {
  const marked = sources.flatMap((source) =>
    readFileSync(file(source), "utf8")
      .split("\n")
      .flatMap((text, k) => (!release && text.endsWith("// superseded") ? [`${source}:${k + 1}`] : [])),
  );
  const placeOf = ({ source, line }): string => `${source}:${line}`;
  expect(errors.filter((error) => !marked.includes(placeOf(error)))).toEqual([]);
  expect(errors.map(placeOf), "A line that compiles again needs no remedy").toEqual(marked);
});

test.each(programs)("%s runs", (name) => {
  const { status, stderr } = spawnSync(process.execPath, ["--enable-source-maps", file(name.replace(/ts$/, "js"))], {
    encoding: "utf8",
    timeout: 60_000,
  });
  expect(status, stderr).toBe(0);
});
