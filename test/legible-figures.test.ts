import { describe, expect, test } from "vitest";
import { figures, plot } from "../src/plot.js";
import { wrap } from "../src/report/plots/text.js";
import { casesOfTypes, otherCases } from "./support/gallery.js";
import { droppedFrom, faultsIn } from "./support/lettering.js";

/** In pixels, which is 4.5 points. */
const leastSize = 6;

function faultsOfAll(cases) {
  return Object.entries(cases).flatMap(([kind, [subject, options, labels]]) =>
    ["85mm", "180mm"].flatMap((width) => {
      const drawn = figures(subject, { ...options, width });
      const together = (name) => drawn.filter((each) => each.name === name).map(({ svg }) => svg);
      const faults = [
        ...drawn.flatMap(({ name, svg }) => faultsIn(svg, { leastSize }).map((fault) => `${name}, ${fault}`)),
        ...Object.entries(labels).flatMap(([name, own]) => droppedFrom(together(name), own)),
        // At 180 mm a sheet lays its panels out anew, side by side.
        ...(options.figure === "types" || (width === "180mm" && drawn.length > 1)
          ? faultsIn(plot(subject, { ...options, width }))
          : []),
      ];
      return faults.map((fault) => `${kind} at ${width}: ${fault}`);
    }),
  );
}

describe("no text is dropped, clipped or overprinted", () => {
  test.each([2, 12, 30].flatMap((count) => ["short", "long"].map((names) => [count, names])))(
    "with %i types and %s names",
    (count, names) => expect(faultsOfAll(casesOfTypes(count, names === "long"))).toEqual([]),
  );

  test("in the other figures", () => expect(faultsOfAll(otherCases())).toEqual([]));

  test("at a given height, or with long words of the user's", () => {
    const words = "Distance from each cell to its neighbours, in micrometres (Расстояние, απόσταση)";
    const { association, table, risk, power } = casesOfTypes(12, false);
    for (const [[subject, options], figure, height] of [
      [association, "pairs", "110mm"],
      [association, "pair", undefined],
      [table, "samples", "190mm"],
      [risk, "risk", "100mm"],
      [power, "power", "110mm"],
    ]) {
      const svg = plot(subject, {
        ...options,
        figure,
        width: "85mm",
        height,
        title: words,
        xLabel: words,
        yLabel: words,
      });
      expect(faultsIn(svg), figure).toEqual([]);
    }
    expect(
      faultsIn(plot(association[0], { figure: "pair", pair: "Tumour,CD8 T cell", width: "85mm", height: "65mm" })),
    ).toEqual([]);
    expect(() => plot(table[0], { width: "85mm", height: "65mm" })).toThrow(/Use at least \d+ pixels/);
  });
});

describe("the check finds", () => {
  const [result, , { pairs: types }] = casesOfTypes(12, false).association;
  const svg = plot(result, { figure: "pairs", width: "85mm" });

  test.each([
    [
      "names that are too large for their rows",
      /font-size="[\d.]+">(?=[A-Z])/g,
      'font-size="24">',
      /^overprinted: B cell, by CD8/,
    ],
    ["a sheet that is too narrow", /viewBox="0 0 [\d.]+/, 'viewBox="0 0 250', /^clipped: /],
    [
      "a shape over text",
      "</svg>",
      '<rect x="0" y="0" width="60" height="30"/></svg>',
      /^overprinted: Cross-K.*a shape/,
    ],
    ["slanted names that are laid level", /rotate\(-45\)/g, "rotate(0)", /^overprinted: B cell/],
  ])("%s", (_, from, to, fault) => {
    expect(faultsIn(svg)).toEqual([]);
    expect(faultsIn(svg.replace(from, to))).toContainEqual(expect.stringMatching(fault));
  });

  test("a name that is cut short", () => {
    expect(droppedFrom([svg.replaceAll("Macrophage", "Macro…")], types)).toEqual(["dropped: Macrophage"]);
  });
});

test("a line does not break within a p-value or a length", () => {
  expect(wrap("adjusted p = 0.03 within 22.5 µm, a p-value", 60)).toEqual([
    "adjusted",
    "p = 0.03",
    "within",
    "22.5 µm,",
    "a p-value",
  ]);
});
