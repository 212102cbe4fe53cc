// The study file. Models and tests are checked by their own schemas once their grids are expanded.
import * as z from "zod/mini";
import { lazy } from "../../core/cache.js";
import {
  between,
  choice,
  described,
  either,
  fields,
  finite,
  listOf,
  oneOf,
  optional,
  pairOf,
  positive,
  probability,
  text,
  whole,
  withDefault,
} from "../../core/options.js";
import { MOST_SIMULATIONS } from "../../engine/options.js";
import type { PolygonGeometry } from "../../geometry/polygon.js";
import type { Window } from "../../geometry/window.js";
import { seedOption } from "../../inference/streams.js";
import type { UserModel } from "../../inference/user-code.js";
import type { ExperimentOptions } from "../../methods/option-types.js";
import type { OptionsOf, TestName } from "../../methods/table.js";
import type { Model } from "../../models/option-types.js";
import { PLUGIN_RELEASES, type PluginRelease } from "./old-defaults.js";

const STUDY_VERSIONS = [1, 2] as const;
export const MOST_REPLICATES = 1e12;

/** Any value may be replaced by a list of values, each of which is tried. */
type Gridded<Fields> = {
  [Key in keyof Fields]: Key extends "trend" | "nullModel"
    ? Gridded<Exclude<Fields[Key], UserModel>> | readonly Gridded<Exclude<Fields[Key], UserModel>>[]
    : Fields[Key] | readonly Fields[Key][];
};

/** Four numbers are a rectangle and six a box. A `depth`, which is a range of z or a thickness from 0, makes a polygon a prism. */
export type StudyWindow =
  readonly number[] | PolygonGeometry | (PolygonGeometry & { depth: number | readonly [number, number] }) | Window;
export type TestEntry =
  | ({ test: "groups"; name?: string; against?: Model } & Gridded<Omit<ExperimentOptions, "seed" | "level">>)
  | {
      [Name in Exclude<TestName, "groups">]: {
        test: Name;
        name?: string;
        against?: Name extends "compare" ? Model : never;
      } & Gridded<Omit<OptionsOf<Name>, "seed" | "level">>;
    }[Exclude<TestName, "groups">];
export type ModelEntry = Gridded<Model> & { name?: string; window?: StudyWindow; tests?: readonly TestEntry[] };

export interface Study {
  version: 1;
  /** Shown with the results. */
  title?: string;
  /** What the study is for, which opens its report. */
  aims?: string;
  /** Drawn and reported if not given. */
  seed?: number;
  /** Patterns drawn from each model. The default is 1,000. */
  replicates?: number;
  /** Significance levels. The default is 0.05 alone. */
  levels?: readonly number[];
  /** For every test that does not set its own. */
  simulations?: number;
  /** Simulate the null for each replicate, which is the default, or once for each n and window. */
  nullDistribution?: "fresh" | "shared";
  /** For every model that does not set its own. The default is the unit square. */
  window?: StudyWindow;
  /** Keep each replicate's p-values, as the result's `pValues`. */
  pValues?: boolean;
  /** Pairs of tests, by name or label, whose paired difference in power is wanted. */
  differences?: readonly (readonly [string, string])[];
  /** The release whose defaults a plug-in's own calls of ppstat get. A resumed journal sets it. */
  pluginDefaults?: PluginRelease;
  models: readonly ModelEntry[];
  /** Run on every model. */
  tests?: readonly TestEntry[];
}

/** A study that may name a plug-in's statistics and models, with options of their own. */
export interface PluginStudy extends Omit<Study, "models" | "tests"> {
  models: readonly { model: string | readonly string[]; [parameter: string]: unknown }[];
  tests?: readonly { test: string; [option: string]: unknown }[];
}

/** A list of numbers in equal steps. It ends at `to`, or at the last step before it. */
export interface StudyRange {
  from: number;
  to: number;
  by: number;
}

/** What to solve for. */
export interface Solve {
  /** A model's parameter, a test's option, or the window's `scale`, the default. With a trend from a map that is `meanCount`. */
  for?: string;
  /** The default is 0.8. */
  power?: number;
  /** Where to look. The default runs from a tenth of the study's own value to ten times it. */
  between?: readonly [number, number];
  /** The half-width of interval, as a share of the answer, at which to stop. The default is 0.1. */
  tolerance?: number;
  /** Whether a plug-in's parameter takes whole numbers only. */
  whole?: boolean;
}

/** `fit` names a model that `fitModel` knows, or a plug-in's estimator. The other keys are its options. */
export interface EstimatorEntry {
  fit: string | readonly string[];
  name?: string;
  /** For an estimate that no parameter of the model is called after: its true value, or the name of that parameter. */
  truth?: Readonly<Record<string, number | string>>;
  [option: string]: unknown;
}

/** Its streams are keyed by content, so that a row does not depend on the rest of the study. */
export interface Study2 extends Omit<PluginStudy, "version" | "window" | "levels" | "models"> {
  version: 2;
  models: readonly (PluginStudy["models"][number] & {
    /** The name of its null model, on which each test's cut-off is set for `adjustedRate`. */
    sizeFrom?: string;
    tests?: PluginStudy["tests"];
  })[];
  levels?: readonly number[] | StudyRange;
  /** A list of windows is a grid. */
  window?: StudyWindow | readonly StudyWindow[];
  /** Multiplies the window's sides, and a model's `n` or `meanCount` with its area or volume. */
  windowScale?: number | readonly number[] | StudyRange;
  /** The half-width of interval at which a row stops. `replicates` is then the most. */
  precision?: number;
  solve?: Solve;
  /** Fitted to every model's replicates. */
  estimators?: readonly EstimatorEntry[];
}

/** A study with its seed and defaults filled in. */
export type AsRun<Given> = Given & Required<Pick<Study, "seed" | "replicates" | "levels" | "nullDistribution">>;

function windowKinds() {
  const corner = [finite(), finite(), finite()] as const;
  return [
    z.tuple([finite(), finite(), finite(), finite()]),
    z.tuple([...corner, ...corner]),
    z.looseObject({}),
  ] as const;
}

function solveSchema() {
  const ascending = z.refine<[number, number]>(([low, high]) => low < high, "must ascend, as in [20, 500].");
  return fields({
    for: withDefault("a model's parameter, a test's option, or the window's scale", text(), "windowScale"),
    power: withDefault("the power that is wanted", probability(), 0.8),
    between: optional("the range to search", pairOf("two numbers, such as [20, 500]", finite()).check(ascending)),
    tolerance: withDefault("the half-width of interval that is wanted, as a share of the answer", probability(), 0.1),
    whole: optional("whether a plug-in's parameter takes whole numbers only", z.boolean("must be true or false.")),
  });
}

export const studySchema = /* @__PURE__ */ lazy(() => {
  const name = optional("label in the results", text());
  const window = either(
    "[xmin, ymin, xmax, ymax], a box [x0, y0, z0, x1, y1, z1] or a GeoJSON polygon, or in version 2 a list of them",
    ...windowKinds(),
    listOf("windows", z.union(windowKinds()), 1000),
  );
  const windowScale = either("a number above 0, or a list of them", positive(), listOf("scales", positive(), 1000));
  const estimator = z.looseObject(
    {
      fit: described("a model that fitModel knows, or a plug-in's estimator", z.optional(z.unknown())),
      name,
      truth: optional(
        "true values, by the estimates' names: each a number, or the name of a model's parameter",
        z.record(
          text(),
          either("a number, or a parameter's name", finite(), text()),
          "must be an object such as { x: 2 }.",
        ),
      ),
    },
    'must be an object such as { fit: "thomas" }.',
  );
  const tests = listOf(
    "tests",
    z.looseObject({ test: z.optional(z.unknown()), name }, 'must be an object such as { test: "uniformity" }.'),
    1000,
  );
  const model = z.looseObject(
    {
      name,
      window: optional("this model's own window", window),
      tests: optional("further tests, for this model alone", tests),
    },
    'must be an object such as { model: "poisson", intensity: 100 }.',
  );
  return fields({
    version: described(
      "version of the file format",
      z.literal(STUDY_VERSIONS, {
        error: ({ input }) =>
          typeof input === "number" && input > Math.max(...STUDY_VERSIONS)
            ? `is ${input}, which this ppstat cannot read. Upgrade ppstat.`
            : 'must be 1 or 2. Start a new study with "version: 2".',
      }),
    ),
    title: optional("title of the study", text()),
    aims: optional("what the study is for", text()),
    seed: seedOption(),
    replicates: withDefault("patterns drawn from each model", whole(1, MOST_REPLICATES), 1000),
    levels: withDefault("significance levels", listOf("levels", probability(), 20), [0.05]),
    simulations: optional("simulations for every test that does not set its own", whole(1, MOST_SIMULATIONS)),
    nullDistribution: choice("simulate the null for each replicate, or once for each n and window", [
      "fresh",
      "shared",
    ]),
    window: withDefault("window for every model that does not set its own", window, [0, 0, 1, 1]),
    windowScale: optional(
      "multiplies each window's sides, and a model's n or meanCount with its area or volume",
      windowScale,
    ),
    precision: optional("the half-width of interval at which a row stops", between(1e-5, 0.5)),
    solve: optional("find the value at which each test reaches a power", solveSchema()),
    pValues: optional("keep each replicate's p-values", z.boolean("must be true or false.")),
    differences: optional(
      "pairs of tests whose powers are to be compared",
      listOf("pairs of tests", pairOf('two tests\' names, such as ["uniformity", "summary"]', text()), 1000),
    ),
    pluginDefaults: optional("the release whose defaults a plug-in's own calls of ppstat get", oneOf(PLUGIN_RELEASES)),
    models: described("models to draw patterns from", listOf("models", model, 10_000)),
    tests: optional("tests to run on every model", tests),
    estimators: optional("estimators to run on every model", listOf("estimators", estimator, 1000)),
  });
});

export type ParsedStudy = z.output<ReturnType<typeof studySchema>>;
export type ParsedSolve = z.output<ReturnType<typeof solveSchema>>;
export type GivenWindow = z.output<ReturnType<typeof windowKinds>[number]>;
