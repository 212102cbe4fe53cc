// The power of tests in space on hard spheres, beside that of the same tests on their projections.
import { clarkEvansTest, diagnose, pattern, rectangle, summaryTest, type Pattern } from "../../src/index.js";
import { claim, printTable } from "../support.js";
import { hardCore } from "../sweep/processes.js";
import { randomNamed, type Random } from "../sweep/random.js";
import { box, solid } from "../sweep/regions.js";
import { CUBE, uniformIn } from "./recordings.js";

const [POINTS, DISTANCE, PATTERNS] = [200, 0.06, 200];
const LEAST_POWER = 95;

type Points = readonly (readonly number[])[];

function betweenWalls(random: Random): Points {
  const points: number[][] = [];
  while (points.length < POINTS) {
    const [x, y, z] = uniformIn(random)();
    if (points.every(([a, b, c]) => Math.hypot(x - a, y - b, z - c) >= DISTANCE)) points.push([x, y, z]);
  }
  return points;
}

const SPHERES: Readonly<Record<string, (random: Random) => Points>> = {
  "Added in turn, between walls": betweenWalls,
  "In equilibrium, on a torus": (random) => hardCore(solid(box(1, 1), 1), POINTS, DISTANCE, random),
};

const TESTS = { summary: summaryTest, "clark-evans": clarkEvansTest, diagnose };

export function run(): void {
  const rows = Object.entries(SPHERES).flatMap(([spheres, draw]) => {
    const random = randomNamed(spheres);
    const drawn = Array.from({ length: PATTERNS }, () => draw(random));
    const along = (points: Points, axis: number): number[] => points.map((point) => point[axis]);
    const inSpace = drawn.map((points) =>
      pattern({ x: along(points, 0), y: along(points, 1), z: along(points, 2) }, CUBE),
    );
    const projected = inSpace.map(({ x, y }) => pattern({ x, y }, rectangle(0, 0, 1, 1)));
    return Object.entries(TESTS).map(([name, test]) => {
      const power = (patterns: Pattern[]): number =>
        (100 * patterns.filter((data, k) => test(data, { seed: k + 1 }).reject).length) / PATTERNS;
      return [spheres, name, power(inSpace), power(projected)] as const;
    });
  });
  printTable(["Spheres", "Test, at its defaults", "In space", "Projected"], rows);
  for (const [spheres, name, power, projected] of rows) {
    const which = `(${spheres.toLowerCase()})`;
    // So small a core moves the mean distance to a neighbour by under three standard errors, so Clark–Evans cannot reach it.
    if (name === "clark-evans") claim(`${name} rejects more often in space than projected ${which}`, power > projected);
    else claim(`${name} rejects at least ${LEAST_POWER}% ${which}`, power >= LEAST_POWER);
  }
}
