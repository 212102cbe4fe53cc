// Flags are derived from option schemas, so the command line and the library cannot drift apart.
import { Option, type Command } from "commander";
import type * as z from "zod/mini";
import { fieldsOf, jsonSchemaOf, type JsonSchema } from "../core/json-schema.js";
import { NULL_MODEL_FORMAT, parseValue } from "../core/option-text.js";
import { quoted } from "../core/words.js";
import { kebabCase, withoutPasswords } from "../report/command-line.js";
import { note } from "./output.js";

export function flagFields(schema: z.ZodMiniType): Record<string, JsonSchema> {
  return fieldsOf(jsonSchemaOf(schema));
}

/** Adds a flag for each field, and returns a function that collects those that were given. */
export function addFlags(command: Command, fields: Record<string, JsonSchema>): () => Record<string, unknown> {
  for (const [name, field] of Object.entries(fields)) {
    const example =
      field.format === NULL_MODEL_FORMAT ? ", as JSON or as in thomas,sigma=0.05,parent-intensity=20" : "";
    const choices = field.enum ? `: ${field.enum.join(", ")}` : example;
    const fallback = field.default === undefined ? "" : ` (default: ${String(field.default)})`;
    const argument = field.type === "boolean" ? "[true|false]" : field.enum ? "<name>" : "<value>";
    const option = new Option(`--${kebabCase(name)} ${argument}`, `${field.description ?? ""}${choices}${fallback}`);
    command.addOption(option.argParser((text) => parseValue(text, field)));
    if (field.type === "boolean") command.addOption(new Option(`--no-${kebabCase(name)}`).hideHelp());
  }
  return () => Object.fromEntries(Object.entries(command.opts()).filter(([name]) => name in fields));
}

/** Joins each bare switch to its value, so that a file name after it stays a file name. */
export function settleSwitches(command: Command, args: readonly string[]): string[] {
  const switches = command.options.filter((option) => option.optional).map((option) => option.long);
  return args.map((arg, at) => (switches.includes(arg) && !/^(true|false)$/.test(args[at + 1]) ? `${arg}=true` : arg));
}

/** A flag that takes one value keeps the last of several, and says so. */
export function warnOfRepeats(command: Command): void {
  const seen = new Map<string, string>();
  for (const option of command.options.filter(({ description }) => !description.includes("may be repeated"))) {
    command.on(`option:${option.name()}`, (given?: string | null) => {
      const [earlier, value] = [seen.get(option.attributeName()), given ?? String(!option.negate)];
      seen.set(option.attributeName(), value);
      if (earlier !== undefined && earlier !== value)
        note(
          `Warning: --${kebabCase(option.attributeName())} was given twice. ${quoted(withoutPasswords(value))} is used, and ${quoted(withoutPasswords(earlier))} is not.`,
        );
    });
  }
}

/** Reads a flag that may be repeated. */
export function collected(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
