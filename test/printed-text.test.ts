// Orders are those that Chromium shows. Places come from the font's own metrics, and pixels from resvg's own layout.
import { readFileSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { decode } from "fast-png";
import { create } from "fontkit";
import { beforeAll, describe, expect, test } from "vitest";
import { withOutlinedText } from "../src/report/print/outlines.js";
import { pdfOf } from "../src/report/print/pdf.js";
import { exampleArguments, ppstat, scratchFolder } from "./support/command.js";
import { inProject } from "./support/data.js";

const asset = (name) => readFileSync(inProject(`build/assets/${name}`));
const fonts = { regular: asset("regular.ttf"), bold: asset("bold.ttf") };
const [SIZE, X, Y] = [20, 200, 100];
const PER_UNIT = SIZE / 2048;
const glyphOf = (letter, weight = "regular") => create(fonts[weight]).glyphForCodePoint(letter.codePointAt(0));

function svgOf(text, anchor = "start", group = "") {
  const line = `<g ${group}><text x="${X}" y="${Y}" text-anchor="${anchor}">${text}</text></g>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="200" viewBox="0 0 400 200" font-size="${SIZE}">${line}</svg>`;
}

/** The glyphs of a PDF with one font, as they are drawn: each with the text that it copies as, its place and its width. */
function glyphsIn(bytes) {
  const source = Buffer.from(bytes).toString("latin1");
  const streams = [...source.matchAll(/\nstream\n([^]*?)\nendstream/g)]
    .map(([, data]) => inflateSync(Buffer.from(data, "latin1")).toString("latin1"))
    .join("\n");
  const texts = [.../beginbfrange\n<\w+> <\w+> \[(.*)\]/.exec(streams)[1].matchAll(/<([^>]*)>/g)].map(([, hex]) =>
    String.fromCharCode(...hex.split(" ").map((unit) => parseInt(unit, 16))),
  );
  const widths = /\/W \[0 \[([^\]]*)/.exec(source)[1].split(" ");
  return [...streams.matchAll(/(\S+) (\S+) Tm\n<(\w+)> Tj/g)].map(([, x, y, hex]) => {
    const id = parseInt(hex, 16);
    return { text: texts[id], x: Number(x), y: Number(y), width: (SIZE * widths[id]) / 1000 };
  });
}

const drawn = async (...line) => glyphsIn(await pdfOf(svgOf(...line), fonts));
const leftToRight = (glyphs) => glyphs.toSorted((a, b) => a.x - b.x).map(({ text }) => text);
const backwards = (word) => [...word].reverse();

describe("in a PDF", () => {
  test.each([
    ["שלום (120)", [..."(120) ", ...backwards("שלום")]],
    ["a שלום עולם, b", [..."a ", ...backwards("שלום עולם"), ...", b"]],
    ["אב [גד] 12% ef", [..."12% [", ...backwards("גד"), ..."] ", ...backwards("אב"), ..." ef"]],
    ["مرحبا ١٢٣ abc", [..."١٢٣ ", ...backwards("مرحبا"), ..." abc"]],
    ["\u2068שלום\u2069 (120)", [...backwards("שלום"), ..." (120)"]],
    ["\u00e9e g\u0302g", [..."\u00e9e \u011dg"]],
  ])("%s is in reading order, and copies as its letters", async (text, expected) => {
    expect(leftToRight(await drawn(text))).toEqual(expected);
  });

  test("Arabic letters join, also beside Hebrew", async () => {
    // Unicode's presentation forms: final alef, medial beh, initial hah, final reh and initial meem.
    const forms = [..."\ufe8e\ufe92\ufea3\ufeae\ufee3"];
    const glyphs = await drawn("אב مرحبا");
    forms.forEach((form, k) => expect(glyphs[k].width).toBeCloseTo(PER_UNIT * glyphOf(form).advanceWidth, 2));
  });

  describe.each([
    ["regular", ""],
    ["regular", 'transform="rotate(-90 200 100)"'],
    ["bold", 'font-weight="bold"'],
  ])("%s %s", (weight, group) => {
    test.each([
      ["start", 0],
      ["middle", 0.5],
      ["end", 1],
    ])("marks take no room from a line that is anchored at its %s", async (anchor, share) => {
      for (const [text, letters] of [
        ["K\u0302", "K"],
        ["אב\u05b8", "בא"],
        ["אב (1)", "(1) בא"],
      ]) {
        const advances = [...letters].map((letter) => PER_UNIT * glyphOf(letter, weight).advanceWidth);
        let x = X - share * advances.reduce((a, b) => a + b);
        const glyphs = (await drawn(text, anchor, group)).filter(({ width }) => width > 0);
        expect(leftToRight(glyphs)).toEqual([...letters]);
        glyphs.forEach((glyph, k) => {
          expect(glyph.x).toBeCloseTo(x, 2);
          x += advances[k];
        });
      }
    });

    test("a hat sits just above the middle of its letter", async () => {
      for (const letter of "λβΓЖx1") {
        const [base, hat] = await drawn(`${letter}\u0302`, "middle", group);
        const [below, above] = [letter, "\u0302"].map((each) => glyphOf(each, weight).bbox);
        const middle = hat.x + (PER_UNIT * (above.minX + above.maxX)) / 2;
        const gap = base.y - hat.y + PER_UNIT * (above.minY - below.maxY);
        expect(hat.text).toBe("\u0302");
        expect(Math.abs(middle - base.x - base.width / 2), letter).toBeLessThan(0.15 * SIZE);
        expect(gap > -0.01 && gap < 0.15 * SIZE, `${letter}: ${gap}`).toBe(true);
      }
    });
  });

  test("a second accent goes above the first", async () => {
    const [, bar, hat] = await drawn("x\u0304\u0302");
    expect(hat.y - PER_UNIT * glyphOf("\u0302").bbox.minY).toBeLessThan(bar.y - PER_UNIT * glyphOf("\u0304").bbox.maxY);
  });
});

/** The ink of the first that the second lacks, or the reverse, as a share of the first's. */
function unlikeness(first, second) {
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  return sum(first.map((value, k) => Math.abs(value - second[k]))) / sum(first);
}

describe("in a PNG", () => {
  beforeAll(() => initWasm(asset("resvg.wasm")));
  const font = { fontBuffers: Object.values(fonts), defaultFontFamily: "DejaVu Sans Condensed" };
  const inkOf = (svg) => new Resvg(svg, { font }).render().pixels.filter((_, k) => k % 4 === 3);

  test.each([
    ["K\u0302 &#60; שלום (120)", "start", 'font-size="14"'],
    ["مرحبا (120)", "middle", 'font-weight="bold"'],
    ["a שלום עולם", "end", 'transform="rotate(-30 200 100)"'],
  ])("the outline of %s is where the renderer would put the text", (...line) => {
    const outlined = withOutlinedText(svgOf(...line), fonts);
    expect(outlined).not.toContain("<text");
    expect(unlikeness(inkOf(svgOf(...line)), inkOf(outlined))).toBeLessThan(0.05);
  });

  test("a group's style ends with it", () => {
    const svg = svgOf("שלום").replace("<g ", '<g font-size="40" font-weight="bold"><g></g></g><g ');
    expect(unlikeness(inkOf(svg), inkOf(withOutlinedText(svg, fonts)))).toBeLessThan(0.05);
  });

  const file = scratchFolder();

  test("the command joins Arabic beside Hebrew, as when a mark of direction parts them", () => {
    const [mixed, parted] = ["אב مرحبا", "مرحبا\u200e אב"].map((title, k) => {
      const args = [
        ...exampleArguments("redwood").split(" "),
        "--title",
        title,
        "--plot",
        file(`${k}.png`),
        "--dpi",
        "96",
      ];
      expect(ppstat(["intensity", ...args]).status).toBe(0);
      return Buffer.from(decode(readFileSync(file(`${k}.png`))).data);
    });
    expect(mixed.equals(parted)).toBe(true);
  });
});
