// All pairs of types at once, against one null hypothesis.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { choice, fields, flag, oneOf, optional, OptionError, text } from "../../core/options.js";
import { commonOptions, resolutionOption } from "../../engine/options.js";
import type { Prepared } from "../../engine/patterns/definition.js";
import { definePatternTest, type PatternTest } from "../../engine/patterns/plan.js";
import { monteCarloPlan, withWarnings } from "../../engine/ranking/ranking.js";
import type { TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { markOption } from "../../estimators/marks/coded.js";
import type { Pattern } from "../../geometry/pattern.js";
import { randomLabelling } from "../../nulls/labels.js";
import type { Null } from "../../nulls/null.js";
import type { AssociationOptions } from "../option-types.js";
import type { AssociationDetails } from "./details.js";
import { pairsRanking } from "./pair-ranks.js";
import { impliedByTypes, pairOptions, reachOfPairs, typePairsOf, type PairDesign } from "./type-pairs.js";
import { describeMixing, describePlacing, SEE_COLOCATION } from "./words.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    mark: markOption(),
    nullModel: choice("labels asks whether the types are mixed at random, and shift whether they are independent", [
      "labels",
      "shift",
    ]),
    ...pairOptions(),
    within: flag("test each type with itself too; a column's name here stands for compartments", false),
    compartments: optional("a column of known compartments, such as tissues; labels are dealt within each", text()),
    effectAt: optional(
      "read every effect size at rmax, even where its sign there contradicts the direction",
      oneOf(["rmax"]),
    ),
    shiftScaling: optional(
      "on a polygon, correct less for the points that a shift loses, as colocation does, so that tight clusters do not seem to keep apart",
      oneOf(["gentle"]),
    ),
    resolution: resolutionOption(),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export type AssociationResult = TestResult<Resolved> & AssociationDetails;

function designOf({ within, compartments }: Partial<Resolved>): PairDesign {
  return { hasOwnPairs: within === true, compartments: ["compartments", compartments] };
}

function prepare(
  source: Pattern,
  { shiftsTypes = false }: Null,
  options: Resolved,
): Prepared<AssociationDetails, Resolved> {
  const pairs = typePairsOf(source, options, designOf(options), shiftsTypes);
  const { coding, moving, points, compartments, statistic, settings, warnings, notes } = pairs;
  const ranking = withWarnings(
    pairsRanking({ ...settings, effectAt: options.effectAt }, shiftsTypes ? describePlacing : describeMixing),
    () => warnings,
  );
  return {
    coding,
    moving: { ...moving, isGentle: options.shiftScaling === "gentle" },
    plan(chosen) {
      const nullModel = compartments ? randomLabelling(source.window, points.n, compartments) : chosen;
      return {
        ...monteCarloPlan(statistic, nullModel, ranking, options.simulations),
        ...notes,
        ...(!shiftsTypes && { caveat: `${nullModel.words.caveat} ${SEE_COLOCATION}` }),
      };
    },
  };
}

export const association: PatternTest<Resolved, AssociationDetails> = /* @__PURE__ */ definePatternTest<
  Resolved,
  AssociationDetails
>({
  name: "association",
  title: "Association of types, by cross-K",
  question: "Which types are more or less mixed than one null hypothesis gives?",
  fewestPoints: 2,
  readsMarks: true,
  testsAllPairs: true,
  worksInSpace: true,
  schema,
  textAliases: { within: "compartments" },
  implied: (given, pattern) => impliedByTypes(given, pattern, designOf(given)),
  reachOn: (_, { window, n }) => reachOfPairs(window, n),
  asPart: {
    planOn(window, n, options: Resolved, context) {
      if (options.compartments === undefined) return association.planOn(window, n, options, context);
      throw new OptionError(
        ["compartments"],
        "make a null of their own, which other tests cannot share. Run this test apart.",
      );
    },
  },
  planOn(_window, _n, options, { nullModel }) {
    if (options.within && nullModel.shiftsTypes)
      throw new OptionError(
        ["within"],
        'cannot be tested by "shift", which keeps each type\'s own pattern. Leave it out.',
      );
    if (options.compartments !== undefined && nullModel.shiftsTypes)
      throw new OptionError(
        ["compartments"],
        'cannot be kept by "shift", which moves each type as a whole. Use "labels", or the colocation test.',
      );
    if (options.shiftScaling && !nullModel.shiftsTypes)
      throw new OptionError(["shiftScaling"], 'is for the null "shift". Set nullModel to that, or leave it out.');
    return { prepare: (data) => prepare(data, nullModel, options) };
  },
});

/**
 * The same, with `within` naming the column of compartments as it does for `colocationTest`.
 *
 * @example
 * const { x, y, marks } = simulate({ model: "binomial", n: 200, marks: "random" }, rectangle(0, 0, 1, 1), { seed: 1 });
 * const side = Array.from(x, (at) => (at < 0.5 ? "west" : "east"));
 * const cells = pattern({ x, y, marks: { ...marks, side } }, rectangle(0, 0, 1, 1));
 * const { pValue } = associationTest(cells, { mark: "type", within: "side", seed: 1 });
 */
export function associationTest(
  pattern: Pattern,
  options: Omit<AssociationOptions, "within" | "compartments"> & { within: string },
): AssociationResult;
/**
 * Tests every pair of types against random labels or shifts, with p-values that allow for the number of pairs.
 *
 * @example
 * const model = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 100, marks: "independent", types: 3 };
 * const { pValue, pairs } = associationTest(simulate(model, rectangle(0, 0, 1, 1), { seed: 1 }), { mark: "type", seed: 1 });
 */
export function associationTest(pattern: Pattern, options?: AssociationOptions): AssociationResult;
export function associationTest(pattern: Pattern, options?: object): AssociationResult {
  return runAnalysis(association, pattern, options);
}
