import { readFileSync } from "node:fs";
import { decode } from "fast-png";
import { describe, expect, test } from "vitest";
import {
  associationTest,
  box,
  colocationTest,
  pattern,
  relativeRisk,
  summaryTest,
  uniformityTest,
} from "../src/index.js";
import { figures, plot, report } from "../src/plot.js";
import { liveFigures } from "../src/report/figures.js";
import { outliersOf } from "../src/report/plots/outliers.js";
import { lightSvg } from "../src/report/plots/theme.js";
import { distanceBetween, typeColours } from "../src/report/plots/type-colours.js";
import { groupedReport } from "../src/report/samples-report.js";
import { expectError, times } from "./support/checks.js";
import { ppstat, scratchFolder } from "./support/command.js";
import { example, pairsOf } from "./support/data.js";
import { casesOfTypes, namesOf, overSamples, tissueOf } from "./support/gallery.js";

const file = scratchFolder();
const quick = { seed: 1, simulations: 39, mark: "type", rmax: 40 };
const numbered = (count) => times(count, (k) => `T${k + 1}`);

/** Each type in the legend, with its colour and the outline of its symbol. */
function legendOf(svg) {
  const keys = svg.matchAll(/<path d="M[^l"]*([^M"]*)" fill="(#\w+)"\/><text [^>]*>([^<]*) \(\d+\)</g);
  return Object.fromEntries([...keys].map(([, symbol, colour, type]) => [type, { colour, symbol }]));
}
const marksOf = (subject, options) => legendOf(plot(subject, { figure: "marks", ...options }));
const coloursOf = (legend) => Object.fromEntries(Object.entries(legend).map(([type, { colour }]) => [type, colour]));
const gap = (a, b) =>
  Math.hypot(...[1, 3, 5].map((at) => parseInt(a.slice(at, at + 2), 16) - parseInt(b.slice(at, at + 2), 16)));
const everyTwo = (items) => items.flatMap((a, k) => items.slice(k + 1).map((b) => [a, b]));

describe("types", () => {
  test.each([
    ["a series", numbered(30), undefined],
    ["distinct", namesOf(30), "distinct"],
  ])("get 30 colours that lie apart: %s", (_, types, colours) => {
    const own = Object.values(coloursOf(marksOf(tissueOf(types, 0), { colours })));
    expect(own).toHaveLength(30);
    expect(Math.min(...everyTwo(own).map(([a, b]) => gap(a, b)))).toBeGreaterThan(40);
  });

  test("with like colours get different symbols, or a note where there are none", () => {
    const keys = Object.values(marksOf(tissueOf(namesOf(30), 0)));
    const alike = everyTwo(keys).filter(([a, b]) => gap(a.colour, b.colour) < 60);
    expect(alike.length).toBeGreaterThan(0);
    expect(alike.filter(([a, b]) => a.symbol === b.symbol)).toEqual([]);
    expect(plot(tissueOf(namesOf(30), 0, { each: 200 }), { figure: "marks" })).toContain("Close in colour: ");
  });

  test("keep their colours in an image that lacks others, in space, and on the page's map", () => {
    const all = coloursOf(marksOf(tissueOf(namesOf(30), 0)));
    const some = namesOf(30).filter((_, k) => k % 3 === 1);
    const inSpace = tissueOf([...some, some[4]], 1, { window: box([0, 0, 0], [1000, 800, 300]) });
    const expected = Object.fromEntries(some.map((type) => [type, all[type]]));
    expect(coloursOf(marksOf(tissueOf(some.toReversed(), 1)))).toEqual(expected);
    expect(coloursOf(marksOf(inSpace, { figure: "xz" }))).toEqual(expected);
    expect(Object.fromEntries(typeColours(some))).toEqual(expected);
  });

  test("that were tested are never other, even as numbers", () => {
    const { x, y, window } = tissueOf(numbered(40), 0);
    const cells = pattern({ x, y, marks: { type: times(x.length, (k) => (k < 5 ? 99 : k % 39)) } }, window);
    const shown = Object.keys(marksOf(summaryTest(cells, { ...quick, from: 99, to: 38 }), { pattern: cells }));
    expect(shown).toHaveLength(31);
    expect(shown).toEqual(expect.arrayContaining(["99", "38", "other or unknown"]));
  });

  test("each get a panel of their own points, if that is asked for", () => {
    const cells = tissueOf(["A", "B", "B"], 0);
    const panels = figures(cells, { figure: "types" });
    expect(panels.map(({ title, svg }) => [title, svg.match(/l[^M"]*z/g).length])).toEqual([
      ["A (24)", 24],
      ["B (48)", 48],
    ]);
    expect(figures(cells).map(({ name }) => name)).toEqual(["pattern", "marks"]);
  });
});

describe("colours", () => {
  const cells = tissueOf(["T, naive", "B", "constructor"], 0);

  test.each([
    [
      { "T, naive": "#F00", B: "Blue", absent: "red" },
      { "T, naive": "#ff0000", B: "#0000ff" },
    ],
    ['"T, naive"=#ff0000, B = blue', { "T, naive": "#ff0000", B: "#0000ff" }],
    [["absent", "constructor", "B"], { constructor: "#d55e00", B: "#009e73" }],
    ["B=#0072b2,constructor", { B: "#0072b2", constructor: "#d55e00" }],
  ])("can be set by %j", (colours, expected) => expect(coloursOf(marksOf(cells, { colours }))).toMatchObject(expected));

  test.each([
    [{ B: '"/><script>' }, /gives "B" the colour .* Use one such as #d55e00/],
    ["B=red,B=blue", /names "B" twice/],
    ["#ff0000", /without its type/],
    ['"B=red', /cannot be read/],
    ["b=red", /names none of the types. They are "T, naive"/],
    [3, /must be an object/],
  ])("refuse %j", (colours, message) => expectError(() => plot(cells, { colours }), "invalid-option", message));

  test("are refused where there are no types", () => {
    expectError(() => plot(example("redwood"), { colours: "distinct" }), "invalid-option", /there is none here/);
  });

  test("are dealt once for all the samples of a report", () => {
    const images = [tissueOf(["a", "b", "c"], 0), tissueOf(["b", "c"], 1)];
    const grouped = overSamples(images.map((each) => associationTest(each, quick)));
    const html = groupedReport(grouped, new Map(images.map((each, k) => [`image ${k + 1}`, each])), "", {
      colours: "distinct",
    });
    const maps = html.split("<svg").filter((svg) => /<title>\d+ points by type/.test(svg));
    expect(maps.map((svg) => legendOf(svg).c.colour)).toEqual(["#009e73", "#009e73"]);
  });

  test("have a flag", () => {
    const rows = times(40, (k) => `${cells.x[k]},${cells.y[k]},${"AB"[k % 2]}`);
    const args = [
      "association",
      file("cells.csv", ["x,y,type", ...rows].join("\n")),
      "--mark",
      "type",
      "--simulations",
      "39",
    ];
    expect(ppstat([...args, "--colours", "A=navy", "--plot", file("a.svg")]).status).toBe(0);
    expect(legendOf(readFileSync(file("a.svg"), "utf8")).A.colour).toBe("#000080");
    expect(ppstat([...args, "--colours", "A=nvy", "--plot", file("a.svg")]).stderr).toMatch(
      /--colours gives "A" the colour "nvy"/,
    );
    expect(ppstat([...args, "--colours", "A=navy"]).stderr).toMatch(/--colours needs --plot or --report/);
  });
});

describe("a matrix of types", () => {
  const types = namesOf(12);
  const result = colocationTest(tissueOf(types, 0), quick);
  const [matrix] = liveFigures(result, { figure: "pairs", width: "85mm" });

  test("keeps its stars at 85 mm, on the cells of the pairs that were found", () => {
    const stars = [...matrix.svg.matchAll(/class="star" d="M(\S+) ([^L]+)/g)].map(([, x, y]) =>
      matrix.readouts.find((cell) => x > cell.x && x < cell.x + cell.width && y > cell.y && y < cell.y + cell.height),
    );
    const found = result.pairs.filter(({ reject }) => reject);
    expect(found.length).toBeGreaterThan(0);
    expect(stars.map(({ pair }) => pair)).toEqual(found.flatMap(({ from, to }) => times(2, () => [from, to])));
  });

  test("marks its bar in the percentages of its cells", () => {
    const pairs = result.pairs.map((pair, k) => ({ ...pair, effectSize: k === 0 ? 1 : 0, reject: k === 0 }));
    const svg = plot({ ...result, pairs }, { figure: "pairs", width: "180mm" });
    expect(svg).toMatch(/>\+100%\*<[^]*>−50%<.*>0%<.*>\+100%</);
  });

  test.each([
    ["colocation", result],
    ["association", associationTest(tissueOf(types, 0), quick)],
  ])("of %s opens any pair", (_, own) => {
    const { from, to, curve } = own.pairs[40];
    const drawn = liveFigures(own, { pair: [to, from], figure: "pair" });
    expect(drawn.map(({ title }) => title)).toEqual([expect.stringContaining(`${from} and ${to}`)]);
    const observed = Number(/Observed: (.*)/.exec(drawn[0].readouts.at(-1).text)[1].replace("−", "-"));
    expect(observed).toBeCloseTo(Math.sqrt(curve.observed.at(-1) / Math.PI) - 40, 1);
    expectError(() => plot(own, { pair: [from, from] }), "invalid-option", /no type was tested with itself/);
  });
});

test("read-outs are plain data inside their figure, and each pair in them can be opened", () => {
  for (const [subject, options] of Object.values(casesOfTypes(2, false))) {
    for (const { name, svg, readouts } of liveFigures(subject, options)) {
      const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg).slice(1).map(Number);
      expect(readouts.length > 0, name).toBe(!/^(pattern|marks|type-\d|xy|xz|yz|slab|risk|covariate-map)$/.test(name));
      expect(JSON.parse(JSON.stringify(readouts))).toEqual(readouts);
      expect(
        readouts.filter(({ x, y, text }) => !(x > 0 && x < width && y > 0 && y < height) || /NaN|undefined/.test(text)),
      ).toEqual([]);
      for (const { pair } of readouts.filter((each) => each.pair))
        expect(figures(subject, { pair }).some(({ title }) => title.startsWith(pair[0]))).toBe(true);
    }
  }
});

test("a curve's read-outs lie on it", () => {
  const [{ svg, readouts }] = liveFigures(summaryTest(example("redwood"), { seed: 1, simulations: 39 }));
  const rounded = (value) => Math.round(100 * value) / 100;
  expect(svg).toContain(`d="M${readouts.map(({ x, y }) => `${rounded(x)} ${rounded(y)}`).join("L")}"`);
});

test("only a curve that lies far from the rest is an outlier", () => {
  const curves = [1, -1, 2, -2, 0.5, 20].map((slope) => ({ r: [0, 1, 2], values: [0, slope, 2 * slope] }));
  expect(outliersOf(curves).map(({ curve }) => curve)).toEqual([curves[5]]);
  expect(outliersOf(curves.slice(0, 5))).toEqual([]);
});

test("a risk map fades where there are no points", () => {
  const cells = tissueOf(["A", "B"], 0, { each: 300, reach: 500 });
  const svg = plot(relativeRisk(cells, { mark: "type", seed: 1, simulations: 19 }), { pattern: cells, figure: "risk" });
  const { width, height, data, palette } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
  const opacities = times(width, (column) => palette[data[(height >> 1) * width + column]][3]);
  expect([opacities[0], opacities[width >> 2], opacities.at(-10)]).toEqual([255, 255, 0]);
  expect(opacities.some((opacity) => opacity > 0 && opacity < 255)).toBe(true);
});

test("a figure turns dark only on a dark screen, and a report has the rules once", () => {
  const result = summaryTest(example("redwood"), { seed: 1, simulations: 39 });
  expect(plot(result)).toMatch(/<style>@media screen and \(prefers-color-scheme: dark\)\{[^@<]*\}\}<\/style>/);
  expect(plot(result, { theme: "light" })).toBe(lightSvg(plot(result)));
  expect(plot(result, { theme: "light" })).not.toContain("style");
  expect(report(result, { pattern: example("redwood") }).match(/<style>|\.ppstat \.ink/g)).toHaveLength(2);
});

test("a test of rows of two numbers is drawn with their planar pattern", () => {
  const cells = example("cells");
  const result = uniformityTest(pairsOf(cells), { seed: 1, simulations: 39 });
  expect(figures(result, { pattern: cells }).map(({ name }) => name)).toEqual(["pattern", "null"]);
});

test.each(["association", "colocation"])("the command %s draws one pair, and colours the report of samples", (name) => {
  const args =
    `${name} examples/tutorials/cells.csv --window 0,0,500,500 --where mouse=m7 --mark type --simulations 39`.split(
      " ",
    );
  const pair = ["--pair", "tumour,B cell", "--figure", "pair", "--plot", file("pair.svg")];
  expect(ppstat([...args, "--where", "image=1", ...pair]).status).toBe(0);
  expect(/<title>(.*?)<\/title>/.exec(readFileSync(file("pair.svg"), "utf8"))[1]).toMatch(/B cell.*tumour/);
  const coloured = ["--by", "image", "--colours", "tumour=#123456", "--report", file("samples.html")];
  expect(ppstat([...args, ...coloured, ...pair]).status).toBe(0);
  expect(readFileSync(file("samples.html"), "utf8")).toContain("#123456");
});

test("a colour of three digits is as far from another as its long form", () => {
  expect([distanceBetween("#000", "#000304"), distanceBetween("#fff", "#ffffff")]).toEqual([5, 0]);
});
