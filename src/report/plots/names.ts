// Names along an axis. None is left out or cut short: they wrap, turn or shrink.
import { LEADING, USUAL_SIZE, textWidth, widestOf, wordsOf, wrap } from "./text.js";

export interface Names {
  readonly size: number;
  readonly lines: readonly (readonly string[])[];
  /** How far they reach from the axis. */
  readonly depth: number;
  /** Anticlockwise, for the names of columns. */
  readonly degrees: 0 | 45 | 90;
}

const SIZES = [12, 11, 10, 9, 8, 7.5, 7, 6.5, 6, 5.5, 5];
/** Rather than go below this size, a long word is broken. */
const LEAST_WITH_WHOLE_WORDS = 9;
const LEAST_UNLESS_UPRIGHT = 10;
const MOST_LEVEL_LINES = 4;

export const mostLinesIn = (lines: Names["lines"]): number =>
  lines.reduce((most, own) => Math.max(most, own.length), 1);

const longestWordIn = (names: readonly string[]): number =>
  widestOf(
    names.flatMap(wordsOf).map((word) => word.trim()),
    1,
  );

/** The largest names that lie `pitch` apart, and run at most `room` away from their axis. */
export function stackedNames(names: readonly string[], pitch: number, room: number, largest = USUAL_SIZE): Names {
  const longestWord = longestWordIn(names);
  const at = (size: number): Names => {
    const lines = names.map((name) => wrap(name, room, size));
    return { size, lines, depth: widestOf(lines.flat(), size), degrees: 90 };
  };
  const inOneLine = Math.min(largest, pitch / LEADING, room / widestOf(names, 1));
  for (const size of SIZES.filter((each) => each <= largest && each > inOneLine && 2 * LEADING * each <= pitch)) {
    if (size > LEAST_WITH_WHOLE_WORDS && size * longestWord > room) continue;
    const fitted = at(size);
    if (mostLinesIn(fitted.lines) * LEADING * size <= pitch) return fitted;
  }
  return at(Math.floor(100 * inOneLine) / 100);
}

/** Level if they can be, or else slanted, or else upright. `places` ascend, and are measured in a panel of this `width`. */
export function columnNames(
  names: readonly string[],
  places: readonly number[],
  width: number,
  room: number,
  largest = USUAL_SIZE,
): Names {
  const pitch = places.slice(1).reduce((least, place, k) => Math.min(least, place - places[k]), width);
  const across = Math.min(pitch - 5, 2 * (places[0] - 2), 2 * (width - 2 - places.at(-1)!));
  const [least, longestWord] = [Math.min(largest, LEAST_UNLESS_UPRIGHT), longestWordIn(names)];
  for (const size of [largest, least].filter((each) => each * longestWord <= across)) {
    const lines = names.map((name) => wrap(name, across, size));
    const depth = mostLinesIn(lines) * LEADING * size;
    if (mostLinesIn(lines) <= MOST_LEVEL_LINES && depth <= room) return { size, lines, depth, degrees: 0 };
  }
  const size = Math.min(largest, (Math.SQRT1_2 * pitch) / LEADING);
  const reaches = names.map((name) => Math.SQRT1_2 * (textWidth(name, size) + LEADING * size));
  if (size >= least && reaches.every((reach, k) => reach <= Math.min(room, places[k])))
    return { size, lines: names.map((name) => [name]), depth: Math.max(...reaches), degrees: 45 };
  return stackedNames(names, pitch, room, largest);
}
