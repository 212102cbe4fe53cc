// What a comparison of groups says of its samples before it compares them.
import { extent, greatest, group, groups, least, mean } from "d3-array";
import type { Warning } from "../../core/errors.js";
import { counted, figure, listed, percent, perMeasure, quoted, someListed } from "../../core/words.js";
import type { Sample, UnreadSample } from "../../engine/samples.js";
import { isOfPairs } from "../../estimators/summary/estimator.js";
import { readCoordinates } from "../../geometry/coordinates.js";
import { measureOf } from "../../geometry/measures.js";
import type { Pattern } from "../../geometry/pattern.js";
import { stepsInSpace } from "../../geometry/recording.js";
import { depthOf, heightOf, isSolid, widthOf, type Box } from "../../geometry/window.js";
import type { SampleCounts } from "./census.js";
import type { NamedSample } from "./design.js";
import type { Resolved } from "./options.js";

const MOST_ALIKE = 5;

/** One message for warnings that all samples share, and else the sample's name before each. */
export function warningsOfSamples(samples: readonly { name: string; warnings: readonly Warning[] }[]): Warning[] {
  const all = samples.flatMap(({ name, warnings }) => warnings.map((warning) => ({ name, ...warning })));
  const counts = new Map<string, number>();
  for (const { message } of all) counts.set(message, (counts.get(message) ?? 0) + 1);
  const alike = group(
    all.filter(({ message }) => counts.get(message) !== samples.length),
    ({ code }) => code,
  );
  return all.flatMap((warning): Warning[] => {
    const { name, code, message } = warning;
    if (counts.get(message) === samples.length) return name === samples[0].name ? [{ code, message }] : [];
    const { length, 0: first } = alike.get(code)!;
    if (length <= MOST_ALIKE) return [{ code, message: `${JSON.stringify(name)}: ${message}` }];
    const more = `There are ${length - 1} more such warnings about other samples.`;
    return warning === first ? [{ code, message: `${JSON.stringify(name)}: ${message} ${more}` }] : [];
  });
}

export function unreadWarnings(unread: readonly UnreadSample[]): Warning[] {
  const reasons = [...new Set(unread.map(({ error }) => error.message))].slice(0, 2).join(" ");
  const names = someListed(
    unread.map(({ name }) => quoted(name)),
    8,
  );
  const message = `${counted(unread.length, "sample was", "samples were")} left out, with too few points to make a pattern: ${names}. ${reasons}`;
  return unread.length > 0 ? [{ code: "skipped-samples", message }] : [];
}

export function skippedWarnings(skipped: readonly NamedSample[], fewestPoints: number): Warning[] {
  const names = listed([
    ...skipped.slice(0, 8).map(({ name }) => quoted(name)),
    ...(skipped.length > 8 ? ["others"] : []),
  ]);
  const message = `${counted(skipped.length, "sample has", "samples have")} ${fewestPoints > 1 ? `fewer than ${fewestPoints} points` : "too few points"} to use and ${skipped.length === 1 ? "was" : "were"} left out: ${names}.`;
  return skipped.length > 0 ? [{ code: "skipped-samples", message }] : [];
}

/** Each group's name, and the places of its samples. */
function byGroup(samples: readonly Sample[]): [name: string, places: number[]][] {
  return groups(samples.keys(), (k) => String(samples[k].group));
}

/** Points that span less of their window than this, and not by chance, leave part of it empty. */
const [LEAST_SPAN, CHANCE] = [0.85, 1e-3];

/** Whether the points reach at least eight ninths of their own box, as those of a smaller image do and a few clusters do not. */
function fillsBox({ x, y, n }: Pattern, box: Box): boolean {
  const third = (share: number): number => Math.min(2, Math.floor(3 * share));
  const reached = new Set<number>();
  for (let i = 0; i < n && reached.size < 8; i++)
    reached.add(3 * third((x[i] - box.xmin) / widthOf(box)) + third((y[i] - box.ymin) / heightOf(box)));
  return reached.size >= 8;
}

/** The share of its window that a pattern's box takes, or 1 if chance or clusters could explain the rest. */
function spanOf(pattern: Pattern): number {
  const { x, y, n, window } = pattern;
  if (n < 2) return 1;
  const { box } = readCoordinates({ x, y });
  const share = (widthOf(box) * heightOf(box)) / window.area;
  return share < LEAST_SPAN && n * Math.exp((n - 1) * Math.log(share)) < CHANCE && fillsBox(pattern, box) ? share : 1;
}

/** The same for its depth. Each of a few slices stands for a layer round it. */
function spanOfDepth({ z, n, window }: Pattern): number {
  if (!z || n < 2) return 1;
  const [levels, [least, most]] = [new Set(z).size, extent(z) as [number, number]];
  const share = (((most - least) / depthOf(window)) * levels) / Math.max(1, levels - 1);
  return share < LEAST_SPAN && n * Math.exp((n - 1) * Math.log(share)) < CHANCE ? share : 1;
}

/** One sample may leave a margin empty, so this looks for groups in which half of them do. */
export function emptyWindowWarnings(samples: readonly Sample[]): Warning[] {
  const found = byGroup(samples).flatMap(([name, places]) => {
    const spans = places
      .map((k) => spanOf(samples[k].pattern) * spanOfDepth(samples[k].pattern))
      .filter((span) => span < 1)
      .sort((a, b) => a - b);
    if (2 * spans.length < places.length) return [];
    return `${spans.length} of the ${counted(places.length, "sample")} of ${quoted(name)} span about ${percent(Number(spans[spans.length >> 1].toFixed(2)))} of it`;
  });
  const message =
    `Samples leave part of their window empty: ${someListed(found, 3)}. That alone makes them look clustered. ` +
    "If they are smaller, give each its own window, or leave the window out so that each one's is estimated.";
  return found.length > 0 ? [{ code: "empty-ground", message }] : [];
}

export function densityWarnings(
  samples: readonly Sample[],
  counts: readonly SampleCounts[],
  { summary }: Resolved,
): Warning[] {
  if (samples.length === 0 || isOfPairs(summary)) return [];
  const densities = byGroup(samples).map(
    ([name, places]) =>
      `${figure(
        mean(places, (k) => counts[k].targets / measureOf(samples[k].pattern.window))!,
        3,
      )} in ${quoted(name)}`,
  );
  const { window } = samples[0].pattern;
  const message =
    `${summary} depends on density, so groups that differ only in their number of points differ in it too. ` +
    `Here the points ${perMeasure(window.unit, isSolid(window))} are ${someListed(densities, 4)}. To compare arrangement alone, use L.`;
  return [{ code: "density-dependent", message }];
}

/** Slices move a curve at distances up to about this many steps. */
const STEPS_FELT = 20;

/** Distances between slices come in jumps, so groups that were sliced differently differ in every curve. */
export function slicingWarnings(samples: readonly Sample[], rmax: number): Warning[] {
  if (!samples.some(({ pattern }) => isSolid(pattern.window))) return [];
  const steps = samples.map(({ pattern }) => (pattern.n > 1 ? stepsInSpace(pattern, "auto") : []));
  return [..."xyz"].flatMap((axis, k): Warning[] => {
    const typical = byGroup(samples).map(([name, places]) => ({
      name,
      step: mean(places, (place) => steps[place][k] ?? 0)!,
    }));
    const [fine, coarse] = [least(typical, ({ step }) => step)!, greatest(typical, ({ step }) => step)!];
    if (coarse.step < 1.25 * fine.step || STEPS_FELT * coarse.step < rmax) return [];
    const message =
      `In ${quoted(coarse.name)} ${axis} comes in steps of about ${figure(coarse.step, 2)}, and in ${quoted(fine.name)} it ${fine.step > 0 ? `comes in steps of about ${figure(fine.step, 2)}` : "is exact"}. ` +
      `That alone tells groups apart, so a difference may be false. Round ${axis} to the same slices in every sample.`;
    return [{ code: "unreliable-calibration", message }];
  });
}
