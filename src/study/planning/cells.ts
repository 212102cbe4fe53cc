// Expands a study's entries into cells: each model with each choice of its parameters, and the tests to run on it.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { jsonSchemaOf, type JsonSchema } from "../../core/json-schema.js";
import { OptionError, within } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { checkStorable } from "../../core/storable.js";
import { counted } from "../../core/words.js";
import { parseAnalysisOptions, type CommonOptions } from "../../engine/options.js";
import { isPatternTest, planForSize } from "../../engine/patterns/plan.js";
import { schemaInStudy, type Test } from "../../engine/test.js";
import type { Window } from "../../geometry/window.js";
import type { Plugins } from "../../inference/user-code.js";
import { findTest } from "../../methods/table.js";
import { parseModel, recipeFor, type ChosenModel, type Recipe } from "../../models/choice.js";
import { modelSchema } from "../../models/table.js";
import { rasterOf } from "../../models/trends.js";
import type { NullModel } from "../../nulls/option.js";
import { expandGrid } from "./grid.js";
import type { ParsedStudy } from "./schema.js";

export interface PlannedTest {
  readonly name: string;
  readonly varied: Record<string, unknown>;
  readonly definition: Test;
  readonly options: CommonOptions & { nullModel?: NullModel };
  /** For a test with a design, the model of the second pattern or group if it is not that of the first. */
  readonly against: ChosenModel | undefined;
  /** Where the study gave it. */
  readonly path: readonly PropertyKey[];
}

/** One model with one choice of parameters. Its position in the plan keys its random streams. */
export interface Cell {
  readonly name: string;
  readonly varied: Record<string, unknown>;
  readonly model: ChosenModel;
  readonly window: Window;
  readonly recipe: Recipe;
  readonly tests: readonly PlannedTest[];
}

type Entry = Record<string, unknown>;

const SHARED_SIMULATIONS = 9999;
/** Tests are checked at this size for a plug-in's model, whose own is not known before it runs. */
const NOMINAL_COUNT = 100;
const modelFields = /* @__PURE__ */ lazy(() => jsonSchemaOf(modelSchema()));

/** Replaces function trends by rasters, so that a study is data that can be stored and sent. */
export function withRasters(model: Entry, window: Window): Entry {
  const isFunction = (trend: unknown): trend is { intensity: () => number } =>
    isRecord(trend) && trend.type === "function" && typeof trend.intensity === "function";
  if (Array.isArray(model.models) && model.models.flat().some((each) => isRecord(each) && isFunction(each.trend))) {
    throw new OptionError(
      ["models"],
      "has a function trend, which a study cannot store. Use a raster.",
      "invalid-study",
    );
  }
  const sampled = (trend: unknown): unknown => (isFunction(trend) ? rasterOf(trend.intensity, window) : trend);
  if (model.trend === undefined) return model;
  return { ...model, trend: Array.isArray(model.trend) ? model.trend.map(sampled) : sampled(model.trend) };
}

/** Each pairing of a model with a test is checked before any work starts, and is a row of the result. */
export const MOST_PAIRINGS = 1_000_000;

export function checkPairings(models: number, tests: number, path: readonly PropertyKey[], left = MOST_PAIRINGS): void {
  if (models * tests <= left) return;
  const problem = `pairs ${counted(models, "model")} with ${counted(tests, "test")}, which brings the study to over a million pairings. Shorten the lists, or split it.`;
  throw new OptionError(path, problem, "invalid-study");
}

/** The cells of one entry of `models`, which lies at `path`. */
export function cellsOf(
  entry: Entry,
  { name, window, tests }: Pick<Cell, "window" | "tests"> & { name: string | undefined },
  path: readonly PropertyKey[],
  plugins: Plugins,
  pairingsLeft: number,
): Cell[] {
  const known = plugins.models.has(entry.model as string) ? {} : modelFields();
  const combinations = within(path, () => expandGrid(entry, known));
  checkPairings(combinations.length, tests.length, path, pairingsLeft);
  return combinations.map(({ value, varied }) => {
    const model = within(path, () => parseModel(value, plugins, "invalid-study"));
    if (known !== modelFields()) within(path, () => checkStorable(value, "invalid-study"));
    const recipe = within(path, () => recipeFor(model, window, plugins));
    for (const { definition, options, against, path: testPath } of tests) {
      const n = Math.round(recipe.meanCount ?? NOMINAL_COUNT);
      if (against) within([...testPath, "against"], () => recipeFor(against, window, plugins));
      within(testPath, () => {
        if (!isPatternTest(definition)) return definition.design?.check(window, n, options, [model, against ?? model]);
        const size = Math.max(definition.fewestPoints, n);
        planForSize(definition, options, { window, n: size, purpose: "p-value", plugins, isExact: recipe.isExact });
      });
    }
    return { name: name ?? String(value.model), varied, model, window, recipe, tests };
  });
}

/** A null model's own parameters can be grids too. */
function gridSchemaOf(options: z.ZodMiniType): JsonSchema {
  const schema = jsonSchemaOf(options);
  return schema.properties?.nullModel ? { properties: { ...schema.properties, nullModel: modelFields() } } : schema;
}

export function planTests(
  entries: ParsedStudy["tests"],
  study: ParsedStudy,
  listPath: readonly PropertyKey[],
  plugins: Plugins,
): PlannedTest[] {
  const simulations = study.simulations ?? (study.nullDistribution === "shared" ? SHARED_SIMULATIONS : undefined);
  return (entries ?? []).flatMap(({ test, name = String(test), ...fields }, index) => {
    const path = [...listPath, index];
    return within(path, () => {
      const definition = findTest(test, plugins, "invalid-study");
      if ("seed" in fields)
        throw new OptionError(["seed"], "belongs to the whole study. Move it to the top.", "invalid-study");
      if ("level" in fields)
        throw new OptionError(["level"], 'belongs to the whole study. Use "levels".', "invalid-study");
      const { against: other, ...own } = fields;
      const takesSecondModel = definition.design !== undefined;
      const schema = schemaInStudy(definition);
      const against =
        takesSecondModel && other !== undefined
          ? within(["against"], () => parseModel(other, plugins, "invalid-study"))
          : undefined;
      const planned = expandGrid(takesSecondModel ? own : fields, gridSchemaOf(schema)).map(({ value, varied }) => {
        const options = parseAnalysisOptions(
          { ...definition, schema: () => schema },
          { simulations, ...value },
          plugins,
          "invalid-study",
        );
        return { name, varied, definition, options, against, path };
      });
      checkStorable(fields, "invalid-study");
      return planned;
    });
  });
}
