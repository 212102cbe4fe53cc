// The colour of each type of point. Figures and the page's map both take theirs from here.
import { channelsOf } from "./raster.js";

/** Okabe and Ito's six, then those that lie farthest from all before them in OKLab. All show on white and on near black. */
// prettier-ignore
const COLOURS = [
  "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#9600c3", "#0fe13c", "#694b2d", "#96d2a5",
  "#4b2de1", "#006900", "#a50069", "#f05af0", "#965aff", "#694b87", "#b496ff", "#f0b4a5", "#e1004b", "#787800",
  "#d22da5", "#a51e00", "#87b41e", "#2d87ff", "#a55a69", "#ff96e1", "#005a69", "#a59669", "#7887b4", "#ff7869",
];

export const MOST_TYPES = COLOURS.length;

/** Chosen to part the names of the examples, and the usual names of cells. */
const SALT = 37894;
/** The stem of a name that says no more than its number or letter does. */
const PLAIN_STEM = /^((cell)?[ _-]?type|class|cluster|group|species|[ct])?[ _-]?$/i;

export function hashOf(text: string): number {
  let hash = SALT;
  for (const letter of `${text}.`) {
    hash = Math.imul(hash ^ letter.codePointAt(0)!, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

/** "T07" is the seventh of the series "T", and "B" the second of "". Any other name is a series of its own. */
export function seriesOf(type: string): { stem: string; place: number } {
  const [, before, digits, after] = /^(.*\D|)(\d+)(\D*)$/s.exec(type) ?? [];
  if (digits && Number(digits) <= MOST_TYPES)
    return { stem: before + after, place: (Number(digits) + MOST_TYPES - 1) % MOST_TYPES };
  const [, stem, letter] = /^(.*[ _-]|)([A-Z])$/s.exec(type) ?? [];
  return letter ? { stem, place: letter.charCodeAt(0) - 65 } : { stem: type, place: 0 };
}

/** A little lighter or darker, and a little off in hue, so that names which meet on one colour still differ. */
function shaded(colour: string, hash: number): string {
  const lift = 0.36 * ((hash & 255) / 255) - 0.12;
  const channels = channelsOf(colour).map((value, k) => {
    const moved = value + lift * (lift > 0 ? 200 - value : value) + ((hash >>> (8 + 4 * k)) & 15) - 7;
    return Math.max(0, Math.min(255, Math.round(moved)));
  });
  return `#${channels.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function colourOfName(type: string): string {
  const { stem, place } = seriesOf(type);
  if (stem !== type && PLAIN_STEM.test(stem)) return COLOURS[place];
  const hash = hashOf(stem);
  return shaded(COLOURS[((hash >>> 20) + place) % MOST_TYPES], hash);
}

/**
 * A colour follows from the type's name alone, so no image can change it by the types that it lacks. The price is that
 * unrelated names may get like colours; those of one numbered or lettered series never do. `chosen` are the user's own.
 */
export function typeColours(
  types: Iterable<string>,
  chosen: Readonly<Record<string, string>> = {},
): Map<string, string> {
  return new Map(
    [...new Set(types)].sort().map((type) => [type, Object.hasOwn(chosen, type) ? chosen[type] : colourOfName(type)]),
  );
}

/** Colours to choose for a known list of types: as far apart as they can be, in its order, and none that is `taken`. */
export function distinctColours(types: readonly string[], taken: readonly string[] = []): Record<string, string> {
  const free = COLOURS.filter((colour) => !taken.includes(colour));
  return Object.fromEntries([...new Set(types)].map((type, k) => [type, free[k] ?? colourOfName(type)]));
}

/** In red, green and blue. Colours nearer than this are taken for one another, unless symbols tell them apart. */
export const CONFUSED = 45;

export function distanceBetween(a: string, b: string): number {
  const [first, second] = [a, b].map(channelsOf);
  return Math.hypot(...first.map((each, k) => each - second[k]));
}

/** For a list that holds every image's types: other colours for those whose own are too near an earlier type's. */
export function partedColours(
  types: Iterable<string>,
  chosen: Readonly<Record<string, string>> = {},
): Record<string, string> {
  const own = typeColours(types, chosen);
  const taken = [...own].flatMap(([type, colour]) => (Object.hasOwn(chosen, type) ? colour : []));
  const roomAround = (colour: string): number => Math.min(...taken.map((other) => distanceBetween(colour, other)));
  const crowded: string[] = [];
  for (const [type, colour] of own) {
    if (Object.hasOwn(chosen, type)) continue;
    if (roomAround(colour) < CONFUSED && !COLOURS.includes(colour)) crowded.push(type);
    else taken.push(colour);
  }
  return Object.fromEntries(
    crowded.map((type) => {
      taken.push(COLOURS.reduce((best, each) => (roomAround(each) > roomAround(best) ? each : best)));
      return [type, taken.at(-1)!];
    }),
  );
}
