import { afterAll, expect, test } from "vitest";
import { fitterFor } from "../src/fitting/estimates.js";
import { summaryFunctionSchema } from "../src/analyses/curve.js";
import { parseOptions } from "../src/core/options.js";
import { measureCoded, withValues } from "../src/estimators/marks/coded.js";
import { crossKStatistic } from "../src/estimators/marks/statistics.js";
import { sumsInParts } from "../src/estimators/summary/pair-sums.js";
import { estimateAt } from "../src/estimators/summary/estimate.js";
import { estimatorFor } from "../src/estimators/summary/estimator.js";
import { selectPoints } from "../src/estimators/summary/selection.js";
import { arrived, sendable } from "../src/execution/travel.js";
import { fitModel, pattern, rectangle, simulate, summaryFunction } from "../src/index.js";
import { createPool } from "../src/pool.js";
import { expectAllRelative } from "./support/checks.js";

const UNIT = rectangle(0, 0, 1, 1);
const pool = createPool({ threads: 2 });
afterAll(() => pool.close());

function marked(n: number) {
  const [{ x, y }, lots] = [1, 2].map((seed) => simulate({ model: "binomial", n }, UNIT, { seed }));
  const type = Array.from(lots.x, (lot) => ["a", "b", "c", null][Math.floor(3.1 * lot)]);
  return pattern({ x, y, marks: { type, size: lots.y } }, UNIT);
}

const FUNCTIONS = [
  { summary: "L", mark: "type", from: "a", to: "b" },
  { summary: "pcf", mark: "type", from: "a" },
  { summary: "mark-K", mark: "size" },
  { summary: "mark-correlation", mark: "size" },
  { summary: "mark-variogram", mark: "size" },
  { summary: "K", intensity: "kernel", bandwidth: 0.1 },
];

test.each(FUNCTIONS)("the parts of %o add up to the whole, however they are dealt", (given) => {
  const points = marked(600);
  const radii = [0.03, 0.1, 0.2];
  for (const correction of ["isotropic", "translation", "border", "periodic", "none"]) {
    const options = parseOptions(summaryFunctionSchema(), { bandwidth: 0.03, ...given, correction });
    const selected = selectPoints(points, options);
    const family = selected.family(false);
    const whole = measureCoded(estimatorFor(options, UNIT, family, radii, false).statistic, selected.pattern);
    // Work is cut up by its estimated time.
    const slow = { ...family, k: (...settings) => ({ ...family.k(...settings), seconds: 1 }) };
    const { measurement, valuesFrom } = estimateAt({ ...selected, family: () => slow }, radii, options, false);
    const measured = measurement.measure(0, 48);
    expect(measurement.parts).toBe(48);
    expect(Float64Array.from([...measurement.measure(0, 17), ...measurement.measure(17, 31)])).toEqual(measured);
    expectAllRelative(valuesFrom(measured), whole, 1e-11);
  }
});

test("the parts for a type with no points add up to the value of independence", () => {
  const points = withValues(marked(50), new Float64Array(50));
  const setting = { window: UNIT, n: 50, correction: "none", keepsPairs: false };
  const k = { ...crossKStatistic(setting, [0.1], false, 2, [[0, 1]], false), seconds: 1 };
  const { measurement, totalsOf } = sumsInParts([k], () => points);
  expectAllRelative(totalsOf(measurement.measure(0, 48))[0], [Math.PI / 100], 1e-12);
});

test("a large cross-type K and a large fit are those of one thread, to the last bit", async () => {
  const points = marked(25_000);
  const options = { ...FUNCTIONS[0], r: [0.05, 0.12] };
  expect(await pool.curve(points, options)).toEqual(summaryFunction(points, options));

  expect(fitterFor("thomas", UNIT, points.n, 0.2).on(points).measurement.parts).toBe(48);
  const fitOptions = { rmax: 0.2, simulations: 0, seed: 1 };
  const fit = await pool.fit(points, fitOptions);
  expect(fit).toEqual(fitModel(points, fitOptions));
  expectAllRelative(
    fit.curve.observed.slice(0, 8),
    summaryFunction(points, { summary: "K", r: fit.curve.r.slice(0, 8) }).value,
    1e-7,
  );
});

test("labels, missing ones and identifiers arrive as they left", () => {
  const { x, y, marks } = marked(5000);
  const points = pattern({ x, y, marks: { ...marks, id: Array.from(x, String) } }, UNIT);
  const sent = structuredClone(sendable(points));
  expect(sent.marks.type).toMatchObject({ labels: expect.arrayContaining(["a", "b", "c", null]) });
  expect(arrived(sent).marks).toEqual(points.marks);
});
