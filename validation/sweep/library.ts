// All that the sweep knows of the library's insides. The rest of it uses the public functions.
import { alternativesOf, fieldsOf, jsonSchemaOf } from "../../src/core/json-schema.js";
import { planTest } from "../../src/engine/patterns/plan.js";
import { resolveOptions, runTest } from "../../src/engine/run.js";
import { groupTest, monteCarloTest, type Pattern, type Sample } from "../../src/index.js";
import { shareNulls, simulateTable, streamOfSeed } from "../../src/inference/monte-carlo.js";
import { measurePattern } from "../../src/inference/statistic.js";
import { NO_PLUGINS } from "../../src/inference/user-code.js";
import { groupSchema } from "../../src/methods/groups/test.js";
import { TEST_NAMES, testNamed, type TestName } from "../../src/methods/table.js";
import { monteCarloSchema } from "../../src/methods/user-test.js";

export type Takes = "pattern" | "pair" | "samples";
export type Data = Pattern | readonly [Pattern, Pattern] | readonly Sample[];
export type Options = Readonly<Record<string, unknown>>;

export interface Result {
  readonly pValue: number;
  readonly options: object;
}

export interface SweptTest {
  readonly name: string;
  readonly takes: Takes;
  readonly optionNames: readonly string[];
  /** The values of `nullModel`, if its schema allows only some. */
  readonly listedNulls: readonly unknown[] | undefined;
  run(data: Data, options: Options): Result;
}

function swept(
  name: string,
  takes: Takes,
  schema: Parameters<typeof jsonSchemaOf>[0],
  run: SweptTest["run"],
): SweptTest {
  const fields = fieldsOf(jsonSchemaOf(schema));
  const listed = alternativesOf(fields.nullModel ?? {}).map((each) => each.enum);
  const listedNulls = listed.every((each) => each !== undefined) ? listed.flat() : undefined;
  return { name, takes, optionNames: Object.keys(fields), listedNulls, run };
}

export const NAMED_NULLS: readonly string[] = ["random", "trend", "labels", "shift"];

export const SWEPT_TESTS: readonly SweptTest[] = [
  ...TEST_NAMES.map((name) => {
    const test = testNamed(name);
    const takes = test.align ? "pair" : "pattern";
    return swept(name, takes, test.schema(), (data, options) => runTest(test, data as never, options));
  }),
  swept("groups", "samples", groupSchema(), (data, options) => groupTest(data as Sample[], options)),
  swept("monte-carlo", "pattern", monteCarloSchema(), (data, options) =>
    monteCarloTest(data as Pattern, options as never),
  ),
];

/** A test's p-value as a study finds it, without the work that only the rest of its result needs. */
export function pValueAlone(name: string, data: Data, given: Options): number {
  const [test, points] = [testNamed(name as TestName), data as Pattern];
  const options = resolveOptions(test, given, NO_PLUGINS, points);
  const plan = planTest(test, options, { window: points.window, n: points.n, purpose: "p-value", plugins: NO_PLUGINS });
  const assessment = plan.assess(measurePattern(plan.statistic, points), () => points);
  const { models, split } = shareNulls(assessment.nulls);
  return assessment.pValue(split(models.map((model) => simulateTable(model, streamOfSeed(options.seed)))));
}
