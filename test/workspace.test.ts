import { describe, expect, test } from "vitest";
import { RecentCache } from "../src/core/cache.js";
import { withWorkspace } from "../src/core/workspace.js";
import { uploadPattern } from "../src/geometry/pattern.js";
import { quadratTest, rectangle, simulate } from "../src/index.js";
import { combinedPValue } from "../src/inference/combine.js";
import { withCurves } from "../src/inference/curves.js";
import { NullTable } from "../src/inference/null-table.js";
import { monteCarloP } from "../src/inference/p-values.js";
import { joinStatistics, measurePattern } from "../src/inference/statistic.js";
import { discrepancyStatistic } from "../src/estimators/discrepancy/statistic.js";
import { interEventStatistic } from "../src/methods/inter-event.js";
import { gStatistic } from "../src/estimators/summary/nearest.js";
import { kStatistic } from "../src/estimators/summary/statistics.js";
import { expectError } from "./support/checks.js";

const unit = rectangle(0, 0, 1, 1);
const uniform = (n, window = unit) => simulate({ model: "binomial", n }, window, { seed: n });
const corner = { ...uniform(40, rectangle(0, 0, 0.5, 0.5)), window: unit };

function valuesOf(workspace, handle, width, points) {
  const values = workspace.doubles(width);
  workspace.kernels.measure(handle, points, values);
  return workspace.read(values, width);
}

describe("shared work is never stale", () => {
  const statistic = discrepancyStatistic(unit, 40, "star", "all");

  test.each([
    ["shiftPoints", [0.25, 0.5, 0], (x) => x + 0.25, (y) => y + 0.5],
    ["stretchPoints", [2, 0.5], (x) => 2 * x, (y) => y / 2],
  ])("after %s", (kernel, args, moveX, moveY) => {
    const after = withWorkspace((workspace) => {
      const [handle, points] = [statistic.create(workspace), uploadPattern(workspace, corner)];
      valuesOf(workspace, handle, 1, points);
      workspace.kernels[kernel](points, ...args);
      return valuesOf(workspace, handle, 1, points);
    });
    expect(after).toEqual(measurePattern(statistic, { ...corner, x: corner.x.map(moveX), y: corner.y.map(moveY) }));
  });

  test("between statistics that differ only in their window or their n", () => {
    const parts = [unit, rectangle(0, 0, 2, 3)].flatMap((window) => [
      discrepancyStatistic(window, 40, "star", "all"),
      gStatistic(window, 40, [0.05, 0.1], "border"),
      ...[40, 4000].map((n) => interEventStatistic(window, n, { projected: true, weight: "h0" })),
    ]);
    const apart = parts.flatMap((part) => [...measurePattern(part, uniform(40))]);
    expect([...measurePattern(joinStatistics(parts), uniform(40))]).toEqual(apart);
  });

  test("when one kernel meets patterns of very different sizes", () => {
    const k = kStatistic(unit, 100, [0.1, 0.3], "isotropic");
    const patterns = [100, 5, 3000, 19, 20].map((n) => uniform(n));
    const inTurn = withWorkspace((workspace) => {
      const handle = k.create(workspace);
      return patterns.map((each) => valuesOf(workspace, handle, 2, uploadPattern(workspace, each)));
    });
    expect(inTurn).toEqual(
      patterns.map((each) => measurePattern(kStatistic(unit, each.n, [0.1, 0.3], "isotropic"), each)),
    );
  });
});

describe("a value that is not a number", () => {
  test.each([NaN, Infinity, -Infinity])("such as %s ends the curves, wherever it lies", (odd) => {
    for (let place = 0; place < 18; place++) {
      const values = Float64Array.from({ length: 18 }, (_, k) => (k === place ? odd : k));
      withCurves(new Float64Array(9), new NullTable(values, 9), (curves) => {
        expect(curves.columns).toBe(place % 9);
        expect(curves.rankLengths()).toHaveLength(3);
      });
    }
  });

  test("is never ranked", () => {
    const [fine, broken] = [Float64Array.of(1, 2, 3), Float64Array.of(1, NaN, 3)];
    expectError(() => combinedPValue([broken, fine]), "undefined-statistic", /no value/);
    expectError(() => monteCarloP(new NullTable(broken, 1), 0, 2, "less"), "undefined-statistic", /no value/);
    expectError(() => monteCarloP(new NullTable(fine, 1), 0, NaN, "less"), "undefined-statistic", /no value/);
  });
});

describe("memory", () => {
  test.each([8590, 9999])("a table whose size wraps at 32 bits is refused (%i half-samples)", (halfSamples) => {
    const options = { grid: [500, 500], halfSamples, simulations: 19, timeLimit: 1e9 };
    expectError(() => quadratTest(uniform(100), options), "out-of-memory", /more memory/);
    expect(quadratTest(uniform(100)).n).toBe(100);
  });

  test("blocks never overlap, however full the heap gets", () => {
    const addresses = [];
    const fill = (workspace) => {
      for (let block = 0; block < 8; block++) addresses.push(workspace.doubles(110_000_000) >>> 0);
    };
    expectError(() => withWorkspace(fill), "out-of-memory", /more memory/);
    expect(addresses.every((address, k) => address + 8.8e8 < (addresses[k + 1] ?? 2 ** 32))).toBe(true);
  });

  test("a workspace can open and close above the first gigabyte", () => {
    withWorkspace((outer) => {
      for (let block = 0; block < 2; block++) outer.doubles(80_000_000);
      const kept = outer.upload([1, 2, 3]);
      const [first, second] = [1, 2].map((value) => withWorkspace((inner) => inner.upload([value])));
      expect([second, [...outer.read(kept, 3)]]).toEqual([first, [1, 2, 3]]);
    });
  });
});

test("a cache keeps to its capacity, and spares what was used again", () => {
  const cache = new RecentCache(3);
  const made = [];
  for (const key of "abcadaebf") cache.get(key, () => made.push(key));
  expect(made.join("")).toBe("abcdebf");
  expect(cache.entries.size).toBe(3);
});
