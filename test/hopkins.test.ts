import { expect, test } from "vitest";
import { SUMMARIES } from "../src/core/kernels.js";
import { withWorkspace } from "../src/core/workspace.js";
import { downloadPoints, uploadWindow } from "../src/geometry/upload.js";
import { hopkinsTest, monteCarloTest, pattern, rectangle, simulate } from "../src/index.js";
import { report } from "../src/plot.js";
import { expectAbsolute, expectMean, expectRate, mean, times } from "./support/checks.js";
import { exampleArguments, ppstat } from "./support/command.js";
import { example, frame, pairsOf } from "./support/data.js";
import { isInside } from "./support/moments.js";

const unit = rectangle(0, 0, 1, 1);

const placesIn = (window, count) =>
  withWorkspace((workspace) =>
    pairsOf(downloadPoints(workspace.load(SUMMARIES).scatterPlaces(uploadWindow(workspace, window), count), window)),
  );

function plainHopkins(source, places) {
  const points = pairsOf(source);
  const nearest = (from) =>
    Math.min(...points.map((to) => (to === from ? Infinity : (to[0] - from[0]) ** 2 + (to[1] - from[1]) ** 2)));
  const [fromPlaces, fromPoints] = [places, points].map((each) => mean(each.map(nearest)));
  return fromPlaces / (fromPlaces + fromPoints);
}

test.each([
  ["two points", simulate({ model: "binomial", n: 2 }, unit, { seed: 1 })],
  ["random points in a thin window", simulate({ model: "binomial", n: 300 }, rectangle(-50, 3, 50, 3.1), { seed: 1 })],
  ["a polygon with a hole", simulate({ model: "binomial", n: 200 }, frame(), { seed: 1 })],
  [
    "tight crowds and wide voids",
    simulate({ model: "matern-cluster-torus", n: 1500, parents: 3, radius: 0.01 }, unit, { seed: 1 }),
  ],
  [
    "doubled points",
    pattern(
      times(40, (i) => [(i >> 1) / 20, 0.5]),
      unit,
    ),
  ],
  ["urkiola", example("urkiola")],
])("the statistic is that of a full search: %s", (_, source) => {
  expectAbsolute(
    hopkinsTest(source, { places: 700, simulations: 1 }).statistic,
    plainHopkins(source, placesIn(source.window, 700)),
    1e-12,
  );
});

test("the places are uniform in the window, and no simulated pattern repeats them", () => {
  const places = placesIn(frame(), 4000);
  expect(places.every((place) => isInside(frame(), place))).toBe(true);
  expectRate(
    places.map(([x]) => x < 1),
    1 / 3,
  );
  expectMean(
    times(
      50,
      (seed) => hopkinsTest(simulate({ model: "binomial", n: 500 }, unit, { seed }), { simulations: 1 }).statistic,
    ),
    0.5,
  );
});

test("it ranks the statistic among the null's patterns", () => {
  const [data, places] = [example("japanesepines"), placesIn(unit, 50)];
  const options = { nullModel: { model: "poisson" }, simulations: 99, seed: 1 };
  const plain = monteCarloTest(data, { ...options, statistic: (each) => plainHopkins(each, places) });
  expect(hopkinsTest(data, { ...options, places: 50 }).pValue).toBe(plain.pValue);
});

test("its command, text and figures follow from its definition", () => {
  expect(ppstat(`hopkins ${exampleArguments("redwood")} --seed 1`).stdout).toMatch(
    /Hopkins–Skellam[^]*are clustered[^]*Places +500/,
  );
  expect(report(hopkinsTest(example("cells"), { seed: 1 }))).toMatch(/are regular[^]*<svg/);
});
