// What a comparison of groups makes of awkward cohorts and designs.
import { describe, expect, test } from "vitest";
import { groupTest, pattern, rectangle, simulate, summaryFunction } from "../src/index.js";
import { readGroups, readSamples } from "../src/io.js";
import { readDesigned } from "../src/io/read-samples.js";
import { arrangementsOf } from "../src/methods/groups/arrangements.js";
import { withCommonShifts } from "../src/methods/groups/common-shift.js";
import { evidenceOf } from "../src/methods/groups/ranking.js";
import { effectOf, subjectsFor } from "../src/methods/groups/effects.js";
import { createPool } from "../src/pool.js";
import { expectAllRelative, expectError, expectRelative, sum, times } from "./support/checks.js";
import { cellsOf, cohortOf, randomNamed } from "./support/cohorts.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { uniformPoints, unitSquare } from "./support/draws.js";

const file = scratchFolder();
const QUICK = { rmax: 0.1, steps: 4, simulations: 499, seed: 1 };
const ALL = { ...QUICK, mark: "type" };
const COUNTS = { A: 40, B: 40, C: 40 };
const warningOf = ({ warnings }, code) => warnings.find((each) => each.code === code)?.message;
const namesOf = (pairs) => pairs.map(({ from, to }) => from + to);
const pairOf = ({ pairs }, name) => pairs[namesOf(pairs).indexOf(name)];
const planted = (sizes, counts = () => COUNTS) =>
  cohortOf("planted", sizes, (random, group) =>
    cellsOf(random, counts(group), { near: group === "treated" ? 0.6 : 0 }),
  );

describe("readings", () => {
  const tissues = (first, second) =>
    cohortOf("tissues", { a: 8, b: 8 }, (random, group) => {
      const model = {
        model: "tissue",
        types: 4,
        nests: 20,
        nestRadius: 0.05,
        holes: 0,
        ...(group === "a" ? first : second),
      };
      return simulate(model, unitSquare(), { seed: Math.floor(1e9 * random()) });
    });

  test.each([
    ["holes", {}, { holes: 25 }, "window-only", /Holes that the windows/],
    ["the amount of tumour", { tumour: 100 }, { tumour: 900 }, "points-only", /common third type/],
    [
      "both, pushing alike",
      { tumour: 900 },
      { tumour: 100, holes: 25 },
      "like-most",
      /not clearly more than most pairs/,
    ],
    ["both, pushing apart", { tumour: 100 }, { tumour: 1500, holes: 25 }, "opposed", /opposite directions/],
  ])("groups that differ in %s differ in no pair of bystanders", (_, first, second, reading, words) => {
    const result = groupTest(tissues(first, second), ALL);
    expect(pairOf(result, "BC")).toMatchObject({ reading, reject: false });
    expect(pairOf(result, "BC").adjustedPValue).toBeGreaterThan(0.05);
    expect(result.conclusion).toMatch(words);
  });

  test("a true difference stands out from such a common shift", () => {
    const { pairs } = groupTest(tissues({ tumour: 900 }, { tumour: 100, holes: 25, infiltration: 0.5 }), ALL);
    expect(namesOf(pairs.filter(({ reject }) => reject))).toEqual(["BB", "Btumour"]);
  });

  test("a common shift is discounted only where both references see it in one direction", () => {
    const fit = { difference: () => ({ value: 0.5, variance: 0.01 }), mean: () => ({ value: 1 }) };
    const setting = { design: { contrasts: [[0, 1]] }, emphasis: [1], fitAt: () => () => fit };
    const beyondCommonWith = (byPoints) => {
      const evidence = [4, byPoints].map((t) => evidenceOf(Float64Array.of(t), [1]));
      const tested = times(10, (pair) => ({ pair, contrasts: [{ contrast: 0, evidence }] }));
      return withCommonShifts(tested, 1, setting)[0].contrasts[0].beyondCommon;
    };
    expect([4, -4, 0.4].map(beyondCommonWith)).toEqual([0, undefined, undefined]);
  });

  test("one reference decides alone if it is asked to, and says what would fool it", () => {
    const result = groupTest(tissues({}, { holes: 25 }), { ...ALL, relativeTo: "window" });
    expect(pairOf(result, "BC")).toMatchObject({ reading: "differs", reject: true });
    expect(pairOf(result, "BC").points).toBeUndefined();
    expect(result.conclusion).toMatch(/Holes .* would look the same/);
  });
});

test("of three groups it names those that differ, and goes on where one lacks a type", () => {
  const samples = planted({ treated: 6, control: 6, other: 6 }, (group) =>
    group === "other" ? { A: 40, B: 40 } : COUNTS,
  );
  const result = groupTest(samples, ALL);
  expect(
    pairOf(result, "AB").contrasts.map(({ between, reject, effectSize }) => [
      ...between,
      reject,
      reject && effectSize > 0,
    ]),
  ).toEqual([
    ["control", "other", false, false],
    ["control", "treated", true, true],
    ["other", "treated", true, true],
  ]);
  expect(pairOf(result, "AC").contrasts.map(({ between }) => between)).toEqual([["control", "treated"]]);
  expect(result.types[2]).toEqual({ type: "C", count: 480, lackingIn: ["other"] });
  expect(warningOf(result, "lacking-types")).toMatch(/"C" in "other"/);
  expect(warningOf(groupTest(samples, { ...QUICK, from: "A", to: "C" }), "lacking-types")).toMatch(
    /^"other" could not/,
  );

  const two = groupTest(
    samples.filter(({ group }) => group !== "control"),
    ALL,
  );
  expect([namesOf(two.untested), pairOf(two, "AB").reject]).toEqual([["AC", "BC", "CC"], true]);
});

test("neither the order of the samples nor the names of the types change a result, and the baseline only turns the effect", () => {
  const samples = planted({ treated: 5, control: 5 });
  const numbersOf = ({ pValue, adjustedPValue, effectSize }) => [pValue, adjustedPValue, effectSize];
  const result = groupTest(samples, ALL);
  const renamed = samples.toReversed().map(({ pattern: { x, y, marks }, ...sample }) => ({
    ...sample,
    pattern: pattern({ x, y, marks: { type: marks.type.map((type) => ({ A: "Z" })[type] ?? type) } }, unitSquare()),
  }));
  expectAllRelative(numbersOf(pairOf(groupTest(renamed, ALL), "BZ")), numbersOf(pairOf(result, "AB")), 1e-9);
  const [usual, turned] = [result, groupTest(samples, { ...ALL, baseline: "treated" })].map(
    (each) => pairOf(each, "AB").window,
  );
  expectAllRelative(
    [turned.effectSize, ...turned.interval].map((share) => 1 / (1 + share)),
    [usual.effectSize, ...usual.interval.toReversed()].map((share) => 1 + share),
    1e-6,
  );
  expect(groupTest(samples, result.options)).toEqual(result);
});

test("an effect that does not show at half the range is read where it does, unless a distance is given", () => {
  const samples = cohortOf("cores", { a: 8, b: 8 }, (random, group) =>
    simulate({ model: "ssi", n: 150, radius: group === "a" ? 0.001 : 0.02 }, unitSquare(), {
      seed: Math.floor(1e9 * random()),
    }),
  );
  const options = { ...QUICK, rmax: 0.24, steps: 12 };
  const { comparison, differences } = groupTest(samples, options);
  expect([comparison.reject, comparison.effectAt, comparison.effectSize, differences[0].from]).toEqual([
    true,
    0.02,
    expect.closeTo(-1),
    0.02,
  ]);
  expect(differences.at(-1).to).toBeLessThan(0.1);
  expect(groupTest(samples, { ...options, effectAt: 0.125 }).comparison.effectAt).toBe(0.12);
});

describe("the least p-value", () => {
  test.each([
    [[["a", "a", "a", "b", "b", "b"]], false, 10],
    [times(5, () => ["a", "b"]), false, 16],
    [
      [
        ["a", "a", "b"],
        ["a", "b", "b"],
        ["a", "a"],
      ],
      false,
      9,
    ],
    [[["1", "2", "3", "3"]], true, 6],
  ])("of %j is from so many arrangements", (blocks, isNumeric, count) => {
    expect(arrangementsOf(blocks, isNumeric)).toBe(count);
  });

  test("keeps 3 against 3 subjects from ever rejecting, and the result says so", () => {
    const result = groupTest(planted({ treated: 3, control: 3 }), ALL);
    expect([result.leastPValue, result.reject]).toEqual([0.1, false]);
    expect(Math.min(...result.pairs.map(({ pValue }) => pValue))).toBeGreaterThanOrEqual(0.1);
    expect(result.conclusion).toMatch(/can never reject.*4 subjects each/);
  });

  test.each(["weighted", "hahn"])("is what %s gives to groups that are each constant and lie apart", (method) => {
    const gridOf = (step) =>
      pattern(
        times(36, (k) => [0.2 + step * (k % 6), 0.2 + step * Math.floor(k / 6)]),
        unitSquare(),
      );
    const samples = cohortOf("flat", { a: 5, b: 5 }, (_, group) => gridOf(group === "a" ? 0.06 : 0.12));
    const { pValue } = groupTest(samples, { method, r: [0.1], simulations: 9999, seed: 1 });
    // With one subject of each group swapped, 25 of the 126 deals tie with the data, and rounding must not decide them.
    const alike = cohortOf("flat", { a: 5, b: 5 }, (_, group, k) => gridOf((group === "a") === k > 0 ? 0.06 : 0.12));
    const oneSwap = groupTest(alike, { method, r: [0.1], simulations: 9999, seed: 1 }).pValue;
    expect(Math.abs(oneSwap - 26 / 126)).toBeLessThan(4 * Math.sqrt((26 * 100) / 126 ** 2 / 9999));
    expect(Math.abs(pValue - 1 / 126)).toBeLessThan(4 * Math.sqrt(1 / 126 / 9999));
  });
});

describe("samples", () => {
  const sized = (counts) => counts.map((n, k) => ({ pattern: uniformPoints(n, k), group: k % 2 }));

  test("with few points count for little, and are dropped only on request", () => {
    const samples = sized([3, 200, 200, 200, 200, 200]);
    const { comparison, warnings } = groupTest(samples, QUICK);
    const [few, many] = comparison.window.weights;
    expect(few / many).toBeGreaterThan(0);
    expect(few / many).toBeLessThan(0.01);
    expect(warnings.map(({ code }) => code)).toEqual(["small-sample"]);
    expect(groupTest(samples, { ...QUICK, fewestPoints: 4 }).comparison.window.weights[0]).toBe(0);
  });

  test.each(["weighted", "hahn"])("share one bandwidth of the pair correlation under %s", (method) => {
    const samples = sized([50, 350, 50, 350]);
    const result = groupTest(samples, { ...QUICK, method, summary: "pcf" });
    const bandwidth = 0.15 / Math.sqrt(200);
    expectRelative(result.options.bandwidth, bandwidth, 1e-12);
    expectAllRelative(
      result.samples[0].value,
      summaryFunction(samples[0].pattern, { summary: "pcf", r: result.r, bandwidth }).value,
      1e-9,
    );
  });

  test("give G, which depends on density, a warning with the groups' densities", () => {
    expect(warningOf(groupTest(sized([50, 350, 50, 350]), { ...QUICK, summary: "G" }), "density-dependent")).toMatch(
      /50 in "0" and 350 in "1"/,
    );
  });

  test("that are smaller than their window are warned of, and a few clusters are not", () => {
    const margins = cohortOf("margins", { a: 4, b: 4 }, (random, group) =>
      cellsOf(random, COUNTS, { from: group === "b" ? 0.25 : 0 }),
    );
    expect(warningOf(groupTest(margins, QUICK), "empty-ground")).toMatch(/: 4 of the 4 samples of "b" span about 7\d%/);
    const model = { model: "thomas", parentIntensity: 4, sigma: 0.02, meanCount: 100 };
    const clumps = times(8, (seed) => ({ pattern: simulate(model, unitSquare(), { seed }), group: seed % 2 }));
    expect(warningOf(groupTest(clumps, QUICK), "empty-ground")).toBeUndefined();
  });

  test("add nothing beyond half their diagonal, nor to a pair with fewer than fewestPoints of a type", () => {
    const samples = planted({ treated: 3, control: 3 });
    const small = {
      ...samples[0],
      pattern: simulate({ model: "binomial", n: 30, marks: "random" }, rectangle(0, 0, 0.1, 0.1), { seed: 1 }),
    };
    const expectedOf = (first, options) =>
      pairOf(groupTest([first, ...samples.slice(1)], { ...ALL, ...options }), "AB").window.expected[3];
    expect([0.05, 0.075].map((effectAt) => expectedOf(small, { effectAt }) > 0)).toEqual([true, false]);
    const fewOfB = { ...samples[0], pattern: cellsOf(randomNamed("few"), { A: 40, B: 4 }) };
    expect([4, 5].map((fewestPoints) => expectedOf(fewOfB, { fewestPoints }) > 0)).toEqual([true, false]);
  });

  test("keep their pairs whatever the subjects are called, and their p-value in any order", () => {
    const names = ["1.9", "1.9b", "1.10", "1E3", "1F1", "2E1"];
    const paired = planted({ treated: 6, control: 6 }).map((sample, k) => ({ ...sample, subject: names[k % 6] }));
    const unnamed = sized([40, 50, 60, 70, 80, 90, 100, 110]).map((sample, k) => ({ ...sample, name: `s${k}` }));
    for (const [samples, options] of [
      [paired, { ...QUICK, paired: true }],
      [unnamed, QUICK],
    ]) {
      const results = times(6, (k) => groupTest([...samples.slice(k), ...samples.slice(0, k)].toReversed(), options));
      expect(new Set(results.map(({ pValue, warnings }) => `${pValue} ${warnings.length}`))).toEqual(
        new Set([`${results[0].pValue} 0`]),
      );
    }
  });

  test("with blocks are compared by Hahn's test as if they had none, with a warning", () => {
    const [samples, options] = [sized([50, 60, 70, 80]), { ...QUICK, method: "hahn" }];
    const result = groupTest(
      samples.map((sample, k) => ({ ...sample, block: k >> 1 })),
      options,
    );
    expect([result.pValue, warningOf(result, "ignored-column")]).toEqual([
      groupTest(samples, options).pValue,
      expect.stringMatching(/ignored them/),
    ]);
  });

  test("give the same result on any threads", async () => {
    const samples = planted({ treated: 5, control: 6 });
    const pool = createPool({ threads: 2 });
    expect(await pool.test("groups", samples, ALL).finally(() => pool.close())).toEqual(groupTest(samples, ALL));
  });
});

describe("a pilot", () => {
  // The textbook sizes of a t-test with a power of 0.8: 17 and 64 for differences of 1 and ½ a standard deviation; 34 pairs for ½.
  test.each([
    [1, 2, 2, 17],
    [0.5, 2, 2, 64],
    [0.5, 1, 1, 34],
  ])("of a change of %d needs the subjects of a t-test", (change, spread, freedomEach, subjects) => {
    expect(subjectsFor(spread, { change, power: 0.8, level: 0.05, fewest: 4, freedomEach })).toBe(subjects);
  });

  test("of one group is enough, and its subjects' own variance sets the number", () => {
    const samples = cohortOf("pilot", { a: 60 }, (random) => cellsOf(random, COUNTS, { near: random() }));
    const result = groupTest(samples, { ...ALL, relativeTo: "window", change: 0.3, simulations: 1 });
    const { window, subjectsNeeded } = pairOf(result, "AB");
    const ratios = window.observed.map((observed, k) => observed / window.expected[k]);
    const relativeVariance = (60 * sum(ratios.map((ratio) => ratio * ratio))) / sum(ratios) ** 2 - 1;
    const roughly = (errors) => (errors ** 2 * relativeVariance * (1 + 1.3 ** 2)) / 0.3 ** 2;
    expectAllRelative(
      [subjectsNeeded.alone, subjectsNeeded.amongAll],
      [roughly(1.96 + 0.84), roughly(2.64 + 0.84)],
      0.1,
    );
    const blocked = samples.slice(0, 8).map((sample, k) => ({ ...sample, block: k % 2 }));
    expect(
      groupTest(blocked, { ...QUICK, change: 0.3, baseline: "a" }).comparison.subjectsNeeded.alone,
    ).toBeGreaterThan(3);
    expect(warningOf(result, "split-pilot")).toMatch(/only the group "a"/);
  });
});

test("an interval has no upper bound where the baseline may be 0", () => {
  const estimate = (value, variance, covariance = 0) => ({ value, variance, covariance, freedom: 1000 });
  const { effectSize, interval } = effectOf(estimate(3, 0.02, -0.01), estimate(0, 0.01), 0.05, false);
  expect([effectSize, interval[0] > 10 && interval[0] < 60, interval[1]]).toEqual([60, true, null]);
});

describe("a design is refused", () => {
  const samples = planted({ treated: 4, control: 4 });
  const changed = (change) => samples.map((sample, k) => ({ ...sample, ...change(sample, k) }));
  test.each([
    ["if blocks are the groups", changed(({ group }) => ({ block: group })), {}, "invalid-points", /No block holds/],
    [
      "if a covariate is",
      changed(({ group }) => ({ covariates: { site: group } })),
      {},
      "invalid-points",
      /follow from.*"site"/,
    ],
    [
      "if a covariate is missing",
      changed((_, k) => k > 0 && { covariates: { age: k } }),
      {},
      "invalid-points",
      /"treated0" has no "age"/,
    ],
    [
      "if a subject has two blocks",
      changed((_, k) => ({ subject: k >> 1, block: k % 2 })),
      {},
      "invalid-points",
      /differ in their block/,
    ],
    ["if nobody is paired", samples, { paired: true }, "invalid-option", /"paired" needs subjects/],
    ["if it is paired and does not say so", changed((_, k) => ({ subject: k % 4 })), {}, "invalid-points", /--paired/],
    [
      "if labels differ in case",
      changed((_, k) => k === 7 && { group: "CONTROL" }),
      {},
      "too-few-points",
      /only in letter case/,
    ],
    ["if numbers are taken for groups", changed((_, k) => ({ group: k })), {}, "too-few-points", /--numeric/],
    ["if groups are taken for numbers", samples, { numeric: true }, "invalid-option", /not "control"/],
    ["if no distance has pairs", samples, { rmax: 0.001 }, "too-few-points", /longer distances/],
    ["with points as the reference of no types", samples, { relativeTo: "points" }, "invalid-option", /between types/],
    [
      "if a slope has too few pairs",
      changed((_, k) => ({ group: k })),
      { numeric: true, rmax: 0.007 },
      "too-few-points",
      /longer/,
    ],
  ])("%s", (_, given, options, code, message) =>
    expectError(() => groupTest(given, { ...QUICK, ...options }), code, message),
  );
});

describe("from files", () => {
  const about = (k) => ({
    group: k < 4 ? "control" : "treated",
    subject: `m${k}`,
    block: `b${k % 2}`,
    covariates: { age: 20.5 + ((k * 5) % 8) },
  });
  const images = planted({ control: 8, treated: 8 }).map(({ pattern }, k) => ({
    pattern,
    ...about(k >> 1),
    image: k % 2,
  }));
  const linesOf = ({ pattern: { x, y, marks } }, ...first) =>
    Array.from(x, (each, i) => [...first, each, y[i], marks.type[i]].join());
  const whole = [
    "group,mouse,batch,age,image,x,y,type",
    ...images.flatMap((each) => linesOf(each, each.group, each.subject, each.block, each.covariates.age, each.image)),
  ].join("\n");
  const bare = ["mouse,image,x,y,type", ...images.flatMap((each) => linesOf(each, each.subject, each.image))].join(
    "\n",
  );
  const mice = [
    "mouse;group;batch;age",
    ...times(8, about).map(({ subject, group, block, covariates }) =>
      [subject, group, block, String(covariates.age).replace(".", ",")].join(";"),
    ),
  ];
  const columns = { group: "group", subject: "mouse", sample: "image", block: "batch", given: "age" };
  const reading = { window: rectangle(0, 0, 1, 1), marks: "type" };
  const { pairs } = groupTest(images, ALL);
  const refusal = (text, own) => readSamples(text, { ...columns, ...own }, reading).catch(({ message }) => message);

  test("a design's columns may be in the points' file, or in a table of subjects", async () => {
    expect(groupTest(await readSamples(whole, columns, reading), ALL).pairs).toEqual(pairs);
    const result = groupTest(
      await readSamples(bare, { ...columns, subjects: [...mice, "m9;treated;b1;30"].join("\n") }, reading),
      ALL,
    );
    expect(result.pairs).toEqual(pairs);
    expect(warningOf(result, "skipped-samples")).toMatch(/"m9".*table of subjects/);
  });

  test("a table of subjects needs no numbers, and may have a title", async () => {
    const subjects = ["The mice", ...mice.map((line) => line.split(";").slice(0, 2).join(", "))].join("\r\n");
    const samples = await readSamples(bare, { group: "group", subject: "mouse", subjects }, reading);
    expect(samples.map(({ group }) => group)).toEqual(times(8, (k) => about(k).group));
  });

  test("a table may have a row for each condition, ids as decimals, and classes that are numbers", async () => {
    const points = "id,time,x,y\n7,pre,0.1,0.1\n7,post,0.2,0.2";
    const subjects = "id,time,site\n7.0,post,2\n7.0,pre,1";
    const covariatesBy = async (given) =>
      (await readSamples(points, { group: "time", subject: "id", given, subjects }, { window: unitSquare() })).map(
        ({ covariates }) => covariates.site,
      );
    expect([await covariatesBy("site"), await covariatesBy("classes:site")]).toEqual([
      [1, 2],
      ["1", "2"],
    ]);
  });

  test("a column that both files have must agree, and still tells samples apart", async () => {
    expect(groupTest(await readSamples(whole, { ...columns, subjects: mice.join("\n") }, reading), ALL).pairs).toEqual(
      pairs,
    );
    expect(await refusal(whole, { subjects: mice.join("\n").replace("control", "treated") })).toMatch(
      /the "group" "treated", and its points have "control"/,
    );
    const byImage = { block: undefined, given: undefined, subjects: "mouse,image,group\nm0,0,a\nm1,1,b" };
    expect(await refusal(bare, byImage)).toMatch(/the "mouse" "m1", and its points have "m0"/);
  });

  test("a column of subjects that is not named is warned of", async () => {
    const named = async (own) =>
      warningOf(
        (await readSamples(whole, { group: "group", sample: "age", ...own }, reading))[0].pattern,
        "maybe-subjects",
      );
    expect([await named({}), await named({ subject: "mouse" })]).toEqual([
      expect.stringMatching(/column "mouse"/),
      undefined,
    ]);
  });

  test("files of one name in two folders each need a row", async () => {
    const loaded = ["data/ctl/1.csv", "data/ko/1.csv"].map((path) => ({
      name: path,
      values: [path],
      rows: 1,
      pattern: { warnings: [], source: {} },
    }));
    const groupsBy = (...rows) =>
      readDesigned({ group: "group", subjects: ["file,group", ...rows].join("\n") }, async () => loaded, true).then(
        (samples) => samples.map(({ group }) => group),
        ({ message }) => message,
      );
    expect(await groupsBy("ko/1.tif,k", "/lab/data/ctl/1,c")).toEqual(["c", "k"]);
    expect(await groupsBy("1,c")).toMatch(/one row, "1", for both/);
    expect(await groupsBy("ctl/1,c", "o/1,k")).toMatch(/no row for file "data\/ko\/1.csv"/);
  });

  test("readGroups feeds the test, with the group's column first and the subject's second", async () => {
    const plain = images.map(({ pattern, group, subject }) => ({ pattern, group, subject }));
    expect(groupTest(await readGroups(whole, ["group", "mouse", "image"], reading), ALL).pairs).toEqual(
      groupTest(plain, ALL).pairs,
    );
    const swapped = images.map(({ pattern, group, subject }, k) => ({
      pattern,
      values: [group, `image ${k}`, subject],
    }));
    expectError(() => groupTest(swapped, ALL), "invalid-points", /third column/);
  });

  test("faults in the table or the columns are named", async () => {
    expect(await refusal(bare, { subjects: mice.slice(0, -1).join("\n") })).toMatch(/no row for mouse "m7"/);
    expect(await refusal(bare, { subjects: [...mice, mice[1]].join("\n") })).toMatch(/several rows for mouse "m0"/);
    expect(await refusal(bare, { subjects: mice.join("\n").replace("mouse", "id") })).toMatch(
      /no column "mouse" or "image" to join/,
    );
    expect(await refusal(bare, { subjects: mice.join("\n").replace("20,5", "NA") })).toMatch(/has no value of "age"/);
    expect(await refusal(bare, { subjects: mice.join("\n").replace("20,5", ">90") })).toMatch(
      /holds numbers, and also ">90"/,
    );
    expect(await refusal(bare, { subjects: mice.join("\n").replace("m3;", "m3;;") })).toMatch(
      /line 5 there are 5 fields/,
    );
    expect(await refusal(whole, { given: "type" })).toMatch(/Column "type" is both/);
    expect(await refusal(whole, { block: "bach" })).toMatch(/^Option "block"/);
  });

  test("the command joins a table to several files by their names, and goes on past an empty one", () => {
    const paths = images.map((each, k) => file(`image${k}.csv`, ["x,y,type", ...linesOf(each)].join("\n")));
    const rows = images.map(({ subject, group, block, covariates }, k) =>
      [`image${k}`, subject, group, block, covariates.age].join(),
    );
    const table = file("files.csv", ["file,mouse,group,batch,age", ...rows].join("\n"));
    const flags =
      "--window 0,0,1,1 --group group --subject mouse --block batch --given age --mark type --rmax 0.1 --steps 4 --simulations 499 --seed 1 --json";
    const { stdout, stderr } = ppstat([
      "groups",
      ...paths,
      file("empty.csv", ""),
      "--subjects",
      table,
      ...flags.split(" "),
    ]);
    expect(JSON.parse(stdout).pairs).toEqual(pairs);
    expect(stderr).toMatch(/1 sample was left out.*empty\.csv/);
  });
});
