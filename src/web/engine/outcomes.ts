// What the page shows and offers of each kind of result.
import { stringify } from "yaml";
import type { GroupedResult } from "../../analyses/across-samples.js";
import type { GroupedMaps } from "../../analyses/maps-of-samples.js";
import type { Warning } from "../../core/errors.js";
import type { TestResult } from "../../engine/result.js";
import { patternsOf } from "../../execution/samples.js";
import type { Raster } from "../../geometry/raster.js";
import type { LoadedGroup, LoadedPattern } from "../../io/read-pattern.js";
import { hasShape } from "../../methods/shapes.js";
import type { Drawable } from "../../report/figures.js";
import { findingBoxes, tableOf, type methodsSection } from "../../report/html-parts.js";
import { report } from "../../report/html.js";
import { markup, type Content } from "../../report/markup.js";
import { sectionsOf } from "../../report/results/details.js";
import { describeEstimate, studyOfFit } from "../../report/results/fit.js";
import { groupSections, groupWarnings } from "../../report/results/groups.js";
import { mapsIn, type Section } from "../../report/results/sections.js";
import { curveRows, curvesCsv, hasSubjects, resultCsv, subjectsCsv } from "../../report/results/tidy.js";
import { mapsReport } from "../../report/sample-maps/report.js";
import { describeMaps, mappedIn, mapsCsv, mapsWarnings } from "../../report/sample-maps/tables.js";
import { groupedReport } from "../../report/samples-report.js";
import { inPageWords } from "../page-words.js";
import { coloursAmong } from "./pictures.js";
import type { Colours, Download } from "./presentation.js";

export interface Outcome {
  subject: Drawable;
  /** What the methods paragraph is of. */
  described: Parameters<typeof methodsSection>[0];
  /** Those that are drawn. */
  patterns: LoadedPattern[];
  seed?: number;
  findings: Content;
  warnings: Warning[];
  details: Section[];
  report(command: string, colours: Colours): string;
  downloads: Download[];
}

const csv = (label: string, name: string, lines: Iterable<string>): Download => ({
  label,
  name,
  content: [...lines].join(""),
});

async function geoTiff(name: string, map: Raster): Promise<Download> {
  const { writeRaster } = await import("../../io/rasters/write-raster.js");
  return { label: `${name} as GeoTIFF`, name: `${name}.tif`, content: new Uint8Array(await writeRaster(map)) };
}

export async function ofTest(result: TestResult, patterns: LoadedPattern[]): Promise<Outcome> {
  return {
    subject: result,
    described: result,
    patterns,
    seed: result.options.seed,
    findings: findingBoxes(result, inPageWords),
    warnings: result.warnings,
    details: sectionsOf(result),
    report: (command, colours) =>
      report(result, { pattern: patterns, command, colours: coloursAmong(colours, result, patterns) }),
    downloads: [
      csv(hasShape(result, "cohort") ? "table of pairs" : "table", "result.csv", resultCsv(result)),
      ...(hasSubjects(result) ? [csv("table of subjects", "subjects.csv", subjectsCsv(result))] : []),
      ...(curveRows(result).length > 0 ? [csv("curves", "curves.csv", curvesCsv(result))] : []),
      ...(await Promise.all(mapsIn(result).map(({ field, map }) => geoTiff(field, map)))),
    ],
  };
}

export async function ofEstimate(
  estimate: Parameters<typeof describeEstimate>[0],
  pattern: LoadedPattern,
): Promise<Outcome> {
  const isFit = "parameters" in estimate;
  return {
    subject: estimate,
    described: estimate,
    patterns: [pattern],
    ...(isFit && { seed: estimate.options.seed }),
    findings: markup`<h2>${describeEstimate(estimate).title}</h2>`,
    warnings: estimate.warnings,
    details: describeEstimate(estimate).sections,
    report: (command) => report(estimate, { pattern, command }),
    downloads: [
      isFit
        ? { label: "study file", name: "study.yaml", content: stringify(studyOfFit(estimate, pattern.window)) }
        : await geoTiff("intensity", estimate.map),
    ],
  };
}

export function ofSamples(grouped: GroupedResult, samples: readonly LoadedGroup[]): Outcome {
  const [first] = grouped.groups.flatMap(({ result }) => result ?? []);
  const patterns = patternsOf(samples);
  return {
    subject: grouped,
    described: grouped,
    patterns: [],
    seed: first.options.seed,
    findings: groupSections(grouped).map(tableOf),
    warnings: groupWarnings(grouped),
    details: [],
    report: (command, chosen) =>
      groupedReport(grouped, patterns, command, { colours: coloursAmong(chosen, first, [...patterns.values()]) }),
    downloads: [
      csv("table", "result.csv", resultCsv(grouped)),
      ...(curveRows(first).length > 0 ? [csv("curves", "curves.csv", curvesCsv(grouped))] : []),
    ],
  };
}

export function ofMaps(maps: GroupedMaps, samples: readonly LoadedGroup[]): Outcome {
  const patterns = samples.flatMap((sample, k) => ("pattern" in sample && maps.groups[k].result ? sample.pattern : []));
  const noFiles = new Map();
  const { title, summary, sections } = describeMaps(maps, noFiles);
  return {
    subject: maps,
    described: mappedIn(maps)[0].result,
    patterns,
    findings: markup`<h2>${title}</h2><p>${summary}</p>`,
    warnings: mapsWarnings(maps),
    details: sections,
    report: (command) => mapsReport(maps, patterns, noFiles, command),
    downloads: [csv("table", "result.csv", [mapsCsv(maps, noFiles), "\n"])],
  };
}
