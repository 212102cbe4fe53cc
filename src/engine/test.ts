// What a test must say about itself, whatever its data. Its command, form, pool call and study entry follow from this.
import type * as z from "zod/mini";
import { fields } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import type { Measurement } from "../inference/measurement.js";
import { shareNulls } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import type { Plugins } from "../inference/user-code.js";
import type { ChosenModel } from "../models/choice.js";
import type { Analysis, Demand, Divided, Domain, Job, Seeded } from "./analysis.js";
import { demandOf, type Assessment } from "./assessment.js";
import type { CommonOptions } from "./options.js";
import { testResultOf, type DataSummary, type Statement, type TestResult } from "./result.js";

export interface TestDescription<Data, Options> extends Omit<Analysis<Data, Options>, "start" | "domain" | "inPieces"> {
  readonly title: string;
  /** What the test asks, in a line. */
  readonly question: string;
  /** Set if it takes rows in the unit cube in place of its usual data. */
  readonly takesRows?: boolean;
  /** Options that seldom apply, and are reported only when they are not at their defaults. */
  readonly minorOptions?: readonly string[];
  /** The fields of its result that are maps, each with the flag that writes it. */
  readonly maps?: readonly { readonly field: string; readonly flag: "map" | "regions"; readonly help: string }[];
  /** Set if it tests every pair of types, any of which its figures can show. */
  readonly testsAllPairs?: true;
  /** Set if it runs other tests: each one's name, which may be a plug-in's, and the options that run it alone. */
  runs?(options: Options): readonly TestRun<Options>[];
  /** Set if its results on many samples can be compared only over one range of distances. It gives a sample's own. */
  reachOn?(given: Readonly<Record<string, unknown>>, data: Data): number | undefined;
}

interface TestRun<Options> {
  readonly name: string;
  readonly alone: Options;
}

/** The tests that really run: those that this one combines, or else itself. */
export function testsRunBy(test: Test, options: CommonOptions): readonly TestRun<CommonOptions>[] {
  return test.runs?.(options) ?? [{ name: test.name, alone: options }];
}

/** A plan made for the p-value alone may skip what only `explain` needs. */
export type Purpose = "result" | "p-value";

export interface Setting {
  readonly purpose: Purpose;
  readonly plugins: Plugins;
}

/** How a study makes one replicate's data for a test that is not of the replicate's own pattern. */
export interface Design<Data, Options> {
  /** What a study's entry takes besides the test's own options. */
  options?(): z.core.$ZodLooseShape;
  /** Throws if the options cannot suit patterns of about n points, or the two models. */
  check(window: Window, n: number, options: Options, models: Supply["models"]): void;
  draw(supply: Supply, options: Options): Data;
}

/** The patterns that a study can supply in one replicate. An index names a stream of its own within it. */
export interface Supply {
  /** The study's model, and the one that the test's entry gives as `against`. */
  readonly models: readonly [ChosenModel, ChosenModel];
  /** The pattern that all the study's tests see, and one of the second model. */
  pair(): readonly [Pattern, Pattern];
  /** Each point is kept with the chance `share`, which is 1 by default. */
  draw(model: ChosenModel, index: number, share?: number): Pattern;
  normal(index: number): number;
  uniform(index: number): number;
}

/** Streams are set aside for this many indices in each replicate. */
export const MOST_SUPPLIED = 2048;

export interface TestDefinition<Data, Options, Details> extends TestDescription<Data, Options> {
  readonly domain: Domain<Data>;
  readonly design?: Design<Data, Options>;
  /** Throws if the options do not suit the data. */
  plan(data: Data, options: Options, setting: Setting): TestPlan<Details, Options>;
}

export interface TestPlan<Details = object, Options = object> extends Statement<Options> {
  readonly data: DataSummary;
  readonly measurement: Measurement;
  /** Takes all that was measured. Throws if the test is undefined for these values. */
  assess(observed: Float64Array): Assessment<Details>;
}

export interface Test<Data = unknown, Options extends CommonOptions = CommonOptions, Details = object>
  extends
    TestDefinition<Data, Options, Details>,
    Pick<Analysis<Data, Options, TestResult<Options> & Details>, "start" | "inPieces"> {}

function jobOf<Options extends CommonOptions, Details>(
  name: string,
  options: Seeded<Options>,
  plan: TestPlan<Details, Options>,
): Job<TestResult<Options> & Details> {
  return {
    measurement: plan.measurement,
    resume(observed) {
      const assessment = plan.assess(observed);
      const { models, split, greatest } = shareNulls(assessment.nulls);
      function demand(tables: readonly NullTable[], forecasts: boolean): Demand[] {
        const own = demandOf(assessment, split(tables), forecasts);
        const likely = greatest(own.map((each) => each.likely));
        return greatest(own.map((each) => each.now)).map((now, k) => ({ now, likely: likely[k] }));
      }
      return {
        simulations: models,
        demand: assessment.demand && demand,
        finish: (tables) => testResultOf({ name, options, plan, assessment }, split(tables), plan.data),
      };
    },
  };
}

export function defineTest<Data, Options extends CommonOptions, Details>(
  definition: TestDefinition<Data, Options, Details>,
): Test<Data, Options, Details> {
  return {
    ...definition,
    start: (data, options, plugins) =>
      jobOf(definition.name, options, definition.plan(data, options, { purpose: "result", plugins })),
  };
}

/** A test of many patterns, which is planned from an outline of them and then measures one at a time. */
export interface TestInPieces<Data, Outline, Options, Details> extends Omit<
  TestDefinition<Data, Options, Details>,
  "plan"
> {
  /** Throws if the options do not suit the data. */
  divide(data: Data, options: Options): Divided<Outline>;
  planOn(outline: Outline, options: Options, pieceAt: (part: number) => Pattern): TestPlan<Details, Options>;
}

export function defineTestInPieces<Data, Outline, Options extends CommonOptions, Details>({
  divide,
  planOn,
  ...description
}: TestInPieces<Data, Outline, Options, Details>): Test<Data, Options, Details> {
  function plan(data: Data, options: Options): TestPlan<Details, Options> {
    const { outline, pieces } = divide(data, options);
    return planOn(outline, options, (part) => pieces[part]);
  }
  return {
    ...defineTest({ ...description, plan }),
    inPieces: {
      divide,
      start: (outline, options, pieceAt) =>
        jobOf(description.name, options, planOn(outline as Outline, options, pieceAt)),
    },
  };
}

/** The options of a test's entry in a study. */
export function schemaInStudy({ schema, design }: Test): z.ZodMiniType<CommonOptions> {
  if (!design?.options) return schema();
  return fields({
    ...design.options(),
    ...(schema() as unknown as z.ZodMiniObject).shape,
  }) as unknown as z.ZodMiniType<CommonOptions>;
}
