// The distance that the L test's conclusion gives for clusters of known width, with and without close twins.
import { pattern, simulate, summaryTest, type Pattern } from "ppstat";
import { mean, printTable } from "../support.js";
import { SQUARE, thomas } from "./models.js";
import { claimOfEach } from "./tally.js";

const PATTERNS = 500;
const TWIN_DISTANCE = 0.002;

/** Every tenth point gets a twin, in a direction of its own. */
function withTwins({ x, y }: Pattern): Pattern {
  const points = Array.from(x, (each, k) => [each, y[k]]);
  const twins = points.flatMap(([u, v], k) =>
    k % 10 === 0 ? [[u + TWIN_DISTANCE * Math.cos(k), v + TWIN_DISTANCE * Math.sin(k)]] : [],
  );
  return pattern([...points, ...twins], SQUARE, { outside: "drop" });
}

/** The longest distance up to which the points are said to be clustered, if they are. */
function statedReach(data: Pattern, seed: number): number[] {
  const { conclusion } = summaryTest(data, { seed, simulations: 199 });
  const stated = [...conclusion.matchAll(/clustered at [a-z ]*up to (?:about )?([\d.]*\d)/g)];
  return stated.slice(-1).map(([, distance]) => Number(distance));
}

export function run(): void {
  const cases = [
    { sigma: 0.04, parents: 25, hasTwins: true },
    { sigma: 0.04, parents: 50, hasTwins: true },
    { sigma: 0.04, parents: 25, hasTwins: false },
    { sigma: 0.01, parents: 50, hasTwins: false },
    { sigma: 0.005, parents: 50, hasTwins: false },
  ];
  const rows = cases.map(({ sigma, parents, hasTwins }) => {
    const reaches = Array.from({ length: PATTERNS }, (_, k) => {
      const data = simulate(thomas(300, sigma, parents), SQUARE, { seed: 800_000 + k });
      return statedReach(hasTwins ? withTwins(data) : data, k).map((reach) => reach / sigma);
    }).flat();
    const percent = (holds: (reach: number) => boolean): number =>
      100 * mean(reaches.map((each) => Number(holds(each))));
    return {
      name: `${parents} parents, σ ${100 * sigma}%${hasTwins ? ", twins" : ""}`,
      median: reaches.toSorted((a, b) => a - b)[reaches.length >> 1],
      short: percent((reach) => reach < 0.5),
      long: percent((reach) => reach > 6),
    };
  });
  printTable(
    ["Thomas, 300 points", "Median, in σ", "Under σ / 2", "Over 6 σ"],
    rows.map(({ name, median, short, long }) => [name, median, short, long]),
  );
  claimOfEach("at most 5% of clusters are said to end within half their σ", rows, ({ short }) => short <= 5);
  claimOfEach("at most 10% are said to reach beyond 6 σ", rows, ({ long }) => long <= 10);
  claimOfEach("the median is from 2 to 4 σ", rows, ({ median }) => median >= 2 && median <= 4);
}
