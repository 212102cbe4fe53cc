// A larger plot of the same ground: what must change in a model or a test when its window is scaled.
import { OptionError, within } from "../../core/options.js";
import type { Fields } from "../../engine/grids.js";
import { isRecord } from "../../core/records.js";
import { isSolid } from "../../geometry/window.js";
import type { Plugins } from "../../inference/user-code.js";
import { parseModel } from "../../models/choice.js";
import type { ModelDefinition } from "../../models/definition.js";
import { MODELS, type ModelName } from "../../models/table.js";

import { asWritten } from "./ranges.js";
import type { PlannedTest } from "./tests.js";
import type { Site } from "./windows.js";

/** Whether there is anything in it that lies at given coordinates, as zones and a raster with a box do. */
export function isPlaced(given: unknown): boolean {
  if (Array.isArray(given)) return given.some(isPlaced);
  if (!isRecord(given)) return false;
  return given.box !== undefined || given.ownZones !== undefined || Object.values(given).some(isPlaced);
}

function checkNotPlaced(given: Fields): void {
  const key = Object.keys(given).find((each) => isPlaced({ [each]: given[each] }));
  if (key === undefined) return;
  const problem = 'lies at given coordinates, and cannot be scaled with the window. Vary or solve for "meanCount".';
  throw new OptionError([key], problem, "invalid-study");
}

/** Its counts grow with the area or volume, its distances and intensities stay, and its trend stretches. A plug-in's is not known. */
export function scaledModel(given: Fields, site: Site, plugins: Plugins): Fields {
  const { scale, window } = site;
  if (scale === 1 || plugins.models.has(given.model as string)) return given;
  const model = parseModel(given, plugins, "invalid-study") as Fields;
  checkNotPlaced(given);
  const { n, meanCount, trend, models } = given;
  const grown = (count: number): number => asWritten(count * scale * scale * (isSolid(window) ? scale : 1));
  const definition: ModelDefinition | undefined = MODELS[model.model as ModelName];
  return {
    ...given,
    ...(typeof n === "number" && { n: Math.round(grown(n)) }),
    ...(typeof meanCount === "number" && { meanCount: grown(meanCount) }),
    ...(isRecord(trend) && typeof trend.sd === "number" && { trend: { ...trend, sd: asWritten(scale * trend.sd) } }),
    ...(Array.isArray(models) && { models: models.map((each: Fields) => scaledModel(each, site, plugins)) }),
    ...definition?.inLargerPlot?.(model, window, grown),
  };
}

/** The models that it draws from are of the same ground as the data's. */
export function scaledTest(test: PlannedTest, site: Site, plugins: Plugins): PlannedTest {
  const { definition, given, path } = test;
  const keys = ["nullModel", ...(definition.design ? ["against"] : [])];
  const models = keys.filter((key) => isRecord(given[key]) && "model" in given[key]);
  const scaled = within(path, () => {
    if (!plugins.statistics.has(definition.name)) checkNotPlaced(given);
    return models.map((key) => [key, within([key], () => scaledModel(given[key] as Fields, site, plugins))]);
  });
  return scaled.length > 0 ? test.with({ ...given, ...Object.fromEntries(scaled) }) : test;
}
