// docs/library.md, from the doc comments and types of what the package exports.
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { code, pageOf, tableOf } from "./markdown.js";

const MODULES = { ppstat: "index", "ppstat/io": "io", "ppstat/plot": "plot", "ppstat/pool": "pool" };
const SOURCES = fileURLToPath(new URL("../src/", import.meta.url));
const pathOf = (name: string) => resolve(SOURCES, `${name}.ts`);
const printer = ts.createPrinter({ removeComments: true });

const textOf = (node: ts.Node): string =>
  printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()).replace(/\s+/g, " ");
const commentOf = (node: ts.Node): string =>
  ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc)?.comment) ?? "";

function functionSection(name: string, declarations: ts.FunctionDeclaration[]): string[] {
  const overloads = declarations.length > 1 ? declarations.filter(({ body }) => !body) : declarations;
  const signatures = overloads.map(
    ({ parameters, type }) => `${name}(${parameters.map(textOf).join(", ")})${type ? `: ${textOf(type)}` : ""}`,
  );
  const example = declarations.flatMap((each) => ts.getJSDocTags(each)).find((tag) => tag.tagName.text === "example");
  return [
    `### ${name}`,
    signatures.map((each) => `- ${code(each)}`).join("\n"),
    ...new Set(overloads.map(commentOf)),
    example ? `\`\`\`ts\n${ts.getTextOfJSDocComment(example.comment)}\n\`\`\`` : "",
  ];
}

/** The fields of an object that is written in place follow it, as `outer.inner`. */
function fieldRows(members: readonly ts.TypeElement[], prefix = ""): string[][] {
  return members.flatMap((member) => {
    if (!ts.isPropertySignature(member) || !member.type) return [[code(textOf(member)), "", commentOf(member)]];
    const name = prefix + member.name.getText();
    const inner = ts.isArrayTypeNode(member.type) ? member.type.elementType : member.type;
    const row = (type: string) => [code(name + (member.questionToken ? "?" : "")), type, commentOf(member)];
    if (!ts.isTypeLiteralNode(inner)) return [row(code(textOf(member.type)))];
    return [row(inner === member.type ? "object" : "list"), ...fieldRows(inner.members, `${name}.`)];
  });
}

type Named = ts.InterfaceDeclaration | ts.TypeAliasDeclaration;
const isNamed = (node: ts.Node): node is Named => ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);

/** A type's own fields, and the other types that it is made of. */
interface Shape {
  members: readonly ts.TypeElement[];
  bases: ts.Node[];
}

/** Only the project's own files are read, which takes a fraction of the time. */
function readSources() {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const host = ts.createCompilerHost(options);
  host.fileExists = (path) => resolve(path).startsWith(SOURCES) && ts.sys.fileExists(path);
  const program = ts.createProgram(Object.values(MODULES).map(pathOf), options, host);
  const checker = program.getTypeChecker();
  const declarationsOf = (symbol?: ts.Symbol) =>
    (symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
  return {
    declarationsOf,
    typeNamed: (name: ts.Node) => declarationsOf(checker.getSymbolAtLocation(name)).find(isNamed),
    exportsOf: (file: string) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(pathOf(file))!)!),
  };
}

function typeSections(exported: Named[], typeNamed: (name: ts.Node) => Named | undefined): string[] {
  const joined = (shapes: Shape[]): Shape => ({
    members: shapes.flatMap(({ members }) => members),
    bases: shapes.flatMap(({ bases }) => bases),
  });
  /** A base that is not exported has no name for the reader, so its fields are listed in place. */
  function shapeOf(node: ts.Node): Shape {
    if (ts.isTypeAliasDeclaration(node)) return shapeOf(node.type);
    if (ts.isIntersectionTypeNode(node)) return joined(node.types.map(shapeOf));
    if (ts.isTypeLiteralNode(node)) return { members: node.members, bases: [] };
    if (ts.isInterfaceDeclaration(node))
      return joined([{ members: node.members, bases: [] }, ...(node.heritageClauses?.[0].types.map(shapeOf) ?? [])]);
    const isReference = ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node);
    const base = isReference ? typeNamed(node.getChildAt(0)) : undefined;
    if (base && !exported.includes(base)) return shapeOf(base);
    return { members: [], bases: [base?.name ?? node] };
  }

  // The page of options has the types that are written from the schemas.
  const isWanted = (type?: Named): type is Named =>
    !!type && !type.getSourceFile().fileName.endsWith("option-types.ts");
  const types = new Set(exported.filter((type) => isWanted(type) && !type.name.text.endsWith("Code")));
  function collect(node: ts.Node): void {
    const type = ts.isTypeReferenceNode(node) ? typeNamed(node.typeName) : undefined;
    if (isWanted(type) && !/Code$|\btypeof\b/.test(`${textOf(type)} ${type.name.text}`)) types.add(type);
    node.forEachChild(collect);
  }
  for (const type of types) shapeOf(type).members.forEach(collect);

  return [...types]
    .sort((a, b) => (a.name.text < b.name.text ? -1 : 1))
    .flatMap((type) => {
      const { members, bases } = shapeOf(type);
      const lead = members.length > 0 ? "It also has the fields of" : "It is";
      return [
        `### ${type.name.text}`,
        commentOf(type),
        tableOf(["Field", "Type", "Meaning"], fieldRows(members)),
        bases.length > 0 ? `${lead} ${bases.map((base) => code(textOf(base))).join(" and ")}.` : "",
      ];
    });
}

export function libraryTables(): string {
  const { declarationsOf, typeNamed, exportsOf } = readSources();
  const exported = Object.values(MODULES).flatMap(exportsOf);
  const codesOf = (name: string) =>
    [...textOf(declarationsOf(exported.find((each) => each.name === name))[0]).matchAll(/"(.*?)"/g)]
      .map(([, each]) => code(each))
      .sort()
      .join(", ");

  return pageOf(
    "The library",
    "These are the functions of each module, and then the [types](#types) of what they take and give. [Options](options.md) has their options.",
    ...Object.entries(MODULES).flatMap(([module, file]) => [
      `## ${module}`,
      ...exportsOf(file).flatMap((symbol) => {
        const declarations = declarationsOf(symbol).filter(ts.isFunctionDeclaration);
        return declarations.length > 0 ? functionSection(symbol.name, declarations) : [];
      }),
    ]),
    "## Types",
    ...typeSections(exported.flatMap(declarationsOf).filter(isNamed), typeNamed),
    "## Codes",
    `Errors: ${codesOf("ErrorCode")}.`,
    `Warnings: ${codesOf("WarningCode")}.`,
  );
}
