// The option by which a test of randomness takes another null hypothesis.
import * as z from "zod/mini";
import type { ErrorCode } from "../core/errors.js";
import { NULL_MODEL_FORMAT } from "../core/option-text.js";
import { fields, oneOf, OptionError, parseOptions, suggestion, within } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import { FITTED_MODELS, type FittedName } from "../fitting/names.js";
import type { Plugins, UserModel } from "../inference/user-code.js";
import { parseModel, type ChosenModel } from "../models/choice.js";
import type { Model } from "../models/option-types.js";
import { MODEL_NAMES } from "../models/table.js";
import { isNullName, NULL_NAMES, type NullName } from "./table.js";

/** A model of this kind, with its parameters fitted to the data. */
export interface FittedNull {
  readonly fit: FittedName;
}

/**
 * What a test simulates: complete randomness; independent points with the data's own trend; the data with their marks
 * dealt at random, or with their types shifted; a model such as `{ model: "thomas", parentIntensity: 20, sigma: 0.05 }`;
 * `{ fit: "thomas" }`; or your own function. A model with no size takes the data's.
 */
export type NullModel = NullName | Model | FittedNull | UserModel;

export type ChosenNull = NullName | FittedNull | ChosenModel;

export const isFitted = (chosen: unknown): chosen is FittedNull =>
  isRecord(chosen) && "fit" in chosen && !("model" in chosen);

/** `parseNull` checks the value, because a plug-in may add names and a union's error would hide the cause. */
export function nullModelOption(): z.ZodMiniDefault<z.ZodMiniCustom<NullModel, NullModel>> {
  const schema = z._default(z.custom<NullModel>(), "random");
  z.globalRegistry.add(schema, {
    description:
      'the null hypothesis: "random", "trend", "labels", "shift", a model with its parameters, or one to fit',
    format: NULL_MODEL_FORMAT,
  });
  return schema;
}

export function parseNull(given: unknown, plugins: Plugins, code: ErrorCode): ChosenNull {
  if (isNullName(given)) return given;
  if (isFitted(given))
    return within(["nullModel"], () => parseOptions(fields({ fit: oneOf(FITTED_MODELS) }), given, code));
  if (isRecord(given) || typeof given === "function")
    return within(["nullModel"], () => parseModel(given, plugins, code));
  const isModelName = [...MODEL_NAMES, ...plugins.models.keys()].includes(given as string);
  const hint = isModelName
    ? ` Write { model: ${quoted(given)} } with its parameters, or { fit: ${quoted(given)} }.`
    : suggestion(given, NULL_NAMES);
  throw new OptionError(
    ["nullModel"],
    `must be ${NULL_NAMES.map(quoted).join(", ")} or a model, such as { model: "thomas", parentIntensity: 20, sigma: 0.05 }, not ${quoted(given)}.${hint}`,
    code,
  );
}
