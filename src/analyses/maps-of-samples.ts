// A map of the intensity for each of many samples. All have one bandwidth, since a narrower one gives higher peaks.
import { PpstatError } from "../core/errors.js";
import { parseOptions } from "../core/options.js";
import { listed } from "../core/words.js";
import { checkDimensions } from "../engine/analysis.js";
import { crossValidated } from "../estimators/bandwidth.js";
import { checkEnoughPoints } from "../geometry/coordinates.js";
import type { Pattern } from "../geometry/pattern.js";
import type { GroupedResult, GroupOutcome } from "./across-samples.js";
import {
  estimateIntensity,
  FEWEST_FOR_BANDWIDTH,
  intensity,
  intensitySchema,
  type IntensityEstimate,
} from "./intensity.js";

export interface MappedSample extends Omit<GroupOutcome, "result"> {
  /** Of its window. */
  area: number | null;
  /** The one that it would get alone. Null if a bandwidth was given, or if it has too few points. */
  ownBandwidth: number | null;
  result: IntensityEstimate | null;
}

export interface GroupedMaps extends Pick<GroupedResult, "formatVersion" | "by" | "columns"> {
  bandwidth: number;
  groups: MappedSample[];
}

type Sample = { name: string; values: readonly string[]; rows: number } & (
  { pattern: Pattern } | { error: PpstatError }
);

function checkOneUnit(patterns: readonly Pattern[]): void {
  const units = [...new Set(patterns.flatMap(({ window }) => window.unit ?? []))];
  if (units.length < 2) return;
  throw new PpstatError(
    "invalid-points",
    `The samples are in ${listed(units)}, so their maps cannot share a bandwidth or a scale. Convert them to one unit, or map each alone.`,
  );
}

/** The automatic bandwidth is the middle one of the samples' own. A sample that cannot be mapped does not stop the others. */
export function mapsOfSamples(columns: readonly string[], samples: readonly Sample[], given: unknown): GroupedMaps {
  const options = parseOptions(intensitySchema(), given);
  const patterns = samples.flatMap((sample) => ("pattern" in sample ? sample.pattern : []));
  if (patterns.length === 0) throw (samples[0] as { error: PpstatError }).error;
  checkDimensions(intensity, patterns[0].window);
  checkOneUnit(patterns);

  const ownBandwidths = new Map<Pattern, number>();
  if (options.bandwidth === "auto") {
    const most = patterns.reduce((count, { n }) => Math.max(count, n), 0);
    checkEnoughPoints("A bandwidth from the data", most, FEWEST_FOR_BANDWIDTH);
    for (const pattern of patterns.filter(({ n }) => n >= FEWEST_FOR_BANDWIDTH))
      ownBandwidths.set(pattern, crossValidated(pattern, options.bandwidthFloor).bandwidth);
  }
  const ranked = [...ownBandwidths].sort(([, a], [, b]) => a - b);
  const [middle, bandwidth] =
    options.bandwidth === "auto" ? ranked[(ranked.length - 1) >> 1] : [null, options.bandwidth];

  const failures: PpstatError[] = [];
  const groups = samples.map((sample): MappedSample => {
    const pattern = "pattern" in sample ? sample.pattern : undefined;
    const about = {
      group: sample.name,
      values: [...sample.values],
      n: pattern?.n ?? sample.rows,
      area: pattern?.window.area ?? null,
      ownBandwidth: (pattern && ownBandwidths.get(pattern)) ?? null,
    };
    try {
      if ("error" in sample) throw sample.error;
      // The middle sample chooses its bandwidth again, so that any warning about that choice is given.
      const result = estimateIntensity(sample.pattern, pattern === middle ? options : { ...options, bandwidth });
      return { ...about, result, error: null };
    } catch (error) {
      if (!(error instanceof PpstatError)) throw error;
      failures.push(error);
      return { ...about, result: null, error: { code: error.code, message: error.message } };
    }
  });
  if (failures.length === samples.length) throw failures[0];
  return { formatVersion: 1, by: columns.join(", "), columns: [...columns], bandwidth, groups };
}
