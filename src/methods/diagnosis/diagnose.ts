// Four questions with one p-value each. A question's tests are combined by their smallest p-value.
import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError } from "../../core/errors.js";
import { choice, expecting, fields, flag, optional, parseOptions } from "../../core/options.js";
import type { Demand } from "../../engine/analysis.js";
import { recordingNotesOf } from "../../engine/assessment.js";
import { summaryOfPattern } from "../../engine/domains.js";
import { randomnessOptions } from "../../engine/options.js";
import { planPart, type Context } from "../../engine/patterns/definition.js";
import { defineRandomnessTest } from "../../engine/patterns/randomness.js";
import { testResultOf, type TestResult } from "../../engine/result.js";
import { runAnalysis } from "../../engine/run.js";
import { checkEnoughPoints } from "../../geometry/coordinates.js";
import type { Pattern } from "../../geometry/pattern.js";
import { isSolid, type Window } from "../../geometry/window.js";
import type { Data } from "../../inference/draws.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, rejects } from "../../inference/p-values.js";
import { joinStatistics, type Statistic } from "../../inference/statistic.js";
import { checkWorkload } from "../../inference/workload.js";
import type { Null } from "../../nulls/null.js";
import type { DiagnoseOptions } from "../option-types.js";
import { VARIANCE_ESTIMATORS } from "../stationarity/estimators.js";
import { TOO_REGULAR } from "../stationarity/words.js";
import { verdictWithCaveats, warningsOfAnswers } from "./caveats.js";
import { Combination, type AssessedPart } from "./combination.js";
import { FEWEST_TO_RESCALE, fewerPointsFor } from "./fewer-points.js";
import { QUESTION_TABLE, QUESTIONS, type Answer, type Question, type QuestionName } from "./questions.js";
import { rescalingWarnings, standInFor, withStandIn } from "./stand-in.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    headline: choice("the question whose p-value is the result's own, as a study needs", QUESTIONS),
    varianceEstimator: choice("that of the stationarity test", VARIANCE_ESTIMATORS),
    zonalCalibration: choice("that of the zonal test", ["fitted", "permutation"]),
    stopEarly: flag(
      "on large patterns, stop a question's simulations once its answer is plain; false if simulations is given",
      true,
    ),
    rescale: optional(
      "on very large patterns, simulate complete randomness with fewer points and rescale its values; true there unless simulations is given",
      z.boolean(expecting("true or false")),
    ),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export type DiagnosisDetails = Record<QuestionName, Answer>;
export type Diagnosis = TestResult<Resolved> & DiagnosisDetails;

/** Smaller patterns take about a second in full, and keep the finer p-values. */
const FEWEST_TO_STOP = 750;

const CHEAPER = "Lower simulations";

type Part = Omit<AssessedPart, "assessment">;

/** A question that cannot be answered does not stop the others. */
function orReason<Value>(step: () => Value): Value | PpstatError {
  try {
    return step();
  } catch (error) {
    const codes = ["too-few-points", "unsupported-window", "variance-not-positive", "undefined-statistic"];
    if (error instanceof PpstatError && codes.includes(error.code)) return error;
    throw error;
  }
}

function planQuestion(
  name: QuestionName,
  window: Window,
  n: number,
  { seed = 0, level, timeLimit, nullModel, trendCells, resolution, rescale, ...settings }: Resolved,
  context: Context,
) {
  const { ownNull, against, whyNotInSpace } = QUESTION_TABLE[name];
  if (whyNotInSpace && isSolid(window)) {
    const parts = new PpstatError("unsupported-window", whyNotInSpace);
    return { name, question: against(context.nullModel), parts, warnings: [] };
  }
  const own = ownNull ? { ...context, nullModel: context.nullNamed(ownNull) } : context;
  const question = against(own.nullModel);
  const { tests, warnings = [] } = question.parts(window, settings);
  // The laws by which values are rescaled are those of the plane.
  const mayRescale = rescale && !isSolid(window) && own.nullModel.isUniform && tests.every(([, , scaling]) => scaling);
  const fewer = mayRescale ? fewerPointsFor(window, n) : undefined;
  const parts = orReason(() =>
    tests.map(([test, given, scaling]): Part => {
      checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
      const parsed = parseOptions(test.schema(), { ...given, level, timeLimit });
      const hasNull = "nullModel" in parsed;
      const options = {
        ...parsed,
        ...(hasNull && { nullModel: ownNull ?? nullModel, ...(trendCells && { trendCells }), resolution }),
        seed,
      };
      const caveat = hasNull ? own.nullModel.words.caveat : undefined;
      const statisticOf = (other: Null, changes: object): Statistic =>
        planPart(test, window, other.n, { ...options, ...changes }, { ...own, nullModel: other }).statistic;
      return {
        name: test.name,
        options,
        plan: { caveat, ...planPart(test, window, n, options, own) },
        standIn: fewer === undefined ? undefined : standInFor(window, n, fewer, scaling!, statisticOf),
      };
    }),
  );
  return { name, question, parts, warnings };
}

/** Until the data are seen, a part is taken to use its stand-in. */
function secondsOf({ plan, options, standIn }: Part): number {
  return standIn ? plan.statistic.seconds + options.simulations * standIn.statistic.seconds : plan.seconds;
}

function assessPart(part: Part, observed: Float64Array, data: Data): AssessedPart {
  const own = part.plan.assess(observed, data);
  const rescaled = part.standIn && withStandIn(own, part.standIn, data());
  return rescaled ? { ...part, assessment: rescaled } : { ...part, assessment: own, standIn: undefined };
}

function answerOf(
  question: Question,
  combination: Combination,
  tables: readonly NullTable[],
  pattern: Pattern,
): Answer {
  const stop = orReason(() => combination.decide(tables));
  if (stop instanceof PpstatError) return unanswered(question, reasonFor(stop));
  const { pValue, rows } = stop;
  const { level, simulations } = combination.parts[0].options;
  const reject = rejects(pValue, level);
  const { standIn } = combination.parts[0];
  const fewer = standIn && { simulatedPoints: standIn.draws.n };
  const summary = { ...summaryOfPattern(pattern), warnings: [] };
  const results = combination
    .withTables(rows, tables)
    .map(([part, own]) => ({ ...testResultOf(part, own, summary), ...fewer }));
  return {
    question: question.text,
    pValue,
    monteCarloError: monteCarloError(pValue, rows),
    ...(rows < simulations && { simulationsUsed: rows }),
    ...fewer,
    reject,
    verdict: question.verdict(
      reject,
      results.toSorted((a, b) => a.pValue - b.pValue),
      pattern,
    ),
    parts: results,
  };
}

function reasonFor({ code, message }: PpstatError): string {
  return code === "variance-not-positive" ? TOO_REGULAR : message;
}

function unanswered({ text }: Question, reason: string): Answer {
  return {
    question: text,
    pValue: null,
    monteCarloError: 0,
    reject: false,
    verdict: `This cannot be tested. ${reason}`,
    parts: [],
  };
}

export const diagnosis = /* @__PURE__ */ defineRandomnessTest<Resolved, DiagnosisDetails>({
  name: "diagnose",
  title: "Diagnosis of a point pattern",
  question:
    "Is the pattern random, is its intensity constant, is its structure the same everywhere, and do its points interact?",
  fewestPoints: 3,
  allowsSlips: true,
  worksInSpace: true,
  whyNoFit: "cannot be fitted in a diagnosis. Use one test, such as summary.",
  whyNoPart: "which asks several questions of several nulls. List the tests that you want instead.",
  implied({ simulations }, data) {
    if (simulations !== undefined) return { stopEarly: false };
    // A study has no data, and so keeps to the simulations that its stored work had.
    return data && data.n >= FEWEST_TO_RESCALE && !isSolid(data.window) ? { rescale: true } : {};
  },
  schema,
  planOn(window, n, options, context) {
    const { headline } = options;
    const mayStop = options.stopEarly && n >= FEWEST_TO_STOP;
    const planned = (context.purpose === "result" ? QUESTIONS : [headline]).map((name) =>
      planQuestion(name, window, n, options, context),
    );
    const allParts = planned.flatMap(({ parts }) => (parts instanceof PpstatError ? [] : parts));
    const totalSeconds = (parts: readonly Part[]): number => parts.reduce((sum, part) => sum + secondsOf(part), 0);
    return {
      statistic: joinStatistics(allParts.map(({ plan }) => plan.statistic)),
      nullHypothesis: context.nullModel.hypothesis,
      // Each answer ends with the caveat of its own null.
      caveat: undefined,
      seconds: totalSeconds(allParts),
      cheaper: CHEAPER,
      assess(observed, data) {
        let column = 0;
        const combinations = planned.map(({ parts }) => {
          if (parts instanceof PpstatError) return parts;
          const values = parts.map(({ plan }) => observed.subarray(column, (column += plan.statistic.width)));
          const assess = (part: Part, k: number): AssessedPart => assessPart(part, values[k], data);
          return orReason(() => new Combination(parts.map(assess), data, mayStop));
        });
        const leading = combinations[planned.findIndex(({ name }) => name === headline)];
        if (leading instanceof PpstatError) throw leading;
        const open = combinations.filter((each) => each instanceof Combination);
        checkWorkload(totalSeconds(open.flatMap(({ parts }) => parts)), options.timeLimit, CHEAPER);
        const tablesOf = (combination: Combination, tables: readonly NullTable[]): NullTable[] => {
          const first = open.slice(0, open.indexOf(combination)).reduce((sum, { nullCount }) => sum + nullCount, 0);
          return tables.slice(first, first + combination.nullCount);
        };
        // A question whose ranking fails needs no more simulations, and will say why.
        const demand = (tables: readonly NullTable[], forecasts: boolean): Demand[] =>
          open.flatMap((combination) => {
            const own = tablesOf(combination, tables);
            const demands = orReason(() => combination.demand(own, forecasts));
            return demands instanceof PpstatError ? own.map(({ rows }) => ({ now: rows, likely: rows })) : demands;
          });
        return {
          nulls: open.flatMap(({ parts }) => parts.flatMap(({ assessment }) => assessment.nulls)),
          // The first question has two-sided parts.
          tails: 2,
          ...(mayStop && { demand }),
          pValue: (tables) => leading.decide(tablesOf(leading, tables)).pValue,
          explain(tables) {
            const [randomness, stationarity, zonal, interaction] = combinations.map((combination, k) =>
              combination instanceof PpstatError
                ? unanswered(planned[k].question, reasonFor(combination))
                : answerOf(planned[k].question, combination, tablesOf(combination, tables), data()),
            );
            const answers = { randomness, stationarity, zonal, interaction };
            QUESTIONS.forEach((name, k) => {
              const combination = combinations[k];
              if (combination instanceof PpstatError) return;
              const recording = recordingNotesOf(combination.parts[0].assessment);
              answers[name].verdict = verdictWithCaveats(name, answers, recording, data());
            });
            const { parts, verdict, monteCarloError: error, simulationsUsed, simulatedPoints } = answers[headline];
            if (parts.length === 0) throw new PpstatError("undefined-statistic", verdict);
            return {
              statistic: Math.min(...parts.map((part) => part.pValue)),
              monteCarloError: error,
              ...(simulationsUsed && { simulationsUsed }),
              ...(simulatedPoints && { simulatedPoints }),
              conclusion: verdict,
              nullHypothesis: parts[0].nullHypothesis,
              ...answers,
              warnings: [
                ...planned.flatMap(({ warnings }) => warnings),
                ...rescalingWarnings(randomness.simulatedPoints),
                ...warningsOfAnswers(answers),
              ],
            };
          },
        };
      },
    };
  },
});

/**
 * Asks whether a pattern is random, whether its intensity is constant, whether its structure is the same everywhere,
 * and whether its points cluster or keep apart beyond any trend. In three dimensions only the first has an answer.
 *
 * @example
 * const { randomness, stationarity, zonal } = diagnose(trees, { seed: 1 });
 * const verdicts = [randomness.verdict, stationarity.verdict, zonal.verdict];
 */
export function diagnose(pattern: Pattern, options?: DiagnoseOptions): Diagnosis {
  return runAnalysis(diagnosis, pattern, options);
}
