// Stryker's mutants of the statistical TypeScript.
import { readdirSync, readFileSync } from "node:fs";
import { Instrumenter } from "@stryker-mutator/instrumenter";
import { PARTS } from "./settings.js";

const QUIET = { debug() {}, info() {}, warn: console.warn, isDebugEnabled: () => false };

const filesIn = (path) =>
  path.endsWith(".ts")
    ? [path]
    : readdirSync(path, { recursive: true })
        .filter((name) => name.endsWith(".ts"))
        .map((name) => `${path}/${name.replaceAll("\\", "/")}`)
        .sort();

/** A text of three words or more is a message or a line of help, unless it is a key. */
function isWording({ mutator, original, text }) {
  const words = original.replace(/\$\{[^}]*\}/g, " ").match(/[a-z]{2,}(?=[ ,.:;?"'`])/gi) ?? [];
  return mutator === "StringLiteral" && words.length >= 3 && !/key|memo|once|cache/i.test(text.split(/["'`]/)[0]);
}

/** The file with a mutant in it. An expression is bracketed, so that it binds as the one that it replaces did. */
export function mutated({ source, start, end, mutator, replacement }) {
  const isStatement = mutator === "BlockStatement" || /^(case\b|default:|for \()/.test(replacement);
  const isChain = mutator === "OptionalChaining";
  return source.slice(0, start) + (isStatement || isChain ? replacement : `(${replacement})`) + source.slice(end);
}

/** Also gives the files with counters in them, to find the mutants that a test reaches. */
export async function findMutants(paths) {
  const files = Object.entries(PARTS)
    .flatMap(([part, own]) => own.flatMap(filesIn).map((name) => ({ part, name })))
    .filter(({ name }) => paths.length === 0 || paths.some((path) => name.startsWith(path)))
    .map((file) => ({ ...file, content: readFileSync(file.name, "utf8"), mutate: true }));
  const found = await new Instrumenter(QUIET).instrument(files, { plugins: null, excludedMutations: [], ignorers: [] });
  const seen = new Map();
  const all = found.mutants.map(({ id, fileName: file, location, mutatorName: mutator, replacement }) => {
    const { part, content: source } = files.find(({ name }) => name === file);
    const lines = source.split("\n");
    const [start, end] = [location.start, location.end].map(({ line, column }) =>
      lines.slice(0, line).reduce((sum, { length }) => sum + length + 1, column),
    );
    const [original, text] = [source.slice(start, end), lines[location.start.line].trim()];
    // It has no line number, so that it outlasts edits elsewhere in the file.
    const name = JSON.stringify([file, text, original, replacement]);
    seen.set(name, (seen.get(name) ?? 0) + 1);
    const [key, line] = [`${name} ${seen.get(name)}`, location.start.line + 1];
    return { id: Number(id), key, part, file, line, text, mutator, original, replacement, source, start, end };
  });
  const mutants = all.filter((mutant) => !isWording(mutant));
  return {
    mutants,
    wording: all.length - mutants.length,
    sources: found.files.map((file) => [file.name, file.content]),
  };
}
