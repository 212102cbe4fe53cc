// The weighted comparison of groups: each subject counts by its precision. docs/methods.md gives the method.
import { greatest } from "d3-array";
import { lazy } from "../../core/cache.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { quoted } from "../../core/words.js";
import type { Assessment } from "../../engine/assessment.js";
import { valuesOf } from "../../estimators/summary/statistics.js";
import { extremenessOf, falseDiscoveryRates } from "../../inference/combine.js";
import { departuresFrom, greatestAccepted } from "../../inference/curves.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, rejects } from "../../inference/p-values.js";
import { checkWorkload } from "../../inference/workload.js";
import { arrangementsOfDesign, cannotRejectSentence } from "./arrangements.js";
import { withCommonShifts } from "./common-shift.js";
import { comparisonOf, type Comparing } from "./comparison.js";
import { subjectCountOf, type GroupDesign } from "./design.js";
import type { GroupDetails } from "./details.js";
import { contrastCountOf, fitsOf, permutationsOf, secondsToPermute } from "./kernels.js";
import { isOfAllPairs, referencesOf, type Resolved } from "./options.js";
import { lackingWarnings, leftOutWarnings, overviewOf, smallGroupWarnings, typesByGroup } from "./overview.js";
import { rank, testedPairs, type Ranked, type RankedPair } from "./ranking.js";
import { countingOf, ratiosOf, sizesOf } from "./ratios.js";
import type { Survey } from "./survey.js";
import { conclusionOfCurve, conclusionOfPairs } from "./words.js";

/** Whether the design itself leaves anything to test, were there no lack of pairs. */
function canTellGroupsApart(design: GroupDesign): boolean {
  const rows = design.rows.length;
  const many = new Float64Array(rows).fill(1000);
  const ample = { ratios: new Float64Array(rows).fill(1), precisions: many, expected: many };
  return testedPairs(permutationsOf(design, ample, [1], 1, false), 1, 1, contrastCountOf(design)).length > 0;
}

function nothingToTest(design: GroupDesign): PpstatError {
  if (canTellGroupsApart(design))
    return new PpstatError(
      "too-few-points",
      "No two groups have enough to compare: each must expect 5 pairs, from at least two subjects. Use longer distances (rmax), or merge rare types.",
    );
  const names = Object.keys(design.rows[0].covariates ?? {}).map(quoted);
  return new PpstatError(
    "invalid-points",
    names.length > 0
      ? `The groups follow from the blocks and the covariates (${names.join(", ")}), or those leave too few subjects to compare. Allow for fewer.`
      : "Too few subjects share a block with another group. Each group needs two that do.",
  );
}

/** The distances at which every reference's t² passes what the permutations reach anywhere. */
function differencesOf(
  { contrasts }: RankedPair,
  tables: readonly NullTable[],
  r: readonly number[],
  level: number,
): GroupDetails["differences"] {
  const references = tables[0].width / 2;
  const criticals = contrasts[0].evidence.map((_, k) =>
    Math.max(...tables.map((table) => greatestAccepted(extremenessOf(Infinity, table, references + k), level))),
  );
  const differs = r.map((_, place) =>
    contrasts.some(
      ({ evidence, adjustedPValue }) =>
        rejects(adjustedPValue, level) &&
        evidence.every(
          ({ scores }, k) =>
            scores[place] * scores[place] > criticals[k] && scores[place] * evidence[0].scores[place] > 0,
        ),
    ),
  );
  const zeros = r.map(() => 0);
  return departuresFrom({ lower: zeros, upper: zeros }, r, differs.map(Number)).map(({ from, to }) => ({ from, to }));
}

export function assessWeighted(
  outline: Survey,
  design: GroupDesign,
  observed: Float64Array,
  options: Resolved & Survey["settled"],
): Assessment<GroupDetails> {
  const { simulations, level, paired = false } = options;
  const { types, data } = outline;
  const r = [...valuesOf(outline.radii)];
  const references = referencesOf(options.relativeTo!);
  const [curves, isAll] = [types?.pairs.length ?? 1, isOfAllPairs(options)];
  checkWorkload(
    simulations * secondsToPermute(design, curves * references.length * r.length),
    options.timeLimit,
    "Lower simulations or steps",
  );
  const counting = countingOf(outline, observed, options);
  const ratios = ratiosOf(outline, r, design, observed, counting, {
    firstCurve: 0,
    curves,
    references,
    sizesOf: (part) => sizesOf(part, outline, counting, options.fewestPoints),
  });
  const permutations = permutationsOf(design, ratios, r, simulations, !isAll);
  const fitAt = lazy(() => fitsOf(design, ratios, r.length));
  const testable = testedPairs(permutations, curves, references.length, contrastCountOf(design));
  const tested =
    references.length > 1
      ? withCommonShifts(testable, contrastCountOf(design), {
          design,
          emphasis: permutations.emphasis,
          fitAt,
        })
      : testable;
  if (tested.length === 0) throw nothingToTest(design);
  const arrangements = arrangementsOfDesign(design);
  const rankedIn = (tables: readonly NullTable[]): Ranked =>
    tables[0].memo("groups", () => rank(tested, tables, references.length, 1 / arrangements));

  function ofAllPairs(
    { pairs: ranked }: Ranked,
    all: Comparing,
  ): Required<Pick<GroupDetails, "pairs" | "untested" | "types">> {
    const namesOf = (pair: number): { from: string; to: string } => {
      const [from, to] = types!.pairs[pair].map((code) => types!.labels[code as number]);
      return { from, to };
    };
    const rates = falseDiscoveryRates(ranked.map(({ pValue }) => pValue));
    const isTested = new Set(ranked.map(({ pair }) => pair));
    return {
      pairs: ranked.map((each, k) => ({
        ...namesOf(each.pair),
        ...comparisonOf(each, all),
        falseDiscoveryRate: rates[k],
      })),
      untested: types!.pairs.flatMap((_, pair) => (isTested.has(pair) ? [] : namesOf(pair))),
      types: typesByGroup(outline, design),
    };
  }

  return {
    nulls: permutations.nulls,
    pValue: (tables) => rankedIn(tables).clearest.adjustedPValue,
    explain(tables, { pValue }) {
      const ranked = rankedIn(tables);
      const all = {
        design,
        r,
        references,
        ratios,
        fitAt: fitAt(),
        options,
        family: tested.length,
      };
      const { byReference, evidence } = ranked.clearest.clearest;
      const weakest = byReference.findLastIndex(({ adjustedPValue }) =>
        byReference.every((other) => other.adjustedPValue <= adjustedPValue),
      );
      const impossible = rejects(1 / arrangements, level)
        ? undefined
        : cannotRejectSentence(subjectCountOf(design.rows), arrangements, level, paired);
      const wording = { options, unit: data.unit, impossible };
      const { warnings: ofOverview, ...overview } = overviewOf(outline, design, observed, counting, options);
      const warnings: Warning[] = [
        ...(impossible ? [{ code: "small-sample" as const, message: impossible }] : []),
        ...ofOverview,
      ];
      const common = {
        statistic: evidence[weakest].statistic,
        simulated: greatest(ranked.greatest[weakest], (table) => table.countAtLeast(0, evidence[weakest].statistic))!
          .values,
        monteCarloError: monteCarloError(pValue, simulations),
        r,
        ...overview,
        leastPValue: 1 / arrangements,
        ...(!design.isBalanced && { flipsSigns: true as const }),
        ...(outline.tileArea !== undefined && { tileArea: outline.tileArea }),
        subjects: [...design.rows],
      };
      if (isAll) {
        const found = ofAllPairs(ranked, all);
        const conclusion = conclusionOfPairs(found.pairs, wording);
        return {
          ...common,
          conclusion,
          differences: [],
          ...found,
          warnings: [...warnings, ...lackingWarnings(found), ...smallGroupWarnings(design, found.pairs, paired)],
        };
      }
      const comparison = comparisonOf(ranked.clearest, all);
      const differences = differencesOf(ranked.clearest, tables, r, level);
      const conclusion = conclusionOfCurve(comparison, differences, wording);
      return {
        ...common,
        conclusion,
        differences,
        comparison,
        warnings: [
          ...warnings,
          ...leftOutWarnings(design, comparison),
          ...smallGroupWarnings(design, [comparison], paired),
        ],
      };
    },
  };
}
