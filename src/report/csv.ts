import { valueText } from "../study/results/labels.js";

export type Row = Record<string, unknown>;

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function csvField(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (typeof value === "number") return String(value);
  const text = valueText(value).replace(/^\s*[=+\-@]|^[\t\r]/, "'$&");
  return /[",;\n\r]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvLine(fields: readonly unknown[]): string {
  return fields.map(csvField).join(",");
}
