// The size of the tests of marks and of groups.
import {
  associationTest,
  groupTest,
  rectangle,
  relativeRisk,
  simulate,
  summaryTest,
  type Model,
  type Pattern,
  type Window,
} from "ppstat";
import { claim, printTable, rateOf, sizeLimit } from "./support.js";
import { HOLES, SQUARE, thomas, TRIANGLE } from "./verdicts/models.js";

const PATTERNS = 500;
const STRIP = rectangle(0, 0, 4, 0.25);
const SLOPE = { type: "exponential", beta: 3 } as const;

type Case = [name: string, model: Model, window: Window];

function ratesOf([, model, window]: Case, tests: ((points: Pattern, seed: number) => { reject: boolean })[]): number[] {
  return tests.map((test) => rateOf(PATTERNS, (seed) => test(simulate(model, window, { seed }), seed).reject));
}

export function runLabels(): void {
  const cases: Case[] = [
    ["Thomas 3%, 60, two types", { ...thomas(60, 0.03, 15), marks: "random" }, SQUARE],
    ["Thomas 3%, 400, five types", { ...thomas(400, 0.03), marks: "random", types: 5 }, SQUARE],
    [
      "Slope, 400, one common type of four, with holes",
      { model: "poisson", meanCount: 400, trend: SLOPE, marks: "random", types: 4, share: 0.8 },
      HOLES,
    ],
    [
      "Thomas 1% on a slope, 6,000, three types",
      { ...thomas(6000, 0.01, 200), trend: SLOPE, marks: "random", types: 3 },
      SQUARE,
    ],
  ];
  const tests = [
    (points: Pattern, seed: number) =>
      associationTest(points, { simulations: 39, rmax: Math.min(0.2, 1.5 / Math.sqrt(points.n)), seed }),
    (points: Pattern, seed: number) => relativeRisk(points, { from: "A", cells: 12, simulations: 19, seed }),
  ];
  const rows = cases.map((each) => [each[0], ...ratesOf(each, tests)] as const);
  printTable(["Random labels on", "Any false pair", "Relative risk"], rows);
  claim(
    "no rate is over 3 standard errors above 5%",
    rows.every(([, ...rates]) => Math.max(...rates) <= sizeLimit(PATTERNS)),
  );
}

export function runShifts(): void {
  const pair = (n: number, width: number, parents: number, window: Window, types = 2): [Model, Window] => [
    { ...thomas(n, width, parents, window), marks: "independent", types },
    window,
  ];
  const cases: Case[] = [
    ["Thomas 3%, 30, square", ...pair(30, 0.03, 10, SQUARE)],
    ["Thomas 2%, 200, square", ...pair(200, 0.02, 30, SQUARE)],
    ["Thomas 5%, 200, square", ...pair(200, 0.05, 20, SQUARE)],
    ["Thomas 3%, 100, four types, square", ...pair(100, 0.03, 20, SQUARE, 4)],
    ["Thomas 3%, 3,000, square", ...pair(3000, 0.03, 50, SQUARE)],
    ["Thomas 3%, 200, 16 × 1", ...pair(200, 0.03, 30, STRIP)],
    ["Thomas 2%, 200, with holes", ...pair(200, 0.02, 30, HOLES)],
    ["Thomas 5%, 200, triangle", ...pair(200, 0.05, 20, TRIANGLE)],
  ];
  const shared = (points: Pattern, seed: number) =>
    ({
      nullModel: "shift",
      correction: "translation",
      rmax: Math.min(0.06, 1.5 / Math.sqrt(points.n)),
      steps: 16,
      simulations: 39,
      seed,
    }) as const;
  const tests = [
    (points: Pattern, seed: number) => associationTest(points, { ...shared(points, seed), fewestPoints: 1 }),
    (points: Pattern, seed: number) => summaryTest(points, { ...shared(points, seed), from: "A", to: "B" }),
  ];
  const rows = cases.map((each) => [each[0], ...ratesOf(each, tests)] as const);
  printTable(["Independent types, each", "Association", "Cross-type L"], rows);
  claim(
    "shift rejects at most 8%",
    rows.every(([, ...rates]) => Math.max(...rates) <= 8),
  );
}

export function runGroups(): void {
  const designs = [
    { name: "5 and 5 subjects, 4 images each", sizes: [5, 5], images: 4 },
    { name: "4, 6 and 10 subjects, 3 images each", sizes: [4, 6, 10], images: 3 },
  ];
  const rows = designs.map(({ name, sizes, images }) => {
    const rate = (bySubject: boolean): number =>
      rateOf(PATTERNS, (seed) => {
        const groups = sizes.flatMap((size, group) => Array<number>(size).fill(group));
        // Each subject has clusters of its own width.
        const widths = simulate({ model: "binomial", n: groups.length }, SQUARE, { seed }).x.map(
          (u) => 0.01 + 0.05 * u,
        );
        const samples = groups.flatMap((group, subject) =>
          Array.from({ length: images }, (_, image) => ({
            pattern: simulate(thomas(80, widths[subject], 20), SQUARE, { seed: 100 * seed + images * subject + image }),
            group,
            subject: bySubject ? subject : undefined,
          })),
        );
        return groupTest(samples, { rmax: 0.1, steps: 16, simulations: 199, seed }).reject;
      });
    return [name, rate(true), rate(false)] as const;
  });
  printTable(["Design", "By subject", "If images counted as subjects"], rows);
  claim(
    "by subject, no rate is over 3 standard errors above 5%",
    rows.every(([, rate]) => rate <= sizeLimit(PATTERNS)),
  );
}
