// A model as a user names it: one of ppstat's, a plug-in's, or a function. All three can be drawn from, or be a null.
import type { ErrorCode } from "../core/errors.js";
import { TrendForm, type ProcessHandle } from "../core/kernels.js";
import { OptionError, parseOptions, suggestion } from "../core/options.js";
import { frozenCopy, isRecord } from "../core/records.js";
import { quoted } from "../core/words.js";
import type { Workspace } from "../core/workspace.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import {
  keyOfCall,
  namedAsWritten,
  withJsonName,
  type Plugins,
  type UserFunction,
  type UserModel,
} from "../inference/user-code.js";
import { configureModel } from "./configure.js";
import type { ModelTypes } from "./definition.js";
import { modelSchema, type ResolvedModel } from "./table.js";
import { createUserProcess } from "./user-model.js";

/** A plug-in's model, by its name. The other fields are its parameters. */
export interface PluginModel {
  model: string;
  [parameter: string]: unknown;
}

export type ChosenModel = ResolvedModel | PluginModel | UserModel;

/** The reminder that goes with a name that is not known. */
export function pluginHint(name: unknown, loaded: ReadonlyMap<string, unknown>): string {
  const names = [...loaded.keys()];
  if (names.length === 0) return " If it is your own, load its plug-in (--plugin).";
  return suggestion(name, names) || ` The plug-in adds ${names.map(quoted).join(", ")}.`;
}

/** Checks a model, and fills in its defaults. */
export function parseModel(given: unknown, plugins: Plugins, code: ErrorCode): ChosenModel {
  if (typeof given === "function") return withJsonName(given as UserModel);
  if (isRecord(given) && plugins.models.has(given.model as string)) return given as PluginModel;
  try {
    return parseOptions(modelSchema(), given, code);
  } catch (error) {
    const name = isRecord(given) ? given.model : undefined;
    if (!(error instanceof OptionError) || error.path.join() !== "model" || typeof name !== "string") throw error;
    throw new OptionError(error.path, error.problem + pluginHint(name, plugins.models), code);
  }
}

/** Undefined for one of ppstat's own models. */
export function userPartOf(
  model: ChosenModel,
  plugins: Plugins,
): { user: UserFunction<UserModel>; parameters: object } | undefined {
  if (typeof model === "function") return { user: namedAsWritten(model), parameters: Object.freeze({}) };
  const { model: name, ...parameters } = model;
  const user = plugins.models.get(name);
  return user && { user, parameters: frozenCopy(parameters) };
}

/** Equal for models that draw the same patterns in one window. */
export function keyOfModel(model: ChosenModel, plugins: Plugins): string {
  const own = userPartOf(model, plugins);
  if (own) return keyOfCall(own.user, own.parameters);
  return JSON.stringify(model, (_, value: unknown) =>
    typeof value === "function" ? keyOfCall(namedAsWritten(value), {}) : value,
  );
}

export interface Recipe {
  /** Undefined for a user's model, which is not run to find out. */
  readonly meanCount: number | undefined;
  /** Whether its coordinates are known to be unrounded. */
  readonly isExact: boolean;
  /** Roughly how long one pattern takes. */
  readonly seconds: number;
  /** The types that a built-in model gives its points. */
  readonly types?: ModelTypes | undefined;
  create(workspace: Workspace): ProcessHandle;
}

const SECONDS_PER_DRAW = 4e-8;

export function recipeFor(model: ChosenModel, window: Window, plugins: Plugins): Recipe {
  const own = userPartOf(model, plugins);
  if (!own) {
    const { meanCount, effort, types, create } = configureModel(model as ResolvedModel, window);
    return { meanCount, types, isExact: true, seconds: SECONDS_PER_DRAW * effort, create };
  }
  const { user, parameters } = own;
  return {
    meanCount: undefined,
    isExact: false,
    seconds: 0,
    create: (workspace) => createUserProcess(workspace, user, parameters, window),
  };
}

/** Keeps each point, and its marks, with the chance `share`. That leaves the model's K as it was. */
export function thinnedRecipe(recipe: Recipe, window: Window, share: number): Recipe {
  if (share === 1) return recipe;
  return {
    ...recipe,
    meanCount: recipe.meanCount && recipe.meanCount * share,
    create(workspace) {
      const { kernels } = workspace;
      const flat = workspace.upload([0, 0, 0, 0, 0, 0]);
      const trend = kernels.createTrend(
        uploadWindow(workspace, window),
        TrendForm["log-quadratic"],
        flat,
        -Math.log(share),
      );
      return kernels.createThinned(recipe.create(workspace), trend);
    },
  };
}
