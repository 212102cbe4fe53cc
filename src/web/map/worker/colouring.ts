// Which colour each point has, and the legend that says so.
import { interpolateViridis } from "d3-scale-chromatic";
import { counted } from "../../../core/words.js";
import { partedColours, typeColours } from "../../../report/plots/type-colours.js";
import { MISSING, UNLISTED, type Entry, type Legend, type Theme } from "../messages.js";
import type { Choices } from "../settings.js";
import type { Cloud } from "./cloud.js";
import { barOf, levelOf, LEVELS, mixed, pixelOfColour, rampOf, scaleOver, type Scale } from "./colours.js";
import { MOST_GUESSED_TYPES, type Variable } from "./columns.js";
import type { Shown } from "./samples.js";
import { areCodes, FURTHER_LABEL, labelsOf, type Labels } from "./values.js";

/** A column as classes, which are its labels or the levels of a scale. These are the same in every sample. */
export interface Classes extends Labels {
  scale?: Scale | undefined;
  /** Present for a column of numbers. */
  asTypes?: boolean;
  /** The codes of the labels that the legend names. */
  listed: number[];
}

const MOST_LISTED = 60;

function listedAmong({ names, codes }: Labels): number[] {
  const counts = new Uint32Array(names.length);
  for (const code of codes) if (code >= 0) counts[code]++;
  const { compare } = new Intl.Collator("en", { numeric: true });
  return [...names.keys()]
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, MOST_LISTED)
    .sort((a, b) => compare(names[a], names[b]));
}

export function classesOf({ labels, numbers }: Variable, asTypes: boolean | undefined): Classes {
  if (labels) return { ...labels, listed: listedAmong(labels) };
  if (asTypes ?? areCodes(numbers, MOST_GUESSED_TYPES)) {
    const own = labelsOf(numbers);
    return { ...own, listed: listedAmong(own), asTypes: true };
  }
  const scale = scaleOver(numbers);
  const codes = new Int32Array(numbers.length).map((_, row) =>
    Number.isNaN(numbers[row]) ? -1 : levelOf(scale!, numbers[row]),
  );
  return { names: [], codes, hasFurther: false, listed: [], scale, asTypes: false };
}

/** A shade is a class's code, moved up so that the codes for no label and for a further one index an array too. */
const SHIFT = -FURTHER_LABEL;
const [OF_FURTHER, OF_MISSING] = [0, 1];

export interface Shading {
  /** For each point that is shown. */
  shades: Uint16Array;
  counts: Uint32Array;
}

export function shadingOf({ rows }: Cloud, { points }: Shown, classes: Classes | undefined): Shading {
  const shades = new Uint16Array(points.length);
  const counts = new Uint32Array(SHIFT + Math.max(LEVELS, classes?.names.length ?? 0));
  if (classes) for (let k = 0; k < points.length; k++) counts[(shades[k] = classes.codes[rows[points[k]]] + SHIFT)]++;
  return { shades, counts };
}

export interface Colouring extends Pick<Legend, "entries" | "bar" | "parted"> {
  /** The pixel of each shade, or 0 if it is hidden. */
  palette: Uint32Array;
}

export function oneColour({ ink }: Theme): Colouring {
  return { palette: Uint32Array.of(pixelOfColour(ink)), entries: [] };
}

export function colouringOf(classes: Classes, { counts }: Shading, choices: Choices, theme: Theme): Colouring {
  const { names, listed, scale, hasFurther } = classes;
  // High values stand out most from the paper in either scheme.
  const colourAt = (share: number): string => interpolateViridis(theme.isDark ? 0.3 + 0.7 * share : 0.9 * (1 - share));
  const parted = partedColours(
    listed.map((code) => names[code]),
    choices.colours,
  );
  const ofTypes = typeColours(names, { ...parted, ...choices.colours });
  const colours = scale ? rampOf(colourAt) : names.map((name) => ofTypes.get(name)!);
  const entries: Entry[] = listed.map((code) => ({
    key: names[code],
    label: names[code],
    colour: colours[code],
    count: counts[code + SHIFT],
  }));
  const keys = [UNLISTED, MISSING, ...names.map(() => UNLISTED)];
  for (const code of listed) keys[code + SHIFT] = names[code];
  if (names.length > listed.length) {
    const label = `${hasFurther ? "over " : ""}${counted(names.length - listed.length, "rarer label")}`;
    const count = keys.reduce((sum, key, shade) => sum + (key === UNLISTED ? counts[shade] : 0), 0);
    entries.push({ key: UNLISTED, label, count });
  }
  if (counts[OF_MISSING] > 0)
    entries.push({ key: MISSING, label: "missing", colour: theme.edge, count: counts[OF_MISSING] });

  const hidden = new Set(choices.hidden);
  const all = colours.toSpliced(OF_FURTHER, 0, mixed(theme.edge, theme.ink, 0.5), theme.edge);
  const palette = Uint32Array.from(all, (colour, shade) => (hidden.has(keys[shade]) ? 0 : pixelOfColour(colour)));
  return { palette, entries, parted, ...(scale && { bar: barOf(scale, colours) }) };
}
