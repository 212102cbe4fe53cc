// Patterns that are far from a uniform square: the real ones, and heavy clusters, repeats, strips and islands.
import { readFileSync } from "node:fs";
import { pattern, polygon, rectangle, simulate, type Pattern, type Window } from "ppstat";
import { example } from "./examples.js";
import { inBench } from "./harness.js";

const SQUARE = rectangle(0, 0, 1, 1);

export const uniformIn = (window: Window, n: number, seed = 1): Pattern =>
  simulate({ model: "binomial", n }, window, { seed });

function inRectangle(file: string, width: number, height: number): Pattern {
  const lines = readFileSync(inBench(`../examples/data/${file}.csv`), "utf8")
    .trim()
    .split("\n");
  const rows = lines.slice(1).map((line) => line.split(","));
  const [x, y] = [0, 1].map((column) => rows.map((row) => Number(row[column])));
  const marks = rows[0].length > 2 && { marks: { type: rows.map((row) => row[2]) } };
  return pattern({ x, y, ...marks }, rectangle(0, 0, width, height));
}

const WITH_WINDOWS = [
  "cells",
  "redwood",
  "japanesepines",
  "gordon",
  "lansing-redoak",
  "lansing-whiteoak",
  "longleaf",
  "urkiola",
  "btb",
  "chorley",
];

export function realPatterns(): Record<string, Pattern> {
  return {
    ...Object.fromEntries(WITH_WINDOWS.map((name) => [name, example(name)])),
    lansing: inRectangle("lansing", 1, 1),
    bei: inRectangle("bei", 1000, 500),
  };
}

/** Uniform points of the unit square, each moved to a new place in it. */
function moved(n: number, move: (x: number, y: number, index: number) => number[]): Pattern {
  const { x, y } = uniformIn(SQUARE, n);
  return pattern(
    Array.from(x, (each, index) => move(each, y[index], index)),
    SQUARE,
  );
}

/** All but every tenth point lie in squares of this side. A side of 0 gives repeats. */
function clumps(n: number, count: number, side: number): Pattern {
  const corners = uniformIn(rectangle(0, 0, 1 - side, 1 - side), count, 2);
  return moved(n, (x, y, index) => {
    const own = Math.floor(index / 10) % count;
    return index % 10 === 0 ? [x, y] : [corners.x[own] + side * x, corners.y[own] + side * y];
  });
}

function diagonalStrip(breadth: number): Window {
  const corners = [
    [0, breadth],
    [breadth, 0],
    [1 + breadth, 1],
    [1, 1 + breadth],
  ];
  return polygon({ type: "Polygon", coordinates: [[...corners, corners[0]]] });
}

function islands(apart: number): Window {
  const squareAt = (low: number): number[][][] => [
    [
      [low, low],
      [low + 1, low],
      [low + 1, low + 1],
      [low, low + 1],
      [low, low],
    ],
  ];
  return polygon({ type: "MultiPolygon", coordinates: [squareAt(0), squareAt(apart)] });
}

function sieve(side: number): Window {
  const boxAt = (x: number, y: number, width: number): number[][] => [
    [x, y],
    [x + width, y],
    [x + width, y + width],
    [x, y + width],
  ];
  const holes = Array.from({ length: side * side }, (_, k) => boxAt(0.4 + (k % side), 0.4 + Math.floor(k / side), 0.2));
  return polygon({ type: "Polygon", coordinates: [boxAt(0, 0, side), ...holes] });
}

export function awkwardPatterns(n: number): Record<string, Pattern> {
  const steps = Math.round(Math.sqrt(n / 4));
  return {
    "20 tight clusters": clumps(n, 20, 0.005),
    "one tight cluster": clumps(n, 1, 0.001),
    "20 repeated places": clumps(n, 20, 0),
    "one repeated place": clumps(n, 1, 0),
    "a coarse grid": moved(n, (x, y) => [x, y].map((each) => Math.round(steps * each) / steps)),
    "a level line": moved(n, (x, y) => [x, 0.5 + 1e-4 * y]),
    "an upright line": moved(n, (x, y) => [0.5 + 1e-4 * x, y]),
    "a level strip": uniformIn(rectangle(0, 0, 1000, 1), n),
    "an upright strip": uniformIn(rectangle(0, 0, 1, 1000), n),
    "a diagonal strip": uniformIn(diagonalStrip(0.01), n),
    "a thin diagonal strip": uniformIn(diagonalStrip(0.001), n),
    "400 holes": uniformIn(sieve(20), n),
    "two far islands": uniformIn(islands(300), n),
  };
}
