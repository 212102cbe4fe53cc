// The group test in a study: each replicate is a whole experiment, with the study's model in one group and `against` in the other.
import type * as z from "zod/mini";
import { between, optional, OptionError, text, whole, withDefault, type Fields } from "../../core/options.js";
import type { Sample } from "../../engine/samples.js";
import { MOST_SUPPLIED, type Design } from "../../engine/test.js";
import type { ChosenModel } from "../../models/choice.js";

function options() {
  return {
    subjects: withDefault("subjects in each of the two groups", whole(2, 500), 10),
    samples: withDefault("samples of each subject", whole(1, 100), 1),
    vary: optional("a parameter of the models that differs between subjects, such as sigma", text()),
    spread: withDefault("standard deviation of that parameter's logarithm", between(0, 3), 0.3),
  };
}

type Layout = z.output<Fields<ReturnType<typeof options>>>;

function varied(model: ChosenModel, parameter: string, factor: number): ChosenModel {
  const value = (model as Record<string, unknown>)[parameter];
  if (typeof value === "number") return { ...model, [parameter]: value * factor } as ChosenModel;
  throw new OptionError(["vary"], "must name a number that both models are given, such as sigma.", "invalid-model");
}

export const experiment: Design<readonly Sample[], object> = {
  options,
  check(_window, _n, { subjects, samples }: Layout) {
    if (2 * subjects * (samples + 1) > MOST_SUPPLIED)
      throw new OptionError(["subjects"], "makes too many patterns in one experiment. Use fewer subjects or samples.");
  },
  draw: ({ models, draw, normal }, { subjects, samples, vary, spread }: Layout) =>
    models.flatMap((model, group) =>
      Array.from({ length: subjects }, (_, k) => {
        const subject = group * subjects + k;
        const first = subject * (samples + 1);
        const own = vary === undefined ? model : varied(model, vary, Math.exp(spread * normal(first)));
        return Array.from({ length: samples }, (_, sample) => ({
          pattern: draw(own, first + 1 + sample),
          group,
          subject,
        }));
      }).flat(),
    ),
};
