// Where one type is commoner than another, and where that is beyond random labelling (Kelsall and Diggle 1995).
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { SUMMARIES } from "../core/kernels.js";
import { autoOr, fields, OptionError, positive, whole, withDefault } from "../core/options.js";
import { percent, quoted } from "../core/words.js";
import { commonOptions } from "../engine/options.js";
import type { Prepared } from "../engine/patterns/definition.js";
import { definePatternTest } from "../engine/patterns/plan.js";
import { monteCarloPlan, withWarnings, type Ranking } from "../engine/ranking/ranking.js";
import type { TestResult } from "../engine/result.js";
import { runAnalysis } from "../engine/run.js";
import { broadBandwidth, checkBandwidth, createSmoother, mapGrid, type MapGrid } from "../estimators/kernel.js";
import { codingOfTypes, markOptions, typesOf, type Types } from "../estimators/marks/coded.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Raster } from "../geometry/raster.js";
import { keyOn } from "../geometry/window.js";
import { pValueOfMeasures, withCurves } from "../inference/curves.js";
import { checkTableSize } from "../inference/monte-carlo.js";
import type { NullTable } from "../inference/null-table.js";
import { monteCarloError } from "../inference/p-values.js";
import type { Statistic } from "../inference/statistic.js";
import type { RelativeRiskOptions } from "./option-types.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    ...markOptions(
      "the type whose risk is mapped, such as cases; the default is all but the one compared with",
      "the type that it is compared with; the default is all others",
    ),
    bandwidth: autoOr(
      "the kernel's standard deviation; auto follows the number of points",
      "a distance above 0",
      positive(),
    ),
    cells: withDefault("number of the map's cells along the window's longer side", whole(1, 256), 48),
    ...commonOptions(999),
  }),
);

type Resolved = z.output<ReturnType<typeof schema>>;

export interface RiskDetails {
  /** The density of `from` over that of `to`, each scaled to a total of 1. It is 1 where the mix is as usual. */
  risk: Raster;
  /** 1 where the risk is above the global envelope of random labelling, −1 where it is below, and 0 elsewhere. */
  regions: Raster;
  /** The shares of the window that those regions cover. */
  shareAbove: number;
  shareBelow: number;
}

export type RelativeRiskResult = TestResult<Resolved> & RiskDetails;

/** What the local shares of one type are compared on. */
interface RiskMap {
  readonly data: Pattern;
  readonly grid: MapGrid;
  /** The type's share of all the points that are compared, and how a sentence names it. */
  readonly overall: number;
  readonly name: string;
  readonly level: number;
}

function riskRanking({ data, grid, overall, name, level }: RiskMap): Ranking<RiskDetails> {
  return (shares, simulation) => {
    let measures: Float64Array | undefined;
    const measuresIn = (table: NullTable): Float64Array =>
      (measures ??= withCurves(shares, table, (curves) => curves.rankLengths()));
    return {
      nulls: [simulation],
      tails: 1,
      extremeness: ([table]) => [measuresIn(table)],
      pValue: ([table]) => pValueOfMeasures(measuresIn(table)),
      explain([table], { pValue, reject }) {
        const { lower, upper } = withCurves(shares, table, (curves) => curves.span(measuresIn(table), level));
        const sides = shares.map((share, k) =>
          reject ? Number(share > upper[k] + 1e-12) - Number(share < lower[k] - 1e-12) : 0,
        );
        const [shareAbove, shareBelow] = [1, -1].map(
          (side) =>
            grid.cells.reduce((sum, cell, k) => (sides[k] === side ? sum + grid.surface.areas[cell] : sum), 0) /
            data.window.area,
        );
        const risks = shares.map((share) => (share / (1 - share)) * ((1 - overall) / overall));
        const crs = (data as { source?: { crs?: string } }).source?.crs;
        const [risk, regions] = [risks, sides].map((values) => ({ ...grid.rasterOf(values), ...(crs && { crs }) }));
        return {
          statistic: risks.reduce((most, each) => Math.max(most, each), 0),
          monteCarloError: monteCarloError(pValue, table.rows),
          conclusion: reject
            ? `The mix of types varies: ${name} is commoner than random labelling allows on ${percent(shareAbove)} of the window, and rarer on ${percent(shareBelow)}. Clusters of one type would do that as well as a real difference in risk.`
            : "There is no evidence that the mix of types varies over the window, which is not proof that it does not.",
          risk,
          regions,
          shareAbove,
          shareBelow,
          warnings: [],
        };
      },
    };
  };
}

/** The codes of the two types. One that is undefined stands for all the others. */
function typesCompared({ labels, codeOf }: Types, { from, to }: Resolved): [number | undefined, number | undefined] {
  const first = from === undefined ? undefined : codeOf("from", from);
  const second = to === undefined ? undefined : codeOf("to", to);
  if (first === undefined && labels.length === 2) return [second === 0 ? 1 : 0, second];
  if ((first ?? second) === undefined)
    throw new OptionError(["from"], "is missing. Name the type whose risk is wanted.");
  return [first, second];
}

function prepare(data: Pattern, grid: MapGrid, options: Resolved): Prepared<RiskDetails, Resolved> {
  const { window } = data;
  const types = typesOf(data, options.mark);
  const [first, second] = typesCompared(types, options);
  const isFirst = (code: number): boolean => (first === undefined ? code !== second : code === first);
  const named = [first, second].filter((code) => code !== undefined);
  const coding = codingOfTypes(types, named, (code) =>
    isFirst(code) ? 1 : second === undefined || code === second ? 0 : NaN,
  );
  const { n } = coding.points;
  const overall = types.counts.reduce((sum, count, code) => (isFirst(code) ? sum + count : sum), 0) / n;
  if (overall === 0 || overall === 1)
    throw new OptionError(["to"], "leaves no other type to compare with. Name a different one.");
  const bandwidth =
    options.bandwidth === "auto" ? broadBandwidth(window, n) : checkBandwidth(window, options.bandwidth);
  const statistic: Statistic = {
    key: keyOn(window, `local share ${bandwidth} ${options.cells} ${overall}`),
    width: grid.cells.length,
    seconds: 2e-8 * n + 3e-4,
    create: (workspace) =>
      workspace
        .load(SUMMARIES)
        .createLocalShare(createSmoother(workspace, window, bandwidth), grid.createPlaces(workspace), overall),
  };
  const name = first === undefined ? `all but ${quoted(types.labels[second!])}` : quoted(types.labels[first]);
  const ranking = withWarnings(riskRanking({ data, grid, overall, name, level: options.level }), () => types.warnings);
  return {
    coding,
    plan: (nullModel) => ({
      ...monteCarloPlan(statistic, nullModel, ranking, options.simulations),
      settled: { bandwidth, ...(first !== undefined && { from: types.labels[first] }) },
      // The conclusion has its own.
      caveat: undefined,
    }),
  };
}

export const relativeRiskTest = /* @__PURE__ */ definePatternTest<Resolved, RiskDetails>({
  name: "relative-risk",
  title: "Relative risk of two types (Kelsall and Diggle 1995)",
  question: "Is one type commoner than the other in some parts of the window?",
  fewestPoints: 4,
  readsMarks: true,
  ownNull: "labels",
  maps: [
    { field: "risk", flag: "map", help: "write the risk as a .tif or .asc" },
    { field: "regions", flag: "regions", help: "likewise, where it departs from random labelling" },
  ],
  schema,
  planOn(window, _, options) {
    const grid = mapGrid(window, options.cells);
    checkTableSize(grid.cells.length, options.simulations);
    return { prepare: (data) => prepare(data, grid, options) };
  },
});

/**
 * Maps how much commoner one type is than another, with the regions where that is beyond random labelling.
 *
 * @example
 * const cells = simulate({ model: "poisson", meanCount: 300, marks: "random" }, rectangle(0, 0, 1, 1), { seed: 1 });
 * const { risk, regions, pValue } = relativeRisk(cells, { mark: "type", from: "A", simulations: 99, seed: 1 });
 */
export function relativeRisk(pattern: Pattern, options?: RelativeRiskOptions): RelativeRiskResult {
  return runAnalysis(relativeRiskTest, pattern, options);
}
