// The summary function of each sample and group, and which types each group has.
import { group, sum } from "d3-array";
import type { Warning } from "../../core/errors.js";
import { counted, figure, listed, quoted, someListed } from "../../core/words.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import { ratioCurves } from "./comparison.js";
import type { GroupDesign } from "./design.js";
import type { CurveComparison, GroupDetails } from "./details.js";
import { fitsOf } from "./kernels.js";
import { isOfAllPairs, type Resolved } from "./options.js";
import { ratiosOf, sizesOf, type Counting } from "./ratios.js";
import type { PieceOutline, Survey } from "./survey.js";

/** With all pairs, the curve is that of all types together. */
export function overviewOf(
  outline: Survey,
  design: GroupDesign,
  observed: Float64Array,
  counting: Counting,
  options: Resolved,
): Pick<GroupDetails, "groups" | "samples"> & { warnings: Warning[] } {
  const { samples, pieces, width, types } = outline;
  const r = valuesOf(outline.radii);
  const isAll = isOfAllPairs(options);
  const firstCurve = isAll ? types!.pairs.length : 0;
  const sizeOf = (piece: PieceOutline): number =>
    isAll ? counting.sizeOf(piece) : sizesOf(piece, outline, counting, options.fewestPoints)[0];
  // Where G or F has reached 1 nothing is tested, but the curves are still drawn.
  const greatestShare = counting.shares.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0);
  const drawn = { ...counting, shares: counting.shares.map((share) => share || greatestShare) };
  const ratios = ratiosOf(outline, r, design, observed, drawn, {
    firstCurve,
    curves: 1,
    references: ["window"],
    sizesOf: (piece) => [sizeOf(piece)],
  });
  const curves = ratioCurves({ design, r, fitAt: fitsOf(design, ratios, r.length) }, 0);
  // A function that is 0 in every sample, as at a distance of 0, has no ratio.
  const valuesIn = (own: readonly (number | null)[]): number[] =>
    own.map((ratio, k) => (counting.valueOf(1, k) === 0 ? 0 : ratio === null ? NaN : counting.valueOf(ratio, k)));
  const groups = curves.flatMap(({ group, mean, lower, upper }) => {
    if (mean.every((ratio) => ratio === null)) return [];
    const rows = design.rows.filter(({ curve }) => curve === group);
    const count = rows.reduce((sum, row) => sum + row.samples, 0);
    return {
      group,
      subjects: rows.length,
      samples: count,
      mean: valuesIn(mean),
      lower: valuesIn(lower),
      upper: valuesIn(upper),
    };
  });
  const placesOf = group(pieces.keys(), (place) => pieces[place].sample);
  const valueAt = (place: number, k: number): number => observed[place * width + firstCurve * r.length + k];
  /** That of a sample in tiles is the mean of theirs, by their sizes. */
  function curveOf(sample: number): number[] | null {
    const places = (placesOf.get(sample) ?? []).filter((place) => sizeOf(pieces[place]) > 0);
    if (places.length === 0) return null;
    return Array.from(r, (_, k) => {
      const known = places.filter((place) => Number.isFinite(counting.ratioOf(valueAt(place, k), k)));
      if (known.length < 2) return valueAt(known[0] ?? places[0], k);
      const total = sum(known, (place) => sizeOf(pieces[place]) * counting.ratioOf(valueAt(place, k), k));
      return counting.valueOf(total / sum(known, (place) => sizeOf(pieces[place])), k);
    });
  }
  const unknown = r.findIndex((_, k) => groups.some(({ mean }) => Number.isNaN(mean[k])));
  const message = `At a distance of ${figure(r[unknown] ?? 0)}, some group has no sample with a value, and is not compared. Use shorter distances, or another correction.`;
  return {
    groups,
    samples: samples.map(({ name, group, subject, n }, k) => ({ name, group, subject, n, value: curveOf(k) })),
    warnings: unknown >= 0 ? [{ code: "range-cut", message }] : [],
  };
}

export function typesByGroup(
  { samples, types }: Survey,
  { rows, rowOfSample, groups }: GroupDesign,
): NonNullable<GroupDetails["types"]> {
  return types!.labels.map((type, code) => {
    const having = [...new Set(rowOfSample.filter((_, sample) => samples[sample].counts[code] > 0))];
    return {
      type,
      count: samples.reduce((sum, { counts }) => sum + counts[code], 0),
      lackingIn: groups.filter((group) => having.filter((row) => rows[row].curve === group).length < 2),
    };
  });
}

export function lackingWarnings({ types, untested }: Required<Pick<GroupDetails, "types" | "untested">>): Warning[] {
  const lacking = types.filter(({ lackingIn }) => lackingIn.length > 0);
  const gaps = lacking.map(({ type, lackingIn }) => `${quoted(type)} in ${listed(lackingIn.map(quoted))}`);
  const names = someListed(
    untested.map(({ from, to }) => `${quoted(from)} with ${quoted(to)}`),
    4,
  );
  const warnings: Warning[] = [];
  if (gaps.length > 0) {
    const message = `Fewer than two subjects have ${someListed(gaps, 6)}. The amount of a type may be a finding of its own, but its arrangement there cannot be compared.`;
    warnings.push({ code: "lacking-types", message });
  }
  if (untested.length > 0) {
    const message = `${counted(untested.length, "pair was", "pairs were")} not tested, since no two groups each expect 5 such pairs from two subjects or more: ${names}.`;
    warnings.push({ code: "rare-types", message });
  }
  return warnings;
}

/** About the groups that one curve could not compare with any other. */
export function leftOutWarnings({ groups, numbers }: GroupDesign, { contrasts }: CurveComparison): Warning[] {
  const left = numbers ? [] : groups.filter((group) => !contrasts.some(({ between }) => between.includes(group)));
  const message = `${listed(left.map(quoted))} could not be compared with any other group. That takes 5 expected pairs from two subjects or more, in blocks that they share.`;
  return left.length > 0 ? [{ code: "lacking-types", message }] : [];
}

/** So few subjects all lie on one side of the truth once in eight experiments, or more often. */
const FEW_SUBJECTS = 4;

/** Against a group as small, the few ways to deal the subjects keep the p-value honest. */
export function smallGroupWarnings(
  { rows }: GroupDesign,
  curves: readonly CurveComparison[],
  isPaired: boolean,
): Warning[] {
  const small = (isPaired ? [] : curves).flatMap(({ contrasts, window, points }) => {
    // A subject that expects no pair adds next to nothing.
    const { expected } = (window ?? points)!;
    const sizeOf = (name: string): number => rows.filter(({ curve }, k) => curve === name && expected[k] >= 1).length;
    return contrasts.flatMap(({ reject, between }) =>
      between.filter((name, k) => reject && sizeOf(name) <= FEW_SUBJECTS && sizeOf(between[1 - k]) > sizeOf(name)),
    );
  });
  const names = [...new Set(small)].map(quoted);
  const message = `A difference rests on ${FEW_SUBJECTS} or fewer subjects of ${listed(names)}. So few can all lie on one side by chance, if they vary more than the others do, and false alarms then reach two or three times the level. Confirm it with more subjects.`;
  return names.length > 0 ? [{ code: "small-sample", message }] : [];
}
