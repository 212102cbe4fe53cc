// The text, figures, tables and reports of a comparison of groups.
import { readFileSync } from "node:fs";
import { interpolatePuOr } from "d3-scale-chromatic";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { adjustAcross } from "../src/analyses/across-samples.js";
import { clarkEvansTest, groupTest, pattern, rectangle, simulate } from "../src/index.js";
import { csvTable, figures, plot, report } from "../src/plot.js";
import { pairText } from "../src/report/cohorts/chosen-pair.js";
import { methodsOf } from "../src/report/results/methods.js";
import { resultText } from "../src/report/results/text.js";
import { groupedReport } from "../src/report/samples-report.js";
import { expectError, times } from "./support/checks.js";
import { cohortCsv, cohortOf } from "./support/cohort.js";
import { ppstat, scratchFolder } from "./support/command.js";

const file = scratchFolder();
const ALL = { mark: "type", rmax: 0.1, steps: 4, simulations: 199, seed: 1 };
const rowsOf = (csv) => Papa.parse(csv, { header: true, skipEmptyLines: true, dynamicTyping: true }).data;
const namesOf = (result) => figures(result).map(({ name }) => name);
const wordsIn = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text).join(" ");
const pairIn = ({ pairs }, from, to) => pairs.find((pair) => pair.from === from && pair.to === to);
const discsIn = (svg) =>
  [...svg.matchAll(/<circle cx="([\d.]+)" cy="([\d.]+)" r="([\d.]+)"[^>]*><title>([^<]*)/g)].map(
    ([, x, y, r, subject]) => ({ x: Number(x), y: Number(y), r: Number(r), subject }),
  );

const samples = cohortOf(["treated", "control"]);
const two = groupTest(samples, { ...ALL, change: 0.5 });
const three = groupTest(cohortOf(["treated", "control", "other"]), ALL);

test("the tables carry each subject's weight, and the subjects needed among all pairs", () => {
  const pilot = groupTest(samples, { ...ALL, change: 0.05 });
  const { window, subjectsNeeded } = pairIn(pilot, "a", "b");
  const own = (table) => rowsOf(csvTable(pilot, table)).filter(({ from, to }) => from === "a" && to === "b");
  expect(own("subjects").map(({ window_weight }) => window_weight)).toEqual(
    window.weights.map((weight) => expect.closeTo(weight, 3)),
  );
  expect(subjectsNeeded.amongAll).toBeGreaterThan(subjectsNeeded.alone);
  expect(own("result")[0].subjects_needed).toBe(subjectsNeeded.amongAll);
});

describe("text", () => {
  test("mentions sign flips only where the groups are unequal", () => {
    const unequal = groupTest(
      samples.filter(({ subject }) => subject !== samples[0].subject),
      ALL,
    );
    expect([unequal, two].map((result) => /changes of their signs/.test(methodsOf(result)))).toEqual([true, false]);
    expect(resultText(unequal)).toMatch(/199 permutations and as many sign flips/);
  });

  test("lists the pair that differs, and no pair without a finding", () => {
    const { effectSize, subjectsNeeded } = pairIn(two, "a", "b");
    const text = resultText(two);
    expect(text).toMatch(/2 groups; 12 subjects[^]*6 pairs tested, and 4 too rare[^]*treated against control/);
    expect(text).toMatch(
      new RegExp(
        `\na +b +\\+${Math.round(100 * effectSize)}% +\\+\\d+% to .* 0.005 \\* .* differs +${subjectsNeeded.amongAll} `,
      ),
    );
    expect(text).not.toMatch(/no evidence\s*\d/);
  });

  test("says which of three groups differ", () => {
    const lines = resultText(three).match(/^a +b .*/gm);
    expect(lines.map((line) => /\w+ against \w+/.exec(line)[0]).sort()).toEqual([
      "treated against control",
      "treated against other",
    ]);
  });

  test("gives the clearest few if nothing is found", () => {
    expect(resultText(groupTest(cohortOf(["x", "y"]), ALL))).toMatch(/The 5 clearest pairs.*\n.*(\n.*no evidence){5}$/);
  });

  test("cites what was done", () => {
    const cited = (result) => methodsOf(result).match(/Paule|Freedman|Westfall|Benjamini|Fieller|Hahn/g);
    expect(cited(two)).toEqual(["Paule", "Freedman", "Westfall", "Benjamini", "Fieller"]);
    expect(cited(groupTest(samples, { ...ALL, from: "a", to: "b" }))).toEqual(["Paule", "Freedman", "Fieller"]);
    expect(cited(groupTest(samples, { method: "hahn", steps: 4, simulations: 19 }))).toEqual(["Hahn"]);
    expect(methodsOf(two)).toContain("weighted each distance r by 1/√r");
    expect(report(two)).toContain("Consensus values and weighting factors");
  });
});

describe("the matrix", () => {
  const withEffects = (...effects) => ({
    ...two,
    pairs: two.pairs.map((pair, k) => ({
      ...pair,
      contrasts: pair.contrasts.map((each) => ({ ...each, effectSize: effects[k] ?? 0 })),
    })),
  });
  const fillsOf = (svg) => [...svg.matchAll(/<rect [^>]*fill="([^"]+)" stroke="#fff"/g)].map(([, fill]) => fill);

  test("puts a halving and a doubling at the two ends of its bar", () => {
    const svg = plot(withEffects(-0.5, 1, Math.SQRT2 - 1), { figure: "differences" });
    const fills = fillsOf(svg);
    expect(fills).toHaveLength(16);
    expect([fills[0], fills[1], fills[3]]).toEqual([0.15, 0.85, 0.675].map(interpolatePuOr));
    expect(wordsIn(svg)).toContain("−50% −33% 0% +50% +100%");
    expect(fills.filter((fill) => fill === "#fff")).toHaveLength(7);
  });

  test("marks as different just the pairs that differ between its own two groups", () => {
    const matrices = figures(three, { figure: "differences" });
    // The legend has one disc, and a pair of two types has two cells.
    const marked = matrices.map(({ title, svg }) => [title, svg.match(/z" fill="#000"/g).length - 1]);
    expect(marked).toEqual([
      ["Neighbours: other against control", 0],
      ["Neighbours: treated against control", 2],
      ["Neighbours: treated against other", 2],
    ]);
  });

  test("names each of 30 types on both axes, even in one column of a paper", () => {
    const types = times(30, (k) => ({ type: `T${k}`, count: 1, lackingIn: [] }));
    const pairs = types.flatMap(({ type: from }, k) =>
      types.slice(k).map(({ type: to }) => ({ ...two.pairs[0], from, to })),
    );
    for (const width of [undefined, "85mm"])
      expect(
        plot({ ...two, types, pairs, untested: [] }, { figure: "differences", width }).match(/>T\d+</g),
      ).toHaveLength(60);
  });
});

describe("the figures of a pair", () => {
  test("are of the clearest, and put each subject at its ratio with the area of its weight", () => {
    const [{ title, svg }] = figures(two, { figure: "subjects-points" });
    expect(title).toMatch(/^a with b: differs\. Relative to all the points/);
    const { observed, expected, weights } = pairIn(two, "a", "b").points;
    const ratios = observed.map((each, k) => each / expected[k]);
    const discs = discsIn(svg);
    expect(discs.map(({ subject }) => subject)).toEqual(two.subjects.map(({ subject }) => subject));
    const pixelsPerUnit = (discs.at(-1).y - discs[0].y) / (ratios.at(-1) - ratios[0]);
    expect(pixelsPerUnit).toBeLessThan(0);
    discs.forEach(({ y, r }, k) => {
      expect(y - discs[0].y).toBeCloseTo(pixelsPerUnit * (ratios[k] - ratios[0]), 1);
      expect((r / discs[0].r) ** 2).toBeCloseTo(weights[k] / weights[0], 1);
    });
  });

  test("join a paired subject's points, and place a number's along the axis", () => {
    const paired = groupTest(
      samples.map((sample) => ({ ...sample, subject: sample.subject.slice(-1) })),
      { ...ALL, paired: true },
    );
    expect(plot(paired, { figure: "subjects-window" }).match(/stroke="#b8c0c8"/g)).toHaveLength(6);
    expect(methodsOf(paired)).toContain("residuals within each subject");
    const numeric = groupTest(
      samples.map((sample, k) => ({ ...sample, group: 5 - k, block: k % 2, covariates: { n: k % 5 } })),
      { ...ALL, numeric: true },
    );
    const along = discsIn(plot(numeric, { figure: "subjects-window" })).sort((a, b) => b.x - a.x);
    expect(along.map(({ subject }) => subject)).toEqual(samples.map(({ subject }) => subject));
    expect(report(numeric)).not.toMatch(/NaN|undefined|Infinity/);
    expect(rowsOf(csvTable(numeric, "subjects")).find(({ group }) => group === -3)).toMatchObject({
      block: 0,
      given_n: 3,
      n: samples[8].pattern.n,
    });
  });

  test("leave out a short distance at which a pair or two would flatten the curves", () => {
    const wild = structuredClone(two);
    const [curve] = pairIn(wild, "a", "b").window.curves;
    [curve.mean[0], curve.lower[0], curve.upper[0]] = [500, 0, 2000];
    const words = wordsIn(plot(wild, { figure: "curves-window" }));
    expect(words).toContain("too few pairs to draw");
    expect(words).not.toMatch(/\b\d00\b/);
    expect(wordsIn(plot(two, { figure: "curves-window" }))).not.toContain("too few");
  });

  test("are chosen by labels that may hold commas", () => {
    const result = groupTest(cohortOf(["x", "y"], ["p", "p,q", "q,p"]), ALL);
    const shown = (pair) => figures(result, { pair, figure: "curves-window" })[0].title.split(":")[0];
    expect(["p,q,q,p", " p , p", ["q,p", "p"], 'p,"q,p"'].map(shown)).toEqual([
      "p,q with q,p",
      "p with itself",
      "p with q,p",
      "p with q,p",
    ]);
    expect(shown(pairText({ from: "p,q", to: "p" }))).toBe("p with p,q");
    expectError(() => shown("p,q,p"), "invalid-option", /several ways/);
    expectError(() => shown("p,z"), "invalid-option", /The types are "p", /);
    expectError(() => shown("p,rare"), "invalid-option", /too few pairs/);
    expectError(() => plot(samples[0].pattern, { pair: "p,p" }), "invalid-option", /all pairs/);
  });
});

const holedCohortOf = (groups) =>
  cohortOf(groups).map(({ pattern: { x, y, marks, window }, ...sample }) => ({
    ...sample,
    pattern: pattern({ x: x.map((each) => (sample.group === "holed" ? each / 2 : each)), y, marks }, window),
  }));

test("a pair that only the window finds is shown as that, and not as a difference", () => {
  const result = groupTest(holedCohortOf(["holed", "whole"]), ALL);
  expect(resultText(result)).toMatch(/\na +b .* window only \(−\d+%\)/);
  const svg = plot(result, { figure: "differences" });
  expect([svg.match(/z" fill="#000"/g).length, svg.match(/z" fill="#fff"/g).length]).toEqual([1, 1 + 9]);
  expect(figures(result, { figure: "subjects" })[0].title).toMatch(/found by the window only/);
  expect(rowsOf(csvTable(result))[0]).toMatchObject({ reading: "window-only", differs: false });
});

test("what only the window finds is shown for every two groups", () => {
  const result = groupTest(holedCohortOf(["holed", "whole", "intact"]), ALL);
  const matrices = figures(result, { figure: "differences" });
  // The legend has one triangle.
  expect(matrices.map(({ title, svg }) => [title, svg.match(/z" fill="#fff"/g).length - 1])).toEqual([
    ["Neighbours: intact against holed", 9],
    ["Neighbours: whole against holed", 9],
    ["Neighbours: whole against intact", 0],
  ]);
  const own = rowsOf(csvTable(result)).filter(({ from, to }) => from + to === "ab");
  expect(own.map(({ reading }) => reading)).toEqual(["window-only", "window-only", "none"]);
});

test("a difference that most pairs share is set apart in the text, the table and the matrix", () => {
  const tissues = { whole: { holes: 0, tumour: 1500 }, worn: { holes: 20, tumour: 300 } };
  const cohort = Object.entries(tissues).flatMap(([group, parameters], place) =>
    times(8, (k) => ({
      group,
      subject: `${group}-${k}`,
      pattern: simulate({ model: "tissue", types: 4, ...parameters }, rectangle(0, 0, 1, 1), {
        seed: 1 + 8 * place + k,
      }),
    })),
  );
  const result = groupTest(cohort, ALL);
  const namesIn = (pairs) => pairs.map(({ from, to }) => from + to).sort();
  const doubted = result.pairs.filter(({ reading }) => reading === "like-most");
  expect(doubted.length).toBeGreaterThan(0);
  const lines = [...resultText(result).matchAll(/^(?<from>\w+) +(?<to>\w+) .* like most pairs/gm)];
  expect(namesIn(lines.map(({ groups }) => groups))).toEqual(namesIn(doubted));
  expect(namesIn(rowsOf(csvTable(result)).filter(({ reading }) => reading === "like-most"))).toEqual(namesIn(doubted));
  const svg = plot(result, { figure: "differences" });
  expect(wordsIn(svg)).toContain("Like most pairs");
  const trusted = result.pairs.filter(({ reject }) => reject);
  const cells = trusted.reduce((sum, { from, to }) => sum + (from === to ? 1 : 2), 0);
  expect(svg.match(/z" fill="#000"/g)).toHaveLength(1 + cells);
});

test("five groups have one matrix, and one reference has only its own figures and columns", () => {
  const result = groupTest(cohortOf(["treated", "w", "x", "y", "z"]), { ...ALL, relativeTo: "points" });
  expect(namesOf(result)).toEqual(["differences", "groups", "subjects-points", "curves-points", "null"]);
  for (const table of ["result", "subjects", "curves"]) expect(csvTable(result, table)).not.toContain("window");
});

test("one curve keeps its figures and columns, and a result of release 0.2.0 is shown without subjects", () => {
  const one = groupTest(samples, { steps: 4, simulations: 19 });
  expect(namesOf(one)).toEqual(["groups", "samples", "subjects-window", "null"]);
  expect(csvTable(one)).toMatch(/^sample,group,subject,n,mean_value\n/);
  expect(rowsOf(csvTable(one, "curves"))[1]).toMatchObject({
    value: one.samples[0].value[1],
    group_mean: one.groups[0].mean[1],
  });
  const { leastPValue, options, ...hahn } = groupTest(samples, { method: "hahn", steps: 4, simulations: 19 });
  const { method, bandwidthOf, relativeTo, ...released } = options;
  const stored = JSON.parse(JSON.stringify({ ...hahn, options: released }));
  expect(namesOf(stored)).toEqual(["groups", "samples", "null"]);
  expect(report(stored)).toMatch(/Hahn 2012/);
  expectError(() => csvTable(stored, "subjects"), "invalid-option", /weighted/);
});

describe("tables", () => {
  test("have a row for each pair and two groups, of which one is the pair's main row", () => {
    const rows = rowsOf(csvTable(three));
    expect([rows.length, rows.filter(({ main }) => main).length]).toEqual([30, 10]);
    expect(rows.filter(({ reading }) => reading === "untested")).toHaveLength(12);
    const pair = pairIn(three, "a", "b");
    const own = rows.filter(({ from, to }) => from === "a" && to === "b");
    expect(
      own.map((row) => [[row.baseline, row.group], row.differs, row.effect_size, row.p_adjusted_for_pairs]),
    ).toEqual(pair.contrasts.map((each) => [each.between, each.reject, each.effectSize, each.adjustedPValue]));
    expect(own.filter(({ p_value }) => p_value !== null)).toMatchObject([
      {
        main: true,
        baseline: pair.between[0],
        false_discovery_rate: pair.falseDiscoveryRate,
        window_effect_lower: pair.window.interval[0],
        points_p_value: pair.points.pValue,
      },
    ]);
  });

  test("of subjects and of curves give the effect back", () => {
    const { effectAt, window } = pairIn(two, "a", "b");
    const ofPair = (table) =>
      rowsOf(csvTable(two, table)).filter(({ from, to, r }) => from + to === "ab" && r === effectAt);
    const meanOf = (group) => {
      const own = ofPair("subjects").filter((row) => row.group === group);
      const total = (term) => own.reduce((sum, row) => sum + term(row), 0);
      return total((row) => row.window_weight * row.window_ratio) / total((row) => row.window_weight);
    };
    expect(meanOf("treated") / meanOf("control") - 1).toBeCloseTo(window.effectSize, 9);
    const curve = ofPair("curves").find((row) => row.group === "treated" && row.relative_to === "window");
    expect(curve.ratio).toBeCloseTo(meanOf("treated"), 9);
  });
});

test("labels stay text in the report and in the tables", () => {
  const hostile = cohortOf(["<g>x", "=y"], ["<b>", "@c", "&"]).map((sample, k) => ({
    ...sample,
    covariates: { "<i>": k % 3 },
  }));
  const result = groupTest(hostile, ALL);
  expect(report(result)).not.toMatch(/<[bi]>|<g>x/);
  for (const table of ["result", "subjects", "curves"]) expect(csvTable(result, table)).not.toMatch(/(^|,)[=@]/m);
});

describe("reports", () => {
  const deadLinksIn = (html) =>
    [...html.matchAll(/href="#(\w+)"/g)].map(([, id]) => id).filter((id) => !html.includes(`id="${id}"`));
  const unfolded = (html) => html.replace(/<details>.*?<\/details>/gs, "");

  test("of a cohort have contents, show the chosen pair, and fold the samples away", () => {
    const html = report(two, { pair: "c,c" });
    expect([html.match(/href="#/g).length, deadLinksIn(html)]).toEqual([6, []]);
    expect(unfolded(html)).toContain("<title>c with itself");
    for (const folded of ["<title>a with b", "<td>treated-0</td>"])
      expect([html.includes(folded), unfolded(html).includes(folded)]).toEqual([true, false]);
  });

  test("of many samples hold every verdict, and stop drawing before the file is large", () => {
    const result = clarkEvansTest(samples[0].pattern, { simulations: 99, seed: 1 });
    const outcomes = times(500, (k) => ({ group: `s${k}`, values: [`s${k}`], n: result.n, result, error: null }));
    const html = groupedReport(adjustAcross(["image"], outcomes), new Map(), "ppstat");
    expect([html.match(/class="finding /g).length, deadLinksIn(html)]).toEqual([500, []]);
    expect(unfolded(html).match(/<svg/g)).toHaveLength(1);
    expect(html).toContain("figures are left out");
    expect(html.length).toBeLessThan(2.6e6);
  });
});

test("the command writes the library's tables, and draws the pair that is asked for", () => {
  const flags = `--window 0,0,1,1 --group arm --subject patient --mark type --rmax 0.1 --steps 4 --simulations 199 --seed 1 --change 0.5 --threads 1`;
  const command = `groups ${file("cohort.csv", cohortCsv(samples))} ${flags}`;
  const { stdout } = ppstat(
    `${command} --csv --subjects-csv ${file("s.csv")} --curves ${file("c.csv")} --plot ${file("p.svg")} --pair c,a`,
  );
  const [subjects, curves, svg] = ["s.csv", "c.csv", "p.svg"].map((name) => readFileSync(file(name), "utf8"));
  expect([stdout, subjects, curves]).toEqual(["result", "subjects", "curves"].map((table) => csvTable(two, table)));
  expect(svg).toContain("a with c: ");
  expect(ppstat(`${command} --from a --pair a,b`).stderr).toMatch(/--pair picks one of all the pairs/);
});
