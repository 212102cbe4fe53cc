// Anything that is computed from data and options: a test, a fit or an estimate. The library, the command, the page and
// the threads all run it from this description.
import type * as z from "zod/mini";
import type { ErrorCode } from "../core/errors.js";
import type { Pattern } from "../geometry/pattern.js";
import { checkPlanar, type Window } from "../geometry/window.js";
import type { Measurement } from "../inference/measurement.js";
import type { Simulation } from "../inference/monte-carlo.js";
import { NullTable } from "../inference/null-table.js";
import type { Plugins } from "../inference/user-code.js";

/** The kind of data that an analysis takes. The engine knows no more of the data than this. */
export interface Domain<Data> {
  /** What a front end must ask the user for. */
  readonly takes: "pattern" | "pair" | "samples" | "rows";
  /** Checks what a user gave. */
  accept(given: unknown): Data;
  /** The same data with each pattern in them changed, as for a trip to another thread. */
  withPatterns(data: Data, change: (pattern: Pattern) => Pattern): Data;
}

export interface Analysis<Data = unknown, Options = object, Result = unknown> {
  readonly name: string;
  readonly domain: Domain<Data>;
  /**
   * Unseeded calls share one seed within a process, so that they share a cached null too. It also suits an analysis that
   * draws nothing, since a new seed costs as much as a small estimate.
   */
  readonly reusesSeed?: boolean;
  /** Set if it takes patterns in three dimensions too. The engine refuses them to any other. */
  readonly worksInSpace?: boolean;
  schema(): z.ZodMiniType<Options>;
  /** Switches that stand for another option when they are given text: that option's name, by theirs. */
  readonly textAliases?: Readonly<Record<string, string>>;
  /** Checks the option `nullModel`, where the schema cannot, and fills in its defaults. */
  parseNull?(given: unknown, plugins: Plugins, code: ErrorCode): unknown;
  /** Defaults that follow from other options, or from the data if those are known. */
  implied?(given: Readonly<Record<string, unknown>>, data: Data | undefined, plugins: Plugins): object;
  /** Every thread starts the same job for itself, so it does only what the plan needs, and leaves the rest to its steps. */
  start(data: Data, options: Seeded<Options>, plugins: Plugins): Job<Result>;
  /** Set if each part of its measurement reads one pattern. A thread is then sent only the patterns that it measures. */
  readonly inPieces?: {
    divide(data: Data, options: Options): Divided<unknown>;
    start(outline: unknown, options: Seeded<Options>, pieceAt: (part: number) => Pattern): Job<Result>;
  };
}

/** Throws if the analysis is only for the plane and the window has a depth. */
export function checkDimensions({ name, worksInSpace }: Pick<Analysis, "name" | "worksInSpace">, window: Window): void {
  if (!worksInSpace) checkPlanar(window, `The analysis "${name}"`, IN_SPACE);
}

const IN_SPACE =
  "In space there are diagnose, summary, clark-evans, uniformity, association, colocation, groups, combined, curve and fit.";

/** Checks what a user gave. */
export function acceptData<Data>(
  analysis: Pick<Analysis<Data>, "name" | "domain" | "worksInSpace">,
  given: unknown,
): Data {
  const data = analysis.domain.accept(given);
  if (analysis.worksInSpace) return data;
  analysis.domain.withPatterns(data, (pattern) => {
    checkDimensions(analysis, pattern.window);
    return pattern;
  });
  return data;
}

/** The pattern of each part of a measurement, and all else that the job needs, as plain data. */
export interface Divided<Outline> {
  readonly outline: Outline;
  readonly pieces: readonly Pattern[];
}

/** An analysis that draws nothing ignores its seed. */
export type Seeded<Options> = Options & { seed: number };

/** A job first measures the data, and then simulates. Threads can share either step. */
export interface Job<Result> {
  readonly measurement: Measurement;
  resume(observed: Float64Array): MeasuredJob<Result>;
}

export interface MeasuredJob<Result> {
  /** What to simulate. Their tables come back in the same order. */
  readonly simulations: readonly Simulation[];
  /** Set for a job that may stop early. It is asked again until the tables, which start empty, are long enough. */
  readonly demand?: ((tables: readonly NullTable[], forecasts: boolean) => Demand[]) | undefined;
  finish(tables: readonly NullTable[]): Result;
}

/** How many rows of a table are needed for the next step, and how many will probably be in the end. */
export interface Demand {
  readonly now: number;
  readonly likely: number;
}

export function inFull({ simulations }: Simulation): Demand {
  return { now: simulations, likely: simulations };
}

/** For an estimate, which simulates nothing. */
export function measuringJob<Result>(
  measurement: Measurement,
  finish: (observed: Float64Array) => Result,
): Job<Result> {
  return { measurement, resume: (observed) => ({ simulations: [], finish: () => finish(observed) }) };
}
