// An ESLint rule. Unlike those of the import plug-ins, it counts imports of types too.
import { existsSync, readFileSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import ts from "typescript";

const known = new Map();

const fileOf = (from, specifier) => resolve(dirname(from), specifier.replace(/\.js$/, ".ts"));

function importsOf(file) {
  if (!known.has(file)) {
    const { importedFiles } = ts.preProcessFile(existsSync(file) ? readFileSync(file, "utf8") : "");
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
    known.set(
      file,
      own.map(({ fileName }) => fileOf(file, fileName)),
    );
  }
  return known.get(file);
}

/** The shortest chain of imports from one file to another, if there is any. */
function chainBetween(start, end) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === end) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const noImportCircles = {
  meta: { type: "problem", messages: { circle: "This import leads back here: {{chain}}." } },
  create(context) {
    // An editor lints one file again and again as it changes.
    known.delete(context.filename);
    const check = ({ source }) => {
      const chain =
        source?.value?.startsWith(".") && chainBetween(fileOf(context.filename, source.value), context.filename);
      if (!chain) return;
      const names = chain.map((file) => relative(context.cwd, file));
      context.report({ node: source, messageId: "circle", data: { chain: names.join(" → ") } });
    };
    return { "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check };
  },
};
