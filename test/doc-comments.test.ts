import ts from "typescript";
import { expect, test } from "vitest";
import { optionTypes } from "../scripts/option-types.js";
import * as library from "../src/index.js";
import * as io from "../src/io.js";
import * as plots from "../src/plot.js";
import * as pools from "../src/pool.js";
import { example, inProject } from "./support/data.js";
import { readPage } from "./support/pages.js";
import { STUDY } from "./support/studies.js";

const entries = ["index", "io", "plot", "pool"].map((name) => inProject(`build/types/${name}.d.ts`));
const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
const checker = program.getTypeChecker();
const symbols = entries.flatMap((entry) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))
    .map((each) => checker.getAliasedSymbol(each)),
);
const functions = symbols.filter(({ flags }) => flags & ts.SymbolFlags.Function);
const exported = { ...library, ...io, ...plots, ...pools };

test.each(Object.keys(exported).filter((name) => name !== "PpstatError"))(
  "%s has a comment, whose example runs",
  async (name) => {
    const symbol = functions.find((each) => each.name === name);
    expect(ts.displayPartsToString(symbol.getDocumentationComment(checker))).toMatch(/\w.*\.$/s);
    const code = ts.displayPartsToString(symbol.getJsDocTags().find((tag) => tag.name === "example")?.text);
    expect(code).toContain(`${name}(`);
    const scope = { ...exported, trees: example("longleaf"), study: { ...STUDY, replicates: 2 } };
    await new Function(...Object.keys(scope), `return (async () => { ${code} })()`)(...Object.values(scope));
  },
);

test("option types are written out, and up to date (npm run schema)", async () => {
  const options = symbols.filter(({ name }) => name.endsWith("Options"));
  expect(options.length).toBeGreaterThan(15);
  const isDerived = ({ declarations }) => /\btypeof\b/.test(declarations[0].getText());
  expect(options.filter(isDerived).map(({ name }) => name)).toEqual([]);
  for (const [path, text] of await optionTypes()) expect(readPage(path)).toBe(text);
});
