import { describe, expect, test } from "vitest";
import { pattern, rectangle, simulate } from "../src/index.js";
import { expectError, expectMean, sum, times } from "./support/checks.js";
import { frame } from "./support/data.js";
import { countWhere, integrate, pairIntensity } from "./support/moments.js";

const box = rectangle(-1, 10, 3, 13);
const AREA = 12;
const SMALL = {
  model: "tissue",
  tumour: 30,
  others: 35,
  types: 4,
  abundance: 0.5,
  nests: 6,
  nestRadius: 0.4,
  holes: 0,
};
const draw = (changes, window = box, count = 250) =>
  times(count, (seed) => simulate({ ...SMALL, ...changes }, window, { seed }));

function only({ x, y, marks, window }, ...types) {
  const isKept = (_, row) => types.includes(marks.type[row]);
  return { x: x.filter(isKept), y: y.filter(isKept), window };
}

/** An unbiased estimate of the two intensities times K. */
function pairsOf(each, from, to, r) {
  const among = (...types) => pairIntensity(only(each, ...types), r);
  return from === to ? among(from) : (among(from, to) - among(from) - among(to)) / 2;
}

/** The area that two discs share when their centres are d apart. */
function lens(radius, d) {
  const half = Math.min(1, d / (2 * radius));
  return 2 * radius * radius * (Math.acos(half) - half * Math.sqrt(1 - half * half));
}

describe("counts", () => {
  test.each([
    ["without holes", {}, 1],
    ["whatever the holes and the infiltration", { holes: 8, holeRadius: 0.5, infiltration: 0.6 }, 1],
    ["in proportion to meanCount", { meanCount: 130 }, 2],
    ["after a trend", { meanCount: 65, trend: { type: "linear", beta: 3 } }, 1],
  ])("each type has its own, %s", (_, changes, factor) => {
    const patterns = draw(changes);
    for (const [type, count] of Object.entries({ tumour: 30, B: 20, C: 10, D: 5 }))
      expectMean(
        patterns.map((each) => only(each, type).x.length),
        factor * count,
      );
  });

  test("they are even up to the edge of a polygon", () => {
    const window = frame();
    const patterns = draw({ holes: 6, holeRadius: 0.5 }, window);
    for (const region of [(u) => u < 0.05, (u, v) => u > 0.8 && v > 0.8])
      expectMean(
        patterns.map((each) => countWhere(each, region)),
        integrate(window, () => 65 / window.area, region),
      );
    expect(pattern(patterns[0], window).n).toBe(patterns[0].n);
  });
});

test.each([
  {},
  { nestRadius: 0.2, tumour: 60 },
  { infiltration: 0.5 },
  { holes: 8, holeRadius: 0.5 },
  { holes: 200, holeRadius: 0.15, infiltration: 1 },
])("with %j, every pair of types has its K", (changes) => {
  const { tumour, nests, nestRadius, holes, holeRadius, infiltration } = {
    holeRadius: 0,
    infiltration: 0,
    ...SMALL,
    ...changes,
  };
  const counts = { tumour, B: 20, C: 10 };
  const inNests = { tumour: 1, B: infiltration, C: 0 };
  // Matérn's cluster process, times the Boolean model's chance that both points are uncovered.
  const correlation = (from, to, d) =>
    (1 + (inNests[from] * inNests[to] * lens(nestRadius, d)) / (nests / AREA) / (Math.PI * nestRadius ** 2) ** 2) *
    (holes > 0 ? Math.exp((holes / AREA) * lens(holeRadius, d)) : 1);
  const [patterns, r] = [draw(changes), 0.3];
  for (const [from, to] of ["tumour tumour", "tumour B", "B B", "tumour C", "B C"].map((pair) => pair.split(" "))) {
    const rings = times(200, (k) => ((k + 0.5) * r) / 200);
    const k = sum(rings.map((d) => (2 * Math.PI * d * correlation(from, to, d) * r) / 200));
    expectMean(
      patterns.map((each) => pairsOf(each, from, to, r)),
      (counts[from] * counts[to] * k) / AREA ** 2,
    );
  }
});

test("the defaults give the same tissue at any scale", () => {
  const [small, large] = [1, 1024].map((side) =>
    simulate({ model: "tissue" }, rectangle(0, 0, side, side), { seed: 1 }),
  );
  expect([large.x, large.marks]).toEqual([small.x.map((x) => 1024 * x), small.marks]);
  expect(new Set(small.marks!.type)).toEqual(new Set(["tumour", ..."BCDEF"]));
});

test("the tumour can be absent, or hold every other cell", () => {
  expect(new Set(draw({ tumour: 0 }, box, 1)[0].marks!.type)).toEqual(new Set("BCD"));
  expect(new Set(draw({ types: 2, infiltration: 1 }, box, 1)[0].marks!.type)).toEqual(new Set(["tumour", "B"]));
});

test.each([
  [{ ...SMALL, marks: "random" }, /"marks" cannot be used with tissue/],
  [{ ...SMALL, holes: 2, holeRadius: 50 }, /"holes" would cover over 99%/],
  [{ ...SMALL, nestRadius: 1e4 }, /window's units/],
  [{ model: "patchwork", zones: [1, 1], models: [SMALL] }, /has tissue, whose types a patchwork cannot keep/],
])("%j is refused", (model, message) => {
  expectError(() => simulate(model as never, box), "invalid-model", message);
});
