// The public surface as a list of facts. An addition only adds lines; a removal or a change loses one.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { fieldsOf, jsonSchemaOf } from "../src/core/json-schema.js";
import { TEST_NAMES, testNamed } from "../src/methods/table.js";

const inProject = (path: string): string => fileURLToPath(new URL(`../${path}`, import.meta.url));
const DEEPEST = 9;

function typeFacts(entries: Record<string, string>): string[] {
  const program = ts.createProgram(Object.values(entries), {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = Object.entries(entries).flatMap(([entry, file]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!).map((alias) => {
      const symbol = checker.getAliasedSymbol(alias);
      const isFunction = symbol.flags & ts.SymbolFlags.Function;
      return {
        entry,
        name: alias.name,
        type: isFunction ? checker.getTypeOfSymbol(symbol) : checker.getDeclaredTypeOfSymbol(symbol),
      };
    }),
  );

  function* factsOf(path: string, type: ts.Type, depth: number): Generator<string> {
    const named = depth > 0 && exported.find((each) => each.type === type || each.type === type.getNonNullableType());
    const home = type.symbol?.declarations?.[0]?.getSourceFile();
    const isBuiltIn = home && program.isSourceFileDefaultLibrary(home) && type.symbol.name !== "__type";
    const members =
      depth > 0 && type.isIntersection()
        ? type.types.map((member) => exported.find((each) => each.type === member))
        : [];
    if (named) yield `${path}: ${named.name}`;
    // A type that is joined to another is still what it was.
    else if (members.length > 0 && members.every(Boolean)) yield* members.map((member) => `${path}: ${member!.name}`);
    else if (type.isUnion()) for (const member of type.types) yield* factsOf(path, member, depth + 1);
    else if (checker.isArrayLikeType(type) && type.getNumberIndexType())
      yield* factsOf(`${path}[]`, type.getNumberIndexType()!, depth + 1);
    else if (isBuiltIn) yield `${path}: ${type.symbol.name}`;
    else if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      yield `${path}: ${checker.typeToString(type)}`;
    else if (depth < DEEPEST) {
      for (const signature of type.getCallSignatures()) {
        for (const [k, parameter] of signature.parameters.entries())
          yield* factsOf(`${path}(${k})`, checker.getTypeOfSymbol(parameter), depth + 1);
        yield* factsOf(`${path}()`, signature.getReturnType(), depth + 1);
      }
      for (const field of type.getProperties())
        yield* factsOf(`${path}.${field.name}`, checker.getTypeOfSymbol(field), depth + 1);
    }
  }
  return exported.flatMap(({ entry, name, type }) => [`${entry} exports ${name}`, ...factsOf(name, type, 0)]);
}

function flagFacts(): string[] {
  const help = (...args: string[]): string =>
    execFileSync(process.execPath, [inProject("build/cli/main.js"), ...args, "--help"], { encoding: "utf8" });
  const commands = [...help().matchAll(/^ {2}(?!help)(\w[\w|-]*)/gm)].flatMap(([, names]) => names.split("|"));
  return commands.flatMap((command) =>
    (help(command).match(/(?<=^ {2})--[\w-]+/gm) ?? []).map((flag) => `ppstat ${command} ${flag}`),
  );
}

function defaultFacts(): string[] {
  return TEST_NAMES.flatMap((test) =>
    Object.entries(fieldsOf(jsonSchemaOf(testNamed(test).schema()))).map(
      ([name, field]) => `${test} defaults ${name} to ${field.default}`,
    ),
  );
}

export function publicSurface(): string[] {
  const { exports } = JSON.parse(readFileSync(inProject("package.json"), "utf8"));
  const typed = Object.keys(exports).filter((entry) => exports[entry].types);
  const entries = Object.fromEntries(
    typed.map((entry) => [`ppstat${entry.slice(1)}`, inProject(exports[entry].types)]),
  );
  const paths = Object.keys(exports).map((entry) => `package has ${entry}`);
  return [...new Set([...paths, ...typeFacts(entries), ...flagFacts(), ...defaultFacts()])].sort();
}
