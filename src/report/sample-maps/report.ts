// The page of the intensity in each of many samples.
import type { GroupedMaps } from "../../analyses/maps-of-samples.js";
import type { Pattern } from "../../geometry/pattern.js";
import { figureOf } from "../figures.js";
import { gallery, longTableOf, page, warningBoxes } from "../html-parts.js";
import { sampleMapPanels } from "./panels.js";
import { describeMaps, mappedIn, mapsWarnings, type MapFiles } from "./tables.js";

export function mapsReport(maps: GroupedMaps, patterns: readonly Pattern[], files: MapFiles, command: string): string {
  const { title, summary, sections } = describeMaps(maps, files);
  const [{ result: first }] = mappedIn(maps);
  const figures = sampleMapPanels(maps, patterns, first.unit).map((chart) => figureOf(chart));
  const body = [sections.map(longTableOf), warningBoxes(mapsWarnings(maps)), gallery(figures)];
  return page(first, title, [summary], body, undefined, command);
}
