// All that the sweep knows of the library's insides. The rest of it uses the public functions.
import { alternativesOf, fieldsOf, jsonSchemaOf } from "../../src/core/json-schema.js";
import { resolveOptions } from "../../src/engine/options.js";
import { runAnalysis } from "../../src/engine/run.js";
import type { Test } from "../../src/engine/test.js";
import type { Pattern, Sample } from "../../src/index.js";
import { measureWhole } from "../../src/inference/measurement.js";
import { shareNulls, simulateTable } from "../../src/inference/monte-carlo.js";
import { streamOfSeed } from "../../src/inference/streams.js";
import { NO_PLUGINS } from "../../src/inference/user-code.js";
import { TEST_NAMES, testNamed, type TestName } from "../../src/methods/table.js";
import { monteCarlo } from "../../src/methods/user-test.js";
import { NULL_NAMES } from "../../src/nulls/table.js";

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

function swept(test: Test): SweptTest {
  const fields = fieldsOf(jsonSchemaOf(test.schema()));
  const listed = alternativesOf(fields.nullModel ?? {}).map((each) => each.enum);
  return {
    name: test.name,
    takes: test.domain.takes as Takes,
    optionNames: Object.keys(fields),
    listedNulls: listed.every((each) => each !== undefined) ? listed.flat() : undefined,
    run: (data, options) => runAnalysis(test, data, options),
  };
}

export const NAMED_NULLS: readonly string[] = NULL_NAMES;

export const SWEPT_TESTS: readonly SweptTest[] = [...TEST_NAMES.map(testNamed), monteCarlo()].map(swept);

/** A test's p-value as a study finds it, without the work that only the rest of its result needs. */
export function pValueAlone(name: string, data: Data, given: Options): number {
  const test = testNamed(name as TestName);
  const options = resolveOptions(test, given, NO_PLUGINS, data);
  const { measurement, assess } = test.plan(data, options, { purpose: "p-value", plugins: NO_PLUGINS });
  const assessment = assess(measureWhole(measurement));
  const { models, split } = shareNulls(assessment.nulls);
  return assessment.pValue(split(models.map((model) => simulateTable(model, streamOfSeed(options.seed)))));
}
