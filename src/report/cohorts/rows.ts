// A comparison of groups as tidy rows. Every row of a table has all its columns.
import type { CurveComparison, GroupEffect, PairComparison, Reference } from "../../methods/groups/details.js";
import { referencesOf } from "../../methods/groups/options.js";
import type { GroupResult } from "../../methods/groups/test.js";
import type { Row } from "../csv.js";
import {
  byReference,
  contrastOf,
  everyTwoGroups,
  isDescribed,
  numberOf,
  type Between,
  type Cohort,
} from "./comparisons.js";

function prefixed(prefix: string, row: Row): Row {
  return Object.fromEntries(Object.entries(row).map(([name, value]) => [`${prefix}_${name}`, value]));
}

function ofEachReference({ options }: GroupResult, columnsOf: (reference: Reference) => Row): Row {
  const references = referencesOf(options.relativeTo ?? "window");
  return Object.assign({}, ...references.map((reference) => prefixed(reference, columnsOf(reference))));
}

function effectColumns(effect: GroupEffect | undefined): Row {
  return { effect_size: effect?.effectSize, effect_lower: effect?.interval[0], effect_upper: effect?.interval[1] };
}

/** What is known of a pair as a whole, or only of the two groups that describe it. */
function wholePairColumns(result: Cohort, pair: PairComparison | undefined): Row {
  return {
    p_value: pair?.pValue,
    false_discovery_rate: pair?.falseDiscoveryRate,
    ...ofEachReference(result, (reference) => ({
      ...effectColumns(pair?.[reference]),
      p_value: pair?.[reference]?.pValue,
      p_adjusted_for_pairs: pair?.[reference]?.adjustedPValue,
    })),
    ...(result.options.change !== undefined && {
      subjects_needed: pair?.subjectsNeeded?.amongAll,
      subjects_needed_alone: pair?.subjectsNeeded?.alone,
    }),
  };
}

/** A row for each pair and every two groups. One row of each pair is its main one. */
export function pairRows(result: Cohort): Row[] {
  const { pairs, untested, types, options } = result;
  const counts = new Map(types.map(({ type, count }) => [type, count]));
  const contrasts: (Between | undefined)[] = options.numeric ? [undefined] : everyTwoGroups(result);
  const rowsOf = ({ from, to }: { from: string; to: string }, pair?: PairComparison): Row[] =>
    contrasts.map((between, k) => {
      const own = pair && between ? contrastOf(pair, between) : pair;
      const isMain = pair ? !between || isDescribed(pair, between) : k === 0;
      return {
        ...{ from, to, from_count: counts.get(from), to_count: counts.get(to) },
        ...{ baseline: between?.[0], group: between?.[1], main: isMain },
        reading: own?.reading ?? "untested",
        differs: own?.reject,
        ...effectColumns(own),
        effect_at: own?.effectAt,
        p_adjusted_for_pairs: own?.adjustedPValue,
        ...wholePairColumns(result, isMain ? pair : undefined),
      };
    });
  return [...pairs.flatMap((pair) => rowsOf(pair, pair)), ...untested.flatMap((names) => rowsOf(names))];
}

/** A row for each tested curve and subject. Empty for Hahn's test. */
export function subjectRows(result: GroupResult): Row[] {
  const { subjects = [], pairs, comparison, options } = result;
  const rowsOf = (curve: CurveComparison, { from, to }: { from?: unknown; to?: unknown }): Row[] =>
    subjects.map((own, k) => ({
      subject: own.subject,
      group: options.numeric ? numberOf(own) : own.group,
      block: own.block,
      // A covariate may be named like any other column.
      ...prefixed("given", own.covariates ?? {}),
      ...{ samples: own.samples, n: own.n, from, to, r: curve.effectAt },
      ...ofEachReference(result, (reference) => {
        const { observed, expected, ratios, weights } = curve[reference]!;
        return { observed: observed[k], expected: expected[k], ratio: ratios[k] ?? undefined, weight: weights[k] };
      }),
    }));
  return pairs?.flatMap((pair) => rowsOf(pair, pair)) ?? (comparison ? rowsOf(comparison, options) : []);
}

export function groupCurveRows({ pairs, r }: Cohort): Row[] {
  return pairs.flatMap((pair) =>
    byReference(pair).flatMap(([reference, { curves }]) =>
      curves.flatMap(({ group, mean, lower, upper }) =>
        r.map((distance, k) => ({
          ...{ from: pair.from, to: pair.to, relative_to: reference, group },
          ...{ r: distance, ratio: mean[k], lower: lower[k], upper: upper[k] },
        })),
      ),
    ),
  );
}

/** Each sample's curve, beside that of its group. */
export function sampleCurveRows({ samples, groups, subjects = [], r }: GroupResult): Row[] {
  const curveNames = new Map(subjects.map(({ group, curve }) => [group, curve]));
  const known = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);
  return samples.flatMap(({ name, group, subject, value }) => {
    const pooled = groups.find((each) => each.group === (curveNames.get(group) ?? group));
    return (value ?? []).map((each, k) => ({
      ...{ sample: name, group, subject, r: r[k], value: each },
      group_mean: known(pooled?.mean[k]),
      group_lower: known(pooled?.lower[k]),
      group_upper: known(pooled?.upper[k]),
    }));
  });
}
