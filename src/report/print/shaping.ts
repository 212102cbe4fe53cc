// A line of text as glyphs from left to right. The font's library shapes one script in one direction at a time.
import { lazy } from "../../core/cache.js";
import { createBidi, type Font, type Glyph } from "./print-libraries.js";

/** In the font's units from the start of the line, with y upwards. */
export interface PlacedGlyph {
  readonly glyph: Glyph;
  x: number;
  y: number;
}

export interface ShapedLine {
  readonly glyphs: readonly PlacedGlyph[];
  readonly width: number;
}

interface Run {
  text: string;
  /** Of Unicode's bidirectional algorithm (UAX 9). Odd levels run from right to left. */
  readonly level: number;
  script: number;
}

const bidi = /* @__PURE__ */ lazy(createBidi);

/** The last stands for all others. Digits, signs and marks have no script, and join their neighbours. */
const SCRIPTS = [
  /\p{sc=Latn}/u,
  /\p{sc=Grek}/u,
  /\p{sc=Cyrl}/u,
  /\p{sc=Hebr}/u,
  /\p{sc=Arab}/u,
  /[^\p{sc=Zyyy}\p{sc=Zinh}]/u,
];
const NO_SCRIPT = -1;

function runsOf(text: string, font: Font): Run[] {
  // An SVG's lines run from left to right, whatever their first letter.
  const { levels } = bidi().getEmbeddingLevels(text, "ltr");
  const runs: Run[] = [];
  for (const { 0: letter, index } of text.matchAll(/[^]/gu)) {
    if (/\p{Bidi_Control}/u.test(letter)) continue;
    const [level, script, last] = [levels[index], SCRIPTS.findIndex((each) => each.test(letter)), runs.at(-1)];
    const mirrored = level % 2 === 1 && bidi().getMirroredCharacter(letter);
    const shown = mirrored && hasGlyphs(font, mirrored) ? mirrored : letter;
    if (last?.level === level && (last.script === script || [last.script, script].includes(NO_SCRIPT))) {
      last.text += shown;
      last.script = Math.max(last.script, script);
    } else runs.push({ text: shown, level, script });
  }
  return runs;
}

/** Rule L2 of UAX 9. */
function inVisualOrder(runs: readonly Run[], level = 0): Run[] {
  const parts: Run[][] = [];
  runs.forEach((run, k) => {
    if (run.level > level && runs[k - 1]?.level > level) parts[parts.length - 1].push(run);
    else parts.push([run]);
  });
  if (level % 2 === 1) parts.reverse();
  return parts.flatMap((part) => (part[0].level > level ? inVisualOrder(part, level + 1) : part));
}

function hasGlyphs(font: Font, text: string): boolean {
  return [...text].every((letter) => font.hasGlyphForCodePoint(letter.codePointAt(0)!));
}

/** A letter that was drawn with its accent looks better than the two put together. */
export function composed(text: string, font: Font): string {
  return text.replace(/\P{M}\p{M}+/gu, (cluster) =>
    hasGlyphs(font, cluster.normalize()) ? cluster.normalize() : cluster,
  );
}

/** The accents that belong over the middle of a letter. */
const ABOVE = /^[\u0300-\u0314\u20d7]$/u;
/** Between a letter and its accent, as a share of the font's size. */
const ACCENT_GAP = 0.06;

/** A font says where accents go on only some letters. On others, such as Γ, one would be printed over the letter. */
function raiseAccents(glyphs: readonly PlacedGlyph[], font: Font): void {
  let [middle, top] = [0, -Infinity];
  for (const placed of glyphs) {
    const { minX, maxX, minY, maxY } = placed.glyph.bbox;
    const text = String.fromCodePoint(...placed.glyph.codePoints);
    if (!/^\p{M}*$/u.test(text)) [middle, top] = [placed.x + (minX + maxX) / 2, placed.y + maxY];
    if (!ABOVE.test(text)) continue;
    if (placed.y + minY < top) {
      placed.x = middle - (minX + maxX) / 2;
      placed.y = top + ACCENT_GAP * font.unitsPerEm - minY;
    }
    top = placed.y + maxY;
  }
}

export function shape(text: string, font: Font): ShapedLine {
  const glyphs: PlacedGlyph[] = [];
  let width = 0;
  for (const run of inVisualOrder(runsOf(composed(text, font), font))) {
    const isReversed = run.level % 2 === 1;
    const shaped = font.layout(run.text, [], undefined, undefined, isReversed ? "rtl" : "ltr");
    const own = shaped.glyphs.map((glyph, k) => {
      const { xAdvance, xOffset, yOffset } = shaped.positions[k];
      const placed = { glyph, x: width + xOffset, y: yOffset };
      width += xAdvance;
      return placed;
    });
    raiseAccents(isReversed ? own.toReversed() : own, font);
    glyphs.push(...own);
  }
  return { glyphs, width };
}
