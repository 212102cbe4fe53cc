// Results that between them have every kind of figure, with the labels that each figure must show.
import { adjustAcross } from "../../src/analyses/across-samples.js";
import { mapsOfSamples } from "../../src/analyses/maps-of-samples.js";
import * as ppstat from "../../src/index.js";
import { times } from "./checks.js";
import { randomNamed } from "./cohorts.js";
import { example } from "./data.js";

const CELLS =
  "Tumour,CD8 T cell,B cell,Treg,Macrophage,Fibroblast,NK cell,Neutrophil,Endothelial,Plasma,Mast,Dendritic,Monocyte,Pericyte,Goblet,Paneth,Neuron,Glia,Adipocyte,Myocyte,Basal,Luminal,Ciliated,Club,Stem,Tuft,Kupffer,Stellate,Acinar,Ductal";

export function namesOf(count, areLong) {
  return CELLS.split(",")
    .slice(0, count)
    .map((name) => (areLong ? `CD45RO+ PD-1+ ${name} (invasive margin)` : name));
}

const quick = { seed: 1, simulations: 19 };
const slide = ppstat.rectangle(0, 0, 1000, 800);

/** The second type lies beside the first for a share `near` of its points, and none lies right of `reach`. */
export function tissueOf(types, seed, { each = 24, near = 0.9, reach = 1000, window = slide } = {}) {
  const random = randomNamed(`tissue ${seed}`);
  const n = each * types.length;
  const [x, y, z] = [reach - 20, 780, 280].map((side) => times(n, () => 10 + side * random()));
  for (let k = each; k < 2 * each; k++)
    if (random() < near) for (const axis of [x, y]) axis[k] = axis[k - each] + 18 * (random() - 0.5);
  const marks = { type: times(n, (k) => types[Math.floor(k / each)]) };
  return ppstat.pattern({ x, y, ...("zmin" in window && { z }), marks }, window, { unit: "µm" });
}

export function overSamples(results, nameOf = (k) => `image ${k + 1}`) {
  const outcomes = results.map((result, k) => ({
    group: nameOf(k),
    values: [nameOf(k)],
    n: result.n,
    result,
    error: null,
  }));
  return adjustAcross(["image"], outcomes);
}

/** Each has a subject, options for `figures`, and the labels by figure. */
export function casesOfTypes(count, areLong) {
  const types = namesOf(count, areLong);
  const pattern = tissueOf(types, 0);
  const ofPairs = { seed: 1, simulations: 39, mark: "type", rmax: 40 };
  const associations = times(2, (k) => ppstat.associationTest(tissueOf(types, k), ofPairs));
  const groups = areLong
    ? ["Untreated controls at baseline", "Anti-PD-1 responders at week 12"]
    : ["control", "treated"];
  const samples = times(12, (k) => ({
    name: `slide ${k + 1}`,
    group: groups[k % 2],
    pattern: tissueOf(types, k, { near: 0.9 * (k % 2) }),
  }));
  const solid = tissueOf(types, 0, { window: ppstat.box([0, 0, 0], [1000, 800, 300]) });
  const halfEmpty = tissueOf(types, 0, { each: 40, reach: 550 });
  const covariate = ppstat.raster({
    values: [times(count, (k) => k)],
    box: [0, 0, 1000, 800],
    categorical: true,
    name: "region",
    labels: { ...types },
  });
  const study = {
    version: 2,
    seed: 1,
    replicates: 10,
    models: types.map((name, k) => ({ name, model: "poisson", meanCount: 40 + k })),
    tests: [{ test: "quadrat", calibration: "asymptotic", grid: [2, 2] }],
  };
  const rows = associations[0].pairs.map(({ from, to }) => `${from}–${to}`);
  return {
    colocation: [ppstat.colocationTest(pattern, ofPairs), { pattern }, { marks: types, pairs: types }],
    association: [associations[0], {}, { pairs: types }],
    types: [
      pattern,
      { figure: "types" },
      { [`type-${count}`]: [types.toSorted((a, b) => a.localeCompare(b, "en")).at(-1)] },
    ],
    table: [overSamples(associations), { pair: types.slice(0, 2) }, { samples: rows }],
    groups: [
      ppstat.groupTest(samples, { ...ofPairs, simulations: 199 }),
      {},
      { differences: types, "subjects-window": groups },
    ],
    space: [solid, {}, { xy: types, xz: types }],
    risk: [
      ppstat.relativeRisk(halfEmpty, { ...quick, mark: "type", from: types.at(-1), cells: 32 }),
      { pattern: halfEmpty, figure: "risk" },
      { risk: [types.at(-1)] },
    ],
    classes: [
      ppstat.covariateTest(ppstat.pattern({ x: pattern.x, y: pattern.y }, slide), { ...quick, covariate }),
      { pattern: ppstat.pattern({ x: pattern.x, y: pattern.y }, slide) },
      { covariate: types, "covariate-map": types },
    ],
    power: [ppstat.powerStudy(study), { x: "model" }, { power: types }],
  };
}

/** Those whose figures do not depend on a number of types. */
export function otherCases() {
  const pattern = example("redwood");
  const drawn = (result, labels = {}, own = pattern) => [result, { pattern: own }, labels];
  const unit = ppstat.rectangle(0, 0, 1, 1);
  const random = (seed, window = unit) => ppstat.simulate({ model: "binomial", n: 200 }, window, { seed });
  const clustered = ppstat.simulate({ model: "thomas", parentIntensity: 15, sigma: 0.03, meanCount: 200 }, unit, {
    seed: 1,
  });
  const patterns = times(12, (k) => (k === 6 ? clustered : random(k)));
  const [strip, tower] = [
    ppstat.rectangle(5e6, 4e6, 5e6 + 4000, 4e6 + 150),
    ppstat.rectangle(5e6, 4e6, 5e6 + 150, 4e6 + 4000),
  ].map((window) => random(1, window));
  const zoneNames = namesOf(4, true);
  const ownZones = zoneNames.map((name, k) => ({ name, window: ppstat.rectangle(k / 4, 0, (k + 1) / 4, 1) }));
  const sizes = ppstat.pattern(
    { x: pattern.x, y: pattern.y, marks: { "diameter at breast height (cm)": pattern.x } },
    pattern.window,
  );
  const quadrat = { test: "quadrat", calibration: "asymptotic", grid: [2, 2] };
  const flat = { name: "flat", model: "poisson", meanCount: 40 };
  const trend = (beta) => ({ model: "poisson", meanCount: 40, trend: { type: "exponential", beta } });
  const study = (fields, options) => [
    ppstat.powerStudy({ version: 2, seed: 1, replicates: 60, ...fields }, options),
    {},
    {},
  ];
  const density = ({ n }) => ({ meanCount: { estimate: n, lower: n - 12, upper: n + 12 } });
  const tests = ["clark-evans", "hopkins", "summary"].map((test) => ({ test }));
  return {
    diagnosis: drawn(ppstat.diagnose(pattern, quick)),
    distances: drawn(ppstat.interEventTest(pattern, quick)),
    quadrats: drawn(ppstat.quadratTest(clustered, { ...quick, grid: [10, 10] }), {}, clustered),
    zones: drawn(ppstat.zonalTest(clustered, { ...quick, zones: [3, 3] }), {}, clustered),
    ownZones: drawn(ppstat.zonalTest(patterns[0], { ...quick, ownZones }), { zones: zoneNames }, patterns[0]),
    spectra: drawn(ppstat.compareSpectra(clustered, patterns[0], quick), {}, [clustered, patterns[0]]),
    combined: [ppstat.combinedTest(pattern, { ...quick, simulations: 99, tests }), {}, {}],
    fit: [ppstat.fitModel(pattern, { model: "thomas" }), {}, {}],
    covariate: drawn(ppstat.covariateTest(pattern, { ...quick, covariate: "x" })),
    maps: [
      mapsOfSamples(
        ["image"],
        times(2, (k) => ({ name: zoneNames[k], values: [zoneNames[k]], rows: 200, pattern: patterns[k] })),
        { bandwidth: 0.1 },
      ),
      { pattern: patterns.slice(0, 2) },
      { "intensity-2": [zoneNames[1]] },
    ],
    sizes: [sizes, {}, {}],
    strip: [strip, {}, {}],
    tower: [tower, {}, {}],
    crowd: [tissueOf(namesOf(12), 0, { each: 600 }), {}, { marks: namesOf(12) }],
    curves: [overSamples(patterns.map((each) => ppstat.summaryTest(each, quick))), {}, { samples: ["image 7"] }],
    effects: [
      overSamples(times(40, (k) => ppstat.clarkEvansTest(patterns[k % 12], quick))),
      {},
      { samples: times(40, (k) => `image ${k + 1}`) },
    ],
    pooled: [
      ppstat.groupTest(
        patterns.map((each, k) => ({ pattern: each, name: `slide ${k + 1}`, group: k % 2 ? "treated" : "control" })),
        quick,
      ),
      {},
      { samples: ["slide 7"] },
    ],
    adjusted: study({ models: [flat, { ...trend([0.5, 1, 2]), sizeFrom: "flat" }], tests: [quadrat] }),
    solved: study({ replicates: 200, solve: { for: "meanCount" }, models: [trend([2, 3])], tests: [quadrat] }),
    estimated: study(
      { models: [{ model: "poisson", meanCount: [30, 60] }], estimators: [{ fit: "density" }] },
      { plugin: { estimators: { density } } },
    ),
  };
}
