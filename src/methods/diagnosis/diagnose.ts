// Four questions with one p-value each. A question's tests are combined by their smallest p-value.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { PpstatError, type Warning } from "../../core/errors.js";
import { choice, fields, parseOptions } from "../../core/options.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Window } from "../../geometry/window.js";
import { combinedPValue } from "../../inference/combine.js";
import type { NullTable } from "../../inference/null-table.js";
import { monteCarloError, rejects } from "../../inference/p-values.js";
import { joinStatistics } from "../../inference/statistic.js";
import type { DiagnoseOptions } from "../../option-types.js";
import { randomnessOptions, type Context, type TestDefinition, type TestResult } from "../definition.js";
import { checkEnoughPoints } from "../planning.js";
import { recordingNotesOf, resultOf, runTest, type AssessedTest } from "../run.js";
import { VARIANCE_ESTIMATORS } from "../stationarity/estimators.js";
import { TOO_REGULAR } from "../stationarity/words.js";
import { aboutRepeats, showsClustering, TREND_MAY_EXPLAIN, TREND_UNDERMINES } from "./caveats.js";
import { questionNamed, QUESTIONS, type Question, type QuestionName } from "./questions.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    headline: choice("the question whose p-value is the result's own, as a study needs", QUESTIONS),
    varianceEstimator: choice("that of the stationarity test", VARIANCE_ESTIMATORS),
    zonalCalibration: choice("that of the zonal test", ["fitted", "permutation"]),
    ...randomnessOptions(),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export interface Answer {
  question: string;
  /** Null if the question cannot be answered for this pattern; the verdict then says why. */
  pValue: number | null;
  monteCarloError: number;
  reject: boolean;
  verdict: string;
  /** The tests that were combined, each as it would be alone. */
  parts: TestResult[];
}

export type DiagnosisDetails = Record<QuestionName, Answer>;
export type Diagnosis = TestResult<Resolved> & DiagnosisDetails;

type Part = Omit<AssessedTest, "assessment">;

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
  { seed = 0, level, timeLimit, nullModel, resolution, ...settings }: Resolved,
  context: Context,
) {
  const question = questionNamed(name, context.nullModel);
  const own = name === "interaction" ? { ...context, nullModel: context.trend() } : context;
  const { tests, warnings = [] } = question.parts(window, settings);
  const parts = orReason(() =>
    tests.map(([test, given]): Part => {
      checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
      const parsed = parseOptions(test.schema(), { ...given, level, timeLimit });
      const options = {
        ...parsed,
        ...("nullModel" in parsed && { nullModel: name === "interaction" ? "trend" : nullModel, resolution }),
        seed,
      };
      return { test, options, plan: test.plan(window, n, options, own) };
    }),
  );
  return { name, question, parts, warnings };
}

/** Hands each part its own tables. */
function withTables(
  parts: readonly AssessedTest[],
  all: readonly AssessedTest[],
  tables: readonly NullTable[],
): [AssessedTest, NullTable[]][] {
  return parts.map((part) => {
    const first = all.slice(0, all.indexOf(part)).reduce((sum, { assessment }) => sum + assessment.nulls.length, 0);
    return [part, tables.slice(first, first + part.assessment.nulls.length)];
  });
}

/** A question's p-value, for a study and for a result alike. Throws if it has none. */
function decide(parts: readonly [AssessedTest, NullTable[]][], level: number): number {
  const [[{ assessment: first }, tables]] = parts;
  const pValue = first.extremeness
    ? combinedPValue(parts.flatMap(([{ assessment }, own]) => assessment.extremeness?.(own) ?? []))
    : first.pValue(tables);
  if (first.distrust && rejects(pValue, level)) throw new PpstatError("undefined-statistic", first.distrust);
  return pValue;
}

function answerOf(
  question: Question,
  parts: readonly [AssessedTest, NullTable[]][],
  pattern: Pattern,
  level: number,
): Answer {
  const { text, verdict } = question;
  const pValue = orReason(() => decide(parts, level));
  if (pValue instanceof PpstatError) return unanswered(question, reasonFor(pValue));
  const reject = rejects(pValue, level);
  const results = parts.map(([part, tables]) => resultOf(part, tables, pattern));
  const error = monteCarloError(pValue, results[0].options.simulations);
  return {
    question: text,
    pValue,
    monteCarloError: error,
    reject,
    verdict: verdict(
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

export const diagnosis: TestDefinition<Resolved, DiagnosisDetails> = {
  name: "diagnose",
  title: "Diagnosis of a point pattern",
  question:
    "Is the pattern random, is its intensity constant, is its structure the same everywhere, and do its points interact?",
  fewestPoints: 3,
  excusesRepeats: true,
  schema,
  asFirstReleased: () =>
    "that release's studies of diagnose left out a guard that diagnose itself applied, and its tests have been corrected",
  plan(window, n, options, context) {
    const { headline, level } = options;
    const planned = (context.purpose === "result" ? QUESTIONS : [headline]).map((name) =>
      planQuestion(name, window, n, options, context),
    );
    const plans = planned.flatMap(({ parts }) => (parts instanceof PpstatError ? [] : parts.map(({ plan }) => plan)));
    return {
      statistic: joinStatistics(plans.map((plan) => plan.statistic)),
      nullHypothesis: context.nullModel.hypothesis,
      seconds: plans.reduce((sum, plan) => sum + plan.seconds, 0),
      cheaper: "Lower simulations",
      assess(observed, data) {
        let column = 0;
        const assessed = planned.map(({ name, question, parts }) => {
          if (parts instanceof PpstatError) return { name, question, parts };
          const values = parts.map(({ plan }) => observed.subarray(column, (column += plan.statistic.width)));
          return {
            name,
            question,
            parts: orReason(() => parts.map((part, k) => ({ ...part, assessment: part.plan.assess(values[k], data) }))),
          };
        });
        const leading = assessed.filter(({ name }) => name === headline)[0].parts;
        if (leading instanceof PpstatError) throw leading;
        const all = assessed.flatMap(({ parts }) => (parts instanceof PpstatError ? [] : parts));
        return {
          nulls: all.flatMap(({ assessment }) => assessment.nulls),
          pValue: (tables) => decide(withTables(leading, all, tables), level),
          explain(tables, { pattern }) {
            const [randomness, stationarity, zonal, interaction] = assessed.map(({ question, parts }) =>
              parts instanceof PpstatError
                ? unanswered(question, reasonFor(parts))
                : answerOf(question, withTables(parts, all, tables), pattern, level),
            );
            if (stationarity.reject && zonal.pValue !== null) zonal.verdict += TREND_UNDERMINES;
            if (stationarity.reject && showsClustering(randomness) && !showsClustering(interaction))
              randomness.verdict += TREND_MAY_EXPLAIN;
            const recording =
              assessed[0].parts instanceof PpstatError ? undefined : recordingNotesOf(all[0].assessment);
            randomness.verdict += aboutRepeats(recording, randomness.reject);
            const answers = { randomness, stationarity, zonal, interaction };
            const { parts, verdict, monteCarloError: error } = answers[headline];
            if (parts.length === 0) throw new PpstatError("undefined-statistic", verdict);
            const warnings: Warning[] = [
              ...planned,
              ...Object.values(answers).flatMap((answer) => answer.parts),
            ].flatMap((each) => each.warnings);
            return {
              statistic: Math.min(...parts.map((part) => part.pValue)),
              monteCarloError: error,
              conclusion: verdict,
              nullHypothesis: parts[0].nullHypothesis,
              ...answers,
              warnings,
            };
          },
        };
      },
    };
  },
};

/**
 * Asks whether a pattern is random, whether its intensity is constant, whether its structure is the same everywhere,
 * and whether its points cluster or keep apart beyond any trend.
 *
 * @example
 * const { randomness, stationarity, zonal } = diagnose(trees, { seed: 1 });
 * const verdicts = [randomness.verdict, stationarity.verdict, zonal.verdict];
 */
export function diagnose(pattern: Pattern, options?: DiagnoseOptions): Diagnosis {
  return runTest(diagnosis, pattern, options);
}
