import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from "yaml";
import { PpstatError } from "../core/errors.js";
import { OptionError } from "../core/options.js";
import { isRecord } from "../core/records.js";

export interface StudyFile {
  study: Record<string, unknown>;
  /** Runs work on the study, and adds the file and line to an error about one of its keys. */
  locating<Result>(work: () => Result): Result;
}

/** Reads YAML, or JSON, which is YAML too. */
export function readStudyFile(name: string, text: string): StudyFile {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: "error" });
  const refuse = (offset: number, message: string): PpstatError =>
    new PpstatError("invalid-study", `${name}, line ${lineCounter.linePos(offset).line}: ${message}`);
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) throw refuse(problem.pos[0], `${problem.message}. Check the indentation and punctuation there.`);

  let content: unknown;
  try {
    content = JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: 100_000 }) ?? null));
  } catch (error) {
    throw new PpstatError(
      "invalid-study",
      `${name}: ${(error as Error).message.split("\n")[0]}. Check the anchors and aliases.`,
    );
  }
  if (!isRecord(content)) throw refuse(0, 'a study is a set of keys, such as "version", "models" and "tests".');
  const { $schema, ...study } = content;
  return {
    study,
    locating(work) {
      try {
        return work();
      } catch (error) {
        if (!(error instanceof OptionError)) throw error;
        const key = error.path.map((step) => (typeof step === "number" ? `[${step}]` : `.${String(step)}`)).join("");
        throw refuse(offsetOf(document, error.path), `"${key.slice(1)}" ${error.problem}`);
      }
    },
  };
}

/** Where the deepest part of a path that the file has begins. */
function offsetOf(document: Document, path: readonly PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const found = isSeq(node) && typeof step === "number" ? node.items[step] : pair?.key;
    if (!isNode(found)) break;
    offset = found.range?.[0] ?? offset;
    node = pair ? pair.value : found;
  }
  return offset;
}
