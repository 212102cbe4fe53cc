// The options that tests share, and how those of any analysis are checked and completed.
import type { ErrorCode, Warning } from "../core/errors.js";
import {
  autoOr,
  between,
  oneOf,
  optional,
  OptionError,
  parseOptions,
  probability,
  whole,
  withDefault,
  withListedR,
} from "../core/options.js";
import { definedIn, isRecord } from "../core/records.js";
import { withStandingDefaults } from "../core/standing-defaults.js";
import { counted, percent } from "../core/words.js";
import { rejects } from "../inference/p-values.js";
import { drawSeed, processSeed, seedOption } from "../inference/streams.js";
import { NO_PLUGINS, type Plugins } from "../inference/user-code.js";
import { timeLimitOption } from "../inference/workload.js";
import { isFitted, nullModelOption } from "../nulls/option.js";
import type { Analysis, Seeded } from "./analysis.js";

export interface CommonOptions {
  simulations: number;
  seed?: number | undefined;
  level: number;
  timeLimit: number;
}

export const MOST_SIMULATIONS = 10_000_000;

export function commonOptions(simulations: number) {
  return {
    simulations: withDefault("number of simulations of the null hypothesis", whole(1, MOST_SIMULATIONS), simulations),
    seed: seedOption(),
    level: withDefault("significance level", probability(), 0.05),
    timeLimit: timeLimitOption(),
  };
}

/** What every test of randomness takes. */
export function randomnessOptions() {
  const trendCells = optional(
    'the cells of the null "trend": split where the points are concentrated, which is the default; fine, split at every clump, for villages or a stream; or even, which takes a hotspot for clusters',
    oneOf(["split", "fine", "even"]),
  );
  return { nullModel: nullModelOption(), trendCells, resolution: resolutionOption(), ...commonOptions(999) };
}

export function resolutionOption() {
  return autoOr(
    "the step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact",
    "a distance, or 0",
    between(0, 1e60),
  );
}

/** The two-stage test simulates the square of this. */
const FITTED_SIMULATIONS = 99;

function withoutAliases(given: unknown, aliases: Analysis["textAliases"], code: ErrorCode): unknown {
  if (!aliases || !isRecord(given)) return given;
  const options = { ...given };
  for (const [alias, name] of Object.entries(aliases)) {
    if (typeof options[alias] !== "string") continue;
    if ((options[name] ?? options[alias]) !== options[alias])
      throw new OptionError([alias], `names one column, and ${name} another. Keep one.`, code);
    options[name] = options[alias];
    delete options[alias];
  }
  return options;
}

export function parseAnalysisOptions<Data, Options extends object>(
  analysis: Pick<Analysis<Data, Options>, "name" | "schema" | "textAliases" | "implied" | "parseNull">,
  input: unknown,
  plugins: Plugins,
  code: ErrorCode = "invalid-option",
  data?: Data,
): Options {
  const given = withoutAliases(withListedR(withStandingDefaults(analysis, input)), analysis.textAliases, code);
  // Mistakes are reported in the options as they were given, before anything is drawn from them.
  let parsed = parseOptions(analysis.schema(), given, code);
  // The rest would add a tenth or more to the time of a small estimate.
  if (!analysis.implied && !("nullModel" in parsed)) return parsed;
  const own = definedIn(isRecord(given) ? given : {});
  const implied = {
    ...(isFitted(own.nullModel) && { simulations: FITTED_SIMULATIONS }),
    ...analysis.implied?.(own, data, plugins),
  };
  if (Object.keys(implied).length > 0) parsed = parseOptions(analysis.schema(), { ...implied, ...own }, code);
  if (!analysis.parseNull || !("nullModel" in parsed)) return parsed;
  return { ...parsed, nullModel: analysis.parseNull(parsed.nullModel, plugins, code) };
}

/** Draws the seed if there is none. */
export function resolveOptions<Data, Options extends object>(
  analysis: Analysis<Data, Options>,
  given: unknown,
  plugins = NO_PLUGINS,
  data?: Data,
): Seeded<Options> {
  const parsed: Options & { seed?: number } = parseAnalysisOptions(analysis, given, plugins, "invalid-option", data);
  // Parsing made this object, and a copy would slow a small estimate.
  return Object.assign(parsed, { seed: parsed.seed ?? (analysis.reusesSeed ? processSeed() : drawSeed()) });
}

export function simulationWarnings(
  options: CommonOptions & { alternative?: string },
  level: number,
  tails = options.alternative === "two-sided" ? 2 : 1,
): Warning[] {
  if (rejects(tails / (options.simulations + 1), level)) return [];
  const message =
    `With ${counted(options.simulations, "simulation")}, no pattern can be rejected at the ${percent(level)} level. ` +
    `Use at least ${Math.ceil(tails / level) - 1}.`;
  return [{ code: "too-few-simulations", message }];
}
