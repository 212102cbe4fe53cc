// Checks a study and expands it into cells, so that every mistake shows before any work starts.
import { lazy } from "../core/cache.js";
import { distinctWarnings, type Warning } from "../core/errors.js";
import { jsonSchemaOf } from "../core/json-schema.js";
import { OptionError, parseOptions, within } from "../core/options.js";
import { isRecord } from "../core/records.js";
import { polygon, type PolygonGeometry } from "../geometry/polygon.js";
import { rectangle, type Window } from "../geometry/window.js";
import { drawSeed } from "../inference/monte-carlo.js";
import type { CommonOptions, TestDefinition } from "../methods/definition.js";
import { planTest, simulationWarnings } from "../methods/run.js";
import { testNamed } from "../methods/table.js";
import { configureModel, type ProcessRecipe } from "../models/configure.js";
import { modelSchema, type ResolvedModel } from "../models/table.js";
import { rasterOf } from "../models/trends.js";
import { expandGrid, MOST_COMBINATIONS } from "./grid.js";
import { studySchema, type ParsedStudy, type Study } from "./schema.js";

export interface PlannedTest {
  readonly name: string;
  readonly varied: Record<string, unknown>;
  readonly definition: TestDefinition;
  readonly options: CommonOptions;
  /** For a comparison, the model of the second pattern if it is not that of the first. */
  readonly against: ResolvedModel | undefined;
  /** Where the study gave it. */
  readonly path: readonly PropertyKey[];
}

/** One model with one choice of parameters. Its position in the plan keys its random streams. */
export interface Cell {
  readonly name: string;
  readonly varied: Record<string, unknown>;
  readonly model: ResolvedModel;
  readonly window: Window;
  readonly recipe: ProcessRecipe;
  readonly tests: readonly PlannedTest[];
}

export interface StudyPlan {
  /** The study as plain JSON, with its seed and size. Planning it again gives the same plan. */
  readonly study: Study & Required<Pick<Study, "seed" | "replicates" | "levels" | "nullDistribution">>;
  readonly cells: readonly Cell[];
  readonly warnings: readonly Warning[];
}

export type StudyOverrides = Pick<Study, "seed" | "replicates">;

const SHARED_SIMULATIONS = 9999;
const modelFields = /* @__PURE__ */ lazy(() => jsonSchemaOf(modelSchema()));

export function planStudy(given: unknown, { seed, replicates }: StudyOverrides = {}): StudyPlan {
  const overrides = { ...(seed !== undefined && { seed }), ...(replicates !== undefined && { replicates }) };
  const parsed = parseOptions(studySchema(), isRecord(given) ? { ...given, ...overrides } : given, "invalid-study");
  const windowOf = windowReader();
  const commonWindow = within(["window"], () => windowOf(parsed.window));
  const commonTests = planTests(parsed.tests, parsed, ["tests"]);

  const cells: Cell[] = [];
  const models = parsed.models.map(({ name, window: ownWindow, tests: ownTests, ...fields }, index) => {
    const path = ["models", index];
    const window = ownWindow ? within([...path, "window"], () => windowOf(ownWindow)) : commonWindow;
    const tests = [...commonTests, ...planTests(ownTests, parsed, [...path, "tests"])];
    if (tests.length === 0) throw new OptionError(["tests"], "is missing. List at least one test.", "invalid-study");
    const plain = within(path, () => withRasters(fields, window));
    for (const { value, varied } of within(path, () => expandGrid(plain, modelFields()))) {
      const model = within(path, () => parseOptions(modelSchema(), value, "invalid-study"));
      const recipe = within(path, () => configureModel(model, window));
      for (const test of tests) {
        const n = Math.max(test.definition.fewestPoints, Math.round(recipe.meanCount));
        const { against } = test;
        if (against) within([...test.path, "against"], () => configureModel(against, window));
        within(test.path, () => planTest(test.definition, window, n, test.options, "p-value"));
      }
      if (cells.push({ name: name ?? model.model, varied, model, window, recipe, tests }) > MOST_COMBINATIONS) {
        throw new OptionError(path, "brings the study to over 100,000 models. Split it.", "invalid-study");
      }
    }
    return { name, ...plain, window: ownWindow, tests: ownTests };
  });

  const study = JSON.parse(
    JSON.stringify({ ...parsed, seed: parsed.seed ?? drawSeed(), models }),
  ) as StudyPlan["study"];
  return { study, cells, warnings: warningsFor(cells, parsed) };
}

/** Equal windows become one object, so that cells share what is cached for it. */
function windowReader(): (given: ParsedStudy["window"]) => Window {
  const known = new Map<string, Window>();
  return (given) => {
    const key = JSON.stringify(given);
    const window = known.get(key) ?? (Array.isArray(given) ? rectangle(...given) : polygon(geometryOf(given)));
    known.set(key, window);
    return window;
  };
}

function geometryOf(given: Record<string, unknown>): PolygonGeometry {
  return ("parts" in given ? { type: "MultiPolygon", coordinates: given.parts } : given) as PolygonGeometry;
}

/** Replaces function trends by rasters, so that a study is data that can be stored and sent. */
function withRasters(model: Record<string, unknown>, window: Window): Record<string, unknown> {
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

function planTests(entries: ParsedStudy["tests"], study: ParsedStudy, listPath: readonly PropertyKey[]): PlannedTest[] {
  const simulations = study.simulations ?? (study.nullDistribution === "shared" ? SHARED_SIMULATIONS : undefined);
  return (entries ?? []).flatMap(({ test, name = test, ...fields }, index) => {
    const path = [...listPath, index];
    const definition = testNamed(test);
    return within(path, () => {
      if ("seed" in fields)
        throw new OptionError(["seed"], "belongs to the whole study. Move it to the top.", "invalid-study");
      if ("level" in fields)
        throw new OptionError(["level"], 'belongs to the whole study. Use "levels".', "invalid-study");
      const { against: other, ...own } = fields;
      const against =
        definition.align && other !== undefined
          ? within(["against"], () => parseOptions(modelSchema(), other, "invalid-study"))
          : undefined;
      return expandGrid(definition.align ? own : fields, jsonSchemaOf(definition.schema())).map(({ value, varied }) => {
        const options = parseOptions(definition.schema(), { simulations, ...value }, "invalid-study");
        return { name, varied, definition, options, against, path };
      });
    });
  });
}

function warningsFor(cells: readonly Cell[], { levels, nullDistribution }: ParsedStudy): Warning[] {
  const tests = [...new Set(cells.flatMap((cell) => cell.tests))];
  const warnings = tests.flatMap(({ options }) => simulationWarnings(options, Math.min(...levels)));
  if (nullDistribution === "shared") {
    const message = "Replicates share one simulated null, and the intervals leave out its simulation error.";
    warnings.push({ code: "shared-null", message });
  }
  return distinctWarnings(warnings);
}

/** Equal for plans whose replicates are the same, whatever their labels and their number of replicates. */
export function fingerprintOf({ study, cells }: StudyPlan): string {
  const windows = [...new Set(cells.map((cell) => cell.window))];
  const contents = cells.map(({ model, window, tests }) => [
    model,
    windows.indexOf(window),
    tests.map(({ definition, options, against }) => [definition.name, { ...options, timeLimit: 0 }, against]),
  ]);
  return JSON.stringify([
    study.seed,
    study.levels,
    study.nullDistribution,
    windows.map((window) => window.parts),
    contents,
  ]);
}
