// Seeded calls through the public API. results.json holds what ppstat 0.2.0 gave for each, so none may be changed.
// The data come from a generator of this file's own, so that they do not depend on the library.

function generator(text) {
  let state = [...text].reduce((hash, letter) => (hash * 131 + letter.charCodeAt(0)) % 2147483646, 7) + 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const ring = (...flat) => times(flat.length / 2, (i) => flat.slice(2 * i, 2 * i + 2));
const within = (value, low, high) => value > low && value < high;

const WINDOWS = {
  square: { box: [0, 0, 1, 1] },
  wide: { box: [-1, 2, 1, 3] },
  strip: { box: [0, 0, 6, 0.5] },
  tall: { box: [0, 0, 1, 3.2] },
  upright: { box: [3, 1, 5, 4.5] },
  oblong: { box: [0, 0, 3, 2] },
  field: { box: [10, 20, 40, 50] },
  ribbon: { box: [0, 0, 0.5, 40] },
  far: { box: [747383, 4308503, 747384.5, 4308504] },
  ell: {
    box: [0, 0, 1.2, 1.2],
    rings: [ring(0, 0, 1.2, 0, 1.2, 0.6, 0.6, 0.6, 0.6, 1.2, 0, 1.2)],
    holds: (u, v) => u < 0.48 || v < 0.48,
  },
  frame: {
    box: [0, 0, 1, 1],
    rings: [ring(0, 0, 1, 0, 1, 1, 0, 1), ring(0.3, 0.3, 0.6, 0.3, 0.6, 0.7, 0.3, 0.7)],
    holds: (u, v) => !(within(u, 0.28, 0.62) && within(v, 0.28, 0.72)),
  },
  sliver: {
    box: [0, 0, 3, 2],
    rings: [ring(0, 0, 0.3, 0, 3, 1.8, 3, 2, 2.7, 2, 0, 0.2)],
    holds: (u, v) => Math.abs(u - v) < 0.09,
  },
  triangle: { box: [0, 0, 2, 1], rings: [ring(0, 0, 2, 0, 0, 1)], holds: (u, v) => u + v < 0.96 },
};

/** Each proposes a point of the unit square, given those so far. */
const LAYOUTS = {
  random: (random) => [random(), random()],
  clustered: (random, so) =>
    so.length < 8 ? [random(), random()] : so[so.length % 8].map((at) => at + 0.12 * (random() - random())),
  regular(random, so, n) {
    const [u, v] = [random(), random()];
    return so.every(([a, b]) => (a - u) * (a - u) + (b - v) * (b - v) > 0.2 / n) ? [u, v] : [-1, -1];
  },
  broad: (random, so) =>
    so.length < 6 ? [random(), random()] : so[so.length % 6].map((at) => at + 0.3 * (random() - random())),
  faint: (random, so) =>
    so.length < 40 || random() < 0.7
      ? [random(), random()]
      : so[so.length % 40].map((at) => at + 0.1 * (random() - random())),
  tight: (random, so) =>
    so.length < 50 ? [random(), random()] : so[so.length % 50].map((at) => at + 0.02 * (random() - random())),
  lattice(random, so, n) {
    const side = Math.sqrt(n);
    return [so.length % side, Math.floor(so.length / side)].map((at) => (at + 0.45 + 0.1 * random()) / side);
  },
  sloped: (random) => [random(), random() < 0.6 ? random() : Math.min(random(), random())],
  trended: (random) => [Math.max(random(), random(), random()), random()],
  patchy: (random, so) =>
    so.length % 2 || so.length < 10
      ? [(so.length % 2) / 2 + random() / 2, random()]
      : so[so.length % 10].map((at) => at + 0.03 * (random() - random())),
};

const MARKS = {
  mixed: (random) => ({ type: random() < 0.4 ? "A" : "B" }),
  apart: (random, [u]) => ({ type: u + 0.3 * random() < 0.6 ? "A" : "B" }),
  four: (random, [, v], i) => ({ type: i < 3 ? "D" : v + 0.5 * random() < 0.5 ? "C" : random() < 0.5 ? "A" : "B" }),
  bands: (random, [u]) => ({ type: "ABCDE"[Math.floor(5 * u)] }),
  scarce: (random, _, i) => ({ type: i < 7 ? "CDEFGHI"[i] : random() < 0.5 ? "A" : "B" }),
  kin: (random, _, i) => ({ type: "AB"[Math.floor(i / 50) % 2] }),
  clans: (random, _, i) => ({ type: "ABCDE"[i % 5] }),
  sized: (random) => ({ size: 1 + 4 * random() }),
  graded: (random, [u]) => ({ size: 1 + 6 * u + random() }),
  both: (random, [u]) => ({ size: 1 + u + random(), type: random() < 0.5 ? "A" : "B" }),
  gappy: (random, [u], i) => ({ type: i % 7 === 3 ? null : u + random() < 1 ? "A" : "B" }),
};

/** From words such as "clustered ell 60 mixed rounded". Other words only change the seed. */
function patternOf(api, text) {
  const words = text.split(" ");
  const [layout, place, n] = [LAYOUTS[words[0]], WINDOWS[words[1]], Number(words[2])];
  const [xmin, ymin, xmax, ymax] = place.box;
  const random = generator(text);
  const unit = [];
  while (unit.length < n) {
    const point = layout(random, unit, n);
    if (point.every((at) => within(at, 0, 1)) && (place.holds?.(...point) ?? true)) unit.push(point);
  }
  const repeats = words.includes("repeats") ? 2 : words.includes("heaped") ? n / 4 : 0;
  for (let i = 0; i < repeats; i++) unit[n - 1 - i] = unit[i];
  const steps = words.includes("rounded") ? 50 : words.includes("coarse") ? 10 : 0;
  const recorded = (value) => (steps ? Math.round(value * steps) / steps : value);
  const rows = unit.map((point, i) => MARKS[words.find((word) => word in MARKS)]?.(random, point, i) ?? {});
  const marks = Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]);
  return api.pattern(
    {
      x: unit.map(([u]) => recorded(xmin + u * (xmax - xmin))),
      y: unit.map(([, v]) => recorded(ymin + v * (ymax - ymin))),
      ...(marks.length > 0 && { marks: Object.fromEntries(marks) }),
    },
    place.rings ? api.polygon({ type: "Polygon", coordinates: place.rings }) : api.rectangle(...place.box),
    words.includes("metres") ? { unit: "m" } : {},
  );
}

const SURFACES = {
  $slope: (u) => 20 + 80 * u,
  $bowl: (u, v) => 30 + 200 * ((u - 0.5) * (u - 0.5) + (v - 0.4) * (v - 0.4)),
  $steps: (u, v) => (v < 0.5 ? 40 : 90),
  $flat: () => 50,
};

const FUNCTIONS = {
  $meanX: ({ x }) => x.reduce((sum, value) => sum + value, 0) / x.length,
  $leftCounts: ({ x, window }) =>
    [0.2, 0.4, 0.6, 0.8].map(
      (share) => x.filter((at) => at < window.xmin + share * (window.xmax - window.xmin)).length,
    ),
  $meanXOfA: ({ x, marks }) => x.reduce((sum, value, i) => sum + (marks.type[i] === "A" ? value : 0), 0),
  $constant: () => 1,
  $notANumber: () => NaN,
  $corner: ({ xmin, ymin }, _, random) => times(30, () => [xmin + 0.3 * random(), ymin + 0.3 * random()]),
};

/** Puts rasters and functions in place of their names. */
function resolved(api, value, source) {
  if (typeof value === "string" && value in FUNCTIONS) return FUNCTIONS[value];
  if (value === "$atPoints") return Array.from(source.y, (_, i) => 40 + (i % 5) * 10);
  if (typeof value === "string" && value in SURFACES) {
    const { xmin, ymin, xmax, ymax } = source.window;
    const values = times(9, (row) => times(12, (column) => SURFACES[value]((column + 0.5) / 12, (row + 0.5) / 9)));
    return api.raster({ values, box: [xmin, ymin, xmax, ymax] });
  }
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, resolved(api, each, source)]));
}

export const calls = [];

function add(name, data, options, run) {
  const title = `${name}(${data}) ${JSON.stringify(options).replaceAll('"', "")}`;
  if (!calls.some((call) => call.title === title)) calls.push({ title, name, run });
}

/** Each set of options is tried on `each` of the patterns, which are taken in turn. */
function cross(name, patterns, common, variants, each = 1) {
  variants.forEach((variant, k) => {
    for (let j = 0; j < each; j++) {
      const data = patterns[(k * each + j) % patterns.length];
      const options = { ...common, ...variant };
      add(name, data, options, (api) => {
        const sources = data.split(", ").map((text) => patternOf(api, text));
        return api[name](...sources, resolved(api, options, sources[0]));
      });
    }
  });
}

const over = (key, ...values) => values.map((value) => ({ [key]: value }));
const product = (first, second) => first.flatMap((a) => second.map((b) => ({ ...a, ...b })));

const PLAIN = [
  "random square 50",
  "clustered square 60 metres",
  "regular wide 50",
  "trended square 60",
  "clustered ell 50",
  "random frame 40",
  "regular square 45",
  "trended triangle 50",
  "random far 40",
  "clustered strip 60",
  "regular ell 40 metres",
];
const BOXES = PLAIN.filter((text) => /square|wide|far|strip/.test(text));
const RECORDED = [
  "random square 60 rounded metres",
  "clustered wide 60 rounded",
  "random square 80 coarse",
  "random ell 50 rounded",
  "random square 50 repeats",
  "random square 48 heaped",
  "regular square 50 rounded",
];
const QUICK = { simulations: 39, seed: 1 };
const SIDES = over("alternative", "two-sided", "greater", "less");
const THOMAS = { model: "thomas", parentIntensity: 10, sigma: 0.05 };
const NULLS = over(
  "nullModel",
  "trend",
  THOMAS,
  { model: "poisson" },
  { model: "ssi", radius: 0.04 },
  { model: "binomial", n: 30, trend: { type: "exponential", beta: 2 } },
);
const OTHER_MODELS = over(
  "nullModel",
  { model: "matern-cluster", parentIntensity: 12, radius: 0.1, clusterSize: 4 },
  { model: "matern-cluster-torus", parents: 6, radius: 0.1 },
  { model: "paired", distance: 0.03 },
  { model: "log-gaussian-cox", variance: 1, scale: 0.2 },
  { model: "matern-i", radius: 0.02 },
  { model: "matern-ii", radius: 0.04, meanCount: 40 },
  { model: "matern-bartlett", radius: 0.04 },
  { model: "strauss", radius: 0.05, gamma: 0.3, sweeps: 5 },
  { model: "poisson", trend: "$slope" },
  { model: "poisson", intensity: 3 },
  {
    model: "patchwork",
    zones: [2, 1],
    models: [
      { model: "poisson", intensity: 50 },
      { ...THOMAS, clusterSize: 5 },
    ],
  },
  "$corner",
);
const BAD_NULLS = over("nullModel", "labels", "shift", "thomas", "trnd", { fit: "strauss" }, { model: "thomas" }, 3);

for (const [name, own] of Object.entries({
  clarkEvansTest: {},
  hopkinsTest: { places: 60 },
  uniformityTest: {},
  quadratTest: { grid: [3, 3] },
  interEventTest: {},
  summaryTest: { steps: 12 },
  monteCarloTest: { statistic: "$meanX" },
})) {
  const common = { ...QUICK, ...own };
  cross(name, PLAIN, common, [{}], 6);
  cross(name, PLAIN.slice(1), common, NULLS, 2);
  cross(name, RECORDED, common, [{}], name === "clarkEvansTest" ? 7 : 5);
  cross(name, ["random square 50 repeats"], common, over("nullModel", "trend", THOMAS));
  cross(
    name,
    ["clustered square 40"],
    { ...common, simulations: 7, level: 0.25 },
    over("nullModel", { fit: "thomas" }),
  );
  cross(name, ["random square 1", "random square 3", "clustered square 40"], common, [{}, {}, { simulations: 9 }]);
}
cross("clarkEvansTest", BOXES, QUICK, OTHER_MODELS);
cross("clarkEvansTest", PLAIN, QUICK, [...BAD_NULLS, { level: 2 }, { simulation: 9 }, { timeLimit: 1e-9 }]);
cross("clarkEvansTest", PLAIN, QUICK, [...SIDES, { level: 0.2 }], 3);
cross("clarkEvansTest", RECORDED, QUICK, over("resolution", 0, 0.02, 0.1, 0.3), 2);
cross("clarkEvansTest", ["random square 80 coarse"], QUICK, NULLS);
cross(
  "clarkEvansTest",
  ["regular square 30", "random ell 30", "clustered wide 40"],
  { simulations: 9, seed: 2, level: 0.2 },
  over("nullModel", ...["hard-core", "poisson", "matern-cluster", "matern-ii", "thomas"].map((fit) => ({ fit }))),
);
cross("hopkinsTest", PLAIN, QUICK, [...SIDES, { places: 10 }], 2);
cross("uniformityTest", BOXES, QUICK, [
  ...product(
    over("scheme", "star", "centred", "unanchored", "four-corner", "symmetric", "mixture"),
    over("projections", true, false),
  ),
  ...product([{ scheme: "star" }], over("origin", "lower-right", "upper-left", "upper-right")),
  ...product([{ squares: 0.5 }, { squares: 0.25 }], over("squareSum", "squared", "root", "weighted")),
  ...SIDES,
  { squares: 9 },
  { origin: "upper-left" },
]);
cross("uniformityTest", ["trended ell 50"], QUICK, [{ scheme: "star" }, { scheme: "centred" }, { squares: 0.3 }]);
cross("quadratTest", PLAIN, QUICK, [
  ...product(over("statistic", "pearson", "likelihood-ratio", "score", "vt", "ut"), [
    { grid: [4, 3] },
    { calibration: "asymptotic" },
    { grid: [4, 4], dropEmpty: true },
  ]),
  ...product(over("calibration", "bootstrap", "asymptotic"), [
    { cells: "odd" },
    { cells: "even" },
    { halfSamples: 5 },
    { minExpected: 1.5 },
    { minExpected: 99 },
    { grid: [2, 2] },
    { grid: [1, 1] },
    { nullModel: THOMAS },
  ]),
]);
cross(
  "interEventTest",
  PLAIN,
  QUICK,
  [...over("weight", "none", "h0-1.5", "h0-2", "t-2"), { projected: false }, { distances: "nearest" }, ...SIDES],
  2,
);

const CORRECTIONS = over("correction", "isotropic", "translation", "periodic", "border", "none");
const UNMARKED = over("summary", "L", "K", "G", "F", "J", "pcf");
const CURVE = { ...QUICK, steps: 10 };
const LATTICE = { lattice: [10, 10] };
const withLattice = (variants) =>
  variants.map((each) => (/^[FJ]$/.test(each.summary) ? { ...each, ...LATTICE } : each));
cross("summaryTest", PLAIN, CURVE, withLattice(product(UNMARKED, over("deviation", "rank", "max", "integral"))), 2);
cross("summaryTest", PLAIN, CURVE, [
  ...CORRECTIONS,
  ...product(over("deviation", "max", "integral", "rank"), [{ reference: "theory" }]),
  ...over("rmax", 0.1, 0.45, 5),
  ...over("intensity", "kernel", "$slope", "$atPoints"),
  { intensity: "kernel", intensityBandwidth: 0.3, nullModel: "trend" },
  { intensity: "$bowl", summary: "G" },
  { summary: "pcf", bandwidth: 0.03 },
  { summary: "pcf", correction: "border", pcfBorder: "difference" },
  { summary: "F", latticeOver: "box" },
  { summary: "G", nullModel: "trend" },
  { reference: "theory", deviation: "max", nullModel: THOMAS },
  { from: "A" },
  { summary: "mark-K" },
]);
const TYPED = [
  "random square 60 mixed",
  "random wide 60 apart metres",
  "clustered ell 60 apart",
  "clustered square 70 four",
  "random frame 60 mixed",
  "random square 60 apart rounded",
  "regular square 50 mixed",
];
const SIZED = [
  "random square 50 sized",
  "clustered wide 60 graded",
  "random ell 50 graded",
  "regular square 50 graded",
];
const CROSS = product(over("summary", "L", "K", "G", "pcf", "J"), [{ from: "A", to: "B" }, { from: "B" }]);
cross("summaryTest", TYPED, CURVE, withLattice(product(CROSS, [{}, ...over("nullModel", "labels", "shift")])));
cross("summaryTest", TYPED, { ...CURVE, from: "A", to: "B" }, [
  ...product(CORRECTIONS, over("nullModel", "labels", "shift")),
  { nullModel: "random" },
  { nullModel: "trend" },
  { nullModel: "labels", intensity: "kernel" },
  { to: "A", nullModel: "labels" },
  { to: "A", nullModel: "shift" },
  { to: "Z" },
  { mark: "colour" },
]);
cross(
  "summaryTest",
  ["random square 70 gappy"],
  { ...CURVE, from: "A", to: "B" },
  over("nullModel", "labels", "shift"),
);
cross("summaryTest", ["regular square 50 both"], CURVE, [
  { from: "A" },
  { mark: "type", from: "A", to: "B", nullModel: "shift" },
  { mark: "size", summary: "mark-K" },
]);
const OF_SIZES = over("summary", "mark-K", "mark-correlation", "mark-variogram");
cross("summaryTest", SIZED, CURVE, product(OF_SIZES, [{}, { deviation: "max" }]), 2);
cross("monteCarloTest", PLAIN, { ...QUICK, statistic: "$leftCounts" }, [
  ...over("deviation", "rank", "max", "integral"),
  { r: [1, 2, 3, 4] },
  { r: [1, 2] },
  { alternative: "less" },
  { nullModel: "trend" },
  { statistic: "$constant" },
  { statistic: "$notANumber" },
  ...product([{ statistic: "$meanX" }], SIDES),
]);
cross("monteCarloTest", TYPED, { ...QUICK, statistic: "$meanXOfA" }, over("nullModel", "labels", "shift"), 3);

cross("associationTest", TYPED, { ...QUICK, steps: 8 }, over("nullModel", "labels", "shift"), 7);
cross(
  "associationTest",
  ["clustered square 90 four", "random ell 90 four", "random wide 70 gappy"],
  { ...QUICK, steps: 8 },
  [
    ...product(
      [{ within: true }, { fewestPoints: 2 }, { rmax: 0.1 }, { simulations: 199 }],
      over("nullModel", "labels", "shift"),
    ),
    ...CORRECTIONS,
    { fewestPoints: 80 },
    { rmax: 9 },
  ],
);
cross("associationTest", ["random square 40", "random square 40 sized"], QUICK, [{}], 2);
cross(
  "relativeRisk",
  TYPED,
  { ...QUICK, cells: 12 },
  [{}, { from: "B" }, { from: "A", to: "B" }, { bandwidth: 0.15 }],
  3,
);
cross("relativeRisk", ["random square 70 gappy", "random square 40"], { ...QUICK, cells: 8 }, [{}, {}, { from: "Z" }]);
cross("covariateTest", PLAIN, QUICK, product(over("covariate", "x", "y", "$slope", "$bowl", "$steps"), SIDES));
cross("covariateTest", ["trended square 120"], QUICK, [
  ...product([{ covariate: "$slope" }], SIDES),
  { covariate: "$flat" },
  {},
]);

const LARGER = [
  "random square 150",
  "trended square 160",
  "clustered wide 140",
  "patchy square 200 metres",
  "regular square 120",
];
const SHEETS = { simulations: 99, gridSize: 8, seed: 1 };
cross(
  "stationarityTest",
  [
    ...LARGER,
    "random ell 120",
    "trended triangle 120",
    "random square 12",
    "random strip 100",
    ...RECORDED.slice(0, 3),
  ],
  SHEETS,
  [{}],
  12,
);
cross("stationarityTest", LARGER, SHEETS, [
  ...product(
    over("scheme", "four-corner", "star", "centred", "symmetric", "unanchored", "wraparound"),
    over("axes", "none", "both"),
  ),
  ...over("axes", "x", "y"),
  ...over("bandwidth", 0.05, 0.2, 3),
  ...over("varianceEstimator", "series", "pairs"),
  ...product(over("calibration", "sheet", "spectral"), over("axes", "none", "both")),
  { varianceEstimator: "series", bandwidth: 0.1 },
  { level: 0.2 },
]);
cross("stationarityTest", ["trended ell 120", "clustered frame 100"], SHEETS, [
  { varianceEstimator: "pairs" },
  { axes: "none" },
  { bandwidth: 0.1 },
]);
for (const options of [{ axes: "none" }, { axes: "both" }, { scheme: "wraparound", axes: "x" }]) {
  add("stationarityCriticalValues", "", options, (api) => api.stationarityCriticalValues({ ...SHEETS, ...options }));
}
add("simulateSheets", "", {}, (api) => api.simulateSheets({ ...SHEETS, simulations: 9 }));

const CALIBRATIONS = over("calibration", "fitted", "permutation", "asymptotic");
const ZONAL = [{ zones: [2, 2] }, { zones: [3, 1], tiles: [6, 4] }, { frequencies: [1, 2, 5] }, { h: 4 }];
cross("zonalTest", [...LARGER, "patchy ell 160", "random square 20"], QUICK, product(CALIBRATIONS, [{}, ...ZONAL]), 2);
cross("zonalTest", LARGER, QUICK, [
  { zones: [1, 1] },
  { tiles: [3, 3], zones: [2, 2] },
  { calibration: "asymptotic", rho: 10 },
  { rho: 10 },
  { frequencies: [1] },
]);
const PAIRS = [
  "random square 150, random square 120",
  "clustered square 150, regular square 120",
  "patchy wide 160, random wide 150",
  "random ell 120, clustered ell 120",
  "random square 100, random wide 100",
];
cross("compareSpectra", PAIRS, QUICK, product(CALIBRATIONS, [{}, ...ZONAL, { zones: [1, 1] }]));
cross(
  "diagnose",
  [
    ...LARGER,
    "clustered ell 100",
    "random square 8",
    "random square 30",
    "random square 60 rounded",
    "random square 50 repeats",
  ],
  QUICK,
  [{}],
  10,
);
cross("diagnose", ["trended square 80", "clustered square 80", "regular wide 70"], QUICK, [
  ...over("headline", "stationarity", "zonal", "interaction"),
  { varianceEstimator: "pairs", zonalCalibration: "permutation" },
  ...over("nullModel", THOMAS, "trend"),
  { stopEarly: true, simulations: 99 },
]);

cross("summaryFunction", PLAIN, { r: [0.02, 0.05, 0.1, 0.2] }, withLattice(product(UNMARKED, CORRECTIONS)));
cross("summaryFunction", PLAIN, {}, [
  {},
  { summary: "G" },
  { intensity: "$slope" },
  { intensity: "kernel" },
  { intensity: "$atPoints" },
  { r: [0.2, 0.1] },
]);
cross("summaryFunction", [...TYPED, "random square 70 gappy"], { r: [0.05, 0.1, 0.2] }, withLattice(CROSS));
cross("summaryFunction", SIZED, { r: [0.05, 0.1, 0.2] }, OF_SIZES, 2);
cross("estimateIntensity", PLAIN, { cells: 10 }, [{}, { bandwidth: 0.1 }], 4);

/** A Cox field is slow to draw. */
const briefly = (each) => (each.model === "log-gaussian-cox" ? { ...each, simulations: 1 } : each);
const FIT = { simulations: 9, seed: 1 };
const MODELS = over(
  "model",
  "thomas",
  "matern-cluster",
  "log-gaussian-cox",
  "hard-core",
  "ssi",
  "matern-i",
  "matern-ii",
  "poisson",
);
cross("fitModel", ["clustered square 60 metres", "regular wide 40", "random ell 40"], FIT, MODELS.map(briefly), 3);
cross("fitModel", ["trended square 70", "clustered ell 60", "clustered wide 60"], FIT, [
  ...product(
    [{}, ...MODELS.slice(0, 4).map(briefly)],
    over("covariates", { slope: "$slope" }, { slope: "$slope", bowl: "$bowl" }),
  ),
  ...over(
    "covariates",
    { flat: "$flat" },
    { a: "$slope", b: "$slope" },
    { intercept: "$slope" },
    { intensity: "$bowl" },
    { a: 3 },
  ),
  { simulations: 0 },
  { simulations: 39, level: 0.2 },
  { rmax: 0.1 },
  { timeLimit: 1e-9 },
]);
cross("fitModel", ["random square 2", "random square 40 repeats", "clustered square 4"], FIT, [
  {},
  { model: "hard-core" },
  { simulations: 19 },
]);

const EXPERIMENTS = {
  alike: (k) => ({ data: `random square ${30 + 5 * k} mixed`, group: k % 2 ? "b" : "a" }),
  unlike: (k) => ({
    data: `${k % 2 ? "clustered" : "regular"} ${k % 3 ? "square" : "ell"} ${30 + 3 * k} mixed metres`,
    group: k % 2,
  }),
  nested: (k) => ({
    data: `${k < 6 ? "clustered" : "random"} wide ${25 + 6 * k} apart`,
    group: k < 6 ? "ill" : "well",
    subject: `s${k >> 1}`,
  }),
  three: (k) => ({
    data: `${["random", "clustered", "regular"][k % 3]} square ${k === 0 ? 5 : 30 + k} graded`,
    group: "xyz"[k % 3],
  }),
  lone: (k) => ({ data: `random square ${30 + k}`, group: k === 0 ? "a" : "b" }),
  single: (k) => ({ data: `random square ${30 + k}`, group: "a" }),
  crossed: (k) => ({ data: `random square ${30 + k}`, group: k % 2, subject: k >> 1 }),
};
for (const [k, [name, sample]] of Object.entries(EXPERIMENTS).entries()) {
  const variants = [
    {},
    { summary: "G" },
    { summary: "pcf", rmax: 0.15 },
    { from: "A", to: "B" },
    { r: [0.05, 0.1], summary: "K", level: 0.2 },
    { summary: "mark-correlation" },
    { fewestPoints: 40 },
  ];
  for (const variant of k < 4 ? variants : [{}]) {
    const options = { simulations: 99, seed: 1, steps: 8, ...variant };
    add("groupTest", name, options, (api) =>
      api.groupTest(
        times(12, sample).map(({ data, ...labels }) => ({ pattern: patternOf(api, data), ...labels })),
        options,
      ),
    );
  }
}

const STUDY = { version: 1, seed: 3, replicates: 4, simulations: 19, levels: [0.1, 0.5], pValues: true };
const STUDY_MODELS = [
  { model: "poisson", meanCount: 40 },
  { ...THOMAS, meanCount: 40 },
];
const MARKED_MODELS = [
  { model: "binomial", n: 50, marks: "random" },
  { ...THOMAS, meanCount: 50, marks: "independent" },
];
for (const study of [
  {
    tests: [
      { test: "clark-evans", alternative: ["less", "two-sided"] },
      { test: "hopkins", places: 40 },
    ],
  },
  { tests: [{ test: "uniformity" }, { test: "quadrat", grid: [3, 3] }], differences: [["uniformity", "quadrat"]] },
  { tests: [{ test: "summary", steps: 8, deviation: ["rank", "max", "integral"] }] },
  { tests: [{ test: "summary", steps: 8 }, { test: "clark-evans" }], pValues: false, replicates: 8 },
  {
    tests: [{ test: "summary", steps: 8 }, { test: "uniformity" }],
    nullDistribution: "shared",
    models: [{ model: "binomial", n: 30 }],
  },
  { tests: [{ test: "inter-event" }], window: [0, 0, 2, 1] },
  { tests: [{ test: "clark-evans", nullModel: ["trend", THOMAS] }] },
  { tests: [{ test: "clark-evans", nullModel: { fit: "thomas" }, simulations: 4 }], replicates: 2 },
  {
    tests: [
      { test: "stationarity", gridSize: 8 },
      { test: "covariate", covariate: "x" },
    ],
  },
  {
    tests: [
      { test: "zonal", zones: [2, 2] },
      { test: "compare", against: STUDY_MODELS[0] },
    ],
    replicates: 2,
  },
  { tests: [{ test: "diagnose" }], replicates: 1 },
  { tests: [{ test: "groups", subjects: 3, steps: 6, against: STUDY_MODELS[0] }], replicates: 2 },
  {
    tests: [{ test: "groups", subjects: 3, samples: 2, steps: 6, vary: "sigma" }],
    models: [STUDY_MODELS[1]],
    replicates: 2,
  },
  { tests: [{ test: "groups", subjects: 3, vary: "sigma" }] },
  {
    tests: [
      { test: "association", steps: 6, nullModel: ["labels", "shift"] },
      { test: "relative-risk", cells: 8 },
    ],
    models: MARKED_MODELS,
  },
  { tests: [{ test: "summary", steps: 6, from: "A", to: "B", nullModel: ["labels", "shift"] }], models: MARKED_MODELS },
  { tests: [{ test: "clark-evans" }], models: [{ model: "poisson", meanCount: 2 }], replicates: 8 },
  { tests: [{ test: "clark-evens" }] },
]) {
  add("powerStudy", "", study, (api) => api.powerStudy({ ...STUDY, models: STUDY_MODELS, ...study }));
}

// Windows of other shapes and sizes, larger patterns, and the rarer verdicts.
const SHAPES = ["tall", "upright", "oblong", "ribbon", "strip", "field"].map((place) => `patchy ${place} 150`);
const FEW = { simulations: 19, seed: 2 };
const WIDE = ["broad", "faint", "tight", "clustered", "patchy", "sloped"].flatMap((layout) => [
  `${layout} field 200`,
  `${layout} oblong 120 metres`,
]);
cross("zonalTest", SHAPES, FEW, [{}, { calibration: "asymptotic" }, { zones: [2, 3], calibration: "permutation" }], 6);
cross("zonalTest", WIDE, { ...FEW, level: 0.3 }, [{}, { calibration: "permutation" }], 12);
cross("zonalTest", ["clustered field 1600", "broad field 1600", "faint field 3100", "tight oblong 3100"], FEW, [{}], 4);
cross("zonalTest", ["patchy field 300"], QUICK, [
  ...over("tiles", [4, 4], [6, 4], [4, 6], [2, 2]),
  ...over("zones", [4, 1], [1, 4], [10, 10], [11, 10]),
  { frequencies: [1, 1] },
  ...over("rho", 35, 36).map((each) => ({ ...each, calibration: "asymptotic" })),
  { rho: 36 },
  { zones: [1, 5], calibration: "asymptotic" },
]);
cross("zonalTest", ["random sliver 100"], FEW, CALIBRATIONS);
cross(
  "compareSpectra",
  [
    "broad field 150, tight square 150",
    "broad field 150, broad field 160",
    "random tall 90, patchy tall 90",
    "random ell 90, random frame 90",
    "random square 90, random triangle 90",
  ],
  { ...FEW, level: 0.3 },
  CALIBRATIONS.slice(0, 2),
  5,
);
cross(
  "stationarityTest",
  [...WIDE, "lattice field 100", "lattice square 144"],
  { ...SHEETS, level: 0.2 },
  [{}, { varianceEstimator: "pairs" }],
  14,
);
cross(
  "stationarityTest",
  ["broad strip 150", "faint strip 200", "sloped ribbon 150", "random sliver 100"],
  SHEETS,
  [{}],
  4,
);
cross(
  "stationarityTest",
  ["broad field 200", "clustered field 150", "lattice field 100", "random field 100"],
  SHEETS,
  over("bandwidth", 0.5, 2.5, 12),
  4,
);
cross("stationarityTest", ["random ell 60"], SHEETS, [{ calibration: "spectral", axes: "none" }, { gridSize: 9 }]);
cross("stationarityTest", ["random square 60"], SHEETS, [{ simulations: 9 }, { bandwidth: 1 }]);
add("stationarityCriticalValues", "", { simulations: 9 }, (api) =>
  api.stationarityCriticalValues({ ...SHEETS, simulations: 9 }),
);
const BY_PAIRS = { ...FEW, varianceEstimator: "pairs", zonalCalibration: "permutation" };
cross(
  "diagnose",
  [
    "lattice square 100",
    "random square 3",
    "random sliver 60",
    "random square 48 heaped",
    "sloped square 90",
    "faint square 90",
    "broad square 60",
  ],
  { ...BY_PAIRS, level: 0.2 },
  [{}],
  7,
);
cross("diagnose", ["lattice square 100", "random square 3"], BY_PAIRS, over("headline", "stationarity", "zonal"));
cross("diagnose", ["random field 2001"], { ...BY_PAIRS, simulations: 1 }, [{}]);
cross("diagnose", ["random square 40"], FEW, over("nullModel", { fit: "thomas" }));
const LIMIT = { seed: 1, calibration: "asymptotic" };
cross(
  "quadratTest",
  ["random oblong 200 coarse", "random oblong 200 rounded", "random tall 200 coarse"],
  LIMIT,
  over("grid", [2, 2], [6, 1], [1, 6]),
  3,
);
cross(
  "quadratTest",
  ["random square 20", "tight square 2", "random square 21"],
  { ...QUICK, grid: [2, 2] },
  [
    LIMIT,
    { cells: "odd", dropEmpty: true },
    { minExpected: 5 },
    { grid: [2, 1], halfSamples: 3 },
    { grid: [3, 1], halfSamples: 3 },
  ],
  2,
);
cross("interEventTest", ["random square 40"], QUICK, [
  { distances: "nearest", alternative: "less" },
  { distances: "nearest", nullModel: THOMAS },
]);
cross("covariateTest", ["sloped oblong 300", "trended ell 150"], QUICK, over("covariate", "$steps", "$bowl"), 2);
const VARIED = [
  "tight field 200",
  "broad oblong 150 metres",
  "regular field 120",
  "lattice square 100",
  "faint square 300",
  "trended oblong 200",
];
cross("summaryTest", VARIED, { ...FEW, steps: 32, level: 0.1 }, withLattice(UNMARKED), 6);
cross(
  "associationTest",
  ["random field 150 bands", "tight oblong 200 kin metres", "tight square 200 clans", "random square 80 scarce"],
  { ...QUICK, steps: 16, level: 0.2 },
  [{}, { within: true }, { nullModel: "shift" }],
  4,
);
cross(
  "uniformityTest",
  ["random oblong 60", "clustered oblong 60"],
  QUICK,
  product([{ squares: 1 }, { squares: 0.5 }], over("squareSum", "squared", "root", "weighted")),
);
cross(
  "relativeRisk",
  ["random oblong 150 bands", "random field 200 apart"],
  { ...QUICK, cells: 6, level: 0.2 },
  [{ from: "A", to: "B" }, { from: "B" }, { from: "A", to: "A" }],
  2,
);
cross(
  "clarkEvansTest",
  ["random oblong 500", "trended tall 900", "random ribbon 60", "random sliver 80"],
  FEW,
  [{ nullModel: "trend" }],
  4,
);
cross(
  "clarkEvansTest",
  ["lattice field 100", "random oblong 300 coarse", "random field 100 rounded", "random sliver 100 rounded"],
  FEW,
  [{}],
  4,
);
