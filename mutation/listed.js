// Chosen mistakes, each of which makes a statistic wrong. `search` occurs once in `file`. A test in `tests` must fail,
// and the record of the last release is not asked, so each is caught by something that knows the right answer.

const inFile = (file, tests, ...changes) =>
  changes.map(([breaks, search, replacement]) => ({
    breaks,
    file,
    search,
    replacement,
    tests: `test/${tests}.test.ts`,
  }));

export const LISTED = [
  ...inFile(
    "src/engine/patterns/two-stage.ts",
    "fits-by-definition",
    ["the two-stage p-value has no +1", "(1 + rivals.filter(", "(0 + rivals.filter("],
    [
      "the second stage uses the first's patterns",
      "workspace.kernels.createRedrawn(first.create(workspace))",
      "first.create(workspace)",
    ],
  ),
  ...inFile(
    "src/fitting/bootstrap.ts",
    "fits-by-definition",
    ["the percentile interval alone", "[Math.min(low, mirrored(high)), Math.max(high, mirrored(low))]", "[low, high]"],
    [
      "the basic interval alone",
      "[Math.min(low, mirrored(high)), Math.max(high, mirrored(low))]",
      "[mirrored(high), mirrored(low)]",
    ],
  ),
  ...inFile(
    "src/fitting/estimates.ts",
    "fits-by-definition",
    ["a cluster fit ignores the trend", "[weighted || plain]", "[plain]"],
    ["a hard core has no n/(n + 1)", "/ (pattern.n + 1)", "/ pattern.n"],
  ),
  ...inFile("src/methods/groups/hahn.ts", "groups-by-definition", [
    "samples are pooled without weights",
    "* weight) / own.weight",
    "* 1) / own.samples",
  ]),
  ...inFile(
    "src/methods/groups/hahn.ts",
    "groups-by-definition",
    ["differences are marked at twice the level", "table, 1), level)", "table, 1), 2 * level)"],
    ["differences are marked at half the level", "table, 1), level)", "table, 1), level / 2)"],
  ),
  ...inFile("src/nulls/trend.ts", "nulls-by-definition", [
    "the trend null's kernel is flat",
    "BANDWIDTH * side * growth",
    "100 * BANDWIDTH * side * growth",
  ]),
  ...inFile("src/methods/relative-risk.ts", "nulls-by-definition", [
    "relative risk is not normalised",
    " * ((1 - overall) / overall)",
    "",
  ]),
  ...inFile(
    "src/nulls/shift.ts",
    "nulls-by-definition",
    ["shifts ignore lost points", "1 - (n - count) / movers", "1"],
    ["shifts ignore the rounding grid", "resolution === 0", "true"],
  ),

  // Edge weights
  ...inFile("assembly/distances/arc-weights.ts", "summary-function", [
    "an edge of a polygon hides half of its arc",
    "f64x2.pmax(start, sub(zero, half))",
    "f64x2.pmax(start, zero)",
  ]),
  ...inFile("assembly/distances/circle-products.ts", "outlines", [
    "a circle enters an edge where it should leave",
    "v128.xor(turned, signOfX), height",
    "turned, height",
  ]),
  ...inFile(
    "assembly/distances/pair-weights.ts",
    "summary-function",
    ["the translation weight mirrors y", "pairs.y[i] - pairs.y[j]", "pairs.y[j] - pairs.y[i]"],
    [
      "a periodic image counts as a point",
      "this.sums.add(this.bins[k], <f64>real)",
      "this.sums.add(this.bins[k], 2.0)",
    ],
    [
      "the border correction keeps the pairs of points that have left",
      "this.sums.add(limit, -1.0)",
      "this.sums.add(limit, 0.0)",
    ],
  ),
  // Normalisers
  ...inFile("assembly/marks/cross-k.ts", "marked-functions", [
    "K within a type divides by n, not n − 1",
    "this.totals[to] - i32(from == to)",
    "this.totals[to]",
  ]),
  ...inFile("assembly/marks/mark-k.ts", "marked-functions", [
    "mark-weighted K divides by the mean mark, not its square",
    "(total * total) / (count * count)",
    "total / count",
  ]),
  ...inFile("assembly/distances/k-function.ts", "pair-correlation", [
    "the pair correlation expects the wrong area in each ring",
    "<f64>(2 * ring + 1)",
    "<f64>(2 * ring + 2)",
  ]),
  ...inFile("assembly/distances/hopkins.ts", "hopkins", [
    "Hopkins's distances from places are averaged over the points",
    "fromPlaces /= <f64>places.count",
    "fromPlaces /= <f64>points.count",
  ]),
  ...inFile("assembly/quadrats/statistics.ts", "quadrat", [
    "the quadrat test has a degree of freedom too many",
    "f64x2(max(total, 0.0), <f64>(count - 1))",
    "f64x2(max(total, 0.0), <f64>count)",
  ]),
  ...inFile("assembly/groups/hahn.ts", "groups-by-definition", [
    "a group's variance divides by n, not n − 1",
    "(size * (size - 1.0))",
    "(size * size)",
  ]),
  // Shuffles
  ...inFile(
    "assembly/random/shuffle.ts",
    "nulls-by-definition",
    ["permutations are all cycles", "stream.below(i + 1)", "stream.below(max(1, i))"],
    ["shuffled marks never stay in place", "(target[i]), i + 1)", "(target[i]), max(1, i))"],
  ),
  // Ranks
  ...inFile(
    "assembly/curves/rank-length.ts",
    "inference-by-definition",
    ["two-sided ranks favour the upper tail", "2 * count + 1 - place", "2 * count - place"],
    ["tied values take their lowest rank", "= start + end;", "= 2 * start + 1;"],
    ["tied curves are told apart", "isTied ? measures[order[k + 1]] :", "false ? 0.0 :"],
  ),
  ...inFile(
    "assembly/curves/curves.ts",
    "inference-by-definition",
    [
      "the pointwise envelope includes the data",
      "for (let row = 1; row < count; row++)",
      "for (let row = 0; row < count; row++)",
    ],
    ["the global envelope leaves out its last curve", "measures[row] > limit", "measures[row] >= limit"],
  ),
  ...inFile("assembly/tally.ts", "inference-by-definition", [
    "a curtailed test stops when either tail is settled",
    "tally[NEEDED_ABOVE] ||",
    "tally[NEEDED_ABOVE] &&",
  ]),
  // Rounding
  ...inFile(
    "assembly/processes/recorded.ts",
    "rounding",
    [
      "simulations do not repeat the data's repeats",
      "process.firsts[i] = earlier < 0 ? i : earlier",
      "process.firsts[i] = i",
    ],
    ["simulated points may share a site that the data's do not", "this.taken!.claim(site, 0) < 0", "true"],
  ),
  // Shifts
  ...inFile(
    "assembly/marks/nulls.ts",
    "nulls-by-definition",
    ["shifts are not whole steps", "step > 0.0 ? step * nearest(length / step) : length", "length"],
    ["shifts do not wrap round in y", "wrapped(y + shift[1], height, this.seamY, stream)", "y + shift[1]"],
    ["shifts keep the points that leave a polygon", ": window.contains(x, y)", ": true"],
  ),
  ...inFile("assembly/curves/curves.ts", "nulls-by-definition", [
    "shifted curves shrink by their share, not its root",
    "sqrt(share + (1.0 - share) * spared[k])",
    "(share + (1.0 - share) * spared[k])",
  ]),
  // Smoothing
  ...inFile(
    "assembly/intensity/smoother.ts",
    "trends",
    [
      "the kernel estimate has no edge correction",
      "return max(total - own, least * own) / this.valueAt(this.mass, x, y)",
      "return max(total - own, least * own) / this.valueAt(this.mass, this.window.width / 2.0, this.window.height / 2.0)",
    ],
    ["a point counts towards its own intensity", "max(total - own, least * own)", "total"],
    ["the kernel is too narrow", "-0.5 * <f64>k * <f64>k", "-0.6 * <f64>k * <f64>k"],
  ),
  ...inFile("assembly/intensity/redraw.ts", "nulls-by-definition", [
    "the trend null ignores its kernel",
    "return this.smoother.intensityAt(x, y)",
    "return 1.0",
  ]),
  // Fits
  ...inFile(
    "assembly/fitting/contrast.ts",
    "fits-by-definition",
    ["Thomas's K has 2σ² for 4σ²", "4.0 * scale * scale", "2.0 * scale * scale"],
    ["the contrast is of square roots", "f64x2.sqrt(f64x2.sqrt(lanes))", "f64x2.sqrt(lanes)"],
  ),
  ...inFile("assembly/fitting/log-linear.ts", "fits-by-definition", [
    "Newton's method stops early",
    "longest < 1e-5",
    "longest < 0.5",
  ]),
  // Covariates
  ...inFile(
    "assembly/covariates/noise.ts",
    "covariates",
    ["regular points get credit", "max(1.0, squares / freedom)", "squares / freedom"],
    ["the likelihood is not restricted", "deviance += 2.0 * Math.log(matrix", "deviance += 0.0 * Math.log(matrix"],
  ),
  ...inFile("assembly/covariates/terms.ts", "covariates", [
    "a coefficient's error ignores the other terms",
    "let later = term + 1",
    "let later = count",
  ]),
  ...inFile("src/fitting/regression.ts", "covariates", [
    "a real effect passes for clusters",
    "own - fitted[cell]",
    "own - expected[cell]",
  ]),
  ...inFile("assembly/covariates/distances.ts", "covariate-files", [
    "near segments are dropped too soon",
    "least + Math.hypot(",
    "least + 0.3 * Math.hypot(",
  ]),
  ...inFile("src/fitting/regression.ts", "covariates", [
    "the score is never shrunk",
    "Math.min(1, ratio / squares)",
    "1",
  ]),
  ...inFile("src/fitting/covariate-cells.ts", "covariates", [
    "a cell on the edge has its whole area",
    "share * placing[2]",
    "Math.ceil(share) * placing[2]",
  ]),
  ...inFile("src/fitting/spectrum-intervals.ts", "covariates", [
    "the intensity's interval is half as wide",
    "level) / pattern.n",
    "level) / pattern.n / 2",
  ]),
  // Hotspots and scales
  ...inFile("src/nulls/trend.ts", "hotspots", [
    "the range ignores split cells",
    "REACH * cells.typicalSide",
    "REACH * cells.side",
  ]),
  ...inFile("src/nulls/trend-cells.ts", "hotspots", [
    "a small town is judged against the large ones",
    "split(levelOfPoint, level, background, wanted)",
    "split(levelOfPoint, level, 1, wanted)",
  ]),
  ...inFile("src/estimators/bandwidth.ts", "hotspots", [
    "the bandwidth stops at the window's spacing",
    "Math.min(halfSpacing, neighbours?.distance ?? Infinity)",
    "halfSpacing",
  ]),
  ...inFile(
    "src/methods/summary/scales.ts",
    "stated-scales",
    ["the walk ends at the first weak ring", "const next = revival(place);", "const next = undefined;"],
    ["a stray step is a main departure", "const MAIN_SHARE = 0.05;", "const MAIN_SHARE = 0;"],
  ),
  // Types
  ...inFile("src/methods/colocation/labellings.ts", "colocation", [
    "labels cross compartments",
    "randomLabelling(window, n, theirs)",
    "randomLabelling(window, n)",
  ]),
  ...inFile(
    "src/methods/colocation/test.ts",
    "colocation",
    ["skewed shifts are drawn in", "isGentle: true", "isGentle: false"],
    ["compartments explain no scarcity", "leastOverlap(typePairs, settings.pairs[k])", "undefined"],
  ),
  ...inFile("src/methods/colocation/readings.ts", "colocation", [
    "a late departure confirms a reading",
    "startsOnSide(labels, side) &&",
    "",
  ]),
  ...inFile("src/nulls/trend-cells.ts", "hotspots", ["many towns do not lower the background", "areMany ?", "false ?"]),
  ...inFile("src/core/standing-defaults.ts", "released", [
    "old defaults replace a call's own options",
    "own), ...own }",
    "own) }",
  ]),
  ...inFile("src/methods/covariate/designs.ts", "covariates", [
    "a given curve does not bend at a cutoff",
    "pieces, bends, (",
    "pieces, [], (",
  ]),
  ...inFile("src/methods/association/pair-ranks.ts", "colocation", [
    "an effect is always read at rmax",
    "instead ?? last",
    "last",
  ]),
  ...inFile("src/geometry/repeats.ts", "row-order", [
    "the kept repeat follows the rows' order",
    "rows.toSorted(order)[",
    "rows[",
  ]),
  ...inFile(
    "src/nulls/trend.ts",
    "hotspots",
    ["fine cells have the usual kernel", "LEAST_FINE_BANDWIDTH = 1.1", "LEAST_FINE_BANDWIDTH = 0"],
    ["only many points in clumps bring doubt", "DOUBTFUL_SHARE = 0.08", "DOUBTFUL_SHARE = 0.4"],
  ),
  ...inFile("src/nulls/trend-cells.ts", "hotspots", [
    "clumps that are followed bring doubt",
    "cells.levelOfPoint?.[i] ?? 0",
    "0",
  ]),
  ...inFile("src/nulls/null.ts", "hotspots", ["regularity is put down to hotspots", " && !isRegular", ""]),
  ...inFile("src/methods/quadrat.ts", "hotspots", [
    "the quadrat test has no doubts",
    "doubtsOfRejection(nullModel, variation)",
    "[]",
  ]),
  ...inFile("src/methods/diagnosis/caveats.ts", "hotspots", [
    "a part's doubt outlives its rejection",
    '["maybe-hotspots", "wide-clusters"]',
    '["wide-clusters"]',
  ]),
  ...inFile("src/methods/covariate/words.ts", "covariates", [
    "a step names the wrong class",
    "{ label } = bands[bands.length - 1]",
    "{ label } = bands[0]",
  ]),
  ...inFile("src/methods/covariate/step.ts", "covariates", [
    "three values have one step",
    "distinct.size !== 2 || ",
    "",
  ]),
  ...inFile("src/methods/covariate/cutoffs.ts", "covariates", [
    "the cells at an edge decide a step",
    "return sum / Math.max(1, count)",
    "return 0",
  ]),
  ...inFile("src/methods/summary/words.ts", "stated-scales", [
    "mark correlations lose echoes too",
    'summary === "pcf" ? withoutEchoes',
    "true ? withoutEchoes",
  ]),
  // The weighted comparison of groups
  ...inFile(
    "assembly/groups/weighted-test.ts",
    "weighted-groups",
    ["a row takes a score that cannot move", "v128.andnot(waiting, moves[source])", "f32x4.splat(0.0)"],
    ["a mean's error is not given back", "multiplyAdd(error, units[order[i]], scores[order[i]])", "scores[order[i]]"],
  ),
  ...inFile(
    "assembly/groups/two-groups.ts",
    "weighted-groups",
    ["two groups are not given their mean's error", "prepared.meanErrors.dot(signs, rows)", "f32x4.splat(0.0)"],
    ["a group's squares are not about its mean", "f32x4.mul(along, along)", "f32x4.splat(0.0)"],
  ),
  ...inFile(
    "assembly/groups/prepared.ts",
    "weighted-groups",
    ["the prior lowers a variance too", "f32x4.mul(squares, this.perFreedom[group])", "f32x4.splat(0.0)"],
    ["a swap of two is no change of sign", "present == 2 ? 1.0 / unitSum : sqrt(inBlock)", "sqrt(inBlock)"],
  ),
  ...inFile("assembly/groups/prepared.ts", "cohorts", [
    "a slope needs no pairs",
    "pairs >= 2.0 * FEWEST_PAIRS && movers >= 2.0 * FEWEST_ROWS",
    "pairs > 0.0",
  ]),
  ...inFile(
    "src/methods/groups/ranking.ts",
    "weighted-groups",
    ["a pair's own p-value is its worst contrast's", "Math.min(...contrasts.map(", "Math.max(...contrasts.map("],
    ["the kinder of permutations and flips counts", "Math.max(...counts)", "Math.min(...counts)"],
  ),
  ...inFile("src/methods/groups/ranking.ts", "cohorts", ["ties count for the data", "(1 - 2e-5)", "(1 + 2e-5)"]),
  ...inFile("src/methods/groups/design.ts", "weighted-groups", [
    "a paired design ignores batches",
    "(paired ? indicators(batches) : [])",
    "[]",
  ]),
  ...inFile(
    "src/methods/groups/ratios.ts",
    "weighted-groups",
    ["a variogram is as precise as its pairs", "pointsPerPair / pieces[j].fewest", "0"],
    ["G is no more precise near 1", "p / (1 - p) : 0", "p : 0"],
  ),
  ...inFile("src/methods/groups/ratios.ts", "cohorts", [
    "a sample counts beyond its own size",
    " && r[k] <= limit",
    "",
  ]),
  ...inFile(
    "assembly/groups/pooling.ts",
    "weighted-groups",
    ["samples vary only by counting", "within += (excess * this.squares) / this.slope", "return"],
    ["a large sample varies as much as a small one", "within * this.perAreas[j]", "within"],
  ),
  ...inFile(
    "src/geometry/tiles.ts",
    "tiles",
    ["a tile loses its holes", "...holes.filter((hole) => holds(shell, hole))", "...holes.slice(0, 0)"],
    ["tiles differ in area", "cutOf(window, below / tiles)", "cutOf(window, 0.5)"],
  ),
  ...inFile("src/methods/groups/pieces.ts", "unequal-groups", [
    "strips are taken for squares",
    "Math.max(byArea.factor, byShape.factor)",
    "byArea.factor",
  ]),
  ...inFile("src/methods/groups/common-shift.ts", "cohorts", [
    "a common shift is not discounted",
    "(share - shift[k])",
    "share",
  ]),
  ...inFile("src/study/planning/tests.ts", "study-content", [
    "a comparison's second model is not in its key",
    "timeLimit: 0 }, against]",
    "timeLimit: 0 }]",
  ]),
  ...inFile("src/study/planning/estimators.ts", "study-evidence", [
    "an estimator's options are not in its key",
    ", options: { ...method.options, timeLimit: 0 } })",
    " })",
  ]),
  ...inFile("src/study/planning/scaling.ts", "study-content", [
    "a second model is not scaled",
    'definition.design ? ["against"] : []',
    "[]",
  ]),
  ...inFile("src/study/results/result.ts", "study-evidence", [
    "a cut-off is taken from the test in the same place",
    "ofNull.tests[test])",
    "test)",
  ]),
  ...inFile("src/study/results/adjusted.ts", "study-evidence", [
    "an adjusted interval lacks the cut-off's error",
    "Math.hypot(rate - lower, rate - strictest)",
    "(rate - lower)",
  ]),
  ...inFile(
    "src/study/results/restore.ts",
    "study-content",
    ["shared and fresh nulls are mixed", "study.levels, study.nullDistribution]", "study.levels]"],
    [
      "a journal's earlier plug-ins are not checked",
      "for (const form of forms) checkSamePlugins(form,",
      "checkSamePlugins(work,",
    ],
  ),
  ...inFile("src/study/solving/search.ts", "study-solve", [
    "a search counts undefined replicates",
    "replicates - undefinedReplicates || replicates",
    "replicates",
  ]),
  ...inFile("src/study/running/tally.ts", "study-content", [
    "a precision counts undefined replicates",
    "[each, count - undefinedReplicates]",
    "[each, count]",
  ]),
  ...inFile("src/study/running/replicates.ts", "study-evidence", [
    "every replicate has the same refits",
    "[seed, cell, replicate]",
    "[seed, cell]",
  ]),
  ...inFile("assembly/space/sphere-weights.ts", "space-estimators", [
    "in space, a sphere's corners are not taken off",
    "v128.and(corner, isReached)",
    "splat(0.0)",
  ]),
  ...inFile("assembly/space/prism-weights.ts", "space-estimators", [
    "in space, a prism's outline cuts no sphere",
    "<f32>(before - share)",
    "<f32>0.0",
  ]),
  ...inFile("assembly/space/pair-weights.ts", "space-estimators", [
    "in space, a shift loses no depth",
    "sub(depth, f64x2.abs(dz.pair(k)))",
    "depth",
  ]),
  ...inFile("assembly/space/search.ts", "space-estimators", [
    "in space, single precision has no slack",
    "const SLACK: f64 = 5e-7;",
    "const SLACK: f64 = 0.0;",
  ]),
  ...inFile("assembly/space/neighbours.ts", "space-estimators", [
    "in space, a neighbour beyond the cells searched is missed",
    "0.999999 * <f64>ring",
    "2.0 * <f64>ring",
  ]),
];
