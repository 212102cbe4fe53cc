// Checks a study and expands it into cells, so that every mistake shows before any work starts.
import { distinctWarnings, type Warning } from "../../core/errors.js";
import { jsonSchemaOf } from "../../core/json-schema.js";
import { OptionError, suggestion, within } from "../../core/options.js";
import { definedIn, isRecord } from "../../core/records.js";
import { grouped, listed, quoted } from "../../core/words.js";
import { MOST_COMBINATIONS } from "../../engine/grids.js";
import { simulationWarnings } from "../../engine/options.js";
import { schemaInStudy, testsRunBy } from "../../engine/test.js";
import { drawSeed } from "../../inference/streams.js";
import { NO_PLUGINS, type Plugins } from "../../inference/user-code.js";
import { recordOf, type PluginRecord } from "../plugins/record.js";
import { checkDifferences } from "../results/differences.js";
import { cellsOf, checkPairings, columnCount, withRasters, type Cell } from "./cells.js";
import { contentOf } from "./content.js";
import { planEstimators } from "./estimators.js";
import { modelFields } from "./grid.js";
import { pluginsAsOf } from "./old-defaults.js";
import { parseStudy, sizeFromOf } from "./parse.js";
import type { AsRun, ParsedSolve, ParsedStudy, Study2 } from "./schema.js";
import { nullsOf, type NullOfCell } from "./size-from.js";
import { modelsOf, planTests } from "./tests.js";
import { numbersIn } from "./unknown.js";
import { sitesOf, windowReader } from "./windows.js";

export interface StudyPlan {
  /** The study as plain JSON, with its seed and size. Planning it again gives the same plan. */
  readonly study: AsRun<Omit<Study2, "version" | "solve">> & Pick<ParsedStudy, "version" | "solve">;
  readonly cells: readonly Cell[];
  /** For the cells that have `sizeFrom`, by their place. */
  readonly nulls: ReadonlyMap<number, NullOfCell>;
  readonly plugins: Plugins;
  /** Undefined if the study uses none of the plug-ins' functions. */
  readonly plugin: PluginRecord | undefined;
  readonly warnings: readonly Warning[];
  /** Set for stored work whose procedures no longer exist, with the reason. It can be merged, but not continued. */
  readonly obsolete?: string;
}

export const OVERRIDES = ["seed", "replicates", "pValues", "differences", "precision", "solve"] as const;
export type StudyOverrides = Pick<Study2, (typeof OVERRIDES)[number]>;

/** Beyond this, a result with its p-values might not fit in one string of JSON. */
const MOST_KEPT = 10_000_000;
/** About what one fit gives: a few parameters, with their intervals. */
const NUMBERS_OF_A_FIT = 10;

/** Whether the result lists p-values, or pairs them. */
export function asksForPValues({ pValues, differences }: StudyOverrides): boolean {
  return pValues === true || differences !== undefined;
}

export function keepsPValues({ study, nulls }: StudyPlan): boolean {
  return asksForPValues(study) || nulls.size > 0 || study.solve !== undefined;
}

export function planStudy(given: unknown, options: StudyOverrides = {}, loaded = NO_PLUGINS): StudyPlan {
  const parsed = parseStudy(given, definedIn(Object.fromEntries(OVERRIDES.map((key) => [key, options[key]]))));
  const plugins = parsed.pluginDefaults ? pluginsAsOf(parsed.pluginDefaults, loaded) : loaded;
  const context = { study: parsed, plugins };
  const windowsOf = windowReader();
  const commonWindows = within(["window"], () => windowsOf(parsed.window));
  const commonTests = planTests(parsed.tests, ["tests"], context);
  const estimators = planEstimators(parsed.estimators, plugins);
  checkPairings(parsed.models.length, commonTests.length, ["models"]);

  const cells: Cell[] = [];
  let pairings = 0;
  const nullNames = parsed.models.map((model, index) => sizeFromOf(model, index, parsed, plugins));
  const models = parsed.models.map(({ name, window, tests: ownTests, ...fields }, index) => {
    const path = ["models", index];
    const windows = window ? within([...path, "window"], () => windowsOf(window)) : commonWindows;
    const sites = sitesOf(windows, parsed.windowScale);
    const tests = [...commonTests, ...planTests(ownTests, [...path, "tests"], context)];
    if (tests.length + estimators.length === 0)
      throw new OptionError(["tests"], "is missing. List at least one test.", "invalid-study");
    const plain = within(path, () => withRasters(fields, sites));
    const { sizeFrom, ...parameters } = plain;
    const own = cellsOf(
      nullNames[index] === undefined ? plain : parameters,
      { name, sites, tests, estimators, path },
      { cells: cells.length, pairings },
      context,
    );
    for (const cell of own) cells.push(cell);
    pairings += own.length * columnCount(own[0]);
    if (cells.length > MOST_COMBINATIONS)
      throw new OptionError(path, "brings the study to over 100,000 models. Split it.", "invalid-study");
    return { name, ...plain, window, tests: ownTests };
  });
  checkDifferences(cells, parsed.differences ?? []);
  if (parsed.solve) checkSolvable(cells, parsed.solve);

  const study = JSON.parse(
    JSON.stringify({ ...parsed, seed: parsed.seed ?? drawSeed(), models }),
  ) as StudyPlan["study"];
  const nulls = nullsOf(cells, nullNames);
  const plan = { study, cells, nulls, plugins, plugin: usedBy(cells, plugins), warnings: warningsFor(cells, parsed) };
  checkRoom(plan);
  return plan;
}

function checkSolvable(cells: readonly Cell[], solve: ParsedSolve): void {
  if (cells.some(({ problems }) => problems.some(Boolean))) return;
  const ofTests = [...new Set(cells.flatMap(({ tests }) => tests))].flatMap(({ given, definition }) =>
    numbersIn(given, jsonSchemaOf(schemaInStudy(definition))),
  );
  const ofModels = cells.slice(0, 1000).flatMap(({ given }) => numbersIn(given, modelFields()));
  const names = [...new Set(["scale", ...ofModels, ...ofTests])].filter((name) => name !== "seed" && name !== "level");
  const problem = `names ${quoted(solve.for)}, which is no number of this study's models or tests.${suggestion(solve.for, names)} It has ${listed(names)}.`;
  throw new OptionError(["solve", "for"], problem, "invalid-study");
}

function checkRoom(plan: StudyPlan): void {
  const { study, cells } = plan;
  const check = (key: string, what: string, columns: (cell: Cell) => number): void => {
    const count = study.replicates * cells.reduce((sum, cell) => sum + columns(cell), 0);
    const problem = `would keep ${grouped(count)} ${what}, and the limit is 10 million. Use fewer replicates, models or tests.`;
    if (count > MOST_KEPT) throw new OptionError([key], problem, "invalid-study");
  };
  const asker = (["pValues", "differences", "solve"] as const).find((key) => study[key]) ?? "models";
  if (keepsPValues(plan)) check(asker, "p-values", ({ tests }) => tests.length);
  check("estimators", "estimates", ({ estimators }) => NUMBERS_OF_A_FIT * estimators.length);
}

/** The names of the functions that a study calls, whether they are a plug-in's or built in. */
export function namesUsedBy(cells: readonly Cell[]): Record<keyof PluginRecord, ReadonlySet<unknown>> {
  const tests = [...new Set(cells.flatMap((cell) => cell.tests))];
  const models = [...cells.map(({ model }) => model), ...tests.flatMap(modelsOf)];
  const fits = cells[0].estimators.map(({ fit }) => fit);
  const run = tests.flatMap(({ definition, options }) => testsRunBy(definition, options));
  return {
    statistics: new Set([...run.map(({ name }) => name), ...fits]),
    models: new Set(models.map((model) => isRecord(model) && model.model)),
    estimators: new Set(fits),
  };
}

function usedBy(cells: readonly Cell[], plugins: Plugins): PluginRecord | undefined {
  const used = namesUsedBy(cells);
  const record = recordOf(plugins, (kind, name) => used[kind].has(name));
  return Object.values(record).some((names) => Object.keys(names).length > 0) ? record : undefined;
}

function warningsFor(cells: readonly Cell[], { levels, nullDistribution }: ParsedStudy): Warning[] {
  const tests = [...new Set(cells.flatMap((cell) => cell.tests))];
  const ranked = tests.filter(({ ownPValue }) => !ownPValue);
  const warnings = ranked.flatMap(({ options }) => simulationWarnings(options, Math.min(...levels)));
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
  return JSON.stringify([study.seed, study.levels, study.nullDistribution, windows.map(contentOf), contents]);
}
