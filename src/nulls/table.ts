import { labelsNull } from "./labels.js";
import type { NamedNull } from "./null.js";
import { randomNull } from "./random.js";
import { shiftNull } from "./shift.js";
import { trendNull } from "./trend.js";

export type NullName = "random" | "trend" | "labels" | "shift";

/** Every null that is chosen by its name. Models, fitted or not, are the others. */
export const NULLS: Readonly<Record<NullName, NamedNull>> = {
  random: randomNull,
  trend: trendNull,
  labels: labelsNull,
  shift: shiftNull,
};

export const NULL_NAMES = /* @__PURE__ */ Object.keys(NULLS) as NullName[];

export const isNullName = (value: unknown): value is NullName => NULL_NAMES.includes(value as NullName);
