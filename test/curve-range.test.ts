import { expect, test } from "vitest";
import { summaryFunction, summaryTest } from "../src/index.js";
import { createPool } from "../src/pool.js";
import { expectError } from "./support/checks.js";
import { exampleArguments, ppstat } from "./support/command.js";
import { example } from "./support/data.js";

const redwood = example("redwood");
const SAMPLES = "curve examples/data/pyramidal.csv --window 0,0,1,1 --by sample";

test("rmax gives the distances and the values of the test's curve, in a pool and the command too", async () => {
  const options = { summary: "K", correction: "isotropic", rmax: 0.11 };
  const { curve } = summaryTest(redwood, { ...options, steps: 128, simulations: 19, seed: 1 });
  const own = summaryFunction(redwood, options);
  expect([own.r, own.r.at(-1)]).toEqual([curve.r, 0.11]);
  own.value.forEach((value, k) => expect(value).toBeCloseTo(curve.observed[k], 12));

  const pool = createPool({ threads: 1 });
  expect(await pool.curve(redwood, options).finally(() => pool.close())).toEqual(own);
  const { stdout } = ppstat(
    `curve ${exampleArguments("redwood")} --summary K --correction isotropic --rmax 0.11 --json`,
  );
  expect(JSON.parse(stdout)).toMatchObject({ r: own.r, value: own.value });
  expect(summaryFunction(redwood, { rmax: "auto" })).toEqual(summaryFunction(redwood));
});

test("every sample's curve ends at --rmax", () => {
  const { groups } = JSON.parse(ppstat(`${SAMPLES} --rmax 0.4 --json`).stdout);
  expect(new Set(groups.map(({ result }) => result.r.at(-1)))).toEqual(new Set([0.4]));
});

test("rmax is refused beside r, or if it is no distance", () => {
  expectError(() => summaryFunction(redwood, { rmax: 0.1, r: [0.1] }), "invalid-option", /both give the distances/);
  expectError(() => summaryFunction(redwood, { rmax: 0 }), "invalid-option", /"rmax" must be a number/);
  expect(ppstat(`${SAMPLES} --rmax 0.1 --r 0.1,0.2`)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--rmax and r/),
  });
});
