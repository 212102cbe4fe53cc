// Three questions with one p-value each. A question's tests are combined by their smallest p-value.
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
import { commonOptions, RANDOMNESS, type Purpose, type TestDefinition, type TestResult } from "../definition.js";
import { checkEnoughPoints, resultOf, runTest, type AssessedTest } from "../run.js";
import { questionNamed, QUESTIONS, type QuestionName } from "./questions.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    headline: choice("the question whose p-value is the result's own, as a study needs", QUESTIONS),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;
export type DiagnoseOptions = z.input<ReturnType<typeof schema>>;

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
  { simulations, seed = 0, level, timeLimit }: Resolved,
  purpose: Purpose,
) {
  const { tests, warnings = [] } = questionNamed(name).parts(window, n, simulations);
  const parts = orReason(() =>
    tests.map(([test, given]): Part => {
      checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
      const options = { ...parseOptions(test.schema(), { ...given, level, timeLimit }), seed };
      return { test, options, plan: test.plan(window, n, options, purpose) };
    }),
  );
  return { name, parts, warnings };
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

function combine(parts: readonly [AssessedTest, NullTable[]][]): number {
  return combinedPValue(parts.flatMap(([{ assessment }, tables]) => assessment.extremeness?.(tables) ?? []));
}

function answerOf(
  name: QuestionName,
  parts: readonly [AssessedTest, NullTable[]][],
  pattern: Pattern,
  level: number,
): Answer {
  const { text, verdict } = questionNamed(name);
  const pValue = combine(parts);
  const reject = rejects(pValue, level);
  const results = parts.map(([part, tables]) => resultOf(part, tables, pattern));
  if (reject && results[0].warnings.some(({ code }) => code === "small-variance")) return unanswered(name, TOO_REGULAR);
  const error = monteCarloError(pValue, results[0].options.simulations);
  return {
    question: text,
    pValue,
    monteCarloError: error,
    reject,
    verdict: verdict(
      reject,
      results.toSorted((a, b) => a.pValue - b.pValue),
    ),
    parts: results,
  };
}

const TOO_REGULAR = "The points are so regular that their variance cannot be estimated.";

function reasonFor({ code, message }: PpstatError): string {
  return code === "variance-not-positive" ? TOO_REGULAR : message;
}

function unanswered(name: QuestionName, reason: string): Answer {
  return {
    question: questionNamed(name).text,
    pValue: null,
    monteCarloError: 0,
    reject: false,
    verdict: `This cannot be tested. ${reason}`,
    parts: [],
  };
}

const TREND_UNDERMINES =
  " The intensity is not constant, which alone can make zones differ, so this says little about how the points interact.";

export const diagnosis: TestDefinition<Resolved, DiagnosisDetails> = {
  name: "diagnose",
  title: "Diagnosis of a point pattern",
  question: "Is the pattern random, is its intensity constant, and is its structure the same everywhere?",
  nullHypothesis: RANDOMNESS,
  fewestPoints: 3,
  schema,
  plan(window, n, options, purpose) {
    const { headline, level } = options;
    const planned = (purpose === "result" ? QUESTIONS : [headline]).map((name) =>
      planQuestion(name, window, n, options, purpose),
    );
    const plans = planned.flatMap(({ parts }) => (parts instanceof PpstatError ? [] : parts.map(({ plan }) => plan)));
    return {
      statistic: joinStatistics(plans.map((plan) => plan.statistic)),
      seconds: plans.reduce((sum, plan) => sum + plan.seconds, 0),
      cheaper: "Lower simulations",
      assess(observed) {
        let column = 0;
        const assessed = planned.map(({ name, parts }) => {
          if (parts instanceof PpstatError) return { name, parts };
          const values = parts.map(({ plan }) => observed.subarray(column, (column += plan.statistic.width)));
          return {
            name,
            parts: orReason(() => parts.map((part, k) => ({ ...part, assessment: part.plan.assess(values[k]) }))),
          };
        });
        const leading = assessed.filter(({ name }) => name === headline)[0].parts;
        if (leading instanceof PpstatError) throw leading;
        const all = assessed.flatMap(({ parts }) => (parts instanceof PpstatError ? [] : parts));
        return {
          nulls: all.flatMap(({ assessment }) => assessment.nulls),
          pValue: (tables) => combine(withTables(leading, all, tables)),
          explain(tables, { pattern }) {
            const [randomness, stationarity, zonal] = assessed.map(({ name, parts }) =>
              parts instanceof PpstatError
                ? unanswered(name, reasonFor(parts))
                : answerOf(name, withTables(parts, all, tables), pattern, level),
            );
            if (stationarity.reject && zonal.pValue !== null) zonal.verdict += TREND_UNDERMINES;
            const answers = { randomness, stationarity, zonal };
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
              ...(parts[0].nullHypothesis !== RANDOMNESS && { nullHypothesis: parts[0].nullHypothesis }),
              ...answers,
              warnings,
            };
          },
        };
      },
    };
  },
};

export function diagnose(pattern: Pattern, options?: DiagnoseOptions): Diagnosis {
  return runTest(diagnosis, pattern, options);
}
