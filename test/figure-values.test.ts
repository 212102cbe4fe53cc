// Figures are read here as a reader would read them: by their legends, ticks and colour bars.
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { associationTest, clarkEvansTest, estimateIntensity, pattern, relativeRisk, simulate } from "../src/index.js";
import { plot } from "../src/plot.js";
import { expectAbsolute, times } from "./support/checks.js";
import { example } from "./support/data.js";
import { overSamples, tissueOf } from "./support/gallery.js";

const quick = { seed: 1, simulations: 39, mark: "type", rmax: 40 };

/** The elements of one kind, each as its attributes and its text. */
function elementsOf(svg, tag) {
  return [...svg.matchAll(new RegExp(`<${tag} ([^>]*)>([^<]*)`, "g"))].map(([, attributes, text]) => ({
    ...Object.fromEntries([...attributes.matchAll(/([\w-]+)="([^"]*)"/g)].map(([, name, value]) => [name, value])),
    text,
  }));
}
const placesOf = ({ d }) => [...d.matchAll(/[ML]([-\d.]+) ([-\d.]+)/g)].map(([, x, y]) => [+x, +y]);
const numberIn = (text) => parseFloat(text.replace("−", "-").replace(/[≤≥]/, ""));
const along = ([a, atA], [b, atB], value) => atA + ((atB - atA) * (value - a)) / (b - a);

test("a sample's dot has the colour that the legend gives its verdict", () => {
  const random = simulate({ model: "binomial", n: 60 }, [0, 0, 1, 1], { seed: 1 });
  const grouped = overSamples(
    [example("cells"), random, example("redwood")].map((each) => clarkEvansTest(each, { seed: 1 })),
  );
  expect(grouped.groups.map(({ reject }) => reject)).toEqual([true, false, true]);
  const svg = plot(grouped);
  const rows = elementsOf(svg, "text").filter(({ text }) => text.startsWith("image "));
  const samplesUnder = (label) => {
    const [key, colour] = new RegExp(`<path d="[^"]*" fill="(#\\w+)"/><text [^>]*>${label}<`).exec(svg);
    const dots = elementsOf(svg.replace(key, ""), "path")
      .filter(({ fill }) => fill === colour)
      .flatMap(placesOf);
    return dots.map(([, y]) => rows.toSorted((a, b) => Math.abs(a.y - y) - Math.abs(b.y - y))[0].text);
  };
  expect(samplesUnder("Rejected")).toEqual(["image 1", "image 3"]);
  expect(samplesUnder("Not rejected")).toEqual(["image 2"]);
});

test("a matrix's cell has the colour that the bar has at its effect", () => {
  const svg = plot(associationTest(tissueOf(["A", "B", "C"], 0, { each: 80 }), quick), { figure: "pairs" });
  const [strip, bottom] = /<g transform="translate\([\d.]+ ([\d.]+)\) rotate\(0\)"><rect.*?<\/g>/.exec(svg);
  const steps = elementsOf(strip, "rect");
  const logRatio = (text) => Math.log1p(numberIn(text) / 100);
  const ticks = elementsOf(svg.slice(svg.indexOf(strip)), "text")
    .filter(({ text }) => text.endsWith("%"))
    .map(({ text, y }) => [logRatio(text), +y]);
  // The end ticks are at the bar's ends, which tells how far a text's baseline lies below its tick.
  const drop = ticks[0][1] - bottom;
  expectAbsolute(ticks.at(-1)[1] - drop, +bottom + +steps.at(-1).y, 0.1);
  const channels = (fill) => fill.match(/\d+/g).map(Number);
  const cells = [...svg.matchAll(/<rect [^>]*fill="(rgb[^"]*)"[^>]*\/><text [^>]*>([^<]*%)\*?</g)];
  const within = cells.filter(([, , text]) => Math.abs(logRatio(text)) < ticks.at(-1)[0]);
  expect(within.filter(([, , text]) => Math.abs(logRatio(text)) > 0.2 * ticks.at(-1)[0])).not.toEqual([]);
  for (const [, fill, text] of within) {
    const above = ticks.findIndex(([value]) => value > logRatio(text));
    const y = along(ticks[above - 1], ticks[above], logRatio(text)) - drop - bottom;
    const shown = steps.findLast((step) => +step.y <= y && y <= +step.y + +step.height);
    channels(fill).forEach((channel, k) => expectAbsolute(channel, channels(shown.fill)[k], 8));
  }
});

test("a pair's curve in each sample is √(K/π) − r on its axis", () => {
  const results = times(2, (k) => associationTest(tissueOf(["A", "B"], k), quick));
  const svg = plot(overSamples(results), { pair: "A,B", figure: "pair" });
  const labels = elementsOf(svg, "text").filter(
    (each) => each["text-anchor"] === "end" && /^[-−]?[\d.]+$/.test(each.text),
  );
  const heights = [...svg.matchAll(/d="M[\d.]+ ([\d.]+)l-4 0"/g)].map(([, y]) => +y);
  const ticks = labels.map(({ text }, k) => [heights[k], numberIn(text)]);
  const curves = [...svg.matchAll(/<g opacity="1"><path d="([^"]*)"/g)].map(([, d]) => placesOf({ d }));
  expect(curves).toHaveLength(2);
  results.forEach(({ pairs }, sample) => {
    const { r, observed } = pairs.find(({ from, to }) => from !== to).curve;
    expect(curves[sample]).toHaveLength(r.length);
    curves[sample].forEach(([, y], k) =>
      expectAbsolute(along(ticks[0], ticks.at(-1), y), Math.sqrt(observed[k] / Math.PI) - r[k], 0.05),
    );
  });
});

test("a risk map fades where there are only types that it does not compare", () => {
  const { x, y, window } = tissueOf(["A", "B"], 0, { each: 400 });
  const type = Array.from(x, (each, k) => (each > 500 ? "C" : "AB"[k % 2]));
  const cells = pattern({ x, y, marks: { type } }, window);
  const opacitiesFor = (types) => {
    const result = relativeRisk(cells, { mark: "type", seed: 1, simulations: 19, bandwidth: 80, ...types });
    const svg = plot(result, { pattern: cells, figure: "risk" });
    const { width, height, data, palette } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
    return [0.25, 0.65].map((share) => palette[data[(height >> 1) * width + Math.round(share * width)]][3]);
  };
  expect(opacitiesFor({ from: "A", to: "B" })).toEqual([255, 0]);
  expect(opacitiesFor({ from: "A" })).toEqual([255, 255]);
});

test("the points of a thin window have a light rim, which shows them on dark paper", () => {
  const dotsIn = (window) =>
    elementsOf(plot(simulate({ model: "binomial", n: 20 }, window, { seed: 1 })), "path").filter(({ d }) =>
      d.endsWith("h0"),
    );
  const [rim, dots] = dotsIn([0, 0, 1000, 2]);
  expect([rim.stroke, dots.stroke, rim.d]).toEqual(["#fefefe", "#101820", dots.d]);
  expect(+rim["stroke-width"]).toBeGreaterThan(+dots["stroke-width"]);
  expect(dotsIn([0, 0, 1000, 200])).toHaveLength(1);
});

test("an intensity map is shaded right up to its window's edge", () => {
  // The last column of cells barely reaches into this window.
  const points = simulate({ model: "binomial", n: 99 }, [0, 0, 70.32, 100], { seed: 1 });
  expect(estimateIntensity(points).map.values[0].at(-1)).toBeNaN();
  const svg = plot(estimateIntensity(points), { pattern: points });
  const { data, palette } = decode(Buffer.from(/base64,([^"]+)/.exec(svg)[1], "base64"));
  expect([...new Set(data)].filter((level) => palette[level][3] < 255)).toEqual([]);
});
