import { labelsNull } from "./labels.js";
import { randomNull } from "./random.js";
import { shiftNull } from "./shift.js";
import { trendNull } from "./trend.js";

/** Every null that is chosen by its name. Models, fitted or not, are the others. */
export const NULLS = { random: randomNull, trend: trendNull, labels: labelsNull, shift: shiftNull } as const;

export type NullName = keyof typeof NULLS;

export const NULL_NAMES = /* @__PURE__ */ Object.keys(NULLS) as NullName[];

export const isNullName = (value: unknown): value is NullName => NULL_NAMES.includes(value as NullName);
