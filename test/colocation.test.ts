import { describe, expect, test } from "vitest";
import { associationTest, colocationTest, pattern, polygon, powerStudy, simulate } from "../src/index.js";
import { inOrderOfContent } from "../src/geometry/repeats.js";
import { leastOverlap } from "../src/methods/colocation/labellings.js";
import { figures, report } from "../src/plot.js";
import { createPool } from "../src/pool.js";
import { randomNamed } from "../validation/sweep/random.js";
import { expectAllRelative, expectError, expectRate, expectRelative, sum, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { lShape, pairsOf } from "./support/data.js";
import { uniformPoints, unitSquare } from "./support/draws.js";
import { warningOf } from "./support/reading.js";

const inScratch = scratchFolder();
const SQUARE = unitSquare();
const QUICK = { mark: "type", simulations: 199, seed: 1 };

const drawn = (model, seed) => pairsOf(simulate(model, SQUARE, { seed }));
const uniform = (n, seed) => pairsOf(uniformPoints(n, seed));
const regular = (n, radius, seed) => drawn({ model: "ssi", n, radius }, seed);
const clustered = (meanCount, seed) => drawn({ model: "thomas", parentIntensity: 10, sigma: 0.02, meanCount }, seed);
const isWest = ([x]) => x < 0.5;
const distance = ([x, y], [u, v]) => Math.hypot(x - u, y - v);
const keptFrom = (others, points, radius) => points.filter((p) => others.every((q) => distance(p, q) > radius));

/** A partner for each point, from `least` to `most` away on the torus. */
function beside(points, least, most) {
  const random = randomNamed("partners");
  return points.map(([x, y]) => {
    const [angle, length] = [2 * Math.PI * random(), least + (most - least) * random()];
    return [(x + length * Math.cos(angle) + 1) % 1, (y + length * Math.sin(angle) + 1) % 1];
  });
}

function typed(types, window = SQUARE) {
  const points = Object.values(types).flat();
  const marks = {
    type: Object.entries(types).flatMap(([type, own]) => own.map(() => type)),
    side: points.map((point) => (isWest(point) ? "west" : "east")),
  };
  return pattern({ x: points.map(([x]) => x), y: points.map(([, y]) => y), marks }, window, { outside: "drop" });
}

const hosts = uniform(100, 1);
const attracted = { A: hosts, B: beside(hosts, 0, 0.02), C: clustered(250, 3) };
const cells = regular(400, 0.03, 4);
const inCorner = (points) => points.filter(([x, y]) => x < 0.7 && y < 0.7);

describe("the reading of A and B", () => {
  test.each([
    ["each clustered", "none", () => ({ A: clustered(150, 1), B: clustered(150, 2) })],
    ["each regular", "none", () => ({ A: regular(150, 0.05, 3), B: regular(150, 0.05, 4) })],
    ["beside a clustered C", "none", () => ({ ...attracted, B: uniform(100, 2) })],
    ["in pairs, beside a clustered C", "attract", () => attracted],
    ["in one corner", "together", () => ({ A: inCorner(uniform(300, 1)), B: inCorner(uniform(300, 2)) })],
    ["kept from each other", "avoid", () => ({ A: hosts, B: keptFrom(hosts, uniform(300, 2), 0.04) })],
    ["cells that cannot overlap", "apart", () => ({ A: cells.slice(0, 200), B: cells.slice(200) })],
  ])("%s is %s", (_, reading, types) => {
    const [pair] = colocationTest(typed(types()), QUICK).pairs;
    expect(pair).toMatchObject({ from: "A", to: "B", reading, reject: reading !== "none" });
    expect(pair.labels === null).toBe(reading === "none");
    if (reading !== "none") expect(Math.sign(pair.effectSize)).toBe(/attract|together/.test(reading) ? 1 : -1);
  });

  test("regular, in one corner, is together although both nulls are left above", () => {
    const [A, B] = [1, 2].map((seed) => inCorner(regular(250, 0.045, seed)));
    const [{ reading, labels, effectAt }] = colocationTest(typed({ A, B }), { ...QUICK, rmax: 0.06 }).pairs;
    const there = labels.departures.find(({ from, to }) => from <= effectAt && effectAt <= to);
    expect([labels.pValue, there.side, reading]).toEqual([0.005, "above", "together"]);
  });

  test("holds on a polygon", () => {
    const readings = colocationTest(typed(attracted, lShape()), QUICK).pairs.map(({ reading }) => reading);
    expect(readings).toEqual(["attract", "none", "none"]);
  });

  test("is not made avoid by compartments that are named", () => {
    const inHalves = (west, east, seed) => [
      ...uniform(2 * west, seed).filter(isWest),
      ...uniform(2 * east, seed + 1).filter((point) => !isWest(point)),
    ];
    const points = typed({ A: inHalves(200, 30, 1), B: inHalves(30, 200, 3) });
    const readingOf = (within) =>
      colocationTest(points, { ...QUICK, simulations: 999, level: 0.1, within }).pairs[0].reading;
    expect([readingOf(undefined), readingOf("side")]).toEqual(["avoid", "apart"]);
  });

  describe("where each clusters and favours a compartment", () => {
    const favouring = (isOwn, seed) =>
      drawn({ model: "thomas", parentIntensity: 200, sigma: 0.012, meanCount: 600 }, seed).filter(
        (point, row) => isOwn(point) || row % 6 === 0,
      );
    const [A, B] = [favouring(isWest, 1), favouring((point) => !isWest(point), 2)];
    const pairOf = (types) => colocationTest(typed(types), { ...QUICK, within: "side" }).pairs[0];

    test("is apart although both nulls are left below", () => {
      const { reading, labels, effectAt } = pairOf({ A, B });
      const there = labels.departures.find(({ from, to }) => from <= effectAt && effectAt <= to);
      expect([labels.pValue, there.side, reading]).toEqual([0.005, "below", "apart"]);
    });

    test("is avoid if they also keep from each other", () => {
      expect(pairOf({ A, B: keptFrom(A, B, 0.03) }).reading).toBe("avoid");
    });
  });
});

test("compartments leave two types at least the square of Σ √pq of their pairs", () => {
  const points = { marks: { value: Float64Array.of(0, 0, 0, 0, 2, 2, 1, 2, 2) } };
  const compartments = { count: 3, codes: Int32Array.of(0, 0, 0, 1, 0, 1, 1, 1, 2) };
  expectRelative(leastOverlap({ points, compartments }, [0, 2]), (Math.sqrt(3 / 16) + Math.sqrt(2 / 16)) ** 2, 1e-12);
});

describe("a curve with more than one departure", () => {
  test("does not read as attraction where the types favour opposite squares, some of them unknown", () => {
    const squareOf = ([x, y]) => (Math.floor(7.3 * x) + Math.floor(5.6 * y)) % 2;
    const readings = times(8, (seed) => {
      const [A, B] = [0, 1].map((own) =>
        uniform(550, 2 * seed + own).filter((point, k) => squareOf(point) === own || k % 10 === 0),
      );
      const points = typed({ A, B });
      const square = pairsOf(points).map((point, row) => (row % 10 < 3 ? null : `square ${squareOf(point)}`));
      const marked = pattern({ ...points, marks: { ...points.marks, square } }, SQUARE);
      return colocationTest(marked, { ...QUICK, within: "square" }).pairs[0].reading;
    });
    expect(readings.filter((reading) => reading !== "apart" && reading !== "avoid")).toEqual([]);
  });

  test("has both sides named", () => {
    const A = uniform(200, 1);
    const points = typed({ A, B: keptFrom(A, beside([...A, ...A], 0.015, 0.05), 0.015) });
    expect(colocationTest(points, QUICK).conclusion).toMatch(
      /avoid each other: .* \(up to about 0\.01\d?, but the opposite from about 0\.0[23]/,
    );
    expect(associationTest(points, QUICK).conclusion).toMatch(/more mixed .*the opposite within about 0\.01/);
  });
});

describe("independent types in a few tight clusters, on a triangle", () => {
  const triangle = polygon({
    type: "Polygon",
    coordinates: [
      [
        [0, 0],
        [2, 0],
        [0.5, 1],
      ],
    ],
  });
  const model = { model: "thomas", parentIntensity: 8, sigma: 0.01, meanCount: 60 };
  const patterns = times(60, (seed) =>
    typed(
      Object.fromEntries(
        ["A", "B"].map((type, k) => [type, pairsOf(simulate(model, triangle, { seed: 2 * seed + k }))]),
      ),
      triangle,
    ),
  );
  const options = { mark: "type", simulations: 39, steps: 8, correction: "translation", fewestPoints: 1, seed: 1 };

  test("are not found apart by colocation", () => {
    expect(patterns.filter((points) => colocationTest(points, options).reject).length).toBeLessThan(4);
  });

  test("get colocation's p-values from association's gentle scaling, which labels refuse", () => {
    const gentle = { ...options, shiftScaling: "gentle" };
    for (const points of patterns.slice(0, 10).map(inOrderOfContent))
      expect(associationTest(points, { ...gentle, nullModel: "shift" }).pValue).toBe(
        colocationTest(points, options).pValue,
      );
    expect(() => associationTest(patterns[0], gentle)).toThrow(/is for the null "shift"/);
  });

  test("bring a warning where only association's shifts find them so", () => {
    const found = patterns
      .filter((points) => !colocationTest(points, options).reject)
      .map((points) => associationTest(points, { ...options, nullModel: "shift" }))
      .filter(({ reject, pairs }) => reject && pairs[0].direction === "avoid");
    expect(found.length).toBeGreaterThan(5);
    for (const result of found) expect(warningOf(result, "unreliable-calibration")).toMatch(/Use the colocation test/);
  });

  test("bring none where the rejection would stand without the correction", () => {
    const results = times(8, (seed) => {
      const A = pairsOf(simulate({ model: "binomial", n: 60 }, triangle, { seed }));
      const B = A.map(([x, y], row) => [x + 0.035 * Math.cos(row), y + 0.035 * Math.sin(row)]);
      return associationTest(typed({ A, B }, triangle), { ...QUICK, nullModel: "shift" });
    });
    expect(results.map(({ reject }) => reject)).not.toContain(false);
    expect(results.flatMap(({ warnings }) => warnings).filter(({ code }) => code !== "dropped-outside")).toEqual([]);
  });
});

describe("against plain sums on a torus", () => {
  const options = { ...QUICK, correction: "periodic", rmax: 0.1, steps: 5, simulations: 1999 };
  const radii = [0.02, 0.04, 0.06, 0.08, 0.1];
  const wrapped = (p, q) => Math.hypot(...p.map((at, k) => Math.min(Math.abs(at - q[k]), 1 - Math.abs(at - q[k]))));
  const closePairs = (from, to, r) => sum(from.map((p) => to.filter((q) => q !== p && wrapped(p, q) <= r).length));
  const { A, B } = attracted;
  const crossK = radii.map((r) => closePairs(A, B, r) / (A.length * B.length));
  const result = colocationTest(typed(attracted), options);
  const [pair] = result.pairs;

  /** The mean of cross-K over all ways of dealing the labels within each compartment. */
  function meanUnderLabels(compartmentOf) {
    const both = [...A, ...B];
    const countAmong = (points, own) => points.filter((p) => compartmentOf(p) === own).length;
    const parts = [...new Set(both.map(compartmentOf))].map((own) => ({
      points: both.filter((p) => compartmentOf(p) === own),
      a: countAmong(A, own),
      b: countAmong(B, own),
    }));
    const chance = (p, q) => (p.a / p.points.length) * (q.b / (q.points.length - Number(p === q)));
    const pairsWithin = (r) =>
      sum(parts.flatMap((p) => parts.map((q) => chance(p, q) * closePairs(p.points, q.points, r))));
    return radii.map((r) => pairsWithin(r) / (A.length * B.length));
  }

  test("the curve is cross-K, and shifts give πr²", () => {
    expectAllRelative(pair.curve.observed, crossK, 1e-5);
    expectAllRelative(pair.labels.curve.observed, crossK, 1e-5);
    expectAllRelative(
      pair.curve.expected,
      radii.map((r) => Math.PI * r * r),
      0.03,
    );
  });

  test("the labels are dealt among the two types alone", () => {
    expectAllRelative(
      pair.labels.curve.expected,
      meanUnderLabels(() => 0),
      0.015,
    );
    expect([result.labellings, pair.labels.pValue]).toEqual([999, 0.001]);
  });

  test("and within their compartments", () => {
    // The first 50 pairs each have a compartment to themselves, so no dealing can part them.
    const compartmentOf = (point) => Math.min(50, Math.max(A.indexOf(point), B.indexOf(point)));
    const points = typed(attracted);
    const nest = Object.values(attracted).flat().map(compartmentOf);
    const nested = pattern({ x: points.x, y: points.y, marks: { type: points.marks.type, nest } }, SQUARE);
    const expected = meanUnderLabels(compartmentOf);
    expect(expected[0]).toBeGreaterThan(1.2 * pair.labels.curve.expected[0]);
    expectAllRelative(
      colocationTest(nested, { ...options, within: "nest" }).pairs[0].labels.curve.expected,
      expected,
      0.015,
    );
  });

  test("the effect is read where the partners end", () => {
    expect(pair.effectAt).toBeCloseTo(0.02, 12);
    expectRelative(pair.effectSize, crossK[0] / (Math.PI * 0.02 ** 2) - 1, 0.03);
    expect(pair.reach).toBeLessThanOrEqual(0.04);
  });

  test("the p-values are those of association by shifts", () => {
    const pValuesOf = ({ pValue, pairs }) => [pValue, pairs.map((each) => [each.pValue, each.adjustedPValue])];
    expect(pValuesOf(result)).toEqual(pValuesOf(associationTest(typed(attracted), { ...options, nullModel: "shift" })));
  });
});

describe("association", () => {
  test("speaks of mixing under labels, and points to colocation", () => {
    const { conclusion } = associationTest(typed({ ...attracted, B: uniform(100, 2) }), QUICK);
    expect(conclusion).toMatch(/^These are less mixed than random labels: .*use the colocation test\.$/);
    expect(associationTest(typed({ A: hosts, B: attracted.B }), QUICK).conclusion).toMatch(/^These are more mixed/);
  });

  test("gives no effect size against its direction", () => {
    const contradictions = (effectAt) =>
      times(30, (seed) => {
        const A = uniform(60, 100 + seed);
        const types = { A, B: keptFrom(A, uniform(150, 200 + seed), 0.04) };
        return associationTest(typed(types), { ...QUICK, rmax: 0.45, effectAt }).pairs[0];
      }).filter(({ direction, effectSize }) => effectSize > 0 !== (direction === "attract"));
    expect(contradictions(undefined)).toEqual([]);
    expect(contradictions("rmax").length).toBeGreaterThan(0);
  });

  test("within compartments holds its size where the types differ between them", () => {
    const rejections = (within) =>
      times(200, (seed) => {
        const [points, random] = [uniform(80, seed), randomNamed(`types ${seed}`)];
        const isA = points.map((point) => random() < (isWest(point) ? 0.85 : 0.15));
        const types = { A: points.filter((_, k) => isA[k]), B: points.filter((_, k) => !isA[k]) };
        return associationTest(typed(types), { mark: "type", within, simulations: 39, level: 0.2, seed }).reject;
      });
    expectRate(rejections("side"), 0.2);
    expect(rejections(false).filter(Boolean).length).toBeGreaterThan(190);
  });

  test("still pairs each type with itself if within is true", () => {
    const { pairs } = associationTest(typed(attracted), { ...QUICK, within: true, compartments: "side" });
    expect(pairs.map(({ from, to }) => from + to)).toEqual(["AA", "AB", "AC", "BB", "BC", "CC"]);
  });
});

describe("compartments", () => {
  const points = typed(attracted);

  test.each([
    [colocationTest, { within: "type" }, /"within" names the column of types/],
    [colocationTest, { within: "tissue" }, /"within" must be "side"/],
    [associationTest, { within: "side", nullModel: "shift" }, /cannot be kept by "shift"/],
    [associationTest, { within: "side", compartments: "type" }, /Keep one/],
  ])("are refused when they cannot be used: %#", (run, options, message) => {
    expectError(() => run(points, { ...QUICK, ...options }), "invalid-option", message);
  });

  test("bring a warning if some are missing, or none holds two types", () => {
    const resultWith = (zone) =>
      colocationTest(pattern({ ...points, marks: { type: points.marks.type, zone } }, SQUARE), {
        ...QUICK,
        within: "zone",
      });
    expect(warningOf(resultWith(points.marks.side.with(0, null)), "missing-marks")).toMatch(
      /^1 point has no value of "zone"/,
    );
    expect(warningOf(resultWith(points.marks.type), "small-sample")).toMatch(
      /No compartment of "zone" holds two types/,
    );
  });
});

describe("every way in gives the library's result:", () => {
  const points = typed({ "<b>A": attracted.A, "=B": attracted.B, C: attracted.C });
  const options = { ...QUICK, within: "side" };
  const result = colocationTest(points, options);
  const rows = pairsOf(points).map((point, row) => [...point, points.marks.type[row], points.marks.side[row]]);
  const command = [inScratch("cells.csv", ["x,y,type,side", ...rows].join("\n"))].concat(
    "--window 0,0,1,1 --mark type --within side --simulations 199 --seed 1".split(" "),
  );

  test("the pool", async () => {
    const pool = createPool({ threads: 2 });
    expect(await pool.test("colocation", points, options).finally(() => pool.close())).toEqual(result);
  });

  test("the command, with its table", () => {
    const { stdout } = ppstat(["colocation", ...command, "--json"]);
    expect(JSON.parse(stdout).pairs).toEqual(result.pairs);
    const [header, first] = ppstat(["colocation", ...command, "--csv"]).stdout.split("\n");
    expect(header).toContain("reading,effect_size,effect_at,reach");
    expect(first).toMatch(/<b>A,"?'=B"?,100,100,.*,attract,/);
  });

  test("association's command, whose --within is a column or a switch", () => {
    const optionsOf = (args) => JSON.parse(ppstat(["association", ...args, "--json"]).stdout).options;
    expect(optionsOf(command)).toMatchObject({ within: false, compartments: "side" });
    expect(optionsOf(["--within", ...command.slice(0, 5)])).toMatchObject({ within: true });
    expect(ppstat(["colocation", ...command.slice(0, 5), "--within", "zone"]).stderr).toMatch(
      /--within names no column/,
    );
  });

  test("the report and its figures, where labels stay text", () => {
    expect(figures(result, { pattern: points }).map(({ name }) => name)).toEqual(
      expect.arrayContaining(["marks", "pairs", "pair-labels"]),
    );
    const html = report(result, { pattern: points });
    expect(html).toMatch(/These attract: .*within each compartment/s);
    expect(html).not.toContain("<b>A");
  });
});

test("a study finds linked clusters, and holds its size on independent ones", () => {
  const model = { model: "thomas", parentIntensity: 20, sigma: 0.02, meanCount: 60 };
  const { rows } = powerStudy({
    version: 1,
    seed: 1,
    replicates: 100,
    levels: [0.1],
    models: [{ ...model, marks: ["independent", "linked"] }],
    tests: [{ test: "colocation", simulations: 39, steps: 8 }],
  });
  expect(rows[0].rate).toBeLessThan(0.2);
  expect(rows[1].rate).toBeGreaterThan(0.9);
});
