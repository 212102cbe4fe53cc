// Runs what 0.2.0 added or corrected. The programs of 0.1.0 cover the rest.
import assert from "node:assert/strict";
import * as ppstat from "ppstat";
import { models, statistics } from "./plugin.js";
import { near, scatter } from "./support.js";

const square = ppstat.rectangle(0, 0, 1, 1);
const points = scatter(300, 12345);
const marks = { species: points.x.map((_, k) => (k % 3 ? "oak" : "ash")), dbh: scatter(300, 777).y };
const trees = ppstat.pattern({ ...points, marks }, square, { unit: "km" });
assert.deepEqual([trees.marks?.species[0], trees.window.unit], ["ash", "km"]);
near(ppstat.disc(0, 0, 1).area, 3.14175037);
near(ppstat.concaveWindow(points).area, 0.993792196);

const common = { seed: 1, simulations: 99 };

const hopkinsOptions: ppstat.HopkinsOptions = { ...common, places: 50 };
const hopkins: ppstat.HopkinsResult = ppstat.hopkinsTest(trees, hopkinsOptions);
near(hopkins.statistic, 0.478085235);
assert.equal(hopkins.unit, "km");

const associationOptions: ppstat.AssociationOptions = { ...common, mark: "species", nullModel: "labels" };
const association: ppstat.AssociationResult = ppstat.associationTest(trees, associationOptions);
const pair: ppstat.TypeAssociation = association.pairs[0];
assert.deepEqual([pair.from, pair.to].sort(), ["ash", "oak"]);
near(pair.pValue, 0.8);

const riskOptions: ppstat.RelativeRiskOptions = {
  seed: 1,
  simulations: 19,
  mark: "species",
  from: "ash",
  to: "oak",
  cells: 16,
  bandwidth: 0.2,
};
const risk: ppstat.RelativeRiskResult = ppstat.relativeRisk(trees, riskOptions);
near(risk.risk.values[0][0], 0.708792684);

const height: ppstat.Raster = ppstat.raster({
  box: [0, 0, 1, 1],
  values: [
    [1, 2],
    [3, 4],
  ],
});
const covariateOptions: ppstat.CovariateOptions = { ...common, covariate: height };
const covariate: ppstat.CovariateResult = ppstat.covariateTest(trees, covariateOptions);
near(covariate.meanAtPoints, 2.58);

const intensityOptions: ppstat.IntensityOptions = { bandwidth: 0.2, cells: 16 };
const intensity: ppstat.IntensityEstimate = ppstat.estimateIntensity(trees, intensityOptions);
near(intensity.atPoints[0], 305.987557);
near(ppstat.summaryFunction(trees, { summary: "K", intensity: intensity.map, r: [0.1] }).value[0], 0.0303007052);
near(
  ppstat.summaryFunction(trees, { summary: "K", mark: "species", from: "ash", to: "oak", r: [0.1] }).value[0],
  0.0315508609,
);
near(
  ppstat.summaryTest(trees, { ...common, summary: "mark-correlation", mark: "dbh", nullModel: "labels" }).pValue,
  0.7,
);

const samples: ppstat.Sample[] = [1, 2, 3, 4, 5, 6].map((k) => ({
  pattern: ppstat.pattern(scatter(60, 1111 * k), square),
  group: k % 2 ? "treated" : "control",
  subject: k,
}));
const groupOptions: ppstat.GroupOptions = { ...common, summary: "L", rmax: 0.2 };
const groups: ppstat.GroupResult = ppstat.groupTest(samples, groupOptions);
assert.deepEqual(
  groups.groups.map(({ subjects }) => subjects),
  [3, 3],
);
near(groups.statistic, 0.323141392);

const clustered = ppstat.simulate({ model: "thomas", parentIntensity: 20, sigma: 0.03, meanCount: 200 }, square, {
  seed: 7,
});
const fitOptions: ppstat.FitOptions = { model: "thomas", seed: 1, simulations: 19 };
const fit: ppstat.FittedModel = ppstat.fitModel(clustered, fitOptions);
near(fit.parameters.sigma, 0.0279204505);
const nulls: ppstat.NullModel[] = ["random", fit.model];
assert.deepEqual(
  nulls.map((nullModel) => ppstat.clarkEvansTest(clustered, { ...common, nullModel }).reject),
  [true, false],
);
const twoStage = ppstat.clarkEvansTest(clustered, { seed: 1, simulations: 19, nullModel: { fit: "thomas" } });
assert.equal(twoStage.fitted?.model, "thomas");

const own: ppstat.MonteCarloOptions<number> = { ...common, statistic: statistics["mean-x"] };
const number: ppstat.MonteCarloResult = ppstat.monteCarloTest(trees, own);
near(number.pValue, 0.6);
const curve: ppstat.MonteCarloCurveResult = ppstat.monteCarloTest(trees, {
  ...common,
  statistic: ({ x, y }) => [x[0], y[0]],
  r: [1, 2],
});
assert.deepEqual(curve.curve.observed, [points.x[0], points.y[0]]);
const few: ppstat.UserModel = (window, _parameters, random) => models.leftward(window, { n: 5 }, random);
near(ppstat.simulate(few, square, { seed: 1 }).x[4], 0.234011981);

// The defaults that 0.2.0 corrected.
near(ppstat.stationarityTest(trees, common).pValue, 0.87);
near(ppstat.zonalTest(trees, common).pValue, 0.49);
near(ppstat.compareSpectra(trees, clustered, common).pValue, 0.01);
const interaction: ppstat.Answer = ppstat.diagnose(clustered, { ...common, stopEarly: false }).interaction;
assert.equal(interaction.reject, true);
