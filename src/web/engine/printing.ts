// A figure as a PDF. The library and its fonts are fetched only when one is asked for.
import { decodeBase64 } from "../../core/module.js";

export async function pdf(svg: string): Promise<Uint8Array<ArrayBuffer>> {
  const [{ pdfOf }, ...fonts] = await Promise.all([
    import("../../report/print/pdf.js"),
    import("dejavu-fonts-ttf/ttf/DejaVuSansCondensed.ttf?inline"),
    import("dejavu-fonts-ttf/ttf/DejaVuSansCondensed-Bold.ttf?inline"),
  ]);
  const [regular, bold] = fonts.map(({ default: address }) => decodeBase64(address.slice(address.indexOf(",") + 1)));
  return new Uint8Array(await pdfOf(svg, { regular, bold }));
}
