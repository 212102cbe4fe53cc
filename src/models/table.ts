import * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { PpstatError } from "../core/errors.js";
import type { ProcessHandle } from "../core/kernels.js";
import { fields, kindsOf, optional, positive } from "../core/options.js";
import { figure } from "../core/words.js";
import type { Workspace } from "../core/workspace.js";
import { checkPointCount } from "../geometry/coordinates.js";
import { uploadWindow } from "../geometry/upload.js";
import type { Window } from "../geometry/window.js";
import { binomial } from "./binomial.js";
import type { ModelDefinition } from "./definition.js";
import { maternI } from "./matern-thinning.js";
import { poisson } from "./poisson.js";
import { thomas } from "./thomas.js";
import { configureTrend, trendSchema } from "./trends.js";

export const MODELS = { binomial, poisson, thomas, "matern-i": maternI } as const;

export type ModelName = keyof typeof MODELS;

export const MODEL_NAMES = /* @__PURE__ */ Object.keys(MODELS) as ModelName[];

function sharedParameters() {
  return {
    meanCount: optional("mean number of points, after any thinning; sets the model's size parameter", positive()),
    trend: optional("a trend by which the points are thinned", trendSchema()),
  };
}

type SchemaOf<Name extends ModelName> = z.ZodMiniObject<
  { model: z.ZodMiniLiteral<Name> } & ReturnType<(typeof MODELS)[Name]["parameters"]> &
    ReturnType<typeof sharedParameters>,
  z.core.$strict
>;

type AnyModelSchema = { [Name in ModelName]: SchemaOf<Name> }[ModelName];

/** A point process and its parameters. */
export type Model = z.input<AnyModelSchema>;
export type ResolvedModel = z.output<AnyModelSchema>;

export function schemaOfModel(name: ModelName): AnyModelSchema {
  return fields({ model: z.literal(name), ...MODELS[name].parameters(), ...sharedParameters() }) as AnyModelSchema;
}

export const modelSchema = /* @__PURE__ */ lazy(() =>
  kindsOf("model", MODEL_NAMES, MODEL_NAMES.map(schemaOfModel) as [AnyModelSchema, ...AnyModelSchema[]]),
);

export interface ProcessRecipe {
  readonly meanCount: number;
  create(workspace: Workspace): ProcessHandle;
}

const MOST_EFFORT = 5e7;

export function configureModel(model: ResolvedModel, window: Window): ProcessRecipe {
  const definition: ModelDefinition = MODELS[model.model];
  const trend = model.trend && configureTrend(model.trend, window);
  const retention = trend?.retention ?? 1;
  // A model that keeps its count under a trend must not be enlarged to make up for thinning.
  const kept = model.model === "binomial" ? 1 : retention;
  const base = definition.configure(model, window, model.meanCount && model.meanCount / kept);
  checkPointCount(Math.round(base.meanCount * kept));
  const effort = (base.effort * kept) / retention;
  if (!(effort <= MOST_EFFORT)) {
    throw new PpstatError(
      "invalid-model",
      `One ${model.model} pattern would take about ${figure(effort, 2)} random points. ` +
        "Check that the model's distances and intensities are in the window's units.",
    );
  }
  return {
    meanCount: base.meanCount * kept,
    create(workspace) {
      const handle = uploadWindow(workspace, window);
      if (!trend) return base.create(workspace, handle);
      return (
        base.createWithTrend?.(workspace, handle, trend.create(workspace)) ??
        workspace.kernels.createThinned(base.create(workspace, handle), trend.create(workspace))
      );
    },
  };
}
