// A figure as a PDF whose text stays text. It works in Node and in a browser.
import { sizeOf } from "../plots/size.js";
import { drawSvg, PDFDocument, toBytes } from "./print-libraries.js";
import { checkGlyphs, type Fonts } from "./printing.js";

const POINTS_PER_PIXEL = 72 / 96;

export function pdfOf(svg: string, fonts: Fonts): Promise<Uint8Array> {
  checkGlyphs(svg, fonts);
  const [width, height] = sizeOf(svg).map((pixels) => pixels * POINTS_PER_PIXEL);
  // Without a font of its own here, the library would look for its standard ones in files.
  const document = new PDFDocument({ size: [width, height], margin: 0, font: fonts.regular as never });
  for (const [name, bytes] of Object.entries(fonts)) document.registerFont(name, bytes as never);
  const bytes = toBytes(document);
  drawSvg(document, svg, 0, 0, { width, height, fontCallback: (_, isBold) => (isBold ? "bold" : "regular") });
  document.end();
  return bytes;
}
