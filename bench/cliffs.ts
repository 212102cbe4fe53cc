// Every test at its defaults on real and awkward patterns, against a uniform square of as many points.
import { pattern, PpstatError, rectangle, type Pattern } from "ppstat";
import type { TestName } from "../src/methods/table.js";
import { awkwardPatterns, realPatterns, uniformIn } from "./cliff-patterns.js";
import { duration, report } from "./harness.js";
import { CALLS } from "./test-calls.js";

const CLIFF = 10;
const AWKWARD_POINTS = 2000;
/** A diagnosis that stops early, or a zonal test that finds no clusters, is quick by chance. So a cliff is judged by a mean. */
const SQUARES_FOR_A_CLIFF = 5;
const TESTS = Object.keys(CALLS) as TestName[];

/** The cliffs that docs/benchmarks.md explains. Any other is a miss. */
const EXPLAINED: { tests: TestName[]; patterns: RegExp; cause: string }[] = [
  { tests: ["quadrat"], patterns: /lansing|longleaf|urkiola|bei|btb|chorley|grid/, cause: "rounded" },
  { tests: ["association", "colocation"], patterns: /tight|repeated|line/, cause: "close pairs" },
  { tests: ["zonal", "compare"], patterns: /(level|upright) strip/, cause: "wide clusters" },
  { tests: ["covariate"], patterns: /islands/, cause: "empty box" },
  {
    tests: ["summary", "inter-event", "combined", "diagnose", "colocation"],
    patterns: /btb|holes|islands/,
    cause: "cut circles",
  },
  { tests: ["diagnose"], patterns: /lansing|bei|tight|repeated/, cause: "late stop" },
];

/** Each call has a new one, so that none finds its simulations in a cache. */
let seed = 0;

/** Processor time, or undefined if the test does not take such a window. */
function secondsOn(test: TestName, points: Pattern): number | undefined {
  const call = CALLS[test](points, { seed: ++seed });
  const before = process.cpuUsage();
  try {
    call();
  } catch (error) {
    if (error instanceof PpstatError && error.code === "unsupported-window") return undefined;
    throw error;
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const squareTimes = new Map<string, number[]>();

/** The mean over at least `count` squares. Each has another size, so that it too must build its window's tables. */
function secondsOnSquares(test: TestName, { n, marks }: Pick<Pattern, "n" | "marks">, count: number): number {
  const key = `${test} ${n}`;
  const times = squareTimes.get(key) ?? [];
  while (times.length < count) {
    const side = 1 + seed / 1000;
    const { x, y, window } = uniformIn(rectangle(0, 0, side, side), n, seed);
    times.push(secondsOn(test, pattern({ x, y, ...(marks && { marks }) }, window))!);
  }
  squareTimes.set(key, times);
  return times.reduce((sum, each) => sum + each) / times.length;
}

function survey(name: string, points: Pattern): void {
  const costs = TESTS.flatMap((test) => {
    const seconds = secondsOn(test, points);
    if (seconds === undefined) return [];
    const isSteep = seconds > CLIFF * secondsOnSquares(test, points, 1);
    const square = secondsOnSquares(test, points, isSteep ? SQUARES_FOR_A_CLIFF : 1);
    const cause = EXPLAINED.find(({ tests, patterns }) => tests.includes(test) && patterns.test(name))?.cause;
    return { test, ratio: seconds / square, detail: `${duration(seconds)} against ${duration(square)}`, cause };
  }).sort((a, b) => b.ratio - a.ratio);
  for (const { test, ratio, detail, cause } of costs) {
    if (ratio > CLIFF && cause) report(`${name}: ${test} (${cause})`, detail, ratio);
    else report(`${name}: ${test}${ratio > CLIFF ? "" : ", the dearest left"}`, detail, ratio, { atMost: CLIFF });
    if (ratio <= CLIFF) return;
  }
}

export function run(): void {
  // The engine compiles hot code in the background.
  for (const test of TESTS) secondsOnSquares(test, { n: 300 }, 2);
  for (const [name, points] of Object.entries({ ...realPatterns(), ...awkwardPatterns(AWKWARD_POINTS) }))
    survey(name, points);
}
