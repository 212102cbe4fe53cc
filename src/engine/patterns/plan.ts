// From a test's options to its plan, under whichever null hypothesis they name.
import type { Warning } from "../../core/errors.js";
import { OptionError, within } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { measureCoded } from "../../estimators/marks/coded.js";
import { checkEnoughPoints } from "../../geometry/coordinates.js";
import type { Pattern } from "../../geometry/pattern.js";
import { inOrderOfContent } from "../../geometry/repeats.js";
import { inOnePart } from "../../inference/measurement.js";
import { measurePattern } from "../../inference/statistic.js";
import type { Plugins } from "../../inference/user-code.js";
import { checkClosePairs, checkWorkload } from "../../inference/workload.js";
import type { ChosenModel } from "../../models/choice.js";
import type { Null, NullSetting } from "../../nulls/null.js";
import { isFitted } from "../../nulls/option.js";
import { preparedLikeData, warningsOfTypes } from "../../nulls/prepared.js";
import { recordedLikeData, type RecordingSettings } from "../../nulls/recorded.js";
import { isNullName, NULLS, type NullName } from "../../nulls/table.js";
import { checkDimensions } from "../analysis.js";
import { ONE_PATTERN, summaryOfPattern } from "../domains.js";
import type { CommonOptions } from "../options.js";
import { defineTest, type Test, type TestPlan } from "../test.js";
import type { PatternPlan, PatternSetting, PatternTestDefinition, SizedPlan, WithNull } from "./definition.js";

function nullFor(
  chosen: unknown,
  test: Pick<PatternTestDefinition, "name" | "fewestPoints" | "readsMarks" | "allowsSlips" | "modelNulls">,
  setting: NullSetting,
  plugins: Plugins,
  inspections?: RecordingSettings["inspections"],
): Null {
  const { window, n, resolution } = setting;
  const base = isNullName(chosen)
    ? NULLS[chosen].create(setting)
    : within(["nullModel"], () =>
        test.modelNulls!.create(chosen as ChosenModel, window, n, test.fewestPoints, plugins),
      );
  if (base.isAboutMarks && !test.readsMarks)
    throw new OptionError(
      ["nullModel"],
      `cannot be ${quoted(chosen)}, because the ${test.name} test does not look at marks. Use the association or the summary test.`,
    );
  return recordedLikeData(base, {
    resolution,
    allowsSlips: test.allowsSlips === true,
    fewest: test.fewestPoints,
    inspections,
  });
}

/** `prepared` is the data as a statistic of their marks takes them. */
function planOfData<Details, Options>(
  plan: PatternPlan<Details, Options>,
  data: Pattern,
  prepared: Pattern | undefined,
  timeLimit: number,
  warnings: readonly Warning[] = [],
  labellings = 0,
): TestPlan<Details, Options> {
  const measured = prepared ?? data;
  const { statistic, nullHypothesis, caveat, settled } = plan;
  return {
    nullHypothesis,
    caveat,
    settled,
    data: { ...summaryOfPattern(data), warnings: [...data.warnings, ...warnings] },
    measurement: inOnePart(statistic, () => {
      checkClosePairs(measured, statistic, timeLimit, labellings);
      return plan.observed ?? (prepared ? measureCoded : measurePattern)(statistic, measured);
    }),
    assess: (observed) => plan.assess(observed, () => measured),
  };
}

/** Against a null that is given, and not fitted. `afford` is told how long each plan will take. */
export function planAgainst<Options extends CommonOptions, Details>(
  test: PatternTestDefinition<Options, Details>,
  options: WithNull<Options>,
  patternSetting: PatternSetting,
  afford?: (seconds: number, cheaper: string) => void,
): SizedPlan<Details, Options> & { nullModel: Null } {
  const { window, n, purpose, plugins, isExact, data: known } = patternSetting;
  const chosen = options.nullModel ?? test.ownNull ?? "random";
  const resolution = isExact ? 0 : (options.resolution ?? 0);
  const setting = { window, n, used: n, resolution, trendCells: options.trendCells, data: known };
  const inspections = new WeakMap();
  const nullModel = nullFor(chosen, test, setting, plugins, inspections);
  const nulls = [nullModel];
  function nullNamed(name: NullName): Null {
    nulls.push(nullFor(name, test, setting, plugins, inspections));
    return nulls[nulls.length - 1];
  }
  const planned = test.planOn(window, n, options, { purpose, plugins, nullModel, nullNamed });
  if (options.trendCells === "fine" && !nulls.some(({ followsData }) => followsData))
    throw new OptionError(["trendCells"], 'is for the null "trend". Set nullModel to that, or leave it out.');
  function checked(plan: PatternPlan<Details, Options>, { words }: Null): PatternPlan<Details, Options> {
    // The plan's estimate is for the null's patterns, and the data may have far more pairs.
    const excess = n > nullModel.n ? plan.statistic.seconds * (n / nullModel.n) ** 2 : 0;
    afford?.(plan.seconds + excess, plan.cheaper);
    return { caveat: words.caveat, ...plan };
  }
  if (!("prepare" in planned)) {
    const common = checked(planned, nullModel);
    if (!known && nulls.some(({ followsData }) => followsData))
      return { nullModel, on: (data) => planAgainst(test, options, { ...patternSetting, data }, afford).on(data) };
    return { nullModel, common, on: (data) => planOfData(common, data, undefined, options.timeLimit) };
  }
  return {
    nullModel,
    on(data) {
      const { coding, moving, plan } = planned.prepare(data);
      const measured = coding?.points ?? data;
      const own = nullFor(chosen, test, { ...setting, used: measured.n, moving, data: measured }, plugins);
      const prepared = preparedLikeData(own, data, coding, test.fewestPoints);
      const warnings = coding ? warningsOfTypes(own, data, coding) : [];
      const labellings = own.keepsLocations ? options.simulations : 0;
      return planOfData(checked(plan(prepared), own), data, measured, options.timeLimit, warnings, labellings);
    },
  };
}

export function planForSize<Options extends CommonOptions, Details>(
  test: PatternTestDefinition<Options, Details>,
  options: WithNull<Options>,
  setting: PatternSetting,
): SizedPlan<Details, Options> {
  const { window, n, isExact } = setting;
  const { resolution = 0, nullModel: chosen, timeLimit } = options;
  checkDimensions(test, window);
  checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
  if (isExact && resolution !== "auto" && resolution > 0) {
    const problem = "cannot be a step here, as built-in models give exact coordinates. Round them in a plug-in model.";
    throw new OptionError(["resolution"], problem);
  }
  if (isFitted(chosen)) return test.modelNulls!.planFitted(test, { ...options, nullModel: chosen }, setting);
  return planAgainst(test, options, setting, (seconds, cheaper) => checkWorkload(seconds, timeLimit, cheaper));
}

export type PatternTest<Options extends CommonOptions = CommonOptions, Details = object> = Test<
  Pattern,
  Options,
  Details
> &
  PatternTestDefinition<Options, Details>;

export function definePatternTest<Options extends CommonOptions, Details>(
  definition: PatternTestDefinition<Options, Details>,
): PatternTest<Options, Details> {
  return {
    ...definition,
    ...defineTest<Pattern, Options, Details>({
      ...definition,
      domain: ONE_PATTERN,
      plan(given, options, setting) {
        // Draws go down the rows, so another order acts as another seed. Sorting all would change released p-values.
        const data = given.keeper === "lot" && !definition.readsRows ? inOrderOfContent(given) : given;
        return planForSize(definition, options, { ...setting, window: data.window, n: data.n }).on(data);
      },
    }),
  };
}

export function isPatternTest(test: Test): test is Test & PatternTest {
  return "planOn" in test;
}
