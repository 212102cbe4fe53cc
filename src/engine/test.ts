// What a test must say about itself. The library, command, studies and workers all run from this description.
import type * as z from "zod/mini";
import type { Warning } from "../core/errors.js";
import { autoOr, between, probability, whole, withDefault } from "../core/options.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";
import type { Extremeness } from "../inference/combine.js";
import type { RankedNumber } from "../inference/curtailed.js";
import type { Histogram } from "../inference/histogram.js";
import { seedOption, type Simulation, type StreamKey } from "../inference/monte-carlo.js";
import type { Data, Null, RecordingNotes } from "../inference/null.js";
import type { NullTable } from "../inference/null-table.js";
import type { RankedByLength } from "../inference/ranked-table.js";
import type { Statistic } from "../inference/statistic.js";
import type { ChosenModel } from "../models/choice.js";
import type { FitDetails } from "./patterns/two-stage.js";
import { nullModelOption } from "../nulls/option.js";
import { timeLimitOption } from "../inference/workload.js";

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
  return { nullModel: nullModelOption(), resolution: resolutionOption(), ...commonOptions(999) };
}

export function resolutionOption() {
  return autoOr(
    "the step to which the coordinates were rounded, so that simulations are rounded alike; auto finds it, and 0 takes them as exact",
    "a distance, or 0",
    between(0, 1e60),
  );
}

/** What a test of many samples is given in a study. An index names a stream of its own within the replicate. */
export interface Experiment {
  readonly models: readonly [ChosenModel, ChosenModel];
  readonly key: StreamKey;
  draw(model: ChosenModel, index: number): Pattern;
  normal(index: number): number;
}

export interface TestDefinition<Options extends CommonOptions = CommonOptions, Details = object> {
  readonly name: string;
  readonly title: string;
  /** What the test asks, in a line. */
  readonly question: string;
  readonly fewestPoints: number;
  /** Options that seldom apply, and are reported only when they are not at their defaults. */
  readonly minorOptions?: readonly string[];
  /** Unseeded calls share one seed within a process, so that they share a cached null too. */
  readonly reusesSeed?: boolean;
  /** A few repeated locations are taken for slips of recording, which the simulations then share. */
  readonly excusesRepeats?: boolean;
  /** Set if its statistic can depend on marks, so that the nulls about marks apply. */
  readonly readsMarks?: boolean;
  /** Defaults that follow from other options, or from the pattern if that is known. */
  implied?(given: Readonly<Record<string, unknown>>, pattern: Pattern | undefined): object;
  /** Set for a test of many samples, which in a study draws them itself. Returns the p-value. */
  ofExperiment?(options: Options, experiment: Experiment): number;
  /** Set for a test of two patterns: it moves the second into the first one's window. Both are then measured alike. */
  align?(first: Pattern, second: Pattern): Pattern;
  /** Set for a test whose default procedure has been corrected since release 0.1.0. */
  readonly asFirstReleased?: AsFirstReleased;
  schema(): z.ZodMiniType<Options>;
  /** All that can be settled without seeing the points. Throws if the options do not suit the window. */
  plan(window: Window, n: number, options: Options, context: Context): Plan<Details, Options>;
}

/**
 * Takes a study's entry for a test, whose options may be grids, and the windows that it is run on. Gives the further
 * options with which it runs as release 0.1.0 ran it, or the reason why it cannot.
 */
export type AsFirstReleased = (
  entry: Readonly<Record<string, unknown>>,
  windows: readonly Window[],
) => Record<string, unknown> | string;

/** A plan made for the p-value alone may skip what only `explain` needs. */
export type Purpose = "result" | "p-value";

export interface Context {
  readonly purpose: Purpose;
  /** What the option `nullModel` chose. A test without that option has a null of its own, and ignores this. */
  readonly nullModel: Null;
  /** The null "trend", for a test that has a use for it besides. */
  trend(): Null;
}

export interface Plan<Details, Options = object> {
  readonly nullHypothesis: string;
  /** What its null hypothesis cannot show. It ends the conclusion. */
  readonly caveat?: string | undefined;
  /** The values that automatic options took. */
  readonly settled?: Partial<Options>;
  /** Roughly how long the whole test takes, and how to make it quicker. */
  readonly seconds: number;
  readonly cheaper: string;
  /** What to measure on the data. */
  readonly statistic: Statistic;
  /** Throws if the test is undefined for these values. */
  assess(observed: Float64Array, data: Data): Assessment<Details>;
}

/** How many rows of a null's table are needed for the next step, and how many will probably be in the end. */
export interface Demand {
  readonly now: number;
  readonly likely: number;
}

export interface Assessment<Details> {
  /** What to simulate. Their tables come back in the same order. */
  readonly nulls: readonly Simulation[];
  /** Set for a test that may stop early. It is asked again until the tables, which start empty, are long enough. */
  demand?(tables: readonly NullTable[], forecasts: boolean): Demand[];
  /** Set if the p-value is that of one number in the first column of the only table, which a study can cut short. */
  readonly number?: RankedNumber | undefined;
  /** Set if it is that of the rank envelope test on the only table, which a study can rank once for all replicates. */
  readonly curve?: RankedByLength | undefined;
  /** 2 if the p-value is twice a tail's share. The default follows the option `alternative`. */
  readonly tails?: 1 | 2;
  /** Set if a small p-value cannot be trusted on these data. A diagnosis then gives this reason, and no answer. */
  readonly distrust?: string | undefined;
  /** The values that automatic options took, where those depend on the data. */
  readonly settled?: object | undefined;
  /** How the data were recorded, for a test that looked into it and simulates no patterns. */
  readonly recording?: RecordingNotes | undefined;
  /** All that a study needs. */
  pValue(tables: readonly NullTable[]): number;
  /** The statistics that the p-value rests on, so that it can be combined with other tests'. */
  extremeness?(tables: readonly NullTable[]): Extremeness[];
  explain(
    tables: readonly NullTable[],
    outcome: Outcome,
  ): Findings & Details & { simulated?: Float64Array | undefined };
}

export interface Outcome {
  readonly pattern: Pattern;
  readonly pValue: number;
  readonly reject: boolean;
}

export interface Findings {
  statistic: number;
  /** The standard error of `pValue` that is due to simulation; 0 when nothing was simulated. */
  monteCarloError: number;
  /** What the result means, in plain words. */
  conclusion: string;
  warnings: Warning[];
}

/** The fields of every test's result. */
export interface TestResult<Options = CommonOptions> extends Findings, FitDetails {
  /** The version of this layout, for results that are stored. */
  formatVersion: 1;
  test: string;
  n: number;
  /** Of the coordinates, if it is known. */
  unit?: string;
  pValue: number;
  /** Whether `pValue` is at most `options.level`. */
  reject: boolean;
  nullHypothesis: string;
  /** Present if the test stopped before `options.simulations`, once its verdict was settled: how many it had used. */
  simulationsUsed?: number;
  /** Present if the simulations were rounded as the data are: the steps along x and y. */
  roundedTo?: [number, number];
  /** The simulated values of `statistic`. Null where there are none, or they are only ranks. */
  nullDistribution: Histogram | null;
  /** With defaults filled in. Passing them again repeats the result. */
  options: Options & { seed: number };
}
