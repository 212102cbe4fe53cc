// A test of randomness, whose null may be any model, or one that is fitted to the data.
import { OptionError } from "../../core/options.js";
import { FEWEST_TO_FIT, fitterFor, fitterLike } from "../../fitting/estimates.js";
import { checkFitsIn } from "../../fitting/space.js";
import { checkEnoughPoints } from "../../geometry/coordinates.js";
import { checkWorkload } from "../../inference/workload.js";
import type { Model } from "../../models/option-types.js";
import { modelAsNull } from "../../nulls/model.js";
import { parseNull, type FittedNull, type NullModel } from "../../nulls/option.js";
import type { CommonOptions } from "../options.js";
import type { PatternSetting, PatternTestDefinition, SizedPlan, WithNull } from "./definition.js";
import { definePatternTest, planAgainst, type PatternTest } from "./plan.js";
import { planTwoStage } from "./two-stage.js";

function planFitted<Options extends CommonOptions, Details>(
  test: PatternTestDefinition<Options, Details>,
  options: WithNull<Options> & { nullModel: FittedNull },
  setting: PatternSetting,
): SizedPlan<Details, Options> {
  const { window, n, purpose, plugins, isExact } = setting;
  const { resolution = 0, simulations, timeLimit } = options;
  const chosen: FittedNull = options.nullModel;
  if (test.whyNoFit) throw new OptionError(["nullModel"], test.whyNoFit);
  // The refits need points too.
  const strict = { ...test, fewestPoints: Math.max(FEWEST_TO_FIT, test.fewestPoints) };
  checkEnoughPoints("A fit", n, strict.fewestPoints);
  checkFitsIn(window, chosen.fit, "nullModel");
  const secondsToFit = fitterFor(chosen.fit, window, n, "auto").seconds;
  const against = (model: Model, own: Partial<PatternSetting>, afford?: (seconds: number) => void) =>
    planAgainst(
      strict,
      { ...options, nullModel: parseNull(model, plugins, "invalid-model") as NullModel },
      { ...setting, ...own },
      afford,
    );
  // Uniform points show whether the options suit the window, and what one stage will cost.
  const typical = against({ model: "binomial", n }, { purpose: "p-value" }, (seconds) =>
    checkWorkload(
      (simulations + 1) * (secondsToFit + seconds),
      timeLimit,
      "Lower simulations, whose square the time grows with",
    ),
  );
  return {
    on(data) {
      // A test that prepares its data shows its cost only now.
      if (!typical.common) typical.on(data);
      const fitter = fitterLike(chosen.fit, data, isExact ? 0 : resolution);
      return planTwoStage(
        data,
        { ...options, name: chosen.fit, fitter, readsMarks: !typical.common },
        (model, points) => {
          const { nullModel, on } = against(model, { n: points.n, purpose: points === data ? purpose : "p-value" });
          return { nullModel, plan: on(points) };
        },
      );
    },
  };
}

/** Its schema must have `randomnessOptions`. */
export function defineRandomnessTest<Options extends CommonOptions, Details>(
  definition: PatternTestDefinition<Options, Details>,
): PatternTest<Options, Details> {
  return definePatternTest({ ...definition, parseNull, modelNulls: { create: modelAsNull, planFitted } });
}
