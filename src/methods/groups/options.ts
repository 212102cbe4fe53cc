// The options of a comparison of groups, and which of them go together.
import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import {
  autoOr,
  between,
  either,
  expecting,
  fields,
  listOf,
  oneOf,
  optional,
  OptionError,
  positive,
  probability,
  text,
  whole,
  withDefault,
} from "../../core/options.js";
import { isList } from "../../core/records.js";
import { commonOptions } from "../../engine/options.js";
import { estimatorOptions, isOfNumbers, type Summary } from "../../estimators/summary/estimator.js";
import { DEFAULT_STEPS, MOST_STEPS } from "../../estimators/summary/range.js";
import type { Reference } from "./details.js";

const STEPS_OF_ALL_PAIRS = 16;

export const schema = /* @__PURE__ */ lazy(() => {
  const switchFor = (description: string) => optional(description, z.boolean(expecting("true or false")));
  return fields({
    ...estimatorOptions(),
    mark: optional("the column of types or numbers; without from, every pair of its types is tested", text()),
    method: optional(
      "weighted, the default, counts each subject by its precision; hahn counts them alike, and is misled by unequal numbers of points",
      oneOf(["weighted", "hahn"]),
    ),
    relativeTo: optional(
      "what pairs of types are compared with: the window's area, the pairs of all points, or both, which is the default",
      oneOf(["window", "points", "both"]),
    ),
    tiles: optional(
      "if the groups' windows differ in size or shape, auto, the default, cuts samples into tiles, and none leaves them whole",
      oneOf(["auto", "none"]),
    ),
    paired: switchFor("every subject is seen in each group, as before and after a treatment"),
    numeric: switchFor("the group is a number, such as a dose or an age, and the test is of a slope"),
    baseline: optional(
      "the group that effects are measured from; the default is one named like a control, or else the first by name",
      either("a group's label", text(), z.number()),
    ),
    rmax: autoOr(
      "the longest distance examined; auto is the shortest of the samples' own, or for all pairs about 50 neighbours",
      "a distance above 0",
      between(1e-60, 1e60),
    ),
    steps: withDefault(
      `number of evenly spaced distances; for all pairs the default is ${STEPS_OF_ALL_PAIRS}`,
      whole(1, MOST_STEPS),
      DEFAULT_STEPS,
    ),
    effectAt: optional("the distance at which every effect is measured, or the nearest that is tested", positive()),
    change: optional(
      "takes the data as a pilot, and gives the subjects needed to find this change, such as 0.2 for 20% more neighbours",
      between(-0.99, 100),
    ),
    power: optional("the chance with which that change must be found; the default is 0.8", probability()),
    fewestPoints: withDefault(
      "samples with fewer points, of either type if there are types, are left out; for the weighted test the default is 1",
      whole(1, 1e7),
      10,
    ),
    bandwidthOf: optional(
      "an automatic bandwidth serves all samples, which is the default, or each has its own, which makes dense and sparse ones differ",
      oneOf(["all", "each"]),
    ),
    ...commonOptions(4999),
    r: optional("the distances, in place of rmax and steps", listOf("distances", between(0, 1e60), MOST_STEPS)),
  });
});

export type Resolved = z.output<ReturnType<typeof schema>>;

type Selecting = Partial<Record<"summary" | "mark" | "from" | "to", unknown>>;

export function isOfAllPairs({ summary = "L", mark, from, to }: Selecting): boolean {
  return mark !== undefined && from === undefined && to === undefined && !isOfNumbers(summary as Summary);
}

export function implied(given: Readonly<Record<string, unknown>>): object {
  if (given.method === "hahn") return {};
  return { fewestPoints: 1, ...(isOfAllPairs(given) && { steps: STEPS_OF_ALL_PAIRS }) };
}

export function countsPairs({ summary }: Pick<Resolved, "summary">): boolean {
  return summary === "K" || summary === "L" || summary === "pcf";
}

/** Whether the pairs of all types are counted too, to compare those of two types with. */
export function isBetweenTypes(options: Resolved): boolean {
  return options.method !== "hahn" && countsPairs(options) && (options.from !== undefined || isOfAllPairs(options));
}

export function referencesOf(relativeTo: Reference | "both"): Reference[] {
  return relativeTo === "both" ? ["window", "points"] : [relativeTo];
}

const OF_THE_WEIGHTED_TEST = [
  "relativeTo",
  "tiles",
  "paired",
  "numeric",
  "baseline",
  "effectAt",
  "change",
  "power",
] as const;

export function checkOptions(options: Resolved): void {
  const refuse = (name: keyof Resolved, problem: string): never => {
    throw new OptionError([name], problem);
  };
  const { summary, method, relativeTo = "window", numeric, change } = options;
  if (isList(options.intensity)) refuse("intensity", 'must be "kernel" or a raster, which serve every sample.');
  if (method === "hahn") {
    const stray = OF_THE_WEIGHTED_TEST.find((name) => (options[name] ?? false) !== false);
    if (stray) refuse(stray, 'is for the weighted test. Leave it out, or leave out method "hahn".');
    if (isOfAllPairs(options))
      refuse("from", 'is missing. Name the type to look from, or leave out method "hahn" to test all pairs.');
    return;
  }
  if (options.bandwidthOf === "each") refuse("bandwidthOf", 'can be "each" only with method "hahn". Leave it out.');
  if (isOfAllPairs(options) && !countsPairs(options))
    refuse(
      "from",
      `is missing. Name the type to look from; all pairs are tested by L, K or pcf, and not by ${summary}.`,
    );
  if (isBetweenTypes(options) && options.intensity !== undefined)
    refuse(
      "intensity",
      'cannot be used with marks. Leave it out; relativeTo "points" allows for the intensity of all types.',
    );
  if (relativeTo !== "window" && !isBetweenTypes(options))
    refuse("relativeTo", `can be "${relativeTo}" only for L, K or pcf between types. Name a mark, or leave it out.`);
  if (numeric && options.baseline !== undefined)
    refuse("baseline", "is for groups, and not for a number. Leave it out.");
  if (change === 0) refuse("change", "must not be 0. Give a share, such as 0.2 for 20% more or -0.2 for 20% fewer.");
  if (change === undefined && options.power !== undefined)
    refuse("power", "needs change, which says what is to be found. Give both.");
  if ((options.power ?? 1) <= 0.5) refuse("power", "must be above 0.5. The usual one is 0.8.");
}
