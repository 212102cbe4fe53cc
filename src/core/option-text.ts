// Options as they are typed, on a command line or in a form.
import type { JsonSchema } from "./json-schema.js";
import { OptionError } from "./options.js";
import { quoted } from "./words.js";

/** Text that is not a number stays text, so that the schema's error quotes what was typed. */
export function numberOrText(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

/** Marks the option `nullModel` in JSON Schemas, for the flags and forms that treat it specially. */
export const NULL_MODEL_FORMAT = "null-model";

/** A named null, "fit=thomas", JSON, or a name and its parameters: "thomas,sigma=0.05,parent-intensity=20,trend.type=linear,trend.beta=1". */
function parseNullModel(text: string): unknown {
  const refuse = (problem: string): never => {
    throw new OptionError(["nullModel"], problem);
  };
  if (text.trimStart().startsWith("{")) {
    try {
      return JSON.parse(text);
    } catch (error) {
      refuse(`is not valid JSON: ${(error as Error).message}.`);
    }
  }
  const [name, ...settings] = text.trim().split(/[\s,:;]+/);
  if (/^(random|trend|labels|shift)$/.test(name) && settings.length === 0) return name;
  const fit = /^fit[=:, ]\s*([\w-]+)$/.exec(text.trim())?.[1];
  if (fit) return { fit };
  const [own, trend] = [new Map<string, unknown>([["model", name]]), new Map<string, unknown>()];
  for (const setting of settings) {
    const [, ofTrend, key, value] =
      /^(trend\.)?([\w-]+)=(.+)$/.exec(setting) ??
      refuse(`has ${quoted(setting)}. Write, for example, thomas,sigma=0.05,parent-intensity=20.`);
    const [target, camelKey] = [
      ofTrend ? trend : own,
      key.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    ];
    if (target.has(camelKey)) refuse(`gives ${key} twice. Keep one.`);
    target.set(camelKey, value === "true" || value === "false" ? value === "true" : numberOrText(value));
  }
  return { ...(trend.size > 0 && { trend: Object.fromEntries(trend) }), ...Object.fromEntries(own) };
}

export function parseValue(text: string, field: JsonSchema): unknown {
  if (field.format === NULL_MODEL_FORMAT) return parseNullModel(text);
  const types = [field, ...(field.anyOf ?? [])].map((each) => each.type);
  if (field.type === "boolean") return text === "true" ? true : text === "false" ? false : text;
  if (types.includes("array") && text !== "auto") return text.split(/[,x×]/).map((item) => numberOrText(item.trim()));
  // A type's label stays as it is typed.
  return field.type === "string" || Array.isArray(field.type) ? text : numberOrText(text);
}
