// The group test in a study: each replicate is a whole experiment, with `against` in the last group and the study's model in the others.
import { OptionError } from "../../core/options.js";
import type { Sample } from "../../engine/samples.js";
import { MOST_SUPPLIED, type Design, type Supply } from "../../engine/test.js";
import { checkPlanar } from "../../geometry/window.js";
import { modelBetween } from "../../models/between.js";
import type { ChosenModel } from "../../models/choice.js";
import { checkLayout, DEFAULT_SPREAD, groupSizes, layoutOptions, type Layout } from "./layout.js";
import { checkOptions } from "./options.js";

/** One subject in one group. `place` counts within the group, and `row` through all of them. */
interface Enrolment {
  readonly group: number;
  readonly place: number;
  readonly row: number;
}

/**
 * Where each kind of random stream starts. A row has one for its subject's parameter and then one for each sample. Stored
 * results depend on these, so a new kind goes last.
 */
function streamsOf(layout: Layout): Record<"perRow" | "blocks" | "covariates" | "shares" | "end", number> {
  const rows = groupSizes(layout).reduce((sum, size) => sum + size);
  const perRow = 1 + layout.samples;
  const blocks = rows * perRow;
  const covariates = blocks + (layout.blocks ?? 0);
  const shares = covariates + (layout.covariateEffect === undefined ? 0 : rows);
  return { perRow, blocks, covariates, shares, end: shares + (layout.sparsest === undefined ? 0 : rows) };
}

/** For each group, how far it lies from the first towards the last. */
function positionsOf({ groups = 2, numeric }: Layout): number[] {
  return Array.from({ length: groups }, (_, group) => (numeric ? group / (groups - 1) : Number(group === groups - 1)));
}

function modelsOfGroups([first, last]: Supply["models"], layout: Layout): ChosenModel[] {
  return positionsOf(layout).map((at) => (at === 0 ? first : at === 1 ? last : modelBetween(first, last, at)));
}

function varied(model: ChosenModel, parameter: string, factor: number): ChosenModel {
  const value = (model as Record<string, unknown>)[parameter];
  if (typeof value === "number") return { ...model, [parameter]: value * factor } as ChosenModel;
  throw new OptionError(["vary"], "must name a number that both models are given, such as sigma.", "invalid-model");
}

function drawExperiment({ models, draw, normal, uniform }: Supply, layout: Layout): Sample[] {
  const { vary, spread, blocks, blockSpread = DEFAULT_SPREAD, covariateEffect, confounding = 0, sparsest } = layout;
  const [streams, positions, ofGroups] = [streamsOf(layout), positionsOf(layout), modelsOfGroups(models, layout)];

  function samplesOf({ group, place, row }: Enrolment): Sample[] {
    const subject = layout.paired ? place : row;
    const known: { block?: number; covariates?: { covariate: number } } = {};
    let logFactor = vary === undefined ? 0 : spread * normal(subject * streams.perRow);
    if (blocks !== undefined) {
      known.block = place % blocks;
      logFactor += blockSpread * normal(streams.blocks + known.block);
    }
    if (covariateEffect !== undefined) {
      const covariate = normal(streams.covariates + row) + confounding * positions[group];
      known.covariates = { covariate };
      logFactor += covariateEffect * covariate;
    }
    const model = vary === undefined ? ofGroups[group] : varied(ofGroups[group], vary, Math.exp(logFactor));
    const share = sparsest === undefined ? 1 : sparsest ** uniform(streams.shares + subject);
    return Array.from({ length: layout.samples }, (_, sample) => ({
      pattern: draw(model, row * streams.perRow + 1 + sample, share),
      group,
      subject,
      ...(layout.adjusted !== false && known),
    }));
  }

  return groupSizes(layout).flatMap((size, group) =>
    Array.from({ length: size }, (_, place) =>
      samplesOf({ group, place, row: group * layout.subjects + place }),
    ).flat(),
  );
}

export const experiment: Design<readonly Sample[], object> = {
  options: layoutOptions,
  check(window, _n, layout: Layout, models) {
    if (layout.intensity !== undefined) checkPlanar(window, "The option intensity", "Leave it out.");
    checkOptions(layout);
    checkLayout(layout);
    if (streamsOf(layout).end > MOST_SUPPLIED)
      throw new OptionError(["subjects"], "makes too many patterns in one experiment. Use fewer subjects or samples.");
    modelsOfGroups(models, layout);
  },
  draw: drawExperiment,
};
