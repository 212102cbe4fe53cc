import type { ErrorCode } from "./errors.js";
import { OptionError } from "./options.js";
import { isPlainRecord } from "./records.js";
import { quoted } from "./words.js";

const DEEPEST = 32;

/** `isKept` says of a value whether all in it will survive. */
function checkEach(
  value: unknown,
  isKept: (value: unknown, path: readonly PropertyKey[]) => boolean,
  code: ErrorCode,
  path: readonly PropertyKey[] = [],
): void {
  if (value === null || value === undefined || typeof value === "string" || typeof value === "boolean") return;
  if (Number.isFinite(value) || isKept(value, path)) return;
  if ((Array.isArray(value) || isPlainRecord(value)) && path.length < DEEPEST) {
    for (const [key, each] of Object.entries(value))
      checkEach(each, isKept, code, [...path, Array.isArray(value) ? Number(key) : key]);
    return;
  }
  const remedy =
    typeof value === "function"
      ? "Export a model or a statistic from a plug-in and give its name, and give a trend as a raster."
      : "Use finite numbers, text, true or false, and plain lists and objects.";
  throw new OptionError(path, `is ${quoted(value)}, which cannot be stored or sent to other threads. ${remedy}`, code);
}

/** Refuses what JSON would drop or change, since other threads and later runs must see the same values. */
export function checkStorable(value: unknown, code: ErrorCode): void {
  // A raster's unknown values become null, which it takes as well.
  checkEach(value, (each, path) => Number.isNaN(each) && path.includes("values"), code);
}

/** Refuses options that cannot be copied to another thread. Typed arrays can, and so can whatever `isFine` knows. */
export function checkSendable(options: unknown, isFine: (value: unknown) => boolean): void {
  checkEach(options, (each) => ArrayBuffer.isView(each) || isFine(each), "invalid-option");
}
