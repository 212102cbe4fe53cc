// Writes both sides of the WASM boundary from assembly/: the module's entry file, and the TypeScript types of its
// exports, imports and enums. A function or constant is exported if its doc comment has the tag @host.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import ts from "typescript";
import { CORE, PIECE_NAMES, pieceOf } from "./kernels/pieces.js";
import { ROOT } from "./stamp.js";

const NOTICE = "// The build writes this file from the declarations in assembly/. Do not edit it.\n";
/** It is compiled apart, and has another host. */
const OTHER_MODULE = "lzf-plugin/";
const NUMBERS = new Set(["i32", "u32", "usize", "f32", "f64"]);

function declarations() {
  const files = readdirSync(join(ROOT, "assembly"), { recursive: true })
    .map((file) => file.replaceAll(sep, "/"))
    .filter((file) => !file.startsWith(OTHER_MODULE));
  return files
    .filter((file) => file.endsWith(".ts") && file !== "index.ts")
    .sort()
    .flatMap((file) => {
      const text = readFileSync(join(ROOT, "assembly", file), "utf8");
      const { statements } = ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true);
      return statements.map((node) => ({ file, node }));
    });
}

const nameOf = (node) => (node.name ?? node.declarationList.declarations[0].name).text;
const isForHost = (node) => ts.getJSDocTags(node).some(({ tagName }) => tagName.text === "host");
const isImport = (node) => ts.isFunctionDeclaration(node) && !node.body;
const homeOf = ({ file, node }) => (ts.isFunctionDeclaration(node) ? pieceOf(file, nameOf(node)) : CORE);
const kebabCase = (name) => name.replace(/(?<=.)[A-Z]/g, "-$&").toLowerCase();

function docOf(node) {
  const text = ts.getTextOfJSDocComment(node.jsDoc?.at(-1)?.comment)?.replace(/\s+/g, " ");
  return text ? `  /** ${text} */\n` : "";
}

/** Translates types, and notes the classes and enums that cross the boundary. */
class Types {
  used = new Set();

  constructor(nodes) {
    const named = nodes.filter((node) => ts.isClassDeclaration(node) || ts.isEnumDeclaration(node));
    this.declared = new Map(named.map((node) => [nameOf(node), node]));
  }

  of(node, isResult) {
    if (ts.isUnionTypeNode(node)) return node.types.map((each) => this.of(each, isResult)).join(" | ");
    const name = node.getText();
    if (name === "void" || name === "null") return name;
    if (NUMBERS.has(name)) return "number";
    // WASM converts a boolean that it is given, but gives only numbers.
    if (name === "bool") return isResult ? "0 | 1" : "boolean";
    if (!this.declared.has(name))
      throw new Error(`In assembly/${node.getSourceFile().fileName}, the type ${name} cannot cross to the host.`);
    this.used.add(name);
    return this.aliasOf(name);
  }

  aliasOf(name) {
    return ts.isEnumDeclaration(this.declared.get(name)) || ["Bytes", "Doubles", "Ints"].includes(name)
      ? name
      : `${name}Handle`;
  }

  ancestry(name) {
    const base = this.declared.get(name).heritageClauses?.[0].types[0].getText();
    return [name, ...(base ? this.ancestry(base) : [])];
  }

  member(node) {
    if (!ts.isFunctionDeclaration(node)) return `${docOf(node)}  readonly ${nameOf(node)}: { readonly value: number };`;
    const parameters = node.parameters.map(({ name, type }) => `${name.text}: ${this.of(type, isImport(node))}`);
    return `${docOf(node)}  ${nameOf(node)}(${parameters.join(", ")}): ${this.of(node.type, !isImport(node))};`;
  }

  definition(name) {
    const node = this.declared.get(name);
    if (ts.isClassDeclaration(node)) {
      const kinds = this.ancestry(name).map((each) => `"${each}"`);
      return `export type ${this.aliasOf(name)} = Handle<${kinds.join(" | ")}>;`;
    }
    if (node.members.some((member) => member.initializer)) throw new Error(`Leave the enum ${name} unnumbered.`);
    const members = node.members.map((member, value) => `"${kebabCase(nameOf(member))}": ${value}`);
    return (
      `export const ${name} = { ${members.join(", ")} } as const;\n` +
      `export type ${name} = (typeof ${name})[keyof typeof ${name}];`
    );
  }
}

function entryFile(exported) {
  const lines = [...new Set(exported.map(({ file }) => file))].map((file) => {
    const names = exported.filter((each) => each.file === file).map(({ node }) => nameOf(node));
    return `export { ${names.join(", ")} } from "./${file.slice(0, -3)}";\n`;
  });
  return NOTICE + lines.join("");
}

function pieceTypes(piece, members) {
  const kernels = `${piece[0].toUpperCase()}${piece.slice(1)}Kernels`;
  return `export interface ${kernels} extends Kernels {
${members}
}
export const ${kebabCase(piece).replaceAll("-", "_").toUpperCase()}: Piece<${kernels}> = binary.${piece};
`;
}

function binaryFile() {
  return `${NOTICE}import type { Piece } from "./piece.js";

${PIECE_NAMES.map((piece) => `export const ${piece}: Piece<never>;`).join("\n")}
/** Turns a piece's decoded bytes into its module's own. */
export function unpack(bytes: Uint8Array, name: string): Uint8Array<ArrayBuffer>;
`;
}

function typesFile(all) {
  const types = new Types(all.map(({ node }) => node));
  const membersWhere = (test) =>
    all
      .filter(test)
      .map(({ node }) => types.member(node))
      .join("\n");
  const [core, ...pieces] = PIECE_NAMES.map((piece) =>
    membersWhere((each) => isForHost(each.node) && homeOf(each) === piece),
  );
  const imports = membersWhere(({ node }) => isImport(node));
  return `${NOTICE}import * as binary from "#binary";
import type { Handle } from "./handle.js";
import type { Piece } from "./piece.js";

${[...types.used]
  .sort()
  .map((name) => types.definition(name))
  .join("\n")}

/** What the core exports. */
export interface Kernels {
${core}
}

${pieces.map((members, k) => pieceTypes(PIECE_NAMES[k + 1], members)).join("\n")}
/** What the module imports. */
export interface HostFunctions {
${imports}
}
`;
}

/** The names of the functions that the core and each piece export. */
export function hostFunctions() {
  const exported = declarations().filter(({ node }) => isForHost(node) && ts.isFunctionDeclaration(node));
  const namesIn = (piece) => exported.filter((each) => homeOf(each) === piece).map(({ node }) => nameOf(node));
  return new Map(PIECE_NAMES.map((piece) => [piece, namesIn(piece)]));
}

export function writeBoundary() {
  const all = declarations();
  const files = {
    "assembly/index.ts": entryFile(all.filter(({ node }) => isForHost(node))),
    "src/core/kernels.ts": typesFile(all),
    "src/core/binary.d.ts": binaryFile(),
  };
  for (const [name, text] of Object.entries(files)) {
    const path = join(ROOT, name);
    if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  }
}
