// What a methods section says of the weighted comparison of groups.
import { counted, lengthText, listed, percent, quoted } from "../../core/words.js";
import { subjectCountOf } from "../../methods/groups/design.js";
import { FEWEST_TO_BE_TYPICAL } from "../../methods/groups/common-shift.js";
import type { ComparedSubject } from "../../methods/groups/details.js";
import { countsPairs } from "../../methods/groups/options.js";
import { areaText } from "../../methods/groups/pieces.js";
import type { GroupResult } from "../../methods/groups/test.js";
import { cite } from "../results/references.js";
import { groupsInOrder, signedPercent } from "./comparisons.js";

type Weighted = GroupResult & { subjects: ComparedSubject[] };

const expectations = (measure: string) => ({
  window: `from the windows' ${measure}`,
  points: "from the pairs of all types, as under random labels",
  both: `once from the windows' ${measure} and once from the pairs of all types, as under random labels`,
});

function aimOf(result: Weighted, curve: string): string {
  const { subjects, samples, options, pairs, types } = result;
  const who = `${counted(subjectCountOf(subjects), "subject")} (${counted(samples.length, "sample")})`;
  const what = pairs ? `${curve}, for ${counted(pairs.length, "pair")} of ${counted(types!.length, "type")}` : curve;
  return options.numeric
    ? `We tested for a slope on each subject's number, among ${who}, by ${what}.`
    : `We compared ${who} in ${groupsInOrder(result).length} groups by ${what}.`;
}

function tiling({ tileArea, unit, dimensions }: Weighted): string[] {
  if (tileArea === undefined) return [];
  return [
    `The groups' windows differed in size or shape, so samples were cut into ${dimensions ? "tiles of their whole depth, with a base" : "tiles with an area"} of about ${areaText(tileArea, unit)}, which then stood for them.`,
  ];
}

function weighting({ options, dimensions }: Weighted): string[] {
  return [
    countsPairs(options)
      ? `Each subject's samples were pooled into a ratio of observed to expected pairs at each distance, with the expectation taken ${expectations(dimensions ? "volume" : "area")[options.relativeTo ?? "window"]}.`
      : "Each subject's samples were pooled into one value at each distance.",
    `Samples and subjects were weighted by the inverse of their variance, which was that of counting plus variances between samples and between subjects ${cite("paule")}.`,
  ];
}

function permuting(result: Weighted): string {
  const { options, subjects } = result;
  const [{ block, covariates = {} }] = subjects;
  const allowed = [
    ...(options.paired ? ["subjects"] : []),
    ...(block === undefined ? [] : ["blocks"]),
    ...Object.keys(covariates).map(quoted),
  ];
  const within = options.paired ? " within each subject" : block === undefined ? "" : " within each block";
  const several = !options.numeric && groupsInOrder(result).length > 2;
  return (
    `The statistic was the mean squared t of the ${options.numeric ? "slope" : "difference between two groups"} over the distances with enough data` +
    `${allowed.length > 0 ? `, allowing for ${listed(allowed)}` : ""}${several ? ", for the two groups in which it was greatest" : ""}. ` +
    "That mean weighted each distance r by 1/√r. " +
    `The statistic was ranked among ${counted(options.simulations, "permutation")} of the weighted residuals${within} ${cite("freedman")}` +
    `${result.flipsSigns ? ", and among as many random changes of their signs, of which we give the greater p-value" : ""}.`
  );
}

function adjusting(result: Weighted): string[] {
  const { options, pairs, untested = [] } = result;
  const family = [
    ...(pairs ? ["all pairs of types"] : []),
    ...(!options.numeric && groupsInOrder(result).length > 2 ? ["every two groups"] : []),
  ];
  return [
    family.length > 0 &&
      `P-values were adjusted by the greatest statistic over ${listed(family)} ${cite("westfall")}${pairs ? `, and false discovery rates are given beside them ${cite("benjamini")}` : ""}.`,
    options.relativeTo === "both" &&
      "A difference was counted only if both expectations showed it in the same direction, and we give the greater p-value and the smaller effect.",
    options.relativeTo === "both" &&
      (pairs?.length ?? 0) >= FEWEST_TO_BE_TYPICAL &&
      "If most pairs moved in one direction by both, a pair also had to exceed the median pair's effect.",
    untested.length > 0 && `${counted(untested.length, "further pair was", "further pairs were")} too rare to test.`,
  ].filter((sentence) => sentence !== false);
}

function estimating({ options, unit, pairs }: Weighted): string[] {
  const { effectAt, change, power = 0.8, numeric } = options;
  const where =
    effectAt === undefined
      ? "in the middle of the range, or, for a difference that did not show there, where it was clearest"
      : `at the tested distance nearest to ${lengthText(effectAt, unit, 3)}`;
  const effects = `Effects are relative ${numeric ? "slopes" : "differences"}, with unadjusted 95% intervals ${cite("fieller")}, and were read ${where}.`;
  if (change === undefined) return [effects];
  return [
    effects,
    `The subjects needed to find a change of ${signedPercent(change)} with a power of ${percent(power)} are those of a t test at that distance${pairs ? ", with Bonferroni's correction for all pairs" : ""}.`,
  ];
}

/** `curve` names the summary function, with its range. */
export function sentencesOfWeighted(result: Weighted, curve: string): string[] {
  return [
    aimOf(result, curve),
    ...tiling(result),
    ...weighting(result),
    permuting(result),
    ...adjusting(result),
    ...estimating(result),
  ];
}
