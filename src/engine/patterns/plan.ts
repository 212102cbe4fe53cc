// From a test's options to its plan, under whichever null hypothesis they name.
import { OptionError, within } from "../../core/options.js";
import type { Resolution } from "../../geometry/recording.js";
import type { Window } from "../../geometry/window.js";
import { completeRandomness, type Null } from "../../inference/null.js";
import type { Plugins } from "../../inference/user-code.js";
import { modelAsNull } from "../../nulls/model.js";
import type { ChosenModel } from "../../models/choice.js";
import type { CommonOptions, Plan, Purpose, TestDefinition } from "../test.js";
import { planTwoStage } from "./two-stage.js";
import { trendNull } from "../../nulls/trend.js";
import { labelsNull, shiftNull } from "../../nulls/shift.js";
import { isFitted, parseNull, type NullModel } from "../../nulls/option.js";
import { checkEnoughPoints } from "../checks.js";
import { recordedLikeData } from "../../nulls/recorded.js";
import { checkWorkload } from "../../inference/workload.js";

/** What a test is planned for. */
export interface Setting {
  readonly window: Window;
  readonly n: number;
  readonly purpose: Purpose;
  readonly plugins: Plugins;
  /** Set if the patterns are known to have exact coordinates, which saves looking. */
  readonly isExact?: boolean;
}

type WithNull<Options> = Options & { nullModel?: NullModel; resolution?: Resolution };
type Traits = Pick<TestDefinition, "name" | "fewestPoints" | "readsMarks" | "excusesRepeats">;

function nullFor(chosen: unknown, test: Traits, resolution: Resolution, { window, n, plugins }: Setting): Null {
  if (chosen === "labels" || chosen === "shift") {
    if (!test.readsMarks)
      throw new OptionError(
        ["nullModel"],
        `cannot be "${chosen}", because the ${test.name} test does not look at marks. Use the association or the summary test.`,
      );
    return chosen === "labels" ? labelsNull(window, n) : shiftNull(window, n, resolution);
  }
  const base =
    chosen === "random"
      ? completeRandomness(window, n)
      : chosen === "trend"
        ? trendNull(window, n)
        : within(["nullModel"], () => modelAsNull(chosen as ChosenModel, window, n, test.fewestPoints, plugins));
  return recordedLikeData(base, {
    resolution,
    excusesRepeats: test.excusesRepeats === true,
    fewest: test.fewestPoints,
  });
}

function planAgainst<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  options: WithNull<Options>,
  setting: Setting,
): { plan: Plan<Details, Options>; nullModel: Null } {
  const { window, n, purpose, isExact } = setting;
  const resolution = isExact ? 0 : (options.resolution ?? 0);
  const nullModel = nullFor(options.nullModel ?? "random", test, resolution, setting);
  const plan = test.plan(window, n, options, {
    purpose,
    nullModel,
    trend: () => nullFor("trend", test, resolution, setting),
  });
  return { plan: { caveat: nullModel.words.caveat, ...plan }, nullModel };
}

export function planTest<Options extends CommonOptions, Details>(
  test: TestDefinition<Options, Details>,
  options: WithNull<Options>,
  setting: Setting,
): Plan<Details, Options> {
  const { window, n, purpose, plugins, isExact } = setting;
  const { resolution = 0, nullModel: chosen } = options;
  checkEnoughPoints(`The ${test.name} test`, n, test.fewestPoints);
  if (isExact && resolution !== "auto" && resolution > 0) {
    const problem = "cannot be a step here, as built-in models give exact coordinates. Round them in a plug-in model.";
    throw new OptionError(["resolution"], problem);
  }
  if (isFitted(chosen)) {
    if (test.excusesRepeats)
      throw new OptionError(["nullModel"], "cannot be fitted in a diagnosis. Use one test, such as summary.");
    // The refits need points too.
    const strict = { ...test, fewestPoints: Math.max(3, test.fewestPoints) };
    checkEnoughPoints("A fit", n, strict.fewestPoints);
    const plan = planTwoStage<Options, Details>(chosen.fit, window, n, options, purpose, (model, count, own) =>
      planAgainst(
        strict,
        { ...options, nullModel: parseNull(model, plugins, "invalid-model") as NullModel },
        { ...setting, n: count, purpose: own },
      ),
    );
    checkWorkload(plan.seconds, options.timeLimit, plan.cheaper);
    return plan;
  }
  const { plan, nullModel } = planAgainst(test, options, setting);
  // The plan's estimate is for the null's patterns, and the data may have far more pairs.
  const excess = n > nullModel.n ? plan.statistic.seconds * (n / nullModel.n) ** 2 : 0;
  checkWorkload(plan.seconds + excess, options.timeLimit, plan.cheaper);
  return plan;
}
