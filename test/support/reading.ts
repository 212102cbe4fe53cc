import { expect } from "vitest";
import { PpstatError } from "../../src/index.js";
import { readPattern } from "../../src/io.js";
import { pairsOf } from "./data.js";

export const codesOf = ({ warnings = [] }) => warnings.map(({ code }) => code);
export const warningOf = ({ warnings }, wanted) => warnings.find(({ code }) => code === wanted)?.message;
export const pointsIn = async (content, options = {}) => pairsOf(await readPattern(content, options));

export async function expectRefusal(reading, code, message) {
  const error = await reading.then(
    () => undefined,
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(PpstatError);
  expect(error).toMatchObject({ message: expect.stringMatching(message), code });
}
