// The uniformity test of rows: its size on rounded values, and what it sees.
import { uniformityTest, type UniformityOptions } from "ppstat";
import { claim, printTable } from "./support.js";
import { randomNamed, type Random } from "./sweep/random.js";

const REPLICATES = 1000;

const ROUNDINGS: Record<string, (value: number) => number> = {
  exact: (value) => value,
  "2 decimals": (value) => Number(value.toFixed(2)),
  "2 decimals, cut": (value) => Math.floor(100 * value) / 100,
  "1 decimal": (value) => Number(value.toFixed(1)),
  "1 decimal, cut": (value) => Math.floor(10 * value) / 10,
  "bytes over 256": (value) => Math.floor(256 * value) / 256,
  "bytes over 255, to 4 decimals": (value) => Number((Math.floor(256 * value) / 255).toFixed(4)),
  "middles of 4 cells": (value) => (Math.floor(4 * value) + 0.5) / 4,
  "middles of 10 cells": (value) => (Math.floor(10 * value) + 0.5) / 10,
  "3 bits over 7": (value) => Math.floor(8 * value) / 7,
};

const SHAPES = [
  [20, 3, "centred"],
  [60, 8, "star"],
  [100, 4, "wraparound"],
  [3000, 1, "star"],
] as const;

const rowsOf = (n: number, row: (index: number) => number[]): number[][] => Array.from({ length: n }, (_, k) => row(k));
const drawn = (dimensions: number, next: () => number): number[] => Array.from({ length: dimensions }, next);

function percentRejected(
  name: string,
  replicates: number,
  draw: (random: Random) => number[][],
  options: UniformityOptions,
) {
  const random = randomNamed(name);
  let rejected = 0;
  for (let seed = 1; seed <= replicates; seed++)
    if (uniformityTest(draw(random), { simulations: 39, seed, ...options }).reject) rejected++;
  return (100 * rejected) / replicates;
}

/** Triples of a multiplicative generator with modulus 2³¹. */
function triples(n: number, multiplier: number): (random: Random) => number[][] {
  return (random) => {
    let state = 2 * Math.floor(random() * 2 ** 30) + 1;
    return rowsOf(n, () => drawn(3, () => (state = (state * multiplier) % 2 ** 31) / 2 ** 31));
  };
}

const ALTERNATIVES: Record<string, (random: Random) => number[][]> = {
  "shifted Kronecker sequence, 100 × 5": (random) => {
    const shifts = drawn(5, random);
    return rowsOf(100, (k) => [2, 3, 5, 7, 11].map((prime, axis) => (shifts[axis] + k * Math.sqrt(prime)) % 1));
  },
  "a third of one column copied to another, 1,000 × 5": (random) =>
    rowsOf(1000, () => drawn(5, random)).map(([a, b, ...rest]) => [a, random() < 1 / 3 ? a : b, ...rest]),
  "triples with multiplier 5, 1,000 × 3": triples(1000, 5),
  "triples of RANDU, 1,000 × 3": triples(1000, 65_539),
};

export function run(): void {
  const sizes = Object.entries(ROUNDINGS).map(([name, round]) =>
    SHAPES.map(([n, dimensions, scheme]) =>
      percentRejected(
        `${name} ${n}`,
        REPLICATES,
        (random) => rowsOf(n, () => drawn(dimensions, () => round(random()))),
        { scheme },
      ),
    ),
  );
  printTable(
    ["Values", ...SHAPES.map(([n, dimensions, scheme]) => `${n} × ${dimensions}, ${scheme}`)],
    Object.keys(ROUNDINGS).map((name, k) => [name, ...sizes[k]]),
  );
  const most = 5 + 300 * Math.sqrt((0.05 * 0.95) / REPLICATES);
  claim(
    `no size is over ${most.toFixed(1)}%, three standard errors above the level`,
    Math.max(...sizes.flat()) <= most,
  );
  printTable(
    ["Rows", "With projections", "Without"],
    Object.entries(ALTERNATIVES).map(([name, draw]) => [
      name,
      ...[true, false].map((projections) => percentRejected(name, 100, draw, { projections })),
    ]),
  );
}
