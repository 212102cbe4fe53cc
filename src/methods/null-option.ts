// The option by which a test of randomness takes another null hypothesis.
import * as z from "zod/mini";
import type { ErrorCode } from "../core/errors.js";
import { NULL_MODEL_FORMAT } from "../core/option-text.js";
import { OptionError, suggestion, within } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import type { Window } from "../geometry/window.js";
import { completeRandomness, type Null } from "../inference/null.js";
import type { Plugins, UserModel } from "../inference/user-code.js";
import { modelAsNull } from "../models/as-null.js";
import { parseModel, type ChosenModel, type PluginModel } from "../models/choice.js";
import { MODEL_NAMES } from "../models/table.js";
import type { Model } from "../option-types.js";

/**
 * What a test of randomness simulates: complete randomness, a model such as
 * `{ model: "thomas", parentIntensity: 20, sigma: 0.05 }`, or your own function. A model with no size takes the data's.
 */
export type NullModel = "random" | Model | UserModel;

type ChosenNull = "random" | ChosenModel;

/** `parseNull` checks the value, because a plug-in may add names and a union's error would hide the cause. */
export function nullModelOption(): z.ZodMiniDefault<z.ZodMiniCustom<NullModel, NullModel>> {
  const schema = z._default(z.custom<NullModel>(), "random");
  z.globalRegistry.add(schema, {
    description: 'the null hypothesis: "random", or a model with its parameters',
    format: NULL_MODEL_FORMAT,
  });
  return schema;
}

export function parseNull(given: unknown, plugins: Plugins, code: ErrorCode): ChosenNull {
  if (given === "random") return given;
  if (isRecord(given) || typeof given === "function")
    return within(["nullModel"], () => parseModel(given, plugins, code));
  const isModelName = [...MODEL_NAMES, ...plugins.models.keys()].includes(given as string);
  const hint = isModelName ? ` Write { model: ${quoted(given)} }, with its parameters.` : suggestion(given, ["random"]);
  throw new OptionError(
    ["nullModel"],
    `must be "random" or a model, such as { model: "thomas", parentIntensity: 20, sigma: 0.05 }, not ${quoted(given)}.${hint}`,
    code,
  );
}

/** The data have `n` points, and the test needs `fewest`. */
export function nullFor(
  chosen: NullModel | PluginModel = "random",
  window: Window,
  n: number,
  fewest: number,
  plugins: Plugins,
): Null {
  if (chosen === "random") return completeRandomness(window, n);
  return within(["nullModel"], () => modelAsNull(chosen as ChosenModel, window, n, fewest, plugins));
}
