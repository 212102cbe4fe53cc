// Tests in detailed outlines, against a square of the same area, spatstat and release 0.2.0.
import * as ppstat from "ppstat";
import { coast, tracedCoast } from "./coasts.js";
import { example } from "./examples.js";
import { checkAgreement, duration, report, reportSpeedup, secondsOf, timesInTurn } from "./harness.js";
import { findSpatstat } from "./peers.js";
import { findRelease, type Library } from "./release.js";

const { interEventTest, polygon, rectangle, simulate, summaryTest } = ppstat;
const counted = (count: number): string => count.toLocaleString("en");
const randomIn = (window: ppstat.Window, n: number): ppstat.Pattern =>
  simulate({ model: "binomial", n }, window, { seed: 1 });

function rebuilt(library: Library, { x, y, window }: ppstat.Pattern): ppstat.Pattern {
  return library.pattern({ x, y }, library.polygon({ type: "MultiPolygon", coordinates: window.parts as never }));
}

function compareWithSquare(label: string, points: ppstat.Pattern, simulations?: number): void {
  const side = Math.sqrt(points.window.area);
  const tests = [points, randomIn(rectangle(0, 0, side, side), points.n)].map(
    (each) => () => summaryTest(each, { seed: 1, ...(simulations && { simulations }) }),
  );
  const [ours, square] = timesInTurn(tests, 3);
  report(`L test, ${label}, against a square`, `${duration(ours)} against ${duration(square)}`, ours / square, {
    atMost: 5,
  });
}

interface Answer {
  readonly pValue: number;
  readonly values: number[];
}

const WORK = {
  "L test": (library: Library, points: ppstat.Pattern, options: object): Answer => {
    const { pValue, curve } = library.summaryTest(points, options);
    return { pValue, values: [...curve.observed, ...curve.expected] };
  },
  "Inter-event test": (library: Library, points: ppstat.Pattern, options: object): Answer => {
    const { pValue, statistic } = library.interEventTest(points, options);
    return { pValue, values: [statistic] };
  },
  Diagnosis: (library: Library, points: ppstat.Pattern, options: object): Answer => {
    const { pValue, parts } = library.diagnose(points, options).randomness;
    return { pValue, values: parts.map(({ statistic }) => statistic) };
  },
};

/** Each call has a new window, so that it pays for the window's tables. */
function compareWithRelease(
  release: Library,
  work: keyof typeof WORK,
  [label, points]: [string, ppstat.Pattern],
  { atLeast, simulations }: { atLeast?: number; simulations?: number },
): void {
  const answers: Answer[] = [];
  const [ours, theirs] = [ppstat, release].map((library) => {
    const run = WORK[work];
    run(library, rebuilt(library, randomIn(points.window, 50)), { simulations: 99, seed: 1 });
    const own = rebuilt(library, points);
    return secondsOf(() =>
      answers.push(run(library, own, { seed: 1, timeLimit: 1e9, ...(simulations && { simulations }) })),
    );
  });
  checkAgreement(`${work}, ${label}`, answers[0].pValue, answers[1].pValue, 0);
  answers[1].values.forEach((value, k) => checkAgreement(label, answers[0].values[k], value, 1e-9 * value));
  const target = atLeast === undefined ? undefined : { atLeast };
  report(`${work}, ${label}, against 0.2.0`, `${duration(ours)} against ${duration(theirs)}`, theirs / ours, target);
}

function compareWithSpatstat(btb: ppstat.Pattern): void {
  const spatstat = findSpatstat();
  const test = (simulations: number) => summaryTest(btb, { deviation: "max", steps: 512, simulations, seed: 1 });
  const { r, observed } = test(1).curve;
  const theirs = spatstat?.<{ seconds: number; values: number[] }>("distances.R", "btb", r[511]);
  theirs?.values.forEach((value, k) => checkAgreement("L of btb", observed[k], value, 1e-3 * observed[511]));
  // spatstat's ten curves are scaled up to a thousand.
  reportSpeedup(
    "L test, btb, against spatstat",
    secondsOf(() => test(999)),
    theirs && 100 * theirs.seconds,
    500,
  );
}

/** What `timeLimit` is compared with, which a refusal states with a tenth added. */
function estimateOf(test: (options: object) => unknown): number {
  try {
    test({ timeLimit: 1e-9 });
  } catch (error) {
    return Number(/to (\S+)\.$/.exec((error as Error).message)![1].replaceAll(",", "")) / 1.1;
  }
  throw new Error("No work was refused.");
}

async function compareMasks(): Promise<void> {
  const windows = [await tracedCoast(1200), await tracedCoast(12_000)];
  const vertices = windows.map(({ parts }) => parts.flat(2).length);
  console.log(`  Masks with ${vertices.map(counted).join(" and ")} vertices, and 1,000 points`);
  for (const [label, test] of [
    ["L test", summaryTest],
    ["Inter-event test", interEventTest],
  ] as const) {
    const tests = windows.map((window) => (options?: object) => test(randomIn(window, 1000), { seed: 1, ...options }));
    const [coarse, fine] = tests.map((each) => secondsOf(each));
    const power = Math.log(fine / coarse) / Math.log(vertices[1] / vertices[0]);
    report(
      `${label}: time as a power of the vertices`,
      `${duration(fine)} against ${duration(coarse)}`,
      power,
      { atMost: 0.5 },
      "",
    );
    const excess = estimateOf(tests[1]) / fine;
    report(`${label}: estimate against time, fine mask`, "", excess, { atLeast: 1 });
    report(`${label}: the same, upper bound`, "", excess, { atMost: 5 });
  }
}

export async function run(): Promise<void> {
  const [btb, chorley] = [example("btb"), example("chorley")];
  summaryTest(chorley, { simulations: 99 });
  for (const [n, simulations] of [[1000], [8500, 99]])
    for (const vertices of [100, 1000, 10_000])
      compareWithSquare(
        `${counted(n)} points, ${counted(vertices)} vertices`,
        randomIn(polygon(coast(vertices)), n),
        simulations,
      );
  compareWithSquare("chorley", chorley);
  compareWithSquare("btb", btb);
  compareWithSpatstat(btb);
  await compareMasks();

  const release = await findRelease("0.2.0");
  if (!release) return;
  compareWithRelease(release, "L test", ["btb", btb], { simulations: 99 });
  compareWithRelease(release, "L test", ["8,500 points, 2,300 vertices", randomIn(polygon(coast(2300)), 8500)], {
    simulations: 9,
  });
  for (const work of ["Inter-event test", "Diagnosis"] as const) {
    compareWithRelease(release, work, ["btb", btb], { atLeast: 10 });
    compareWithRelease(release, work, ["chorley", chorley], { atLeast: 4 });
  }
}
