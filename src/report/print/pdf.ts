// A figure as a PDF whose text stays text. It works in Node and in a browser.
import { sizeOf } from "../plots/size.js";
import { drawSvg, PDFDocument, toBytes, type Font } from "./print-libraries.js";
import { checkGlyphs, type Fonts } from "./printing.js";
import { shape } from "./shaping.js";

const POINTS_PER_PIXEL = 72 / 96;

/** A font as pdfkit holds it. */
interface EmbeddedFont {
  readonly font: Font;
  /** From the font's units to thousandths of its size. */
  readonly scale: number;
  layout(text: string): { glyphs: unknown[]; positions: object[] };
}

/**
 * Replaces pdfkit's layout, which knows one direction. The positions are in the form that svg-to-pdfkit needs: it skips a
 * glyph with no width, takes y downwards, and anchors a line by its first glyph's place and its last one's far edge.
 */
function useShaping(embedded: EmbeddedFont): void {
  const { font, scale } = embedded;
  embedded.layout = (text) => {
    const { glyphs, width } = shape(text, font);
    return {
      glyphs: glyphs.map(({ glyph }) => glyph),
      positions: glyphs.map(({ x, y }, k) => ({
        xOffset: scale * x,
        yOffset: -scale * y,
        xAdvance: k === glyphs.length - 1 ? scale * width : 0,
        yAdvance: 0,
        advanceWidth: scale * (width + glyphs[0].x - x || 1),
      })),
    };
  };
}

export function pdfOf(svg: string, fonts: Fonts): Promise<Uint8Array> {
  checkGlyphs(svg, fonts);
  const [width, height] = sizeOf(svg).map((pixels) => pixels * POINTS_PER_PIXEL);
  // Without a font of its own here, the library would look for its standard ones in files.
  const document = new PDFDocument({ size: [width, height], margin: 0, font: fonts.regular as never });
  for (const [name, bytes] of Object.entries(fonts)) {
    document.registerFont(name, bytes as never).font(name);
    useShaping((document as unknown as { _font: EmbeddedFont })._font);
  }
  const bytes = toBytes(document);
  drawSvg(document, svg, 0, 0, { width, height, fontCallback: (_, isBold) => (isBold ? "bold" : "regular") });
  document.end();
  return bytes;
}
