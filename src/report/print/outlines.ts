// For PNG. Its renderer takes one script for all the letters of one direction, and lets accents fall on tall letters.
import type { Font } from "./print-libraries.js";
import { openFont, type Fonts } from "./printing.js";
import { shape } from "./shaping.js";

type Attributes = Readonly<Record<string, string>>;

const NEEDS_SHAPING = /[\p{M}\p{sc=Hebr}\p{sc=Arab}]/u;
const ANCHOR_SHARES: Readonly<Record<string, number>> = { middle: 0.5, end: 1 };

function attributesIn(tag: string): Attributes {
  return Object.fromEntries([...tag.matchAll(/([\w:-]+)="([^"]*)"/g)].map(([, name, value]) => [name, value]));
}

function pathOf(source: string, font: Font, { x = "0", y = "0", ...style }: Attributes): string {
  const text = source.replace(/&#(\d+);/g, (_, code) => String.fromCodePoint(Number(code)));
  const { glyphs, width } = shape(text.replace(/\s+/g, " ").trim(), font);
  const scale = parseFloat(style["font-size"]) / font.unitsPerEm;
  const left = Number(x) - scale * width * (ANCHOR_SHARES[style["text-anchor"]] ?? 0);
  const outlines = glyphs.map((placed) =>
    placed.glyph.path.transform(scale, 0, 0, -scale, left + scale * placed.x, Number(y) - scale * placed.y).toSVG(),
  );
  return `<path d="${outlines.join("")}"/>`;
}

/** One of ppstat's figures, in which each line with accents or right-to-left words is a path, laid out as in a PDF. */
export function withOutlinedText(svg: string, fonts: Fonts): string {
  if (!NEEDS_SHAPING.test(svg)) return svg;
  const [regular, bold] = [fonts.regular, fonts.bold].map(openFont);
  const inherited: Attributes[] = [{ "font-size": "12" }];
  return svg.replace(
    /<text\b([^>]*)>([^<]*)<\/text>|<(\/?)(?:svg|g)\b([^>]*)(?<!\/)>/g,
    (whole, own: string, text: string | undefined, isEnd: string, ofGroup: string) => {
      const { x, y, ...style } = inherited[inherited.length - 1];
      if (isEnd) inherited.pop();
      else if (text === undefined) inherited.push({ ...style, ...attributesIn(ofGroup) });
      if (text === undefined || !NEEDS_SHAPING.test(text)) return whole;
      const all = { ...style, ...attributesIn(own) };
      return `<g${own}>${pathOf(text, /bold|[6-9]00/.test(all["font-weight"]) ? bold : regular, all)}</g>`;
    },
  );
}
