// The models that lie on the straight line from one model to another.
import * as z from "zod/mini";
import { OptionError } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import type { ChosenModel } from "./choice.js";
import { modelSchema } from "./table.js";

function mixed(first: unknown, last: unknown, share: number, path: readonly string[]): unknown {
  if (first === last) return first;
  if (typeof first === "number" && typeof last === "number") return first + share * (last - first);
  if (Array.isArray(first) && Array.isArray(last) && first.length === last.length)
    return first.map((each, k) => mixed(each, last[k], share, [...path, String(k)]));
  if (isRecord(first) && isRecord(last)) {
    const keys = Object.keys({ ...first, ...last });
    return Object.fromEntries(keys.map((key) => [key, mixed(first[key], last[key], share, [...path, key])]));
  }
  throw new OptionError(
    ["against"],
    `differs from the study's model in ${quoted(path.join(".") || "model")}, so no model lies between them. ` +
      "Give both the same parameters, and let only numbers differ.",
    "invalid-model",
  );
}

/** `share` is 0 for the first model and 1 for the last. Parameters that must be whole are rounded. */
export function modelBetween(first: ChosenModel, last: ChosenModel, share: number): ChosenModel {
  if (first === last) return first;
  const isValid = (changes: object): boolean => z.safeParse(modelSchema(), { ...first, ...changes }).success;
  const isBuiltIn = isValid({});
  const entries = Object.entries(mixed(first, last, share, []) as object).map(([key, value]) => {
    const mustBeWhole = isBuiltIn && typeof value === "number" && !isValid({ [key]: value });
    return [key, mustBeWhole ? Math.round(value) : value];
  });
  return Object.fromEntries(entries) as ChosenModel;
}
