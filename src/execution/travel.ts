// A pattern's trip to another thread, which it makes with every task.
import { RecentCache } from "../core/cache.js";
import { unproxied } from "../core/records.js";
import type { Mark } from "../geometry/marks.js";
import type { Pattern } from "../geometry/pattern.js";
import type { Window } from "../geometry/window.js";

/** A message copies strings one by one, which takes a hundred times as long as copying their codes. */
interface PackedLabels {
  readonly labels: readonly (string | null)[];
  readonly codes: Uint16Array;
}

/** More than this many are identifiers, and packing those saves nothing. */
const MOST_PACKED = 4096;

function packed(mark: Mark): Mark | PackedLabels {
  if (mark instanceof Float64Array) return mark;
  const codeOf = new Map<string | null, number>();
  const codes = new Uint16Array(mark.length);
  for (let row = 0; row < mark.length; row++) {
    let code = codeOf.get(mark[row]);
    if (code === undefined) {
      if (codeOf.size === MOST_PACKED) return mark;
      codeOf.set(mark[row], (code = codeOf.size));
    }
    codes[row] = code;
  }
  return { labels: [...codeOf.keys()], codes };
}

function unpacked(mark: Mark | PackedLabels): Mark {
  if (!("codes" in mark)) return mark;
  const { labels, codes } = mark;
  const rows = new Array<string | null>(codes.length);
  for (let row = 0; row < codes.length; row++) rows[row] = labels[codes[row]];
  return rows;
}

function withEachMark(pattern: Pattern, change: (mark: Mark) => Mark | PackedLabels): Pattern {
  if (!pattern.marks) return pattern;
  const marks = Object.entries(pattern.marks).map(([name, mark]) => [name, change(mark)]);
  return { ...pattern, marks: Object.fromEntries(marks) };
}

/** Plain data, whose marks cannot be read until it has `arrived`. */
export function sendable(pattern: Pattern): Pattern {
  const { x, y, z, marks, unjittered, keeper, n, window, warnings, source }: Pattern & { source?: object } =
    withEachMark(pattern, packed);
  return unproxied({
    ...(source && { source }),
    x,
    y,
    ...(z && { z }),
    ...(marks && { marks }),
    ...(unjittered && { unjittered }),
    ...(keeper && { keeper }),
    n,
    window,
    warnings,
  });
}

const windows = /* @__PURE__ */ new RecentCache<Window>(4);

/** Every message brings a new copy of the window, and what is derived from a window is cached on the object. */
export function arrived(pattern: Pattern): Pattern {
  const window = windows.get(JSON.stringify(pattern.window), () => pattern.window);
  return { ...withEachMark(pattern, unpacked), window };
}
