// Options as they are typed, on a command line or in a form.
import type { JsonSchema } from "./json-schema.js";

/** Text that is not a number stays text, so that the schema's error quotes what was typed. */
export function numberOrText(text: string): number | string {
  return text.trim() === "" || Number.isNaN(Number(text)) ? text : Number(text);
}

export function parseValue(text: string, field: JsonSchema): unknown {
  const types = [field, ...(field.anyOf ?? [])].map((each) => each.type);
  if (field.type === "boolean") return text === "true" ? true : text === "false" ? false : text;
  if (types.includes("array") && text !== "auto") return text.split(/[,x×]/).map((item) => numberOrText(item.trim()));
  return field.type === "string" ? text : numberOrText(text);
}
