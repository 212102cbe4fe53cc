// It calls corrected parts of ppstat as it loads, and runs a study of its own.
import { estimateIntensity, nearestNeighbourDistances, pattern, powerStudy, rectangle } from "ppstat";
import { readPattern } from "ppstat/io";

const square = rectangle(0, 0, 1, 1);
const spread = (count, step) => Array.from({ length: count }, (_, row) => (row * step) % 1);
const [x, y] = [0.618034, 0.754878].map((step) => spread(150, step).map((at) => Math.floor(1 + 9 * at) / 10));
const text = ["x,y,slide", ...x.map((at, row) => `${at},${y[row]},${["1.1", "1.10", "2"][Math.floor(row / 50)]}`)];
const survey = await readPattern(text.join("\n"), { window: square, marks: "slide", duplicates: "drop" });

const [nestX, nestY] = [0.618034, 0.754878].map((step) => spread(60, step).map((at) => 0.5 + 0.01 * at));
const { bandwidth } = estimateIntensity(pattern({ x: nestX, y: nestY }, square), { cells: 8 });

export const models = {
  firstSlide(_window, _parameters, random) {
    const rows = [...survey.x.keys()].filter((row) => survey.marks.slide[row] === 1.1 && random() < 0.5);
    return rows.map((row) => [survey.x[row] + 0.1 * (random() - 0.5), survey.y[row] + 0.1 * (random() - 0.5)]);
  },
};

export const statistics = {
  close: (points) => nearestNeighbourDistances(points).filter((distance) => distance < 2 * bandwidth).length,
  nested: ({ x: [first] }) =>
    powerStudy({
      version: 1,
      seed: Math.floor(1e6 * first),
      replicates: 1,
      simulations: 19,
      pValues: true,
      models: [{ model: "binomial", n: 30 }],
      tests: [{ test: "covariate", covariate: "x" }],
    }).pValues[0].tests[0].pValues[0],
};
