// The size and power of comparisons of groups.
import { groupTest, pattern, type GroupOptions, type GroupResult, type PairComparison, type Pattern } from "ppstat";
import { claim, printTable } from "../support.js";
import { normal, randomNamed, type Random } from "../sweep/random.js";
import { EXPERIMENTS, MOST_FALSE, ratesOf, reportSizes, type Case, type Draw } from "./rates.js";
import { cohort, factor, plain, spaced, thomas, times, tissue, uniform, type Point, type Tissue } from "./tissue.js";

const HAHN: GroupOptions = { method: "hahn" };
const poissonOf =
  (sizes: number[], means: number[]): Draw =>
  (random) =>
    cohort(sizes, (group) => plain(uniform(random, means[group])));
/** Each subject has clusters of its own width. */
const clustersOf = (random: Random, mean: number, width = 0.03, spread = 0.3): Pattern =>
  plain(thomas(random, mean, width * factor(random, spread)));
const thomasOf =
  (sizes: number[], means: number[]): Draw =>
  (random) =>
    cohort(sizes, (group) => clustersOf(random, means[group]));

export function runSizes(): void {
  const cases: Case[] = [
    ["Poisson, 10 + 10 subjects of 100 points", poissonOf([10, 10], [100, 100])],
    ["30 against 120 points", poissonOf([10, 10], [30, 120])],
    ["15 against 300 points", poissonOf([10, 10], [15, 300])],
    ["3 subjects of 30 points against 20 of 120", poissonOf([3, 20], [30, 120])],
    ["Thomas, 4 subjects of 40 points against 16 of 200", thomasOf([4, 16], [40, 200])],
  ];
  reportSizes(cases, [{}, HAHN], ["Groups that are alike", "Weighted", "Hahn's"]);
}

/** A share of the points lies in clusters. */
const mixed = (random: Random, count: number, share: number): Pattern =>
  plain([...thomas(random, count * share, 0.03), ...uniform(random, count * (1 - share))]);

export function runPowers(): void {
  const between =
    (means: number[], shares: number[], spread = 0): Draw =>
    (random) =>
      cohort([10, 10], (group) => mixed(random, means[group] * factor(random, spread), shares[group]));
  const shares = [0.29, 0.3, 0.45, 0.345];
  const cases: Case[] = [
    ["100 points each", between([100, 100], [0, shares[0]])],
    ["points vary by subject", between([100, 100], [0, shares[1]], 0.8)],
    ["30 against 120, and the sparse group is clustered", between([30, 120], [shares[2], 0])],
    ["30 against 120, and the dense group is clustered", between([30, 120], [0, shares[3]])],
  ];
  printTable(
    ["One group is partly clustered", "Weighted", "Hahn's"],
    cases.map((each) => [each[0], ...ratesOf(each, [{}, HAHN])]),
  );
}

const ALL_PAIRS: GroupOptions = { mark: "type" };

const tissueOf =
  (sizes: number[], kinds: Partial<Tissue>[]): Draw =>
  (random) =>
    cohort(sizes, (group) => tissue(random, kinds[group]));

export function runReferences(): void {
  const cases: [name: string, kinds: Partial<Tissue>[], differing: string[]][] = [
    ["2 against 10 holes", [{}, { holes: 10 }], []],
    ["Tight against loose tumour", [{ width: 0.03 }, { width: 0.06 }], ["T T"]],
    ["200 against 700 tumour cells", [{ tumour: 200 }, { tumour: 700 }], []],
    ["A fifth of B enters the tumour", [{}, { entering: 0.2 }], ["B T", "B B"]],
    ["Half of B does, and the holes differ", [{}, { entering: 0.5, holes: 10 }], ["B T", "B B"]],
  ];
  const variants = (["both", "window", "points"] as const).map((relativeTo) => ({ relativeTo }));
  const rows = cases.map(([name, kinds, differing]) => {
    const found = ({ pairs }: GroupResult): string[] =>
      pairs!.filter(({ reject }) => reject).map(({ from, to }) => `${from} ${to}`);
    const verdicts = [
      (result: GroupResult) => found(result).some((pair) => !differing.includes(pair)),
      (result: GroupResult) => found(result).includes("B T"),
    ];
    return [name, ...ratesOf([name, tissueOf([10, 10], kinds), ALL_PAIRS], variants, verdicts)] as const;
  });
  printTable(
    [
      "Six types, 10 + 10 subjects",
      ...["Both", "Window", "Points"].flatMap((name) => [`${name}: any false pair`, "B with T"]),
    ],
    rows,
  );
  claim(
    `the default finds a false pair in at most ${MOST_FALSE}%`,
    rows.every(([, rate]) => rate <= MOST_FALSE),
  );
}

/** Both at once, in the ways that push the two references alike. */
export function runLimits(): void {
  const cases: [name: string, kinds: Partial<Tissue>[]][] = [
    ["700 tumour cells and 2 holes against 200 and 10", [{ tumour: 700 }, { tumour: 200, holes: 10 }]],
    ["400 and 2 against 300 and 5", [{}, { tumour: 300, holes: 5 }]],
    ["400 and 2 against 200 and 4", [{}, { tumour: 200, holes: 4 }]],
    ["400 and 2 against 330 and 10", [{}, { tumour: 330, holes: 10 }]],
    ["200 and 2 against 700 and 10", [{ tumour: 200 }, { tumour: 700, holes: 10 }]],
    ["the first, and a fifth of B enters the tumour", [{ tumour: 700 }, { tumour: 200, holes: 10, entering: 0.2 }]],
  ];
  const rows = cases.map(([name, kinds]) => {
    const isTrue = ({ from, to }: PairComparison): boolean =>
      kinds[1].entering !== undefined && from === "B" && "BT".includes(to);
    const found = ({ pairs }: GroupResult): PairComparison[] => pairs!.filter(({ reject }) => reject);
    const verdicts = [
      (result: GroupResult) => found(result).some((pair) => !isTrue(pair)),
      ({ pairs }: GroupResult) => pairs!.some((pair) => !isTrue(pair) && (pair.reject || pair.reading === "like-most")),
      (result: GroupResult) => found(result).some(isTrue),
    ];
    return [name, ...ratesOf([name, tissueOf([10, 10], kinds), ALL_PAIRS], [{}], verdicts)] as const;
  });
  printTable(["Holes and tumour both differ", "Any false pair", "By the two references alone", "A true pair"], rows);
}

/** Each subject keeps its width of clusters, times `change` in the second group. */
const pairedOf =
  (subjects: number, means: number[], change = 1): Draw =>
  (random) =>
    times(subjects, (subject) => {
      const width = 0.03 * factor(random, 0.5);
      return means.map((count, group) => ({
        group,
        subject,
        pattern: clustersOf(random, count, width * (group === 1 ? change : 1), 0.1),
      }));
    }).flat();

/** Three batches with clusters of their own, which the groups share unevenly. */
const batches: Draw = (random) =>
  cohort([9, 9], (group, k) => {
    const block = group === 0 ? [0, 0, 0, 0, 0, 1, 1, 1, 2][k] : [0, 1, 1, 1, 2, 2, 2, 2, 2][k];
    return { block, pattern: clustersOf(random, 100, [0.02, 0.03, 0.045][block], 0.15) };
  });

/** Clusters widen with age, and the second group is older by one and a half standard deviations. */
const aging =
  (sizes: number[], means: number[]): Draw =>
  (random) =>
    cohort(sizes, (group) => {
      const age = 50 + 15 * group + 10 * normal(random);
      return { covariates: { age }, pattern: clustersOf(random, means[group], 0.03 * Math.exp((age - 57) / 40), 0.1) };
    });

const without =
  (draw: Draw): Draw =>
  (random) =>
    draw(random).map(({ pattern, group }) => ({ pattern, group }));

/** The number of points rises with the dose, and their arrangement does not. */
const doses =
  (subjects: number): Draw =>
  (random) =>
    times(subjects, () => {
      const dose = 10 * random();
      return { group: dose, pattern: clustersOf(random, 20 * 1.3 ** dose) };
    });

export function runDesigns(): void {
  const paired = { paired: true };
  const cases: Case[] = [
    ["3 + 3 subjects", thomasOf([3, 3], [40, 160])],
    ["4 + 4", thomasOf([4, 4], [40, 160])],
    ["3 + 9", thomasOf([3, 9], [160, 40])],
    ["3 + 40", thomasOf([3, 40], [40, 160])],
    ["40 + 40", thomasOf([40, 40], [30, 120])],
    ["three groups of 4, 6 and 10", thomasOf([4, 6, 10], [30, 100, 200])],
    ["three groups of 3, Poisson", poissonOf([3, 3, 3], [20, 100, 300])],
    ["paired, 6 subjects", pairedOf(6, [100, 100]), paired],
    ["paired, 12 subjects, 200 and then 40 points", pairedOf(12, [200, 40]), paired],
    ["paired, 8 subjects at three times", pairedOf(8, [50, 100, 200]), paired],
    ["batches", batches],
    ["age, 10 + 10", aging([10, 10], [100, 100])],
    ["age, 5 + 15, 40 against 160 points", aging([5, 15], [40, 160])],
    ["a dose, 8 subjects", doses(8), { numeric: true }],
    ["a dose, 30 subjects", doses(30), { numeric: true }],
  ];
  reportSizes(cases, [{ steps: 32 }], ["Design", "Rejected"]);
  const contrasts: Case[] = [
    ["batches, not named", without(batches)],
    ["age, not allowed for", without(aging([10, 10], [100, 100]))],
    ["a change of 25%, paired", pairedOf(10, [100, 100], 1.25), paired],
    ["the same, taken as 20 subjects", without(pairedOf(10, [100, 100], 1.25))],
  ];
  printTable(
    ["What the design is worth", "Rejected"],
    contrasts.map((each) => [each[0], ...ratesOf(each, [{ steps: 32 }])]),
  );
}

const marked = (points: readonly Point[], marks: Record<string, (number | string)[]>): Pattern => {
  const { x, y, window } = plain(points);
  return pattern({ x, y, marks }, window);
};

export function runOthers(): void {
  const sized: Draw = (random) =>
    cohort([8, 8], (group) => {
      const points = thomas(random, [50, 300][group], 0.04);
      return marked(points, { size: points.map(() => factor(random, 0.5)) });
    });
  const pairedTissue: Draw = (random) =>
    times(8, (subject) => {
      const own = { width: 0.04 * factor(random, 0.3), entering: 0.4 * random() };
      return [1, 0.25].map((density, group) => ({ group, subject, pattern: tissue(random, { ...own, density }) }));
    }).flat();
  const agedTissue: Draw = (random) =>
    cohort([8, 8], (group, k) => {
      const age = 50 + 15 * group + 10 * normal(random);
      const entering = Math.max(0, Math.min(1, (age - 20) / 150));
      return { block: k % 2, covariates: { age }, pattern: tissue(random, { entering, width: k % 2 ? 0.03 : 0.05 }) };
    });
  const imaged: Draw = (random) =>
    cohort([5, 5], (group, k) => ({ subject: `${group} ${k}`, pattern: plain([]) })).flatMap((subject) => {
      const width = 0.03 * factor(random, 0.4);
      return times(subject.group === 0 ? 1 : 6, () => ({ ...subject, pattern: clustersOf(random, 80, width, 0.2) }));
    });
  const cases: Case[] = [
    ["pcf, 100 against 800 points", thomasOf([8, 8], [100, 800]), { summary: "pcf" }],
    ["pcf, Poisson, 30 against 300", poissonOf([6, 6], [30, 300]), { summary: "pcf" }],
    ["G, equal density", thomasOf([4, 12], [100, 100]), { summary: "G" }],
    ["F, equal density", thomasOf([4, 12], [100, 100]), { summary: "F", lattice: [32, 32] }],
    ["J, equal density", thomasOf([4, 12], [100, 100]), { summary: "J", lattice: [32, 32] }],
    ["mark correlation, 50 against 300 points", sized, { summary: "mark-correlation" }],
    ["mark variogram, the same", sized, { summary: "mark-variogram" }],
    [
      "hard cores, one group thinned to a quarter",
      (random) => cohort([8, 8], (group) => plain(spaced(random, 200, 0.04, group ? 0.25 : 1))),
    ],
    ["one image of each subject against six", imaged],
    [
      "windows estimated, 15 against 300 points",
      (random) =>
        poissonOf(
          [10, 10],
          [15, 300],
        )(random).map(({ group, pattern: { x, y } }) => ({ group, pattern: pattern({ x, y }, "bbox") })),
    ],
    ["all pairs, 4 + 4, one group thinned to a fifth", tissueOf([4, 4], [{}, { density: 0.2 }]), ALL_PAIRS],
    ["all pairs, three groups of 3, 5 and 8", tissueOf([3, 5, 8], [{ density: 0.3 }, { holes: 8 }, {}]), ALL_PAIRS],
    ["all pairs, paired, thinned to a quarter", pairedTissue, { ...ALL_PAIRS, paired: true }],
    ["all pairs, batches and age", agedTissue, ALL_PAIRS],
  ];
  reportSizes(cases, [{ steps: 16 }], ["Groups that are alike", "Rejected"]);
}

/** The true ratio of observed to expected pairs is that of a very large experiment. */
export function runEffects(): void {
  const options = { rmax: 0.1, steps: 8, effectAt: 0.05 };
  const widths =
    (sizes: number[], means: number[]): Draw =>
    (random) =>
      cohort(sizes, (group) => clustersOf(random, means[group], [0.03, 0.04][group]));
  const truth = groupTest(widths([4000, 4000], [200, 200])(randomNamed("truth")), { ...options, simulations: 1 })
    .comparison!.effectSize;
  const covers = ({ comparison }: GroupResult): boolean =>
    (comparison!.interval[0] ?? -1) <= truth && truth <= (comparison!.interval[1] ?? Infinity);
  const cases: Case[] = [
    ["4 + 4 subjects", widths([4, 4], [100, 100])],
    ["20 + 20", widths([20, 20], [100, 100])],
    ["4 of 200 points and 16 of 40", widths([4, 16], [200, 40])],
    ["4 of 40 points and 16 of 200", widths([4, 16], [40, 200])],
  ];
  const rows = cases.map((each) => [each[0], ...ratesOf(each, [{ ...options, simulations: 1 }], [covers])] as const);
  printTable([`Intervals of a true effect of ${(100 * truth).toFixed(0)}%`, "Cover it"], rows);
  claim(
    "intervals cover at least 90%",
    rows.every(([, rate]) => rate >= 90),
  );

  const random = randomNamed("pilots");
  const pilot = (): number =>
    groupTest(thomasOf([8], [100])(random), { ...options, change: truth, simulations: 1 }).comparison!.subjectsNeeded!
      .alone;
  const needed = times(EXPERIMENTS, pilot).sort((a, b) => a - b);
  const planned = [0.1, 0.5, 0.9].map((share) => {
    const size = needed[Math.floor(share * needed.length)];
    return [
      `${100 * share}%`,
      String(size),
      ...ratesOf([`planned ${share}`, widths([size, size], [100, 100]), options], [{}]),
    ];
  });
  printTable(["Of pilots of 8 subjects, this share", "Asks for at most", "Which gives the power"], planned);
}

/** The groups have the same mean, and the smaller one varies more. */
export function runVariances(): void {
  // The excess of close pairs is the square of the clustered share.
  const withExcess = (random: Random, excess: number): Pattern => mixed(random, 150, Math.sqrt(excess));
  const varying =
    (sizes: number[]): Draw =>
    (random) =>
      cohort(sizes, (group) => withExcess(random, 0.4 + (group === 0 ? 0.7 * (random() - 0.5) : 0)));
  const fanning: Draw = (random) =>
    times(20, () => {
      const dose = factor(random, 1);
      return { group: dose, pattern: withExcess(random, 0.4 + Math.min(0.8, 0.2 * dose) * (random() - 0.5)) };
    });
  const cluttered: Draw = (random) =>
    cohort([5, 5], () => ({
      covariates: Object.fromEntries(times(4, (k) => [`c${k}`, normal(random)])),
      pattern: clustersOf(random, 100),
    }));
  const cases: Case[] = [
    ["4 that vary much against 16 that do not", varying([4, 16])],
    ["3 against 20", varying([3, 20])],
    ["5 against 20", varying([5, 20])],
    ["10 against 30", varying([10, 30])],
    ["5 against 5", varying([5, 5])],
    ["a skewed dose, with which subjects vary more", fanning, { numeric: true }],
    ["5 + 5 subjects and four idle covariates", cluttered],
  ];
  const verdicts = [
    ({ reject }: GroupResult) => reject,
    ({ reject, warnings }: GroupResult) => reject && !warnings.some(({ code }) => code === "small-sample"),
  ];
  const rows = cases.map((each) => [each[0], ...ratesOf(each, [{ rmax: 0.1, steps: 8 }], verdicts)] as const);
  printTable(["Equal means", "Rejected", "With no warning"], rows);
  claim(
    `the default rejects at most ${MOST_FALSE}% with no warning`,
    rows.every(([, , rate]) => rate <= MOST_FALSE),
  );
}
