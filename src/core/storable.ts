import type { ErrorCode } from "./errors.js";
import { OptionError } from "./options.js";
import { isPlainRecord } from "./records.js";
import { quoted } from "./words.js";

const DEEPEST = 32;

/** Refuses what JSON would drop or change, since other threads and later runs must see the same values. */
export function checkStorable(value: unknown, code: ErrorCode, path: readonly PropertyKey[] = []): void {
  if (value === null || value === undefined || typeof value === "string" || typeof value === "boolean") return;
  // A raster's unknown values become null, which it takes as well.
  if (Number.isFinite(value) || (Number.isNaN(value) && path.includes("values"))) return;
  if ((Array.isArray(value) || isPlainRecord(value)) && path.length < DEEPEST) {
    for (const [key, each] of Object.entries(value))
      checkStorable(each, code, [...path, Array.isArray(value) ? Number(key) : key]);
    return;
  }
  const remedy =
    typeof value === "function"
      ? "Export a model or a statistic from a plug-in and give its name, and give a trend as a raster."
      : "Use finite numbers, text, true or false, and plain lists and objects.";
  throw new OptionError(path, `is ${quoted(value)}, which cannot be stored or sent to other threads. ${remedy}`, code);
}
