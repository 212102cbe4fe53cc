// Which band of an image is meant.
import type { Warning } from "../../core/errors.js";
import { listed, quoted } from "../../core/words.js";
import type { Image } from "../formats/images/image.js";
import { badFile } from "../tables/table.js";

const COLOURS = ["red", "green", "blue"];
const MOST_LISTED = 12;

/** By its number from 1, or its name. With none given it is the first, and `remedy` says how to get another. */
export function bandOf(
  { bands, isColour }: Image,
  wanted: string | number | undefined,
  remedy = "Choose one by its name or number, with --band or as in FILE#2.",
): { index: number; warnings: Warning[] } {
  const names = bands.map(({ name, isAlpha }, k) => name ?? (isAlpha ? "alpha" : isColour ? COLOURS[k] : undefined));
  const titles = names.map((name, k) => (name === undefined ? `${k + 1}` : `${k + 1} (${quoted(name)})`));
  const all = listed(
    titles.length > MOST_LISTED ? [...titles.slice(0, MOST_LISTED), `others up to ${titles.length}`] : titles,
  );
  if (wanted === undefined) {
    const message = `It has the bands ${all}, and only the first was read. ${remedy}`;
    return {
      index: 0,
      warnings: bands.filter(({ isAlpha }) => !isAlpha).length > 1 ? [{ code: "ignored-band", message }] : [],
    };
  }
  const named = [...names.keys()].filter(
    (k) => typeof wanted === "string" && names[k]?.toLowerCase() === wanted.toLowerCase(),
  );
  const isNumber = /^\d+$/.test(String(wanted)) && Number(wanted) >= 1 && Number(wanted) <= bands.length;
  if (isNumber || named.length === 1) return { index: isNumber ? Number(wanted) - 1 : named[0], warnings: [] };
  const problem = named.length > 1 ? "several bands called" : "no band";
  throw badFile(
    `It has ${problem} ${quoted(wanted)}. ${bands.length > 1 ? `Its bands are ${all}` : `Its only band is ${all}`}.`,
  );
}
