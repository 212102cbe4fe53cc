// The colour of each type of point. Figures and the page's map both take theirs from here.
import { PALETTE } from "./chart.js";

/** `types` are all those of the file, in any order, and not only those of one image. `chosen` are the user's own. */
export function typeColours(
  types: Iterable<string>,
  chosen: Readonly<Record<string, string>> = {},
): Map<string, string> {
  return new Map(
    [...new Set(types)]
      .sort()
      .map((type, k) => [type, Object.hasOwn(chosen, type) ? chosen[type] : PALETTE[k % PALETTE.length]]),
  );
}
