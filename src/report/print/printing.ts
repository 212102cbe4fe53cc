// What PNG and PDF have in common: they hold their letters' shapes, where SVG leaves those to its reader.
import { OptionError } from "../../core/options.js";
import { quoted } from "../../core/words.js";
import { parseFont, type Font } from "./print-libraries.js";
import { composed } from "./shaping.js";

/** The bytes of TrueType or OpenType files. */
export type Fonts = Record<"regular" | "bold", Uint8Array>;

export function openFont(bytes: Uint8Array): Font {
  try {
    const font = parseFont(bytes as never);
    if ("hasGlyphForCodePoint" in font && font.type === "TTF" && font.numGlyphs > 0) return font;
  } catch {
    // The refusal below says more than the library's error.
  }
  throw new OptionError(["font"], "must be one font in a .ttf or .otf file. Collections and web fonts cannot be used.");
}

/** The libraries would draw a letter that the font lacks as a box, or not at all. */
export function checkGlyphs(svg: string, { regular }: Fonts): void {
  const font = openFont(regular);
  const words = [...svg.matchAll(/<(?:text|tspan)\b[^>]*>([^<]*)/g)].map(([, text]) => text).join(" ");
  const missing = [...new Set(composed(words, font))].filter(
    (letter) => /[^\s\p{Bidi_Control}]/u.test(letter) && !font.hasGlyphForCodePoint(letter.codePointAt(0)!),
  );
  if (missing.length === 0) return;
  const problem = `is needed, as the one in use has no ${quoted(missing.join(""))}. Choose a font that has, or write SVG.`;
  throw new OptionError(["font"], problem);
}
