// What a test of one pattern must say. Most can be planned from the window and n, so a study plans them once for each size.
import type { Coding } from "../../estimators/marks/coded.js";
import type { Pattern } from "../../geometry/pattern.js";
import type { Resolution } from "../../geometry/recording.js";
import type { Window } from "../../geometry/window.js";
import type { Data } from "../../inference/draws.js";
import type { Statistic } from "../../inference/statistic.js";
import type { Plugins } from "../../inference/user-code.js";
import type { ChosenModel } from "../../models/choice.js";
import type { Moving, Null, NullSetting } from "../../nulls/null.js";
import type { FittedNull, NullModel } from "../../nulls/option.js";
import type { NullName } from "../../nulls/table.js";
import type { Assessment } from "../assessment.js";
import type { CommonOptions } from "../options.js";
import type { Statement } from "../result.js";
import type { Setting, TestDescription, TestPlan } from "../test.js";

export interface PatternTestDefinition<Options = CommonOptions, Details = object> extends TestDescription<
  Pattern,
  Options
> {
  readonly fewestPoints: number;
  /** A few repeated locations are taken for slips of recording, which the simulations then share. */
  readonly allowsSlips?: boolean;
  /** Set if it cannot be run against a fitted model: what the error then says of `nullModel`. */
  readonly whyNoFit?: string;
  /** Set if it cannot be part of a combined test: the reason and the remedy, to follow its name. */
  readonly whyNoPart?: string;
  /** What differs when it is such a part. */
  readonly asPart?: Partial<Pick<PatternTestDefinition, "planOn" | "implied">>;
  /** Set if its statistic can depend on marks, so that the nulls about marks apply. */
  readonly readsMarks?: boolean;
  /** Set if it may pair the points with something else by their rows, so that it must get them in the order given. */
  readonly readsRows?: boolean;
  /** Set, by `defineRandomnessTest`, if `nullModel` may be a model or a fit. */
  readonly modelNulls?: ModelNulls;
  /** The null of a test that has no option `nullModel`. The default is complete randomness. */
  readonly ownNull?: NullName;
  /** All that can be settled without seeing the points. Throws if the options do not suit the window. */
  planOn(
    window: Window,
    n: number,
    options: Options,
    context: Context,
  ): PatternPlan<Details, Options> | Preparation<Details, Options>;
}

/** What a test of one pattern is planned for. */
export interface PatternSetting extends Setting {
  readonly window: Window;
  readonly n: number;
  /** Set if the patterns are known to have exact coordinates, which saves looking. */
  readonly isExact?: boolean;
  /** The pattern itself, once it is known to be needed. */
  readonly data?: Pattern;
}

/** A test that is ready for any pattern of one size. */
export interface SizedPlan<Details = object, Options = object> {
  /** Set if one plan serves them all. */
  readonly common?: PatternPlan<Details, Options>;
  on(data: Pattern): TestPlan<Details, Options>;
}

export type WithNull<Options> = Options & { nullModel?: NullModel; resolution?: Resolution } & Pick<
    NullSetting,
    "trendCells"
  >;

/** How a test is run against a model, or a fit. It is handed to the tests that take them, so that the others' bundles hold no models. */
export interface ModelNulls {
  create(chosen: ChosenModel, window: Window, n: number, fewest: number, plugins: Plugins): Null;
  planFitted<Options extends CommonOptions, Details>(
    test: PatternTestDefinition<Options, Details>,
    options: WithNull<Options> & { nullModel: FittedNull },
    setting: PatternSetting,
  ): SizedPlan<Details, Options>;
}

export interface Context extends Setting {
  /** What the option `nullModel` chose. */
  readonly nullModel: Null;
  /** Another null, for a test that has a use for it besides. */
  nullNamed(name: NullName): Null;
}

export interface PatternPlan<Details = object, Options = object> extends Statement<Options> {
  /** Roughly how long the whole test takes, and how to make it quicker. */
  readonly seconds: number;
  readonly cheaper: string;
  /** What to measure on the data. */
  readonly statistic: Statistic;
  /** Its values, if it had to be tried on the data to make the plan. */
  readonly observed?: Float64Array;
  /** Throws if the test is undefined for these values. */
  assess(observed: Float64Array, data: Data): Assessment<Details>;
}

/** For a test whose statistic depends on the data's marks. */
export interface Preparation<Details = object, Options = object> {
  prepare(data: Pattern): Prepared<Details, Options>;
}

export interface Prepared<Details, Options> {
  /** What it does to the marks. The engine does the same to every null pattern. Without one, it reads them as they are. */
  readonly coding?: Coding | undefined;
  readonly moving?: Moving;
  /** Takes the null whose patterns are prepared as the data were. */
  plan(nullModel: Null): PatternPlan<Details, Options>;
}

/** For a test that is part of another, with options that leave it nothing to prepare. */
export function planPart<Options, Details>(
  test: PatternTestDefinition<Options, Details>,
  ...setting: Parameters<PatternTestDefinition<Options, Details>["planOn"]>
): PatternPlan<Details, Options> {
  const plan = test.planOn(...setting);
  if ("prepare" in plan) throw new Error(`The ${test.name} test must see the data before it is planned.`);
  return plan;
}
