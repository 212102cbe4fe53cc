// The forms in which each test is swept. A test that is not listed is swept at its defaults, and is held to be exact.
import { raster, type Pattern, type Raster } from "../../src/index.js";
import { SWEPT_TESTS, type Options, type SweptTest } from "./library.js";
import { times } from "./processes.js";
import { isInSpace } from "./regions.js";
import { COMMON, RARE, type State } from "./states.js";

interface Variant {
  /** What tells it from the test's other forms. */
  readonly label?: string;
  /** The default is "types", which meets every state. */
  readonly reads?: "locations" | "types" | "sizes";
  options?(state: State): Options;
  /** The nulls to cross it with, if not all that its test takes. */
  readonly nulls?: readonly string[] | undefined;
  /** Why it is approximate under any null, if it is. */
  readonly inexact?: string;
  /** Whether its statistic takes so few values under this null that ties make it conservative. */
  hasTies?(nullName: string): boolean;
  /** Set if its whole result takes a hundred times as long as its p-value. */
  readonly hasCostlyResult?: boolean;
}

export interface Form extends Variant {
  readonly name: string;
  readonly test: SweptTest;
  readonly reads: NonNullable<Variant["reads"]>;
}

/** Smooth, positive, and neither level nor monotone along either axis. */
function hills({ region: { window } }: State): Raster {
  const values = times(8, (row) =>
    times(8, (column) => 3 + Math.sin(0.9 * column + 1) + Math.cos(0.7 * row + 0.3 * column)),
  );
  return raster({ values, box: [window.xmin, window.ymin, window.xmax, window.ymax] });
}

function meanX({ x, window }: Pattern, isCounted: (row: number) => boolean): number {
  let [sum, count] = [0, 0];
  for (let row = 0; row < x.length; row++) {
    if (!isCounted(row)) continue;
    sum += x[row] - window.xmin;
    count++;
  }
  return count > 0 ? sum / count : 0;
}

const centreOfAll = (points: Pattern): number => meanX(points, () => true);
const centreOfRare = (points: Pattern): number => meanX(points, (row) => points.marks!.type[row] === RARE);

const STEPS = 12;

function summary(label: string, reads: Form["reads"], options: Options): Variant {
  return { label, reads, options: () => ({ steps: STEPS, ...options }) };
}

const OF_LOCATIONS: Variant = { reads: "locations" };

function combined(label: string, reads: Form["reads"], tests: readonly unknown[], nulls?: string[]): Variant {
  return { label, reads, nulls, options: () => ({ tests }) };
}

const curve = (name: string, options?: Options): Options => ({
  test: "summary",
  summary: name,
  steps: STEPS,
  ...options,
});
const COMMON_TO_RARE = { from: COMMON, to: RARE };

const VARIANTS: Readonly<Record<string, readonly Variant[] | undefined>> = {
  diagnose: [{ ...OF_LOCATIONS, hasCostlyResult: true }],
  stationarity: [{ ...OF_LOCATIONS, inexact: "its reference is a limit, with an estimated variance" }],
  uniformity: [OF_LOCATIONS],
  summary: [
    summary("L", "locations", { summary: "L" }),
    summary("G", "locations", { summary: "G" }),
    summary("pcf", "locations", { summary: "pcf" }),
    summary("J", "locations", { summary: "J", lattice: [12, 12] }),
    // G without a correction is a count, so its greatest deviations tie, and J is undefined at long distances.
    summary("G studentised", "locations", { summary: "G", deviation: "studentised" }),
    summary("L directional-quantile", "locations", { summary: "L", deviation: "directional-quantile" }),
    summary("J crps", "locations", { summary: "J", lattice: [12, 12], deviation: "crps" }),
    summary("inhomogeneous L", "locations", { summary: "L", intensity: "kernel" }),
    ...["K", "G"].flatMap((name) => [
      summary(`${name} common to rare`, "types", { summary: name, from: COMMON, to: RARE }),
      summary(`${name} rare to common`, "types", { summary: name, from: RARE, to: COMMON }),
      summary(`${name} rare to any`, "types", { summary: name, from: RARE }),
    ]),
    summary("mark-correlation", "sizes", { summary: "mark-correlation", mark: "size" }),
  ],
  "inter-event": [OF_LOCATIONS],
  "clark-evans": [OF_LOCATIONS],
  hopkins: [{ ...OF_LOCATIONS, options: () => ({ places: 50 }) }],
  quadrat: [{ ...OF_LOCATIONS, hasTies: () => true }],
  zonal: [{ ...OF_LOCATIONS, inexact: "tiles are only nearly exchangeable, and the allowance is fitted" }],
  compare: [{ ...OF_LOCATIONS, inexact: "tiles are only nearly exchangeable, and the allowance is fitted" }],
  colocation: [
    {
      options: () => ({ steps: STEPS, fewestPoints: 4 }),
      inexact: "its p-value is that of shifts, which wrap round or lose points",
    },
  ],
  association: [{ options: () => ({ steps: STEPS, fewestPoints: 4 }) }],
  "relative-risk": [
    { label: "from", options: () => ({ from: RARE, cells: 12 }) },
    { label: "from and to", options: () => ({ from: COMMON, to: RARE, cells: 12 }) },
    { label: "to", options: () => ({ to: RARE, cells: 12 }) },
  ],
  covariate: [
    {
      ...OF_LOCATIONS,
      label: "raster",
      options: (state) => ({ covariate: hills(state) }),
      inexact: "its variance is estimated",
    },
    {
      ...OF_LOCATIONS,
      label: "y, of any shape",
      options: () => ({ covariate: "y", shape: "any" }),
      inexact: "its variance is estimated",
    },
  ],
  groups: [
    summary("L", "locations", { summary: "L" }),
    {
      ...summary("K common to any", "types", { summary: "K", from: COMMON }),
      inexact: "a difference must show against both references, which chance seldom gives",
    },
    summary("Hahn's K common to rare", "types", {
      method: "hahn",
      summary: "K",
      from: COMMON,
      to: RARE,
      fewestPoints: 2,
    }),
  ],
  combined: [
    {
      ...OF_LOCATIONS,
      label: "of the default parts",
      options: ({ region }) => ({
        tests: [
          curve("L"),
          "clark-evans",
          ...(isInSpace(region) ? [] : [{ test: "hopkins", places: 50 }]),
          "uniformity",
        ],
      }),
    },
    combined(
      "of counts, pairs and a function",
      "locations",
      ["quadrat", "inter-event", centreOfAll],
      ["random", "trend", "thomas"],
    ),
    combined("of scores", "locations", ["stationarity", "zonal", "clark-evans"], ["random", "thomas"]),
    combined(
      "of types read alike",
      "types",
      [curve("K", COMMON_TO_RARE), curve("G", COMMON_TO_RARE)],
      ["labels", "shift", "random marks"],
    ),
    combined(
      "of types read apart",
      "types",
      [curve("K", COMMON_TO_RARE), curve("G", { from: RARE, to: COMMON }), centreOfRare],
      ["random", "trend", "labels", "shift", "poisson"],
    ),
    combined(
      "of pairs and risk",
      "types",
      [
        { test: "association", steps: STEPS, fewestPoints: 4 },
        { test: "relative-risk", from: RARE, cells: 12 },
      ],
      ["labels"],
    ),
  ],
  "monte-carlo": [
    {
      ...OF_LOCATIONS,
      label: "of locations",
      options: () => ({ statistic: centreOfAll }),
      // Dealing the marks again moves no point.
      hasTies: (nullName) => nullName === "labels",
    },
    { label: "of types", options: () => ({ statistic: centreOfRare }) },
  ],
};

export function formsOf(test: SweptTest): Form[] {
  return (VARIANTS[test.name] ?? [{}]).map((variant) => ({
    reads: "types",
    ...variant,
    name: variant.label ? `${test.name} ${variant.label}` : test.name,
    test,
  }));
}

const stale = Object.keys(VARIANTS).find((name) => !SWEPT_TESTS.some((test) => test.name === name));
if (stale) throw new Error(`The sweep has forms of "${stale}", which is not in the table of tests.`);
