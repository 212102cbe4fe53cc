// Do two types lie together? Shifts screen all the pairs, and random labels then say what a finding means.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { fields, optional, text } from "../../core/options.js";
import { inFull } from "../../engine/analysis.js";
import type { Assessment } from "../../engine/assessment.js";
import { commonOptions, resolutionOption } from "../../engine/options.js";
import type { Prepared } from "../../engine/patterns/definition.js";
import { definePatternTest } from "../../engine/patterns/plan.js";
import { monteCarloPlan, withWarnings } from "../../engine/ranking/ranking.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import type { Purpose } from "../../engine/test.js";
import { markOption } from "../../estimators/marks/coded.js";
import type { Pattern } from "../../geometry/pattern.js";
import { inOrderOfContent } from "../../geometry/repeats.js";
import type { NullTable } from "../../inference/null-table.js";
import { warningsOfLikeRepeats } from "../../nulls/prepared.js";
import type { AssociationDetails } from "../association/details.js";
import { pairsRanking } from "../association/pair-ranks.js";
import {
  impliedByTypes,
  pairOptions,
  reachOfPairs,
  typePairsOf,
  type PairDesign,
  type TypePairs,
} from "../association/type-pairs.js";
import { describePlacing } from "../association/words.js";
import type { ColocationOptions } from "../option-types.js";
import type { ColocationDetails } from "./details.js";
import { labellingOf, labellingsFor, leastOverlap, rankAmongLabellings } from "./labellings.js";
import { readPair } from "./readings.js";
import { describeReadings } from "./words.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    mark: markOption(),
    within: optional("a column of known compartments, such as tissues; labels are dealt within each", text()),
    ...pairOptions(),
    resolution: resolutionOption(),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export type ColocationResult = TestResult<Resolved> & ColocationDetails;

function designOf({ within }: Partial<Resolved>): PairDesign {
  return { hasOwnPairs: false, compartments: ["within", within] };
}

/** The first table is that of the shifts. One for each pair follows, and stays empty unless the shifts find the pair. */
function inTwoStages(
  shifts: Assessment<AssociationDetails>,
  observed: Float64Array,
  typePairs: TypePairs,
  options: Resolved,
  purpose: Purpose,
): Assessment<ColocationDetails> {
  const { settings } = typePairs;
  const [steps, labellings] = [settings.radii.count, labellingsFor(options)];
  const labels = purpose === "result" ? settings.pairs.map((pair) => labellingOf(typePairs, pair, labellings)) : [];
  let screened: ReturnType<typeof shifts.explain> | undefined;
  const screen = (table: NullTable) =>
    (screened ??= shifts.explain([table], { pValue: shifts.pValue([table]), reject: false, level: options.level }));
  return {
    nulls: [...shifts.nulls, ...labels],
    tails: 1,
    ...(labels.length > 0 && {
      demand([table]) {
        const pairs = table.rows < options.simulations ? undefined : screen(table).pairs;
        return [
          ...shifts.nulls.map(inFull),
          ...labels.map((each, k) => (pairs?.[k].reject ? inFull(each) : { now: 0, likely: 0 })),
        ];
      },
    }),
    pValue: ([table]) => shifts.pValue([table]),
    explain([table, ...dealt]) {
      const findings = screen(table);
      const pairs = findings.pairs.map((pair, k) => {
        const own = observed.subarray(k * steps, (k + 1) * steps);
        if (!pair.reject) return readPair(pair, null, options.level);
        const labelled = rankAmongLabellings(own, dealt[k], settings);
        return readPair(pair, labelled, options.level, leastOverlap(typePairs, settings.pairs[k]));
      });
      return { ...findings, conclusion: describeReadings(pairs, options.within, settings.unit), pairs, labellings };
    },
  };
}

/** If every pair is found, their labellings add about this share to the time of the shifts. */
const COST_OF_LABELLINGS = 0.2;

function prepare(source: Pattern, options: Resolved, purpose: Purpose): Prepared<ColocationDetails, Resolved> {
  // Labels are dealt down the rows, so one seed gives one result only if those are in one order.
  const typePairs = typePairsOf(inOrderOfContent(source), options, designOf(options), true);
  const { coding, moving, statistic, settings, warnings, notes } = typePairs;
  const ranking = withWarnings(pairsRanking(settings, describePlacing), () => [
    ...warnings,
    ...warningsOfLikeRepeats(source, coding),
  ]);
  return {
    coding,
    moving: { ...moving, isGentle: true },
    plan(nullModel) {
      const { assess, seconds, ...shifts } = monteCarloPlan(statistic, nullModel, ranking, options.simulations);
      return {
        ...shifts,
        ...notes,
        seconds: seconds * (purpose === "result" ? 1 + COST_OF_LABELLINGS : 1),
        // Each reading brings its own.
        caveat: undefined,
        assess: (observed, data) => inTwoStages(assess(observed, data), observed, typePairs, options, purpose),
      };
    },
  };
}

export const colocation = /* @__PURE__ */ definePatternTest<Resolved, ColocationDetails>({
  name: "colocation",
  title: "Colocation of types, by shifts and random labels",
  question: "Which types of point lie together, and which keep apart?",
  fewestPoints: 2,
  readsMarks: true,
  testsAllPairs: true,
  worksInSpace: true,
  ownNull: "shift",
  whyNoPart: "which reads two nulls together. Use association, with one of them.",
  schema,
  implied: (given, pattern) => impliedByTypes(given, pattern, designOf(given)),
  reachOn: (_, { window, n }) => reachOfPairs(window, n),
  planOn: (_window, _n, options, { purpose }) => ({ prepare: (data) => prepare(data, options, purpose) }),
});

/**
 * Says of every pair of types whether they attract, lie together, avoid each other or lie apart. The p-values allow for
 * the number of pairs.
 *
 * @example
 * const model = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 100, marks: "linked" };
 * const [{ reading, effectSize }] = colocationTest(simulate(model, rectangle(0, 0, 1, 1), { seed: 1 }), { seed: 1 }).pairs;
 */
export function colocationTest(pattern: Pattern, options?: ColocationOptions): ColocationResult {
  return runAnalysis(colocation, pattern, options);
}
