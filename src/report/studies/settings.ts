// Every setting of a study's models and tests. A result names only those that were lists, so its study is planned again.
import { PpstatError } from "../../core/errors.js";
import { isPlainRecord } from "../../core/records.js";
import { figure } from "../../core/words.js";
import { isRasterLike } from "../../geometry/raster.js";
import { isSolid, type Window } from "../../geometry/window.js";
import type { Cell } from "../../study/planning/cells.js";
import type { PlannedEstimator } from "../../study/planning/estimators.js";
import { planStudy, type StudyPlan } from "../../study/planning/plan.js";
import type { PlannedTest } from "../../study/planning/tests.js";
import { namesOnly } from "../../study/plugins/record.js";
import { labelOf, valueText } from "../../study/results/labels.js";
import type { AnyStudyResult, RowName } from "../../study/results/result.js";
import { optionText } from "../command-line.js";
import type { FigureChoices } from "./choices.js";
import { dimensionsIn, prefixed, rolesOf, type Variation } from "./dimensions.js";
import { groupedBy } from "./rows.js";

export type Settings = Record<string, unknown>;

/** No plug-in's code is run. Undefined for rows alone, and for a study that this release would refuse. */
export function planOf({ study, plugin }: Partial<AnyStudyResult>): StudyPlan | undefined {
  if (!study) return undefined;
  try {
    return planStudy(study, {}, namesOnly(plugin));
  } catch (error) {
    if (error instanceof PpstatError) return undefined;
    throw error;
  }
}

/** By dotted path, as grids name them. */
export function flattened(given: object, prefix = ""): Settings {
  const entries = Object.entries(given).flatMap(([key, value]): [string, unknown][] => {
    if (value === undefined) return [];
    if (isRasterLike(value)) return [[prefix + key, optionText(value)]];
    if (Array.isArray(value) && value.some(isPlainRecord))
      return [[prefix + key, `[${value.map(optionText).join(", ")}]`]];
    return isPlainRecord(value) ? Object.entries(flattened(value, `${prefix}${key}.`)) : [[prefix + key, value]];
  });
  return Object.fromEntries(entries);
}

export function windowText(window: Window): string {
  const { kind, xmin, ymin, xmax, ymax, area } = window;
  const box = `[${figure(xmin, 8)}, ${figure(xmax, 8)}] × [${figure(ymin, 8)}, ${figure(ymax, 8)}]`;
  if (!isSolid(window)) return kind === "rectangle" ? box : `a polygon of area ${figure(area)} in ${box}`;
  const solid = `${box} × [${figure(window.zmin, 8)}, ${figure(window.zmax, 8)}]`;
  return kind === "rectangle" ? solid : `a prism of volume ${figure(window.volume)} in ${solid}`;
}

function modelSettings({ model, site }: Cell): Settings {
  return { ...flattened(model), window: windowText(site.window), windowScale: site.scale };
}

/** Without those that a study sets for itself, or that cannot change a p-value. */
export function testSettings({ definition, options, against, ownPValue, given }: PlannedTest): Settings {
  const { seed, level, timeLimit, ...own } = options;
  return flattened({ test: definition.name, ...(ownPValue ? given : own), against });
}

export function estimatorSettings({ fit, options, isOfPlugin }: PlannedEstimator): Settings {
  const { seed, timeLimit, model, ...own } = options;
  return flattened({ fit, ...(isOfPlugin ? options : own) });
}

/** The places of the tests that have rows. */
export function unsolvedIn({ tests, problems }: Cell): number[] {
  return [...tests.keys()].filter((k) => !problems[k]);
}

/** The dimensions that a figure could use, though no list varies them. */
export function fixedDimensions({ cells }: StudyPlan): string[] {
  const tests = [...new Set(cells.flatMap((cell) => cell.tests))];
  const all = [
    ...cells.flatMap((cell) => prefixed("model", modelSettings(cell))),
    ...tests.flatMap((test) => prefixed("test", testSettings(test))),
    ...cells[0].estimators.flatMap((each) => prefixed("estimator", estimatorSettings(each))),
  ];
  return [...new Set(all.map(([key]) => key))];
}

/** So that a wrong name costs no time. */
export function checkFigureChoices(plan: StudyPlan, choices: FigureChoices): void {
  const variations = (of: "tests" | "estimators"): Variation[] =>
    plan.cells.flatMap((cell) => cell[of].map(({ varied }) => ({ parameters: cell.varied, options: varied })));
  rolesOf(choices, dimensionsIn(variations("tests"), variations("estimators")), () => fixedDimensions(plan));
}

/** Whether two entries have one name, so that what tells them apart is in no row. */
export function hasNamesakes({ study }: Partial<AnyStudyResult>): boolean {
  const repeats = (entries: readonly Settings[], kind: string): boolean => {
    const names = entries.flatMap((entry) => entry.name ?? entry[kind]);
    return new Set(names).size < names.length;
  };
  const { models = [], tests = [], estimators = [] } = (study ?? {}) as Partial<StudyPlan["study"]>;
  return (
    repeats(models, "model") ||
    repeats(estimators, "fit") ||
    models.some((model) => repeats([...tests, ...(model.tests ?? [])], "test"))
  );
}

interface Named {
  name: string;
  varied: Settings;
}

/** For each model or test, its varied settings, those that are wanted, and those in which its namesakes differ from it. */
function tellingSettings<Each extends Named>(
  all: readonly Each[],
  settingsOf: (each: Each) => Settings,
  isWanted: (key: string) => boolean,
): Map<Each, Settings> {
  const telling = new Map<Each, Settings>();
  // A count that grows with the window's scale tells nothing more than the scale does.
  for (const namesakes of groupedBy(all, ({ name, varied }) => `${varied.windowScale} ${name}`).values()) {
    const settings = namesakes.map(settingsOf);
    const differs = (key: string): boolean =>
      settings.some((each) => valueText(each[key]) !== valueText(settings[0][key]));
    const keys = [...new Set(settings.flatMap(Object.keys))].filter((key) => isWanted(key) || differs(key));
    namesakes.forEach((each, k) => {
      const own = keys.filter((key) => key in settings[k]).map((key) => [key, settings[k][key]]);
      telling.set(each, { ...Object.fromEntries(own), ...each.varied });
    });
  }
  return telling;
}

/** What gave a list of results: a cell's tests that have rows, those that are solved for, or its estimators. */
export type Source = "rows" | "solutions" | "estimates";
export type SettingsAdder = <Item extends RowName & { level?: number }>(
  items: readonly Item[],
  source: Source,
) => Item[];

/** Returns a function that adds such settings to results' `parameters` and `options`. `wanted` holds dimensions. */
export function settingsAdder({ cells }: StudyPlan, wanted: readonly string[]): SettingsAdder {
  const wants = (owner: string) => (key: string) => wanted.includes(`${owner}.${key}`);
  const ofModels = tellingSettings(cells, modelSettings, wants("model"));
  const ofEstimators = tellingSettings(cells[0].estimators, estimatorSettings, wants("estimator"));
  const ofTests = new Map(
    [...new Set(cells.map(({ tests }) => tests))].map((tests) => [
      tests,
      tellingSettings(tests, testSettings, wants("test")),
    ]),
  );
  const methodsOf = (cell: Cell, source: Source): [Named, Settings][] =>
    source === "estimates"
      ? [...ofEstimators]
      : cell.tests.flatMap((test, k) =>
          (source === "rows") === !cell.problems[k] ? [[test, ofTests.get(cell.tests)!.get(test)!]] : [],
        );
  return (items, source) =>
    [...groupedBy(items, ({ cell }) => cell)].flatMap(([place, own]) => {
      const cell = cells.at(place);
      if (!cell) return own;
      const methods = groupedBy(methodsOf(cell, source), ([{ name, varied }]) => labelOf(name, varied));
      const alike = groupedBy(own, ({ test, options, level }) => `${level} ${labelOf(test, options)}`);
      return own.map((item) => {
        const label = labelOf(item.test, item.options);
        const [results, namesakes = []] = [alike.get(`${item.level} ${label}`)!, methods.get(label)];
        // Two estimators of one name may not estimate the same parameters, and then neither is known.
        const options = results.length === namesakes.length ? namesakes[results.indexOf(item)][1] : item.options;
        return { ...item, parameters: ofModels.get(cell), options };
      });
    });
}
