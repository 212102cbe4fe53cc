// Whatever is done to the data is done to every null pattern, and only once.
import { describe, expect, test } from "vitest";
import {
  clarkEvansTest,
  fitModel,
  monteCarloTest,
  pattern,
  powerStudy,
  rectangle,
  relativeRisk,
  simulate,
  summaryTest,
} from "../src/index.js";
import { resolveOptions } from "../src/engine/options.js";
import { measureWhole } from "../src/inference/measurement.js";
import { NO_PLUGINS } from "../src/inference/user-code.js";
import { association } from "../src/methods/association/test.js";
import { sizeLeaving } from "../src/nulls/model-size.js";
import { randomNamed } from "../validation/sweep/random.js";
import {
  expectAbsolute,
  expectAllRelative,
  expectError,
  expectMean,
  expectRate,
  mean,
  times,
} from "./support/checks.js";

const unit = rectangle(0, 0, 1, 1);

function uniform(name, n, { sites = 0, marks = undefined, ...options } = {}) {
  const random = randomNamed(name);
  const column = () => times(n, () => (sites ? Math.round(sites * random()) / sites : random()));
  return pattern({ x: column(), y: column(), ...(marks && { marks: marks(random) }) }, unit, options);
}

const typed = (n, label) => (random) => ({ type: times(n, (row) => label(random, row)) });

/** The patterns that a null gives for these data. */
function drawsOf(data, nullModel, simulations = 99) {
  const seen = [];
  monteCarloTest(data, { statistic: (points) => seen.push(points), nullModel, simulations, seed: 1 });
  return seen.slice(-simulations);
}

const sitesOf = ({ x, y }) => new Set(Array.from(x, (each, i) => `${each.toFixed(9)} ${y[i].toFixed(9)}`));

/** The null's mean of cross-G at r, on a torus. */
function meanCrossG(data, nullModel, r, types) {
  const options = { summary: "G", correction: "periodic", rmax: r, steps: 1, simulations: 1999, seed: 1 };
  return summaryTest(data, { ...options, ...types, nullModel }).curve.expected[0];
}

describe("a null model's own types", () => {
  const data = uniform("types", 200, { marks: typed(200, (random) => (random() < 0.2 ? "A" : "B")) });
  const model = { model: "poisson", meanCount: 200, marks: "random", share: 0.2 };
  const poissonG = (count, r) => 1 - Math.exp(-count * Math.PI * r * r);

  // One pattern's G has a standard deviation below 0.09 here, so 0.008 is four standard errors.
  test.each([
    ["B", "A", 2, 40],
    ["A", "B", 2, 160],
    ["B", "A", 4, 40],
    ["A", "B", 5, 40],
  ])("from %s to %s among %i are matched by label", (from, to, types, targets) => {
    expectAbsolute(meanCrossG(data, { ...model, types }, 0.05, { from, to }), poissonG(targets, 0.05), 0.008);
  });

  test("leave cross-K that of independence, however many they are", () => {
    const options = { summary: "K", from: "A", to: "B", rmax: 0.2, steps: 2, simulations: 999, seed: 1 };
    const { curve } = summaryTest(data, { ...options, nullModel: { model: "poisson", marks: "random", types: 4 } });
    expectAllRelative(curve.expected, [Math.PI * 0.01, Math.PI * 0.04], 0.02);
  });

  test("stand for types of other names in order, and the hypothesis says so", () => {
    const renamed = { ...data, marks: { species: data.marks.type.map((type) => (type === "A" ? "oak" : "ash")) } };
    const options = { summary: "G", nullModel: model, simulations: 19, seed: 1 };
    const result = summaryTest(renamed, { ...options, from: "oak", to: "ash" });
    expect(result.curve).toEqual(summaryTest(data, { ...options, from: "A", to: "B" }).curve);
    expect(result.nullHypothesis).toMatch(/"A" stands for "oak" and "B" stands for "ash"/);
  });

  test.each([
    ["B", "C"],
    ["", "B"],
  ])("beyond the first two count as others, whatever the data's are called: %j and %j", (first, second) => {
    const renamed = { ...data, marks: { type: data.marks.type.map((type) => (type === "A" ? first : second)) } };
    const types = { from: "x", to: first };
    renamed.marks.type[0] = "x";
    expectAbsolute(meanCrossG(renamed, { ...model, types: 5 }, 0.05, types), poissonG(40, 0.05), 0.008);
  });

  test("bring a warning where a share is guessed, or the order of rows decided what was dropped", () => {
    const renamed = { ...data, marks: { type: data.marks.type.map((type) => type.toLowerCase()) } };
    const dropped = uniform("order", 200, { sites: 20, duplicates: "drop", keeper: "first", marks: () => data.marks });
    const doubtsOf = (points, from, nullModel) =>
      summaryTest(points, { from, nullModel, steps: 2, simulations: 19 }).warnings.flatMap(({ code, message }) =>
        code === "unreliable-calibration" ? message : [],
      );
    expect(doubtsOf(renamed, "b", model)).toEqual([expect.stringMatching(/share was taken to be that of "b"/)]);
    expect(doubtsOf(dropped, "B", model)).toEqual([expect.stringMatching(/order of the rows/)]);
    expect(doubtsOf(renamed, "b", { ...model, share: 0.5 })).toEqual([]);
    expect([doubtsOf(data, "B", model), doubtsOf(dropped, "B", { model: "poisson" })]).toEqual([[], []]);
  });

  test("bring a warning under shifts only where many repeats were dropped", () => {
    const isDoubted = (sites, duplicates) => {
      const points = uniform("order", 200, { sites, duplicates, marks: () => data.marks });
      const { warnings } = summaryTest(points, { from: "A", to: "B", nullModel: "shift", steps: 2, simulations: 19 });
      return warnings.some(({ message }) => /may seem to keep apart/.test(message));
    };
    expect([isDoubted(20, "drop"), isDoubted(20, "keep"), isDoubted(90, "drop")]).toEqual([true, false, false]);
  });

  test("are drawn again until the test can be run on them, as the data could", () => {
    let calls = 0;
    const cycling = (_window, _parameters, random) => {
      const type = ["AAAA", "BBBB", "ABBB", "AABB"][calls++ % 4];
      return { x: times(4, random), y: times(4, random), marks: { type: [...type] } };
    };
    const callsFor = (types) => {
      calls = 0;
      summaryTest(data, { ...types, nullModel: cycling, steps: 2, simulations: 2, resolution: 0 });
      return calls;
    };
    expect([{ from: "A" }, { from: "A", to: "B" }, { from: "A", to: "A" }].map(callsFor)).toEqual([3, 4, 4]);
    expect(callsFor({ from: "B", to: "B" })).toBe(3);
  });

  test("from a function are matched by label, and refused if none is the data's", () => {
    const giving = (first, second) => (_window, _parameters, random) => ({
      x: times(200, random),
      y: times(200, random),
      marks: { type: times(200, (row) => (row < 160 ? first : second)) },
    });
    const expected = 1 - (1 - Math.PI * 0.0025) ** 40;
    expectAbsolute(meanCrossG(data, giving("B", "A"), 0.05, { from: "B", to: "A" }), expected, 0.008);
    const options = { from: "B", to: "A", nullModel: giving("b", "a") };
    expectError(() => summaryTest(data, options), "invalid-model", /such as "b", and none is a type of "type"/);
  });

  test("give way to the data's sizes in a test of those", () => {
    const sized = { ...data, marks: { size: data.x.map((_, row) => 1 + (row % 7)) } };
    const options = { summary: "mark-variogram", steps: 2, simulations: 999, seed: 1 };
    const { curve } = summaryTest(sized, { ...options, nullModel: { model: "binomial", marks: "random" } });
    expectAllRelative(curve.expected, [4, 4], 0.02);
  });

  test("share the data's size if the model has none", () => {
    const draws = drawsOf(data, { model: "binomial", marks: "independent", types: 4 }, 3);
    expect(draws.map(({ n }) => n)).toEqual([200, 200, 200]);
  });

  test("always include a rare type that the test looks from", () => {
    const rare = uniform("rare", 100, { marks: typed(100, (_, row) => (row === 0 ? "A" : "B")) });
    const options = { summary: "G", from: "A", to: "B", nullModel: { model: "poisson" }, simulations: 99, seed: 1 };
    expect(summaryTest(rare, options).warnings).toEqual([]);
  });
});

describe("with a quarter of the marks missing", () => {
  const data = uniform("missing", 200, { marks: typed(200, (_, row) => [null, "A", "B", "B"][row % 4]) });
  const binomialG = (count) => 1 - (1 - Math.PI * 0.0025) ** count;

  test.each([
    ["random", binomialG(100)],
    [{ model: "binomial" }, binomialG(100)],
    [{ model: "binomial", n: 200, marks: "random" }, 1 - (1 - Math.PI * 0.0025 * 0.5) ** 149],
    [{ model: "poisson", meanCount: 400 }, 1 - Math.exp(-200 * Math.PI * 0.0025)],
  ])("the patterns of %j lose as many", (nullModel, expected) => {
    expectAbsolute(meanCrossG(data, nullModel, 0.05, { from: "A", to: "B" }), expected, 0.008);
  });
});

describe("rounded points", () => {
  const rounded = (name, duplicates, marks?) => uniform(name, 200, { sites: 20, duplicates, marks });

  describe.each([
    "trend",
    { model: "binomial" },
    { model: "binomial", marks: "random" },
    { model: "binomial", trend: { type: "linear", beta: 1 } },
  ])("whose repeats were dropped, against %j,", (nullModel) => {
    test("meet patterns with as many points, each on a site of its own", () => {
      const data = rounded("dropped", "drop");
      expect(data.n).toBeLessThan(175);
      for (const drawn of drawsOf(data, nullModel)) {
        expect([drawn.n, sitesOf(drawn).size]).toEqual([data.n, data.n]);
        expect(drawn.x.every((x) => Math.abs(20 * x - Math.round(20 * x)) < 1e-9)).toBe(true);
      }
    });
  });

  test.each([["trend"], [{ model: "binomial" }], [{ model: "binomial", n: 200, marks: "random" }]])(
    "whose repeats were dropped keep the size of Clark–Evans against %j",
    (nullModel) => {
      const rejects = (seed) =>
        clarkEvansTest(rounded(`size ${seed}`, "drop"), { nullModel, simulations: 39, seed }).reject;
      expectRate(times(200, rejects), 0.05, 3.5);
    },
  );

  test.each([{ model: "poisson" }, { model: "thomas", parentIntensity: 100, sigma: 0.05 }])(
    "have the mean count that %j has once its repeats are dropped too",
    (nullModel) => {
      const data = rounded("mean", "drop");
      // The size comes from ten trial patterns, which adds about 1.5% to the simulations' own error.
      expectAbsolute(mean(drawsOf(data, nullModel, 999).map(({ n }) => n)), data.n, 0.05 * data.n);
    },
  );

  test("meet as many points of a model with a pattern for each type, which lose their surplus at random", () => {
    const data = rounded("dropped", "drop");
    const draws = drawsOf(data, { model: "binomial", marks: "independent" }, 499);
    expect(new Set(draws.map(({ n }) => n))).toEqual(new Set([2 * Math.round(data.n / 2)]));
    // The first of two equal patterns fills a share 1 − q of the sites, and both 1 − q².
    const empty = Math.sqrt(1 - data.n / 418);
    const shares = draws.map(({ marks, n }) => marks.type.filter((type) => type === "A").length / n);
    expectAbsolute(mean(shares), 1 / (1 + empty), 0.012);
  });

  test.each([300, 600, 900])("that all but fill their grid still meet as many: %i points on 256 sites", (n) => {
    for (const seed of times(25, Number)) {
      const data = uniform(`full ${seed}`, n, { sites: 15, duplicates: "drop" });
      expect(drawsOf(data, { model: "binomial" }, 2).map((drawn) => drawn.n)).toEqual([data.n, data.n]);
    }
  });

  test("are warned of a model whose size is that after dropping", () => {
    const data = rounded("dropped", "drop");
    const isDoubted = (n) =>
      clarkEvansTest(data, { nullModel: { model: "binomial", n }, simulations: 39 }).warnings.some(
        ({ code }) => code === "unreliable-calibration",
      );
    expect([data.n - 1, data.n, data.n + 1, 200].map(isDoubted)).toEqual([true, false, true, false]);
  });

  test("follow the trend within a cell when they are drawn on its sites", () => {
    const random = randomNamed("steep");
    const onGrid = (value) => Math.round(400 * value) / 400;
    const x = times(400, () => onGrid(Math.log1p(random() * Math.expm1(6)) / 6));
    const y = times(400, () => onGrid(random()));
    [x[1], y[1]] = [x[0], y[0]];
    const data = pattern({ x, y }, unit, { duplicates: "drop" });
    const exact = {
      x: data.x.map((each) => Math.max(0, each - 1e-3 * random())),
      y: data.y.map((each) => Math.max(0, each - 1e-3 * random())),
    };
    // Where a point lies in its cell, from −½ to ½. Without the kernel this would average 0.
    const placesIn = (points) =>
      drawsOf(points, "trend").map((drawn) =>
        mean(Array.from(drawn.x, (each) => 8 * each - Math.ceil(8 * each) + 0.5)),
      );
    const [onSites, anywhere] = [data, pattern(exact, unit)].map(placesIn);
    expect(data.n).toBeLessThan(400);
    expect(mean(anywhere)).toBeGreaterThan(0.03);
    // Sites on a cell's upper edge belong to it, which adds half a step.
    expectAbsolute(mean(onSites), mean(anywhere) + 0.01, 0.01);
  });

  test("give each resolution in a study its own simulations", () => {
    const coarse = (_window, _parameters, random) => times(60, () => times(2, () => Math.round(20 * random()) / 20));
    const pValuesAt = (resolution) =>
      powerStudy(
        {
          version: 1,
          seed: 1,
          replicates: 5,
          simulations: 39,
          pValues: true,
          models: [{ model: "coarse" }],
          tests: [{ test: "clark-evans", resolution }],
        },
        { plugin: { models: { coarse } } },
      ).pValues[0].tests.map(({ pValues }) => pValues);
    expect(pValuesAt([0.05, 0.01])).toEqual([...pValuesAt(0.05), ...pValuesAt(0.01)]);
  });

  test("keep their marks when a model's repeats are dropped", () => {
    const nullModel = (_window, _parameters, random) => {
      const [x, y] = [times(200, random), times(200, random)];
      return {
        x,
        y,
        marks: { column: x.map((each) => Math.round(20 * each)), row: y.map((each) => Math.round(20 * each)) },
      };
    };
    const [drawn] = drawsOf(rounded("marks", "drop"), nullModel, 1);
    expect(sitesOf(drawn).size).toBe(drawn.n);
    expect([drawn.marks.column, drawn.marks.row]).toEqual(
      [drawn.x, drawn.y].map((values) => values.map((each) => Math.round(20 * each))),
    );
  });

  test.each([["trend"], [{ model: "binomial" }]])(
    "that were jittered meet patterns of %j jittered as far",
    (nullModel) => {
      const data = uniform("jitter", 200, { sites: 20, duplicates: "jitter", jitter: 0.004 });
      const squaredMoves = drawsOf(data, nullModel).flatMap((drawn) => {
        expect(sitesOf(drawn).size).toBe(200);
        const [dx, dy] = [drawn.x, drawn.y].map((values) => values.map((each) => each - Math.round(20 * each) / 20));
        return Array.from(dx, (each, i) => each * each + dy[i] * dy[i]).filter((square) => square > 1e-20);
      });
      expectMean(squaredMoves, 0.004 ** 2 / 2);
    },
  );

  test("whose repeats were kept are warned of a trend's even cells a few sites wide", () => {
    const codes = (sites, duplicates) =>
      clarkEvansTest(uniform("coarse", 200, { sites, duplicates }), {
        nullModel: "trend",
        trendCells: "even",
        simulations: 39,
        seed: 1,
      }).warnings.map(({ code }) => code);
    expect(codes(20, "keep")).toContain("unreliable-calibration");
    for (const fine of [codes(20, "drop"), codes(20, "jitter"), codes(100, "keep")])
      expect(fine).not.toContain("unreliable-calibration");
  });

  test.each([50, 200, 300, 380])(
    "the size that leaves %i of 400 sites filled is that of the occupancy law",
    (wanted) => {
      const drawnPerKept = (size) => size / (400 * -Math.expm1(-size / 400));
      expectAllRelative([sizeLeaving(wanted, drawnPerKept)], [-400 * Math.log(1 - wanted / 400)], 0.005);
    },
  );

  test("a model that cannot fill the sites, or cannot be drawn larger, keeps the largest size that will do", () => {
    expect(sizeLeaving(100, (size) => size / 50)).toBe(100);
    expect(sizeLeaving(100, (size) => (size > 100 ? undefined : 1.5))).toBe(100);
  });
});

describe("a fitted null", () => {
  const clustered = { model: "thomas", parentIntensity: 20, sigma: 0.04, meanCount: 120 };

  test.each(["G", "L"])("is repeated by its options, with %s", (summary) => {
    const data = simulate(clustered, unit, { seed: 2 });
    const result = summaryTest(data, { summary, steps: 8, nullModel: { fit: "thomas" }, simulations: 19, seed: 1 });
    expect(summaryTest(data, result.options)).toEqual(result);
    // G's range follows each pattern's own number of points, and L's only the window.
    expect(result.options.rmax).toBe(summary === "G" ? "auto" : 0.25);
  });

  test("deals the data's marks, and finds types that keep apart", () => {
    const { x, y } = simulate(clustered, unit, { seed: 2 });
    const data = pattern({ x, y, marks: { type: Array.from(x, (each) => (each < 0.5 ? "A" : "B")) } }, unit);
    const options = { summary: "G", from: "A", to: "B", steps: 8, simulations: 19, seed: 1 };
    const result = summaryTest(data, { ...options, nullModel: { fit: "thomas" } });
    expect(result.pValue).toBe(0.05);
    expect(result.plugInPValue).toBe(summaryTest(data, { ...options, nullModel: result.fitted }).pValue);
  });

  test("ranks the data among the patterns that have their rare type", () => {
    const data = uniform("one", 60, { marks: typed(60, (_, row) => (row === 0 ? "A" : "B")) });
    const options = { from: "A", to: "B", steps: 4, nullModel: { fit: "poisson" }, simulations: 19, seed: 1 };
    const { pValue, warnings } = summaryTest(data, options);
    const [, lost] = /undefined on (\d+) of the fit's 19/.exec(
      warnings.find(({ code }) => code === "undefined-replicates").message,
    );
    const rank = pValue * (20 - Number(lost));
    expectAbsolute(rank, Math.round(rank), 1e-9);
  });

  test.each(["drop", "jitter", "keep"])("treats the repeats of its second stage as the data's: %s", (duplicates) => {
    // Under 7 repeats are expected, so only the pattern's own record can show that they were dropped.
    const data = uniform("few repeats", 60, { sites: 20, duplicates });
    const repeats = [];
    const statistic = (points) => repeats.push(points.n - sitesOf(points).size) && mean([...points.x]);
    const { roundedTo } = monteCarloTest(data, { statistic, nullModel: { fit: "poisson" }, simulations: 9, seed: 1 });
    expect(roundedTo).toBeDefined();
    expect(repeats.some(Boolean)).toBe(duplicates === "keep");
  });

  test("warns that clusters cannot be fitted on a coarse grid", () => {
    const isDoubted = (fit, sites) =>
      clarkEvansTest(uniform("grid", 100, { sites }), { nullModel: { fit }, simulations: 4, seed: 1 }).warnings.some(
        ({ message }) => /too coarsely to fit/.test(message),
      );
    expect([
      isDoubted("thomas", 30),
      isDoubted("thomas", 50),
      isDoubted("thomas", 0),
      isDoubted("poisson", 30),
    ]).toEqual([true, false, false, false]);
  });

  test("keeps its p-values uniform on jittered points", () => {
    const pValues = times(40, (seed) => {
      const data = uniform(`jittered ${seed}`, 120, { sites: 15, duplicates: "jitter" });
      return clarkEvansTest(data, { nullModel: { fit: "poisson" }, simulations: 9, seed }).pValue;
    });
    expectMean(pValues, 0.55);
  });

  describe("of a hard core, on points rounded to half its radius,", () => {
    const roundedCore = (seed) => {
      const { x, y } = simulate({ model: "ssi", n: 80, radius: 0.06 }, unit, { seed });
      const [across, up] = [x, y].map((values) => values.map((each) => Math.round(30 * each) / 30));
      return pattern({ x: across, y: up }, unit, { duplicates: "drop" });
    };
    const options = { deviation: "integral", steps: 12, nullModel: { fit: "hard-core" }, simulations: 9, level: 0.1 };

    test("finds the radius, and keeps its size", () => {
      const results = times(60, (seed) => summaryTest(roundedCore(seed), { ...options, seed }));
      // Pairs just beyond the core are commoner than among random points, which takes about 5% off.
      expectAllRelative([mean(results.map(({ fitted }) => fitted.radius))], [0.06], 0.07);
      expectRate(
        results.map(({ reject }) => reject),
        0.1,
        3.5,
      );
    });

    test("is warned of by fitModel, which takes the closest pair", () => {
      const { parameters, warnings } = fitModel(roundedCore(1), { model: "hard-core", simulations: 0 });
      expect(parameters.radius).toBeLessThan(0.05);
      expect(warnings.map(({ code }) => code)).toContain("lattice");
    });
  });

  test("of a hard core does not blame the data when rounding joins two simulated points", () => {
    const { x, y } = simulate({ model: "ssi", n: 300, radius: 0.0105 }, unit, { seed: 1 });
    const [across, up] = [x, y].map((values) => values.map((each) => Math.round(each * 100) / 100));
    const data = pattern({ x: across, y: up }, unit);
    const result = clarkEvansTest(data, { nullModel: { fit: "hard-core" }, simulations: 39, seed: 1 });
    expect(drawsOf(data, result.fitted).some((drawn) => sitesOf(drawn).size < drawn.n)).toBe(true);
    expect([result.reject, result.warnings]).toEqual([false, []]);
  });
});

describe("relative risk with `to` alone", () => {
  const data = uniform("risk", 150, { marks: typed(150, (_, row) => "ABC"[row % 3]) });
  const options = { cells: 6, simulations: 19, seed: 1 };
  const merged = { ...data, marks: { type: data.marks.type.map((type) => (type === "A" ? "A" : "rest")) } };

  test("maps the other of two types", () => {
    expect(relativeRisk(merged, { ...options, to: "A" })).toEqual(
      relativeRisk(merged, { ...options, from: "rest", to: "A" }),
    );
  });

  test("leaves a third type out when both are named", () => {
    const without = { ...data, marks: { type: data.marks.type.map((type) => (type === "C" ? null : type)) } };
    const [all, two] = [data, without].map((points) => relativeRisk(points, { ...options, from: "B", to: "A" }));
    expect([all.risk, all.pValue]).toEqual([two.risk, two.pValue]);
  });

  test("maps all the others of several", () => {
    const [all, rest] = [data, merged].map((points) => relativeRisk(points, { ...options, to: "A" }));
    expect([all.risk, all.pValue]).toEqual([rest.risk, rest.pValue]);
    expect(all.options.from).toBeUndefined();
  });
});

test.each([
  [61, {}, 32],
  [70, {}, 24],
  [100, { nullModel: "shift" }, 12],
  [100, { within: true }, 11],
  [100, { simulations: 99 }, 32],
])("%i types with %j are taken, at %i distances", (types, given, steps) => {
  const data = uniform("many", 10 * types, { marks: typed(10 * types, (_, row) => `type ${row % types}`) });
  const options = resolveOptions(association, given, NO_PLUGINS, data);
  // The simulations themselves would take half a gigabyte.
  const job = association.start(data, options, NO_PLUGINS);
  const [{ width, simulations }] = job.resume(measureWhole(job.measurement)).simulations;
  const pairs = (types * (types + (given.within ? 1 : -1))) / 2;
  expect([options.steps, Math.floor(width / pairs), simulations]).toEqual([steps, steps, given.simulations ?? 999]);
});
