// The options by which a study lays out an experiment with groups, and which of them go together.
import * as z from "zod/mini";
import {
  between,
  expecting,
  optional,
  OptionError,
  text,
  whole,
  withDefault,
  type Fields,
} from "../../core/options.js";
import type { Resolved } from "./options.js";

export const DEFAULT_SPREAD = 0.3;

export function layoutOptions() {
  return {
    groups: optional("number of groups; the last is drawn from against, and the default is 2", whole(2, 100)),
    subjects: withDefault("subjects in each group", whole(2, 500), 10),
    subjectsAgainst: optional("subjects in the last group, if it has another size", whole(2, 500)),
    samples: withDefault("samples of each subject", whole(1, 100), 1),
    sparsest: optional(
      "each subject keeps a random share of its points, from this to 1, uniform on a log scale",
      between(0.001, 1),
    ),
    vary: optional("a parameter of the models that differs between subjects, such as sigma", text()),
    spread: withDefault("standard deviation of that parameter's logarithm", between(0, 3), DEFAULT_SPREAD),
    blocks: optional("number of blocks, to which each group's subjects are dealt in turn", whole(2, 500)),
    blockSpread: optional(
      `standard deviation of that logarithm between blocks; the default is ${DEFAULT_SPREAD}`,
      between(0, 3),
    ),
    covariateEffect: optional(
      "gives each subject a normal covariate, one standard deviation of which adds this to that logarithm",
      between(-3, 3),
    ),
    confounding: optional(
      "standard deviations by which the covariate's mean is greater in the last group than in the first",
      between(-10, 10),
    ),
    adjusted: optional(
      "whether the test allows for the blocks and the covariate; the default is true",
      z.boolean(expecting("true or false")),
    ),
  };
}

/** An entry of a study. */
export type Layout = z.output<Fields<ReturnType<typeof layoutOptions>>> & Resolved;

export function groupSizes({ groups = 2, subjects, subjectsAgainst = subjects }: Layout): number[] {
  return Array.from({ length: groups }, (_, group) => (group === groups - 1 ? subjectsAgainst : subjects));
}

export function checkLayout(layout: Layout): void {
  const refuse = (name: keyof Layout, problem: string): never => {
    throw new OptionError([name], problem);
  };
  const { subjects, subjectsAgainst = subjects, blocks, covariateEffect, adjusted } = layout;
  if (layout.paired && subjectsAgainst !== subjects)
    refuse("subjectsAgainst", "cannot differ from subjects when each is seen in every group. Leave it or paired out.");
  if (layout.blockSpread !== undefined && blocks === undefined)
    refuse("blockSpread", "needs blocks. Give their number, or leave it out.");
  if (layout.confounding !== undefined && covariateEffect === undefined)
    refuse("confounding", "needs a covariate. Give covariateEffect, or leave it out.");
  if (blocks === undefined && covariateEffect === undefined) {
    if (adjusted !== undefined) refuse("adjusted", "needs blocks or covariateEffect. Give one, or leave it out.");
    return;
  }
  if (layout.vary === undefined)
    refuse("vary", "is missing. Name the parameter that the blocks or the covariate act on, such as sigma.");
  const smallest = Math.min(subjects, subjectsAgainst);
  if (blocks !== undefined && blocks > smallest)
    refuse("blocks", `must each hold every group, and one group has ${smallest} subjects. Give at most that many.`);
  if (layout.method === "hahn" && adjusted !== false)
    refuse(
      "method",
      'cannot be "hahn" if blocks or a covariate are allowed for. Leave it out, or set adjusted to false.',
    );
}
