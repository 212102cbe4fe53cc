// The group test in a study: each replicate is a whole experiment, with the study's model in one group and `against` in the other.
import type * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import { between, fields, OptionError, optional, text, whole, withDefault } from "../../core/options.js";
import { joinStatistics } from "../../inference/statistic.js";
import type { TestDefinition } from "../../engine/test.js";
import { ABOUT_GROUPS, compareGroups, groupOptions } from "./test.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    subjects: withDefault("subjects in each of the two groups", whole(2, 500), 10),
    samples: withDefault("samples of each subject", whole(1, 100), 1),
    vary: optional("a parameter of the models that differs between subjects, such as sigma", text()),
    spread: withDefault("standard deviation of that parameter's logarithm", between(0, 3), 0.3),
    ...groupOptions(),
  }),
);

/** Streams are set aside for this many patterns in each replicate. */
export const MOST_PATTERNS = 2048;

export const experiment: TestDefinition<z.output<ReturnType<typeof schema>>> = {
  name: "groups",
  ...ABOUT_GROUPS,
  fewestPoints: 0,
  schema,
  plan(_window, _n, { subjects, samples }) {
    if (2 * subjects * (samples + 1) > MOST_PATTERNS)
      throw new OptionError(["subjects"], "makes too many patterns in one experiment. Use fewer subjects or samples.");
    return {
      statistic: joinStatistics([]),
      nullHypothesis: "The groups are alike.",
      seconds: 0,
      cheaper: "Lower simulations",
      assess: () => {
        throw new OptionError(["test"], "compares many samples. Use groupTest, or the command groups.");
      },
    };
  },
  ofExperiment({ subjects, samples, vary, spread, ...options }, { models, key, draw, normal }) {
    const drawn = models.flatMap((model, group) =>
      Array.from({ length: subjects }, (_, k) => {
        const subject = group * subjects + k;
        const first = subject * (samples + 1);
        const value = vary === undefined ? 0 : (model as Record<string, unknown>)[vary];
        if (typeof value !== "number")
          throw new OptionError(
            ["vary"],
            "must name a number that both models are given, such as sigma.",
            "invalid-model",
          );
        const own =
          vary === undefined ? model : ({ ...model, [vary]: value * Math.exp(spread * normal(first)) } as typeof model);
        return Array.from({ length: samples }, (_, sample) => ({
          pattern: draw(own, first + 1 + sample),
          group,
          subject,
        }));
      }).flat(),
    );
    return compareGroups(drawn, { ...options, seed: key.seed }, key).pValue;
  },
};
