// From a model's parameters and a window to a recipe for its kernel.
import { PpstatError } from "../core/errors.js";
import { within } from "../core/options.js";
import { figure, listed } from "../core/words.js";
import { checkPointCount } from "../geometry/coordinates.js";
import { cellCoverage, uploadWindow } from "../geometry/upload.js";
import { cellBox, isSolid, rectangle, type Window } from "../geometry/window.js";
import {
  modelError,
  MOST_EFFORT,
  type ConfiguredModel,
  type ModelDefinition,
  type ProcessRecipe,
} from "./definition.js";
import { checkNoMarks, configureMarked } from "./marks.js";
import { MODEL_NAMES, MODELS, type ResolvedModel } from "./table.js";
import { configureTrend, type ConfiguredTrend } from "./thinning.js";

function checkWorksInSpace({ model }: ResolvedModel): void {
  const names = MODEL_NAMES.filter((name) => MODELS[name].worksInSpace);
  if (names.some((name) => name === model)) return;
  throw modelError("model", `cannot be "${model}" in a window with a depth. In space, use ${listed(names, "or")}.`);
}

export function configureModel(model: ResolvedModel, window: Window): ProcessRecipe {
  if (isSolid(window)) checkWorksInSpace(model);
  if (model.model !== "patchwork" && MODELS[model.model].hasTypes) {
    checkNoMarks(model);
    return configureUnmarked(model, window);
  }
  const recipe = configureMarked(model, window, (changes) =>
    configureUnmarked(changes ? { ...model, ...changes } : model, window),
  );
  checkPointCount(Math.round(recipe.meanCount));
  return recipe;
}

function configureUnmarked(model: ResolvedModel, window: Window): ProcessRecipe {
  const { n, meanCount } = model as { n?: number; meanCount?: number };
  const trend = model.trend && configureTrend(model.trend, window, n ?? meanCount);
  const retention = trend?.retention ?? 1;
  // The binomial model keeps its count under a trend, so it must not be enlarged to make up for thinning.
  const kept = model.model === "binomial" ? 1 : retention;
  const base = configureBase(model, window, trend, meanCount && meanCount / kept);
  checkPointCount(Math.round(base.meanCount * kept));
  const effort = (base.effort * kept) / retention;
  if (!base.limitsItself && !(effort <= MOST_EFFORT)) {
    throw new PpstatError(
      "invalid-model",
      `One ${model.model} pattern would take about ${figure(effort, 2)} random points. ` +
        "Check that the model's distances and intensities are in the window's units.",
    );
  }
  return {
    meanCount: base.meanCount * kept,
    effort,
    ...(base.types && { types: base.types }),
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

function configureBase(
  model: ResolvedModel,
  window: Window,
  trend: ConfiguredTrend | undefined,
  count: number | undefined,
): ConfiguredModel {
  if (model.model === "patchwork") return configurePatchwork(model, window);
  const definition: ModelDefinition = MODELS[model.model];
  const takesOwnScale = model.model === "poisson" && count === undefined;
  return definition.configure(
    takesOwnScale ? { intensity: model.intensity ?? trend?.peakIntensity } : model,
    window,
    count,
  );
}

function configurePatchwork(
  { zones, models }: Extract<ResolvedModel, { model: "patchwork" }>,
  window: Window,
): ConfiguredModel {
  const [columns, rows] = zones;
  if (models.length !== columns * rows) {
    throw modelError("models", `has ${models.length} entries for ${columns} × ${rows} zones. Give one for each zone.`);
  }
  const marked = models.findIndex(({ marks }) => marks);
  if (marked >= 0)
    throw modelError("models", `has marks in entry ${marked + 1}, which a patchwork cannot keep. Leave them out.`);
  const typed = models.find(({ model }) => MODELS[model].hasTypes);
  if (typed) throw modelError("models", `has ${typed.model}, whose types a patchwork cannot keep. Use another model.`);
  const coverage = cellCoverage(window, columns, rows);
  const recipes = models.map((model, zone) => {
    const { xmin, ymin, xmax, ymax } = cellBox(window, zones, zone);
    return within(["models", zone], () => configureModel(model, rectangle(xmin, ymin, xmax, ymax)));
  });
  return {
    meanCount: recipes.reduce((sum, recipe, zone) => sum + recipe.meanCount * coverage[zone], 0),
    effort: recipes.reduce((sum, recipe) => sum + recipe.effort, 0),
    create(workspace, handle) {
      const processes = workspace.uploadInts(recipes.map((recipe) => recipe.create(workspace)));
      return workspace.kernels.createPatchwork(handle, processes, columns, rows);
    },
  };
}
