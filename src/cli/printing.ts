// PNG and PDF from the command. The renderer and the fonts lie beside it, so nothing has to be built or installed.
import { readFileSync } from "node:fs";
import { OptionError } from "../core/options.js";
import { pngSizeOf } from "../report/plots/size.js";
import { withDensity } from "../report/plots/raster.js";
import { withOutlinedText } from "../report/print/outlines.js";
import { checkGlyphs, openFont, type Fonts } from "../report/print/printing.js";
import { readBytes } from "./files.js";

const MOST_PIXELS = 1e8;

const asset = (name: string): Buffer => readFileSync(new URL(`../assets/${name}`, import.meta.url));

function fontsOf(path: string | undefined): Fonts {
  if (path === undefined) return { regular: asset("regular.ttf"), bold: asset("bold.ttf") };
  const bytes = readBytes(path);
  return { regular: bytes, bold: bytes };
}

export async function pngPieces(svg: string, dpi: number, font: string | undefined): Promise<Uint8Array[]> {
  const fonts = fontsOf(font);
  checkGlyphs(svg, fonts);
  const [width, height] = pngSizeOf(svg, dpi);
  if (width * height > MOST_PIXELS)
    throw new OptionError(["dpi"], `gives ${width} × ${height} pixels, which is too many. Lower it, or the size.`);
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(asset("resvg.wasm"));
  const png = new Resvg(withOutlinedText(svg, fonts), {
    fitTo: { mode: "width", value: width },
    background: "white",
    font: { fontBuffers: Object.values(fonts), defaultFontFamily: openFont(fonts.regular).familyName ?? "" },
  })
    .render()
    .asPng();
  return withDensity(png, dpi);
}

export async function pdfPieces(svg: string, font: string | undefined): Promise<Uint8Array[]> {
  return [await (await import("../report/print/pdf.js")).pdfOf(svg, fontsOf(font))];
}
