// Expands a study's entries into cells: each model with each choice of its parameters, and the tests to run on it.
import { RecentCache } from "../../core/cache.js";
import { PpstatError } from "../../core/errors.js";
import { OptionError, within } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { checkStorable } from "../../core/storable.js";
import { counted, listed, quoted } from "../../core/words.js";
import { checkDimensions } from "../../engine/analysis.js";
import { expandGrid, type Fields } from "../../engine/grids.js";
import { isPatternTest, planForSize } from "../../engine/patterns/plan.js";
import type { Window } from "../../geometry/window.js";
import { parseModel, recipeFor, type ChosenModel, type Recipe } from "../../models/choice.js";
import { rasterOf } from "../../models/trends.js";
import { keyOfCell, streamOfKey } from "./content.js";
import type { PlannedEstimator } from "./estimators.js";
import { modelFields } from "./grid.js";
import { scaledModel, scaledTest } from "./scaling.js";
import type { Context, PlannedTest } from "./tests.js";
import { growsPatterns, unknownIn, unknownScale, usableRange, type CountAt, type Unknown } from "./unknown.js";
import { scaledWindow, type Site } from "./windows.js";

/** One model with one choice of parameters and window. Its columns are its tests, and then its estimators. */
export interface Cell {
  readonly name: string;
  readonly varied: Fields;
  readonly model: ChosenModel;
  readonly window: Window;
  readonly recipe: Recipe;
  readonly tests: readonly PlannedTest[];
  readonly estimators: readonly PlannedEstimator[];
  /** Its place in the plan, or in version 2 a digest of its content. Its work is stored under this. */
  readonly key: string;
  /** Stands for it in the keys of random streams. */
  readonly stream: number;
  /** For each test, what is solved for. */
  readonly problems: readonly (Problem | undefined)[];
  /** The model as it was written, its window before scaling, and where the study gave it. */
  readonly given: Fields;
  readonly site: Site;
  readonly path: readonly PropertyKey[];
}

/** One test on one model, with a number that is still to be found. */
export interface Problem {
  readonly between: readonly [number, number];
  readonly isWhole: boolean;
  /** Whether it is a sample size, so that high values take long. */
  readonly isSize: boolean;
  /** The cell at a value of that number, with this test alone. */
  at(value: number): Cell;
}

type Outline = Pick<Cell, "name" | "varied" | "tests" | "estimators" | "given" | "site" | "path">;

/** Tests are checked at this size for a plug-in's model, whose own is not known before it runs. */
const NOMINAL_COUNT = 100;
const PROBES_KEPT = 64;

/** Replaces function trends by rasters, so that a study is data that can be stored and sent. */
export function withRasters(model: Fields, [{ window, scale }, ...others]: readonly Site[]): Fields {
  const isFunction = (trend: unknown): trend is { intensity: () => number } =>
    isRecord(trend) && trend.type === "function" && typeof trend.intensity === "function";
  const refuse = (key: string, where: string): OptionError =>
    new OptionError([key], `has a function trend, which a study cannot store${where}. Use a raster.`, "invalid-study");
  if (Array.isArray(model.models) && model.models.flat().some((each) => isRecord(each) && isFunction(each.trend)))
    throw refuse("models", "");
  if (others.length > 0 && [model.trend].flat().some(isFunction)) throw refuse("trend", " for several windows");
  const sampled = (trend: unknown): unknown =>
    isFunction(trend) ? rasterOf(trend.intensity, scaledWindow(window, scale)) : trend;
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

export function columnCount({ tests, estimators }: Pick<Cell, "tests" | "estimators">): number {
  return tests.length + estimators.length;
}

function checkTest(test: PlannedTest, { model, window, recipe }: Cell, { plugins }: Context): void {
  const { definition, options, against, path } = test;
  const n = Math.round(recipe.meanCount ?? NOMINAL_COUNT);
  if (against) within([...path, "against"], () => recipeFor(against, window, plugins));
  within(path, () => {
    checkDimensions(definition, window);
    if (!isPatternTest(definition)) return definition.design?.check(window, n, options, [model, against ?? model]);
    const size = Math.max(definition.fewestPoints, n);
    planForSize(definition, options, { window, n: size, purpose: "p-value", plugins, isExact: recipe.isExact });
  });
}

function planCell(outline: Outline, place: number, context: Context): Cell {
  const { study, plugins } = context;
  const { site, path } = outline;
  const given = within(path, () => scaledModel(outline.given, site, plugins));
  const window = within(path, () => scaledWindow(site.window, site.scale));
  const model = within(path, () => parseModel(given, plugins, "invalid-study"));
  if (plugins.models.has(given.model as string)) within(path, () => checkStorable(given, "invalid-study"));
  const recipe = within(path, () => recipeFor(model, window, plugins));
  const tests = site.scale === 1 ? outline.tests : outline.tests.map((test) => scaledTest(test, site, plugins));
  const key = study.version === 1 ? String(place) : keyOfCell(given, window);
  const stream = study.version === 1 ? place : streamOfKey(key);
  const cell = { ...outline, model, window, recipe, tests, key, stream, problems: [] };
  for (const test of tests) checkTest(test, cell, context);
  for (const estimator of outline.estimators) estimator.check(window);
  return cell;
}

function problemOf(outline: Outline, test: PlannedTest, unknown: Unknown, context: Context): Problem {
  const { owner, isWhole, setIn } = unknown;
  const changeFor = (value: number): Partial<Outline> => {
    if (owner === "window") return { site: { ...outline.site, scale: value } };
    return owner === "model"
      ? { given: setIn(outline.given, value) }
      : { tests: [test.with(setIn(test.given, value))] };
  };
  const probes = new RecentCache<Cell>(PROBES_KEPT);
  function at(value: number): Cell {
    try {
      return probes.get(String(value), () => planCell({ ...outline, tests: [test], ...changeFor(value) }, 0, context));
    } catch (error) {
      if (!(error instanceof OptionError)) throw error;
      const problem = `holds ${value}, where "${error.path.join(".")}" ${error.problem}`;
      throw new OptionError(["solve", "between"], problem, error.code);
    }
  }
  const countAt: CountAt = (value) => {
    try {
      return at(value).recipe.meanCount ?? null;
    } catch (error) {
      if (error instanceof PpstatError) return undefined;
      throw error;
    }
  };
  const between = context.study.solve?.between ? unknown.between : usableRange(unknown, countAt);
  // A default range that has shrunk to nothing shows its cause in the same way.
  for (const end of between[0] < between[1] ? between : unknown.between) at(end);
  const isOfDesign = owner === "test" && isWhole && test.definition.design !== undefined;
  return { between, isWhole, isSize: owner === "window" || isOfDesign || growsPatterns(between, countAt), at };
}

function onlyOne(unknowns: readonly (Unknown | undefined)[], name: string): Unknown | undefined {
  const found = unknowns.filter((each) => each !== undefined);
  if (found.length < 2) return found[0];
  const names = found.map(({ owner }) => quoted(`${owner}.${name}`));
  const problem = `could be the ${listed(
    found.map(({ owner }) => `${owner}'s`),
    "or",
  )}. Write ${listed(names, "or")}.`;
  throw new OptionError(["solve", "for"], problem, "invalid-study");
}

/** The cells of one entry of `models`. `before` counts those of the entries before it, and their pairings. */
export function cellsOf(
  entry: Fields,
  { name, sites, ...rest }: Pick<Cell, "tests" | "estimators" | "path"> & { name?: string; sites: readonly Site[] },
  before: { cells: number; pairings: number },
  context: Context,
): Cell[] {
  const { path } = rest;
  const { solve } = context.study;
  const known = context.plugins.models.has(entry.model as string) ? {} : modelFields();
  const combinations = within(path, () => expandGrid(entry, known));
  checkPairings(sites.length * combinations.length, columnCount(rest), path, MOST_PAIRINGS - before.pairings);
  let place = before.cells;
  return sites.flatMap((site) =>
    combinations.map(({ value, varied }) => {
      const ofModel = within(path, () => unknownIn("model", { value, varied }, known, solve));
      const ofWindow = unknownScale(site, solve);
      const given = ofModel?.setIn(value, ofModel.start) ?? value;
      const outline = {
        ...rest,
        name: name ?? String(value.model),
        varied: { ...site.varied, ...varied },
        given,
        site,
      };
      const cell = planCell(outline, place++, context);
      if (!solve) return cell;
      const problems = rest.tests.map((test) => {
        const unknown = onlyOne([ofModel, test.unknown, ofWindow], solve.for);
        return unknown && problemOf(outline, test, unknown, context);
      });
      return { ...cell, problems };
    }),
  );
}
