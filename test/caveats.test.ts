import { describe, expect, test } from "vitest";
import { diagnose, pattern } from "../src/index.js";
import { QUESTIONS } from "../src/methods/diagnosis/questions.js";
import { times } from "./support/checks.js";
import { example } from "./support/data.js";
import { blob, inSquare, scatter } from "./support/hotspots.js";

const diagnosed = (data, options?) => diagnose(data, { simulations: 99, seed: 1, ...options });
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const saying = (result, words) => QUESTIONS.filter((name) => words.test(result[name].verdict));

describe("a diagnosis warns once", () => {
  test("of wide clusters, though each of its tests words them differently", () => {
    const result = diagnosed(example("longleaf"));
    expect(new Set(result.stationarity.parts.map(({ warnings }) => warnings[0].message)).size).toBe(2);
    expect(codesOf(result)).toEqual(["wide-clusters", "maybe-hotspots"]);
    expect(saying(result, /Broad natural patches could explain/)).toEqual(["stationarity"]);
  });

  test("of tiles that the edge cuts, on however many grids", () => {
    const codes = codesOf(diagnosed(example("urkiola"), { zonalCalibration: "permutation", simulations: 19 }));
    expect(codes.filter((code) => code === "partial-tiles")).toHaveLength(1);
  });

  test("of too few simulations, with the number that every one of its tests needs", () => {
    const warningsWith = (simulations) => diagnosed(example("redwood"), { simulations }).warnings;
    const tooFew = [{ code: "too-few-simulations", message: expect.stringMatching(/at least 39\.$/) }];
    expect([9, 19, 39].map(warningsWith)).toEqual([tooFew, tooFew, []]);
  });
});

describe("a caveat goes with every answer that it touches", () => {
  test("repeats", () => {
    const points = scatter(100, 1);
    const result = diagnosed(inSquare(points, points.slice(0, 4)));
    expect(saying(result, /The 4 repeated locations had no part/)).toEqual(["randomness", "interaction"]);
  });

  test("a lattice", () => {
    const spots = times(196, (k) => [
      ((k % 14) + 0.25 + (Math.floor(k / 14) % 2) / 2) / 14,
      (Math.floor(k / 14) + 0.5) / 14,
    ]);
    const result = diagnosed(inSquare(spots));
    expect(codesOf(result)).toEqual(["lattice"]);
    expect(saying(result, /lie on a lattice/)).toEqual(["randomness", "interaction"]);
  });

  test("a hotspot that the test of intensity cannot settle", () => {
    const result = diagnosed(inSquare(blob(300, [0.43, 0.56], 0.05, 1)));
    expect(result.stationarity.reject).toBe(false);
    expect(saying(result, /The points are concentrated/)).toEqual(["randomness", "stationarity", "zonal"]);
  });

  test("an estimated window with empty corners", () => {
    const result = diagnosed(pattern(scatter(600, 1).filter(([x, y]) => x + y < 1)));
    expect(codesOf(result)).toContain("empty-ground");
    const rejected = QUESTIONS.filter((name) => result[name].reject);
    expect(rejected).toContain("randomness");
    expect(saying(result, /ground that was never searched/)).toEqual(rejected);
  });
});
