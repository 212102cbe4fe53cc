// Where one type is commoner than another, and where that is beyond random labelling (Kelsall and Diggle 1995).
import type * as z from "zod/mini";
import { lazy } from "../core/cache.js";
import { autoOr, fields, OptionError, positive, whole, withDefault } from "../core/options.js";
import { percent, quoted } from "../core/words.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Raster } from "../geometry/raster.js";
import { keyOn } from "../geometry/window.js";
import { pValueOfMeasures, withCurves } from "../inference/curves.js";
import { checkTableSize, simulationOf } from "../inference/monte-carlo.js";
import { monteCarloError } from "../inference/p-values.js";
import { joinStatistics, type Statistic } from "../inference/statistic.js";
import type { NullTable } from "../inference/null-table.js";
import type { RelativeRiskOptions } from "../option-types.js";
import { commonOptions, type TestDefinition, type TestResult } from "../engine/test.js";
import { codedTypes, markOptions, measureCoded, recoded } from "../estimators/marks/coded.js";
import { labelsNull } from "../nulls/shift.js";
import { runTest } from "../engine/run.js";
import { broadBandwidth, checkBandwidth, createSmoother, mapGrid } from "../estimators/kernel.js";

const schema = /* @__PURE__ */ lazy(() =>
  fields({
    ...markOptions(
      "the type whose risk is mapped, such as cases",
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

export const relativeRiskTest: TestDefinition<Resolved, RiskDetails> = {
  name: "relative-risk",
  title: "Relative risk of two types (Kelsall and Diggle 1995)",
  question: "Is one type commoner than the other in some parts of the window?",
  fewestPoints: 4,
  schema,
  plan(window, n, options) {
    const { simulations, level, from, to } = options;
    const grid = mapGrid(window, options.cells);
    checkTableSize(grid.cells.length, simulations);
    const { hypothesis, given } = labelsNull(window, n);
    return {
      statistic: joinStatistics([]),
      nullHypothesis: hypothesis,
      seconds: simulations * (3e-8 * n + 3e-4),
      cheaper: "Lower simulations",
      assess(_, data) {
        const types = codedTypes(data(), options.mark);
        if (from === undefined && types.labels.length !== 2)
          throw new OptionError(["from"], "is missing. Name the type whose risk is wanted.");
        const first = from === undefined ? 0 : types.codeOf("from", from);
        const second = to === undefined ? undefined : types.codeOf("to", to);
        const points = recoded(types.pattern, (code) =>
          code === first ? 1 : second === undefined || code === second ? 0 : NaN,
        );
        const overall = types.counts[first] / points.n;
        if (overall === 1) throw new OptionError(["to"], "leaves no other type to compare with. Name a different one.");
        const bandwidth =
          options.bandwidth === "auto" ? broadBandwidth(window, points.n) : checkBandwidth(window, options.bandwidth);
        const statistic: Statistic = {
          key: keyOn(window, `local share ${bandwidth} ${options.cells} ${overall}`),
          width: grid.cells.length,
          seconds: 0,
          create: (workspace) =>
            workspace.kernels.createLocalShare(
              createSmoother(workspace, window, bandwidth),
              grid.createPlaces(workspace),
              overall,
            ),
        };
        const shares = measureCoded(statistic, points);
        const measuresOf = ([table]: readonly NullTable[]): Float64Array =>
          table.memo(`risk ${shares[0]}`, () => withCurves(shares, table, (curves) => curves.rankLengths()));
        return {
          nulls: [
            simulationOf(
              statistic,
              given(() => points),
              simulations,
            ),
          ],
          settled: { bandwidth, from: types.labels[first] },
          tails: 1,
          pValue: (tables) => pValueOfMeasures(measuresOf(tables)),
          explain(tables, { pValue, reject }) {
            const { lower, upper } = withCurves(shares, tables[0], (curves) => curves.span(measuresOf(tables), level));
            const sides = shares.map((share, k) =>
              reject ? Number(share > upper[k] + 1e-12) - Number(share < lower[k] - 1e-12) : 0,
            );
            const [shareAbove, shareBelow] = [1, -1].map(
              (side) =>
                grid.cells.reduce((sum, cell, k) => (sides[k] === side ? sum + grid.surface.areas[cell] : sum), 0) /
                window.area,
            );
            const risks = shares.map((share) => (share / (1 - share)) * ((1 - overall) / overall));
            const crs = (data() as { source?: { crs?: string } }).source?.crs;
            const [risk, regions] = [risks, sides].map((values) => ({ ...grid.rasterOf(values), ...(crs && { crs }) }));
            return {
              statistic: risks.reduce((most, each) => Math.max(most, each), 0),
              monteCarloError: monteCarloError(pValue, simulations),
              conclusion: reject
                ? `The mix of types varies: ${quoted(types.labels[first])} is commoner than random labelling allows on ${percent(shareAbove)} of the window, and rarer on ${percent(shareBelow)}. Clusters of one type would do that as well as a real difference in risk.`
                : "There is no evidence that the mix of types varies over the window, which is not proof that it does not.",
              risk,
              regions,
              shareAbove,
              shareBelow,
              warnings: types.warnings,
            };
          },
        };
      },
    };
  },
};

/**
 * Maps how much commoner one type is than another, with the regions where that is beyond random labelling.
 *
 * @example
 * const cells = simulate({ model: "poisson", meanCount: 300, marks: "random" }, rectangle(0, 0, 1, 1), { seed: 1 });
 * const { risk, regions, pValue } = relativeRisk(cells, { mark: "type", from: "A", simulations: 99, seed: 1 });
 */
export function relativeRisk(pattern: Pattern, options?: RelativeRiskOptions): RelativeRiskResult {
  return runTest(relativeRiskTest, pattern, options);
}
