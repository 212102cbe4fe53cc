import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { powerStudy } from "../src/index.js";
import { figures, report, studyTable } from "../src/plot.js";
import { markup } from "../src/report/markup.js";
import { studyCsv } from "../src/report/studies/csv.js";
import { withError } from "../src/report/studies/estimates.js";
import { studyPanels } from "../src/report/studies/figures.js";
import { protocolOf } from "../src/report/studies/protocol.js";
import { savedStudyResult } from "../src/report/studies/saved.js";
import { studyText } from "../src/report/studies/sections.js";
import { checkFigureChoices } from "../src/report/studies/settings.js";
import { answerOf } from "../src/report/studies/solutions.js";
import { tablesIn, tablesPlanned } from "../src/report/studies/table-names.js";
import { planStudy } from "../src/study/planning/plan.js";
import { studyPresentation } from "../src/web/engine/study-presentation.js";
import { expectError } from "./support/checks.js";

const parsed = (text) => Papa.parse(text, { header: true, dynamicTyping: true }).data;
const tablesOf = (result, id) => protocolOf(result, false).find((part) => part.id === id).tables;
const QUADRAT = { test: "quadrat", calibration: "asymptotic", grid: [2, 2] };
const TREND = { model: "poisson", meanCount: 40, trend: { type: "exponential", beta: 2 } };

const solved = powerStudy({
  version: 2,
  seed: 1,
  replicates: 400,
  solve: { for: "meanCount" },
  models: [TREND],
  tests: [QUADRAT],
});
const adjusted = powerStudy({
  version: 2,
  seed: 1,
  replicates: 200,
  precision: 0.08,
  windowScale: [1, 2],
  models: [
    { name: "flat", model: "poisson", meanCount: 40, tests: [{ ...QUADRAT, name: "other", grid: [3, 3] }, QUADRAT] },
    { ...TREND, name: "slope", sizeFrom: "flat", tests: [{ ...QUADRAT, name: "other" }] },
  ],
});
const plugin = { estimators: { density: ({ n }) => ({ meanCount: { estimate: n, lower: n - 12, upper: n + 12 } }) } };
const estimated = powerStudy(
  {
    version: 2,
    seed: 1,
    replicates: 50,
    models: [{ model: "poisson", meanCount: [30, 60] }],
    estimators: [{ fit: "density" }],
  },
  { plugin },
);

describe("an answer", () => {
  const probes = [
    { value: 10, replicates: 50, undefinedReplicates: 0, rejections: 2, rate: 0.04, lower: 0.011, upper: 0.135 },
    { value: 1000, replicates: 50, undefinedReplicates: 0, rejections: 20, rate: 0.4, lower: 0.276, upper: 0.538 },
  ];
  const usual = { for: "meanCount", power: 0.8, between: [10, 1000], status: "solved", direction: "rising", probes };
  const found = { value: 212.3, lower: 197.1, upper: 228.8, meanCount: 212.3 };
  const none = { value: null, lower: null, upper: null, meanCount: null };

  test.each([
    [{}, "80% power needs meanCount = 212 (95% interval 197 to 229)."],
    [{ direction: "falling" }, "80% power holds up to meanCount = 212 (95% interval 197 to 229)."],
    [{ lower: 212.1, upper: 212.6 }, "80% power needs meanCount = 212.3 (95% interval 212.1 to 212.6)."],
    [
      { status: "imprecise", upper: null },
      "(95% interval 197 to 1000 or more). The interval is wider than was wanted.",
    ],
    [{ turns: true }, "both rises and falls"],
    [
      { for: "windowScale", value: 2, lower: 1.5, upper: 3, meanCount: 400 },
      "needs the window's sides multiplied by 2 (95% interval 1.5 to 3), for a mean of 400 points (225 to 900).",
    ],
    [
      { status: "already-reached", value: 10, lower: null, upper: 10 },
      /already reached with meanCount = 10. No lower value was tried.$/,
    ],
    [{ status: "already-reached", value: 10, lower: null, upper: 14 }, "it may hold only from 14."],
    [
      { status: "already-reached", direction: "falling", value: 1000, lower: 1000, upper: null },
      /No higher value was tried.$/,
    ],
    [
      { ...none, status: "out-of-reach", lower: 1000 },
      /out of reach for meanCount from 10 to 1000. At 1000 it was 40% \(28% to 54%\).$/,
    ],
    [{ ...none, status: "out-of-reach", lower: 900 }, "may yet be reached above 900."],
    [{ ...none, status: "does-not-rise" }, /does not rise with meanCount from 10 to 1000.* it was 22%.$/],
  ])("is put in words for %o", (change, words) => expect(answerOf({ ...usual, ...found, ...change })).toMatch(words));

  test("is the study's main table, and its probes are another", () => {
    const [{ value, lower, upper, between, replicates, probes }] = solved.solutions;
    expect(parsed(studyCsv(solved))).toMatchObject([
      { test: "quadrat", value, lower, upper, from: between[0], replicates },
    ]);
    expect(parsed(studyTable(solved, { format: "csv", table: "probes" }))).toMatchObject(probes);
    expect(studyText(solved)).toContain(answerOf(solved.solutions[0]));
    expect(studyTable(solved, { format: "markdown" })).toContain(
      `| poisson | quadrat | ${Number(value.toPrecision(3))} |`,
    );
    expectError(
      () => studyTable(solved, { table: "rates" }),
      "invalid-option",
      /This one has "solutions" and "probes"/,
    );
    expect(tablesOf(solved, "models")[0].rows[0][2]).toContain("meanCount = solved for");
  });

  test("is drawn with its interval and the target", () => {
    const [chart, ...others] = studyPanels(
      { ...solved, solutions: [{ ...solved.solutions[0], ...usual, ...found }] },
      {},
    );
    const drawing = markup`${chart.draw({ x: Number, y: Number, left: 0, top: 0, width: 1, height: 1 })}`.source;
    expect(drawing).toMatch(/^<rect x="197.1" y="0" width="31.7".*M212.3 0L212.3 102.* 80L[\d.]+ 80".*M1000 27.6V53.8/);
    expect(others).toEqual([]);
  });
});

describe("adjusted power", () => {
  const [size, row] = [adjusted.rows[3], adjusted.rows.at(-1)];

  test("stands beside the raw rate and the size of the same test, whatever that is called there", () => {
    expect([size.model, size.test, size.parameters, row.parameters]).toEqual([
      "flat",
      "quadrat",
      ...Array(2).fill({ windowScale: 2 }),
    ]);
    expect(size.rate).not.toBe(adjusted.rows[2].rate);
    const { rate, adjustedRate, adjustedLower, nullCell } = row;
    expect(parsed(studyCsv(adjusted)).at(-1)).toMatchObject({
      rate,
      adjustedRate,
      adjustedLower,
      nullCell,
      nullRate: size.rate,
    });
    expect(parsed(studyTable(adjusted, { format: "csv", table: "adjusted" }))[1].other).toBe(adjustedRate);
    const shown = [adjustedRate, rate, size.rate].map((share) => `${(100 * share).toFixed(1)}% \\S+ +`).join("");
    expect(studyText(adjusted)).toMatch(new RegExp(`slope windowScale=2 +other +5% +${shown}flat windowScale=2`));
  });

  test("comes with each row's own replicates, and with figures over the window's scale", () => {
    for (const { replicates } of adjusted.rows) expect(studyText(adjusted)).toContain(`) of ${replicates}`);
    const charts = studyPanels(adjusted, {});
    expect(new Set(charts.map(({ name }) => name))).toEqual(
      new Set(["power", "adjusted-power", "p-values", "small-p-values"]),
    );
    expect(charts[0].x.label).toBe("windowScale");
  });
});

describe("estimates", () => {
  test.each([
    [0.012345, 0.00446, "0.0123 (0.0045)"],
    [-12345.6, 996, "-12300 (1000)"],
    [-0.001, 0.52, "0.00 (0.52)"],
    [3.21987e-9, 4.1e-11, "3.220e-9 (4.1e-11)"],
    [5, 0, "5 (0)"],
  ])("write %f with the error %f to the error's digits", (value, error, text) =>
    expect(withError(value, error)).toBe(text),
  );

  test("are tabled, drawn and described", () => {
    const [{ truth, bias, biasError, rmse, rmseError, coverage }] = estimated.estimates;
    expect(parsed(studyCsv(estimated))[0]).toMatchObject({
      "model.meanCount": 30,
      estimator: "density",
      truth,
      bias,
      rmseError,
      coverage,
    });
    expect(studyText(estimated)).toMatch(withError(bias, biasError));
    expect(studyTable(estimated, { format: "latex" })).toContain(`& ${withError(rmse, rmseError)} &`);
    expect(figures(estimated, { x: "model" }).map(({ name }) => name)).toEqual(["bias", "rmse", "coverage"]);
    expect(tablesOf(estimated, "compared")[0].rows[0][1]).toBe("Our own estimator density");
    expectError(() => figures(estimated, { x: "level" }), "invalid-option", /"model", "estimator" or "meanCount"/);
  });
});

test.each([solved, adjusted, estimated])(
  "result %# is saved, reported and shown on the page with no stray value",
  (result) => {
    const saved = savedStudyResult("It", JSON.parse(JSON.stringify(result)));
    expect(report(saved).replace(/<h2 id="measures">.*/s, "")).not.toMatch(
      /NaN|Infinity|undefined|= null|>null<|\[object/,
    );
    const { downloads, drawn, figures: shown } = studyPresentation(result);
    expect(downloads[0].content).toBe(`${studyCsv(result)}\n`);
    expect(shown).toMatchObject(figures(drawn.subject));
  },
);

test("tables and axes are known from the plan, before any work", () => {
  for (const result of [solved, adjusted]) expect(tablesPlanned(planStudy(result.study))).toEqual(tablesIn(result));
  expectError(() => checkFigureChoices(planStudy(adjusted.study), { x: "scale" }), "invalid-option", /"windowScale"/);
});
