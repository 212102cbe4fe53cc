// A list of tests as it is typed, on a command line or in a form.
import { numberOrText } from "./option-text.js";
import { OptionError } from "./options.js";
import { quoted } from "./words.js";

/** Marks the option `tests` in JSON Schemas, for the flags and forms that treat it specially. */
export const TESTS_FORMAT = "tests";

/** These name a column, a type or a part, so "1" stays text. */
const LABELS = ["name", "mark", "from", "to"];

function jsonOf(text: string, option: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new OptionError([option], `is not valid JSON: ${(error as Error).message}.`);
  }
}

function valueOf(text: string, option: string): unknown {
  if (text === "true" || text === "false") return text === "true";
  if (/^[[{]/.test(text)) return jsonOf(text, option);
  return /^\d+[x×]\d+$/.test(text) ? text.split(/[x×]/).map(Number) : numberOrText(text);
}

/** From settings such as "k=3", "grid=4x4" or "square-sum=sum". Errors are those of `option`. */
export function parseSettings(settings: readonly string[], option: string, example: string): Record<string, unknown> {
  const values = new Map<string, unknown>();
  for (const setting of settings) {
    const [, key, text] = /^([\w-]+)\s*=\s*(.+)$/s.exec(setting.trim()) ?? [];
    if (!key) throw new OptionError([option], `has ${quoted(setting)}. Write, for example, ${example}.`);
    const name = key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    if (values.has(name)) throw new OptionError([option], `gives ${key} twice. Keep one.`);
    values.set(name, LABELS.includes(name) ? text : valueOf(text, option));
  }
  return Object.fromEntries(values);
}

/** A comma within a value, as in a list, is not followed by a name. */
export function settingsIn(text: string): string[] {
  return text.split(/,(?=\s*[A-Za-z_])/);
}

/** JSON, or tests with semicolons between them, each a name and its options: "summary,summary=G; quadrat,grid=4x4". */
export function parseTests(text: string, option = "tests"): unknown[] {
  if (/^\s*[[{]/.test(text)) return [jsonOf(text, option)].flat();
  const entries = text.split(";").filter((entry) => entry.trim() !== "");
  return entries.map((entry) => {
    const [test, ...settings] = settingsIn(entry);
    return { test: test.trim(), ...parseSettings(settings, option, "summary,summary=G,rmax=0.1") };
  });
}
