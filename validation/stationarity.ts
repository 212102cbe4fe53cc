// The size of the stationarity test as published, with an automatic bandwidth, at about 400 points.
import { polygon, type PolygonGeometry, type Study } from "ppstat";
import { claim, exampleWindow, points, printByTest, runStudy } from "./support.js";

const L_SHAPE: PolygonGeometry = {
  type: "Polygon",
  coordinates: [
    [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
    ],
  ],
};

/** Clusters of four, whose σ is a share of the mean spacing. */
function thomasOn(name: string, geometry: PolygonGeometry): Study["models"][number] {
  const window = polygon(geometry);
  return {
    name: `Thomas, ${name}`,
    model: "thomas",
    window,
    parentIntensity: 100 / window.area,
    sigma: 0.4 * Math.sqrt(window.area / 400),
    meanCount: 400,
  };
}

export async function run(): Promise<void> {
  const cells = await runStudy({
    version: 1,
    seed: 1,
    replicates: 2000,
    window: [0, 0, 20, 20],
    models: [
      { name: "Poisson", model: "poisson", meanCount: 400 },
      { name: "Thomas", model: "thomas", parentIntensity: 0.25, sigma: [0.2, 0.4], meanCount: 400 },
      { name: "Matérn I", model: "matern-i", radius: 0.2, meanCount: 400 },
      ...["urkiola", "gordon"].map((name) => thomasOn(name, exampleWindow(name) as PolygonGeometry)),
      thomasOn("L-shape", L_SHAPE),
    ],
    tests: [
      {
        test: "stationarity",
        scheme: ["four-corner", "star", "centred", "symmetric", "unanchored", "wraparound"],
        varianceEstimator: "pairs",
      },
    ],
  });
  printByTest(cells);
  claim(
    "every size on the square is from 1.5% to 8%",
    cells
      .slice(0, 4)
      .flat()
      .every((row) => points(row) >= 1.5 && points(row) <= 8),
  );
  claim(
    "every size on a polygon is at most 8%",
    cells
      .slice(4)
      .flat()
      .every((row) => points(row) <= 8),
  );
}
