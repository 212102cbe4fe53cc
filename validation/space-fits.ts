// Cluster fits in space: their bias, their intervals' coverage, and the size of the two-stage test.
import {
  box,
  disc,
  fitModel,
  pattern,
  prism,
  simulate,
  summaryTest,
  type Model,
  type Pattern,
  type Window,
} from "ppstat";
import { claim, mean, printTable, sizeLimit } from "./support.js";

const FITS = 200;

const THOMAS = { model: "thomas", sigma: 0.04 } as const;
const MATERN = { model: "matern-cluster", radius: 0.09 } as const;

/** Each has about 40 clusters in view. */
const PLACES: [name: string, window: Window, parentIntensity: number, slices?: number][] = [
  ["cube", box([0, 0, 0], [1, 1, 1]), 40],
  ["slab 0.04 deep", box([0, 0, 0], [1, 1, 0.04]), 300],
  ["slab 0.01 deep", box([0, 0, 0], [1, 1, 0.01]), 400],
  ["round prism", prism(disc(0, 0, 0.6), 0, 0.3), 100],
  ["cube in five slices", box([0, 0, 0], [1, 1, 1]), 40, 5],
];

function drawn(model: Model, window: Window, slices: number | undefined, seed: number): Pattern {
  const points = simulate(model, window, { seed: 800_000 + seed });
  if (!slices) return points;
  const z = points.z!.map((each) => (Math.floor(each * slices) + 0.5) / slices);
  return pattern({ x: points.x, y: points.y, z }, window);
}

function runCoverage(): void {
  const rows = PLACES.flatMap(([place, window, parentIntensity, slices]) =>
    [THOMAS, MATERN].map(({ model: name, ...scale }) => {
      const model = { model: name, ...scale, parentIntensity, meanCount: 250 } as Model;
      const fits = Array.from({ length: FITS }, (_, seed) =>
        fitModel(drawn(model, window, slices, seed), { model: name, simulations: 39, seed }),
      );
      const truths = Object.entries({ parentIntensity, ...scale, intensity: 250 / window.volume! });
      const figures = truths.flatMap(([key, truth]) => [
        (100 * fits.map(({ parameters }) => parameters[key]).sort((a, b) => a - b)[FITS / 2]) / truth,
        mean(fits.map(({ intervals }) => 100 * Number(intervals[key][0] <= truth && truth <= intervals[key][1]))),
      ]);
      return { label: `${name}, ${place}`, figures };
    }),
  );
  printTable(
    ["Model", ...["Parents", "Scale", "Intensity"].flatMap((name) => [`${name}: median in %`, "covered"])],
    rows.map(({ label, figures }) => [label, ...figures]),
  );
  claim(
    "no 95% interval misses more often than 5% by over 3 standard errors",
    rows.every(({ figures }) => figures.every((value, k) => k % 2 === 0 || 100 - value <= sizeLimit(FITS))),
  );
}

function runTwoStage(): void {
  const rows = PLACES.map(([place, window, parentIntensity, slices]) => {
    const model = { ...THOMAS, parentIntensity, meanCount: 100 };
    const options = { nullModel: { fit: "thomas" }, steps: 32, simulations: 19 } as const;
    const results = Array.from({ length: FITS }, (_, seed) =>
      summaryTest(drawn(model, window, slices, seed), { ...options, seed }),
    );
    return [place, mean(results.map(({ reject }) => 100 * Number(reject)))] as const;
  });
  printTable(["Thomas, 100 points", "Two-stage test"], rows);
  claim(
    "the two-stage test is no more than 3 standard errors above 5%",
    rows.every(([, rate]) => rate <= sizeLimit(FITS)),
  );
}

export function run(): void {
  runCoverage();
  runTwoStage();
}
