import { expect, test } from "vitest";
import { rectangle, simulate, stationarityTest, uniformityTest } from "../src/index.js";
import { plainDiscrepancy } from "./plain/discrepancy.js";
import { expectRelative } from "./support/checks.js";
import { exampleArguments, ppstat } from "./support/command.js";
import { example, reference } from "./support/data.js";

const LONGLEAF = exampleArguments("longleaf");
function json(args, input?) {
  const { sources, ...result } = JSON.parse(ppstat(`${args} --json`, input).stdout);
  return result;
}

test("the text says what was tested and what it means", () => {
  const { stdout, stderr, status } = ppstat(`stationarity ${LONGLEAF} --seed 1 --bandwidth 20`);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/584 points[^]*Null hypothesis[^]*Rejected at the 5% level[^]*along the y axis/);
});

test("--json prints the library's result", () => {
  expect(json(`stationarity ${LONGLEAF} --scheme wraparound --axes y --bandwidth 20 --seed 1`)).toEqual(
    stationarityTest(example("longleaf"), { scheme: "wraparound", axes: "y", bandwidth: 20, seed: 1 }),
  );
});

test.each([
  ["--no-projections", false],
  ["--projections false", false],
  ["--projections=false", false],
  ["--projections", true],
])("the switch %s works before the file name", (flag, projections) => {
  expect(json(`uniformity ${flag} ${exampleArguments("cells")} --seed 2`)).toEqual(
    uniformityTest(example("cells"), { projections, seed: 2 }),
  );
});

test("discrepancy rescales a window, or takes the unit cube in any dimension", () => {
  expectRelative(
    json(`discrepancy ${LONGLEAF} --scheme star`).squaredDiscrepancy,
    reference.longleaf.squaredDiscrepancy.star,
    1e-9,
  );
  const expected = plainDiscrepancy(
    [
      [0.1, 0.2, 0.3],
      [0.9, 0.5, 1],
    ],
    "centred",
    true,
  );
  expectRelative(json("discrepancy - --projections", "a,b,c\n.1,.2,.3\n.9,.5,1\n").squaredDiscrepancy, expected, 1e-12);
});

test("simulated points can be piped into a test, with no digit lost", () => {
  const { stdout } = ppstat(
    "simulate thomas --parent-intensity 2 --sigma 0.1 --mean-count 80 --trend gaussian --beta 1 --window -2,0,2,3 --seed 4",
  );
  const model = {
    model: "thomas",
    parentIntensity: 2,
    sigma: 0.1,
    meanCount: 80,
    trend: { type: "gaussian", beta: 1 },
  };
  expect(json("uniformity - --window -2,0,2,3 --seed 1", stdout)).toEqual(
    uniformityTest(simulate(model, rectangle(-2, 0, 2, 3), { seed: 4 }), { seed: 1 }),
  );
});

test("warnings go to standard error", () => {
  const { stdout, stderr, status } = ppstat("uniformity examples/data/cells.csv");
  expect(status).toBe(0);
  expect(stderr).toMatch(/^Warning: The window was guessed/);
  expect(stdout).not.toMatch(/Warning/);
});

test.each([
  ["uniformity missing.csv", "", /no such file/],
  ["uniformity - --window 0,0,1,1", "x,y\n.1,.1\n\n1.01,.5\n", /line 4/],
  ["uniformity - --window 0,0,1,1", "x,y\n.1,.1\n.2,Infinity\n", /line 3.*Infinity/],
  ["uniformity - --window 0,0,1", "x,y\n.1,.1\n", /four numbers/],
  [`stationarity ${LONGLEAF} --grid-size many`, "", /--grid-size must be a whole number.*"many"/],
  [`stationarity ${LONGLEAF} --schema star`, "", /Did you mean --scheme/],
  [`stationarity ${exampleArguments("cells")} --bandwidth 0.1`, "", /bandwidth 0.1 the variance/],
  ["simulate poisson --intensity 3 --beta 1", "", /--beta belongs to a trend/],
  ["simulate thomas --sigma 1", "", /--parent-intensity is missing/],
])("%s exits with 2 and no stack trace", (args, input, message) => {
  const { stdout, stderr, status } = ppstat(args, input);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect([status, stdout]).toEqual([2, ""]);
});

test("a file alone is diagnosed, and a mistyped command is not taken for a file", () => {
  expect(ppstat(`${LONGLEAF} --seed 1 --simulations 199`).stdout).toMatch(
    /completely random\?\n +No[^]*constant.*\n +No[^]*same in every zone/,
  );
  expect(ppstat("stationarty x.csv").stderr).toMatch(/Did you mean stationarity/);
});

test.each([
  ["summary --summary G --deviation max", /Where the data leave the global envelope/],
  ["inter-event", /Projected +yes\nWeight +h0\nDistances +all/],
  ["clark-evans", /Statistic +0.6187/],
  ["quadrat --grid 3x2 --half-samples 9", /6 of a 3 × 2 grid[^]*Median/],
  ["zonal --zones 2,2 --frequencies 1,2,4", /interaction +\S+ +6 /],
  ["compare examples/data/redwood.csv", /lower left\) +\d+ and \d+ +1 /],
  ["curve --summary K --r 0.1,0.2", /^r,K,theoretical\n0.1,/],
])("%s prints its own details", (command, text) => {
  expect(ppstat(`${command} ${exampleArguments("redwood")}`)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(text),
  });
});
