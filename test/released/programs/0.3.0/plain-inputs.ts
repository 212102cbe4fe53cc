// Points as records, and windows as numbers. Stand-ins still need to take only what was released before.
import assert from "node:assert/strict";
import { concaveWindow, convexHull, pattern, prism, simulate, summaryFunction } from "ppstat";
import type { Pattern, PointsInput, Window } from "ppstat";
import { readGroups, readPattern, readSamples, type ReadOptions } from "ppstat/io";

interface Tree {
  x: number;
  y: number;
  planted: Date | null;
}
const limits = [0, 0, 10, 10];
const trees: Tree[] = [{ x: 1, y: 2, planted: null }];
const parsed: Record<string, string | undefined>[] = [{ x: "1", y: "2" }];
assert.deepEqual(pattern(trees, limits).x, pattern(parsed, [0, 0, 10, 10] as const).x);
assert.deepEqual(pattern([{ x: 1, y: 2, species: "oak" }], limits).marks, { species: ["oak"] });

// Nothing has called box() or prism() yet.
assert.equal(pattern([{ x: 1, y: 2, z: 3 }], [0, 0, 0, 4, 4, 4]).window.volume, 64);
assert.equal(prism(limits, 0, 2).volume, 200);

const drawn = simulate({ model: "binomial", n: 50 }, limits, { seed: 1 });
const records = Array.from(drawn.x, (x, k) => ({ x, y: drawn.y[k] }));
assert.ok(convexHull(records).area < 100 && concaveWindow(records).area > 0);
assert.equal(summaryFunction(drawn, { rmax: 2 }).r.at(-1), 2);

const text = "x,y,g,s\n1,2,a,p";
assert.equal((await readPattern(text, { window: limits })).window.area, 100);
assert.equal((await readGroups(text, "g", { window: limits })).length, 1);
assert.equal((await readSamples(text, { group: "g", sample: "s" }, { window: limits })).length, 1);

export const fakePattern: typeof pattern = (_: PointsInput, window?: Window | "bbox" | "hull"): Pattern => ({
  ...drawn,
  window: typeof window === "object" ? window : drawn.window,
});
export const fakeSimulate: typeof simulate = (_: unknown, window: Window) => ({ ...drawn, window, seed: 1 });
export const spy: typeof pattern = (points, window) => pattern(points, window);
export const fakeHull: typeof convexHull = (points) => pattern(points satisfies PointsInput).window;
export const areaOf = (window: Parameters<typeof simulate>[1]): number => window.area;
export const optionsOf = (options: Parameters<typeof readPattern>[1]): ReadOptions | undefined => options;
// @ts-expect-error A misspelt option is still caught.
await assert.rejects(readPattern(text, { window: limits, mark: "g" }));
