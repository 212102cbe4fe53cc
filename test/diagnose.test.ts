import { expect, test } from "vitest";
import { diagnose, pattern, powerStudy, rectangle, simulate, summaryTest } from "../src/index.js";
import { expectAbsolute, times } from "./support/checks.js";
import { example } from "./support/data.js";

const unit = rectangle(0, 0, 1, 1);

test("longleaf is neither random nor stationary, and the trend undermines the zonal answer", () => {
  const result = diagnose(example("longleaf"), { seed: 1 });
  expect(result).toMatchObject({
    pValue: result.randomness.pValue,
    randomness: { reject: true, verdict: expect.stringMatching(/clustered at distances/) },
    stationarity: { reject: true, verdict: expect.stringMatching(/along the y axis/) },
    zonal: { verdict: expect.stringMatching(/intensity is not constant/) },
  });
  expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
});

test.each([
  ["redwood", /^The points are clustered/],
  ["cells", /^The points are regular/],
])("%s: %s", (name, verdict) => {
  expect(diagnose(example(name), { seed: 1 }).randomness).toMatchObject({
    reject: true,
    verdict: expect.stringMatching(verdict),
  });
});

test("nothing is found in japanesepines, and that is not called proof", () => {
  const { randomness, stationarity, zonal } = diagnose(example("japanesepines"), { seed: 1 });
  for (const answer of [randomness, stationarity, zonal])
    expect(answer).toMatchObject({ reject: false, verdict: expect.stringMatching(/not proof/) });
});

test("a part is the result that its test gives alone", () => {
  const [part] = diagnose(example("redwood"), { simulations: 99 }).randomness.parts;
  expect(summaryTest(example("redwood"), part.options)).toEqual(part);
});

test("looking at several tests costs no false alarms", () => {
  const tests = [{ test: "diagnose", headline: ["randomness", "zonal"] }];
  const { rows } = powerStudy({
    version: 1,
    seed: 1,
    replicates: 1000,
    simulations: 19,
    levels: [0.1],
    models: [{ model: "binomial", n: 40 }],
    tests,
  });
  for (const { rate } of rows) expectAbsolute(rate, 0.1, 3 * Math.sqrt(0.09 / 1000));
});

test("a question that cannot be answered does not stop the others", () => {
  const lattice = pattern(
    times(400, (i) => [((i % 20) + 0.5) / 20, (Math.floor(i / 20) + 0.5) / 20]),
    unit,
  );
  const { randomness, stationarity, zonal } = diagnose(lattice, {
    seed: 1,
    simulations: 99,
    varianceEstimator: "pairs",
  });
  expect([randomness.reject, stationarity.pValue, zonal.pValue > 0]).toEqual([true, null, true]);
  expect(stationarity.verdict).toMatch(/cannot be tested.*so regular/);
});

test("on a large pattern it limits its work and says so", () => {
  const { randomness, warnings } = diagnose(simulate({ model: "binomial", n: 20_000 }, unit, { seed: 1 }), {
    simulations: 19,
  });
  expect(randomness.parts.map((part) => part.test)).not.toContain("inter-event");
  expect(warnings).toContainEqual({ code: "large-pattern", message: expect.stringMatching(/only up to.*left out/) });
});
