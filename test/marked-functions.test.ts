import { describe, expect, test } from "vitest";
import {
  associationTest,
  pattern,
  rectangle,
  relativeRisk,
  simulate,
  summaryFunction,
  summaryTest,
} from "../src/index.js";
import { readPattern } from "../src/io.js";
import { figures, report } from "../src/plot.js";
import { clearance, plainPairMean } from "./plain/distances.js";
import { expectError, expectMean, expectRate, expectAllRelative, mean, times } from "./support/checks.js";
import { exampleText, frame, lShape, markedReference, pairsOf } from "./support/data.js";
import { parquetOf } from "./support/files.js";
import { codesOf } from "./support/reading.js";

const SQUARE = rectangle(0, 0, 1, 1);
const THOMAS = { model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 150 };
const lansing = await readPattern(exampleText("lansing.csv"), { window: SQUARE, marks: "species" });

describe("against spatstat", () => {
  const { from, to, r, kIsotropic, kTranslation, gUncorrected } = markedReference.lansing.cross;
  test.each([
    ["K", "isotropic", kIsotropic],
    ["K", "translation", kTranslation],
    ["G", "none", gUncorrected],
  ])("cross-type %s, %s", (summary, correction, expected) => {
    expectAllRelative(summaryFunction(lansing, { summary, correction, from, to, r }).value, expected, 1e-6);
  });

  test("mark-weighted K", async () => {
    const pines = await readPattern(exampleText("longleaf-dbh.csv"), {
      window: rectangle(0, 0, 200, 200),
      marks: "dbh",
    });
    const { r, translation } = markedReference.longleaf.markK;
    expectAllRelative(
      summaryFunction(pines, { summary: "mark-K", correction: "translation", r }).value,
      translation,
      1e-6,
    );
  });
});

test("marks come alike from CSV, GeoJSON and Parquet", async () => {
  const columns = { x: [0.1, 0.5, 0.9], y: [0.2, 0.7, 0.4], kind: ["oak", "ash", "oak"], size: [1.5, 2, 30] };
  const rows = times(3, (k) => Object.values(columns).map((values) => values[k]));
  const features = rows.map(([x, y, kind, size]) => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: [x, y] },
    properties: { kind, size },
  }));
  const files = [
    [Object.keys(columns), ...rows].join("\n"),
    JSON.stringify({ type: "FeatureCollection", features }),
    parquetOf(columns),
  ];
  for (const content of files) {
    const { marks } = await readPattern(content, { window: SQUARE, coordinates: "planar", marks: ["kind", "size"] });
    expect(marks).toEqual({ kind: columns.kind, size: Float64Array.from(columns.size) });
  }
});

/** On a grid, so that distances tie and locations repeat. */
function tied(window) {
  const step = (window.xmax - window.xmin) / 16;
  const drawn = pairsOf(simulate({ model: "binomial", n: 70 }, window, { seed: 4 })).map((point) =>
    point.map((each) => (Math.floor(each / step) + 0.5) * step),
  );
  const marks = { type: drawn.map((_, i) => "abc"[i % 3]), size: drawn.map((_, i) => 1 + ((7 * i) % 5)) };
  return {
    source: pattern({ x: drawn.map(([x]) => x), y: drawn.map(([, y]) => y), marks }, window),
    r: [1, 2, 3].map((k) => k * step),
  };
}

describe.each([
  ["a rectangle", rectangle(0, 0, 2, 1), ["isotropic", "translation", "periodic", "border", "none"]],
  ["an L", lShape(), ["isotropic", "translation", "border", "none"]],
  ["a frame", frame(), ["isotropic", "none"]],
])("against plain sums on %s, with ties and duplicates", (_, window, corrections) => {
  const { source, r } = tied(window);
  const { type, size } = source.marks;
  const count = (label) => type.filter((each) => each === label).length;

  test.each(corrections)("K, %s", (correction) => {
    const ours = (options) => summaryFunction(source, { summary: "K", correction, r, ...options }).value;
    const plain = (others, term, isCentre?) =>
      r.map((each) => (window.area * plainPairMean(source, correction, each, term, isCentre)) / others);
    const isA = (i) => type[i] === "a";
    expectAllRelative(
      ours({ mark: "type", from: "a", to: "b" }),
      plain(count("b"), (_, j) => Number(type[j] === "b"), isA),
      2e-3,
    );
    expectAllRelative(
      ours({ mark: "type", from: "a", to: "a" }),
      plain(count("a") - 1, (_, j) => Number(isA(j)), isA),
      2e-3,
    );
    expectAllRelative(
      ours({ mark: "type", from: "a" }),
      plain(source.n - 1, () => 1, isA),
      2e-3,
    );
    const product = (i, j) => (size[i] * size[j]) / mean([...size]) ** 2;
    expectAllRelative(ours({ summary: "mark-K", mark: "size" }), plain(source.n - 1, product), 2e-3);
  });

  test.each(["none", "border"])("G, %s", (correction) => {
    const points = pairsOf(source);
    const share = (reach) => {
      const centres = points.filter(
        (p, i) => type[i] === "a" && (correction === "none" || clearance(window, p) >= reach),
      );
      return mean(
        centres.map((p) =>
          Number(points.some((q, j) => type[j] === "b" && Math.hypot(p[0] - q[0], p[1] - q[1]) <= reach)),
        ),
      );
    };
    expectAllRelative(
      summaryFunction(source, { summary: "G", correction, r, mark: "type", from: "a", to: "b" }).value,
      r.map(share).filter(Number.isFinite),
      1e-12,
    );
  });
});

test.each([32, 300])("with a million pairs and %i distances, marks that are all alike give the plain K", (steps) => {
  const { x, y } = simulate({ model: "binomial", n: 4000 }, SQUARE, { seed: 1 });
  const alike = pattern({ x, y, marks: { type: times(4000, () => "a"), size: times(4000, () => 2) } }, SQUARE);
  const r = times(steps, (k) => (0.25 * (k + 1)) / steps);
  const plain = summaryFunction(pattern({ x, y }, SQUARE), { summary: "K", r }).value;
  expectAllRelative(summaryFunction(alike, { summary: "K", r, mark: "type", from: "a", to: "a" }).value, plain, 1e-6);
  expectAllRelative(summaryFunction(alike, { summary: "mark-K", r, mark: "size" }).value, plain, 1e-6);
  // Simulations after the first go through the pairs that were kept.
  const { curve } = summaryTest(alike, {
    summary: "mark-K",
    mark: "size",
    rmax: 0.25,
    steps,
    simulations: 19,
    seed: 1,
  });
  expectAllRelative(curve.lower, curve.observed, 1e-12);
  expectAllRelative(curve.upper, curve.observed, 1e-12);
});

test("where all points that lie close have the same two marks, the mark functions are their product and half squared difference", () => {
  const pairs = times(30, (k) => [0.1 + 0.15 * (k % 6), 0.1 + 0.2 * Math.floor(k / 6)]);
  const points = pairs.flatMap(([x, y]) => [
    [x, y],
    [x + 0.02, y],
  ]);
  const source = pattern(
    { x: points.map(([x]) => x), y: points.map(([, y]) => y), marks: { size: points.map((_, i) => (i % 2 ? 1 : 5)) } },
    SQUARE,
  );
  const at = (summary) => summaryFunction(source, { summary, r: [0.02], bandwidth: 0.01 }).value;
  expectAllRelative([...at("mark-correlation"), ...at("mark-variogram")], [5 / 9, 8], 1e-6);
});

test.each([
  ["pcf", 1],
  ["J", 1],
  ["L", 0.04],
])("cross-type %s of independent random types is about %s", (summary, expected) => {
  const model = { model: "binomial", n: 300, marks: "independent" };
  expectMean(
    times(
      60,
      (seed) => summaryFunction(simulate(model, SQUARE, { seed }), { summary, from: "A", to: "B", r: [0.04] }).value[0],
    ),
    expected,
  );
});

describe("the association test", () => {
  const result = associationTest(lansing, { seed: 1 });

  test("finds hickory and maple segregated", () => {
    const pair = result.pairs.find(({ from, to }) => [from, to].sort().join() === "hickory,maple");
    expect(pair).toMatchObject({ reject: true, direction: "avoid" });
    const ofBoth = (from, to) => summaryFunction(lansing, { summary: "K", from, to, r: pair.curve.r }).value;
    const [there, back] = [ofBoth("hickory", "maple"), ofBoth("maple", "hickory")];
    expectAllRelative(
      pair.curve.observed,
      there.map((value, k) => (value + back[k]) / 2),
      1e-5,
    );
    expect(result.pairs).toHaveLength(15);
    expect(result.pairs.every(({ pValue, adjustedPValue }) => adjustedPValue >= pValue)).toBe(true);
  });

  test("is drawn as a matrix, and says what it cannot show", () => {
    expect(figures(result, { pattern: lansing }).map(({ name }) => name)).toEqual(
      expect.arrayContaining(["marks", "pairs"]),
    );
    expect(report(result, { pattern: lansing })).toMatch(/cannot show that they act on each other/);
  });

  test("holds its size under random labelling of clusters", () => {
    const rejects = (seed) =>
      associationTest(simulate({ ...THOMAS, marks: "random", types: 3 }, SQUARE, { seed }), {
        simulations: 39,
        level: 0.2,
        seed,
      }).reject;
    expectRate(times(200, rejects), 0.2);
  });

  test("tells independent types from random labels, and both from linked clusters", () => {
    const pValue = (marks, nullModel) =>
      associationTest(simulate({ ...THOMAS, marks }, SQUARE, { seed: 2 }), { nullModel, simulations: 199, seed: 1 })
        .pValue;
    expect(pValue("independent", "labels")).toBeLessThan(0.02);
    expect(pValue("independent", "shift")).toBeGreaterThan(0.05);
    expect(pValue("linked", "shift")).toBeLessThan(0.02);
  });

  test("names rare types and missing marks", () => {
    const { x, y, marks } = simulate({ model: "binomial", n: 100, marks: "random" }, SQUARE, { seed: 1 });
    const type = ["rare", null, ...marks.type.slice(2)];
    expect(codesOf(associationTest(pattern({ x, y, marks: { type } }, SQUARE), { seed: 1 }))).toEqual(
      expect.arrayContaining(["rare-types", "missing-marks"]),
    );
  });

  test("refuses a column of names", () => {
    const { x, y } = simulate({ model: "binomial", n: 3000 }, SQUARE, { seed: 1 });
    expectError(
      () => associationTest(pattern({ x, y, marks: { id: Array.from(x, String) } }, SQUARE)),
      "invalid-option",
      /3,000/,
    );
  });
});

test("sizes that depend on crowding are found", () => {
  const trees = simulate({ ...THOMAS, marks: "crowding" }, SQUARE, { seed: 1 });
  expect(summaryTest(trees, { summary: "mark-correlation", seed: 1 }).conclusion).toMatch(/unusually small/);
});

test("the relative risk is high in the half that holds the cases", () => {
  const { x, y } = simulate({ model: "binomial", n: 600 }, SQUARE, { seed: 1 });
  const type = Array.from(x, (each, i) => (i % (each < 0.5 ? 2 : 10) === 0 ? "case" : "control"));
  const { risk, regions, reject } = relativeRisk(pattern({ x, y, marks: { type } }, SQUARE), {
    from: "case",
    simulations: 499,
    seed: 1,
  });
  expect(reject).toBe(true);
  expect(mean(risk.values.map((row) => row[8]))).toBeGreaterThan(4 * mean(risk.values.map((row) => row[40])));
  expect(regions.values.every((row) => !row.slice(0, 20).includes(-1) && !row.slice(28).includes(1))).toBe(true);
});
