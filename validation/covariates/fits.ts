// How often the default fit calls an irrelevant covariate significant, and how often a named Poisson fit warns.
import { fitModel } from "ppstat";
import { claim, mean, printTable } from "../support.js";
import { times } from "../sweep/processes.js";
import { randomNamed } from "../sweep/random.js";
import type { Region } from "../sweep/regions.js";
import {
  clusters,
  DIAGONAL,
  drawn,
  following,
  gradient,
  HOLED,
  independent,
  randomField,
  regular,
  rising,
  road,
  sampled,
  SQUARE,
  type Process,
} from "./ground.js";

const PATTERNS = 500;
const FOLD = 4;

const CASES: [name: string, process: Process, region: Region, n: number][] = [
  ["Poisson, 50", independent, SQUARE, 50],
  ["Poisson, 300", independent, SQUARE, 300],
  ["Regular, 300", regular, SQUARE, 300],
  ["Thomas 3%, 300", clusters(0.03), SQUARE, 300],
  ["Thomas 6%, 50", clusters(0.06), SQUARE, 50],
  ["Thomas 6%, 300", clusters(0.06), SQUARE, 300],
  ["Thomas 6%, 5,000", clusters(0.06), SQUARE, 5000],
  ["Thomas 3%, 300, diagonal strip", clusters(0.03), DIAGONAL, 300],
  ["Thomas 3%, 300, with holes", clusters(0.03), HOLED, 300],
];

export function run(): void {
  const rows = CASES.map(([name, process, region, n]) => {
    const [slope, near, field] = [gradient, road, randomField("field", 0.05)].map((layout) => sampled(region, layout));
    const covariates = { slope: slope.raster, road: near.raster, field: field.raster };
    const truths = { road: 0, field: 0, slope: Math.log(FOLD) / (slope.range[1] - slope.range[0]) };
    const [onSlope, random] = [following(process, region, rising(slope, FOLD)), randomNamed(name)];
    const fits = times(PATTERNS, () => fitModel(drawn(onSlope, region, n, random), { covariates }));
    const missed = Object.entries(truths).map(([key, truth]) =>
      mean(fits.map(({ intervals }) => 100 * Number(truth < intervals[key][0] || truth > intervals[key][1]))),
    );
    const warned = mean(
      fits.map(({ warnings }) => 100 * Number(warnings.some(({ code }) => code === "residual-clusters"))),
    );
    return [name, ...missed, warned] as [string, ...number[]];
  });
  printTable(
    ["Points on a slope", "Road significant", "Field significant", "Slope not covered", "Clusters warned of"],
    rows,
  );
  claim(
    "the default fit calls an irrelevant covariate significant, or misses a real one's value, at most 8% of the time",
    rows.every(([, ...rates]) => rates.slice(0, 3).every((rate) => rate <= 8)),
  );
  claim(
    "it warns of clusters for at most 3% of patterns that have none",
    rows.filter(([name]) => !name.startsWith("Thomas")).every((row) => Number(row[4]) <= 3),
  );
}
