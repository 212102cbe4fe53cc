import fc from "fast-check";
import { expect } from "vitest";
import { PpstatError } from "../../src/index.js";

fc.configureGlobal({ seed: 20070601, numRuns: 100 });
export { fc };

export function expectRelative(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.abs(expected),
  );
}

export function expectAllRelative(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, k) => expectRelative(actual[k], value, tolerance));
}

export function expectAbsolute(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export function variance(values) {
  const centre = mean(values);
  return sum(values.map((value) => (value - centre) ** 2)) / (values.length - 1);
}

/** Independent draws have this mean, to within a number of standard errors. */
export function expectMean(values, expected, errors = 4) {
  expectAbsolute(
    mean(values),
    expected,
    errors * Math.sqrt(variance(values) / values.length) + 1e-12 * Math.abs(expected),
  );
}

export function expectRate(outcomes, expected, errors = 4) {
  expectAbsolute(
    mean(outcomes.map(Number)),
    expected,
    errors * Math.sqrt((expected * (1 - expected)) / outcomes.length),
  );
}

export function expectError(action, code, message) {
  let thrown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(PpstatError);
  expect(thrown.message).toMatch(message);
  expect(thrown.code).toBe(code);
}
