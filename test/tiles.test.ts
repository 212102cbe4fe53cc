// Cutting patterns into tiles.
import { polygonContains } from "d3-polygon";
import { difference, intersection, union } from "polyclip-ts";
import { describe, expect, test } from "vitest";
import { tilesOf } from "../src/geometry/tiles.js";
import { disc, pattern, polygon, rectangle, summaryFunction } from "../src/index.js";
import { expectAllRelative, expectRelative, times } from "./support/checks.js";
import { filled, randomNamed } from "./support/cohorts.js";

const windowOf = (coordinates) => polygon({ type: "MultiPolygon", coordinates });
const areaOf = (parts) => (parts.length > 0 ? windowOf(parts).area : 0);
const isIn = ({ parts }, point) => parts.flat().filter((ring) => polygonContains(ring, point)).length % 2 === 1;

/** Islands, holes and corners that touch, with many vertices in line. */
function maskOf(random, offset) {
  const pixels = times(64, (k) => [offset + (k % 8), k >> 3]).filter(() => random() < 0.7);
  return windowOf(union(...pixels.map(([x, y]) => rectangle(x, y, x + 1, y + 1).parts)));
}

describe("tiles", () => {
  const random = randomNamed("tiles");
  const ring = windowOf(difference(disc(0, 0, 3).parts, disc(0.5, 0, 2).parts));
  const triangle = windowOf([
    [
      [
        [0, 0],
        [4, 0],
        [0, 3],
      ],
    ],
  ]);

  test.each([
    ["a rectangle", rectangle(2, 3, 9, 5), 11],
    ["a ring", ring, 5],
    ...times(24, (k) => [`mask ${k}`, maskOf(random, k % 2 ? 5e6 : 0), 2 + (k % 8)]),
  ])("of %s cover it once, in equal areas, and hold its points with their marks", (_, window, count) => {
    const source = filled(window, random, 150);
    const tiles = tilesOf(source, count);
    expectAllRelative(
      tiles.map((tile) => tile.window.area),
      times(count, () => window.area / count),
      2e-4,
    );
    expectRelative(
      areaOf(intersection(window.parts, union(...tiles.map((tile) => tile.window.parts)))),
      window.area,
      1e-8,
    );
    expect(tiles.flatMap(({ x }) => [...x]).sort()).toEqual([...source.x].map(Number).sort());
    for (const tile of tiles) {
      expect(tile.marks.x).toEqual(tile.x);
      expect([...tile.x].filter((x, k) => !isIn(tile.window, [x, tile.y[k]]))).toEqual([]);
      expect(tile.window.kind === "rectangle" || window.kind === "polygon").toBe(true);
      // The kernels take a polygon only if its holes are in the right shells.
      if (tile.n > 1) expect(summaryFunction(tile, { r: [0.5], summary: "K" }).value[0]).toBeGreaterThanOrEqual(0);
    }
  });

  test("keep a point that rounding puts beyond a slanting edge within its tile's box", () => {
    const { xmin, ymax } = tilesOf(filled(triangle, random, 9), 2)[1].window;
    const source = { x: Float64Array.of(xmin), y: Float64Array.of(ymax + 1e-12), n: 1, window: triangle, warnings: [] };
    expect([...tilesOf(source, 2)[1].y]).toEqual([ymax]);
  });

  test("halve a triangle, keep a point that lies on the cut, and pass no vertex", () => {
    expectRelative(tilesOf(filled(triangle, random, 9), 2)[0].window.xmax, 4 - Math.sqrt(8), 1e-5);
    expect(
      tilesOf(
        pattern(
          [
            [1, 0.5],
            [0.5, 0.5],
          ],
          rectangle(0, 0, 2, 1),
        ),
        2,
      ).map(({ n }) => n),
    ).toEqual([1, 1]);
    const diamond = windowOf([
      [
        [
          [0, 1],
          [2, 0],
          [4, 1],
          [2, 2],
        ],
      ],
    ]);
    for (const { window } of tilesOf(filled(diamond, random, 9), 2)) {
      const [ring] = window.parts.flat();
      expect(new Set(ring.map(String)).size).toBe(ring.length);
    }
  });

  test.each(["bbox", "hull"])("have a window of their own points if the pattern's is its %s", (shape) => {
    const { x, y } = filled(rectangle(0, 0, 2, 1), random, 40);
    for (const tile of tilesOf(pattern({ x, y }, shape), 3))
      expect(tile.window).toEqual(pattern({ x: tile.x, y: tile.y }, shape).window);
  });

  test("are cut across the longer side", () => {
    const boxes = tilesOf(filled(rectangle(0, 0, 4, 3), random, 5), 4).map(({ window }) => window);
    expect(boxes).toEqual([
      rectangle(0, 0, 2, 1.5),
      rectangle(0, 1.5, 2, 3),
      rectangle(2, 0, 4, 1.5),
      rectangle(2, 1.5, 4, 3),
    ]);
  });
});
