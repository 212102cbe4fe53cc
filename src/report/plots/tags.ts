// Labels on a map, each on a patch of paper and clear of the others.
import type { Box } from "../../geometry/window.js";
import { markup, type Content } from "../markup.js";
import type { Frame } from "./chart.js";
import { LEADING, paragraph, textWidth, widestOf, wordsOf, wrap } from "./text.js";
import { INK, PAPER } from "./theme.js";

export interface Tag {
  readonly box: Box;
  readonly text: string;
  /** With a colour of its own it has no patch, and leaves its box's colour in view. */
  readonly ink?: string;
}

interface Patch {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly size: number;
  readonly lines: readonly string[];
}

const SIZES = [12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1];
/** The places that a tag may move to lie on a grid with this many steps along each side. */
const STEPS = 24;

function patchOf({ x, y }: Frame, { box, text }: Tag, room: number, size: number): Patch {
  const lines = wrap(text, room - size / 3, size);
  const [width, height] = [widestOf(lines, size) + size / 3, size * (LEADING * lines.length + 0.1)];
  return { x: x((box.xmin + box.xmax) / 2), y: y((box.ymin + box.ymax) / 2), width, height, size, lines };
}

function drawn({ x, y, width, height, size, lines }: Patch, ink?: string): Content {
  if (ink) return paragraph(x, y, lines, { size, fill: ink });
  return [
    markup`<rect x="${x - width / 2}" y="${y - height / 2}" width="${width}" height="${height}" rx="${size / 4}" fill="${PAPER}" opacity="0.9"/>`,
    paragraph(x, y, lines, { size }),
  ];
}

/** Each inside its own box, and all of one size. The boxes must not overlap. */
export function tagsInBoxes(frame: Frame, tags: readonly Tag[]): Content {
  const widthOf = ({ box }: Tag): number => frame.x(box.xmax) - frame.x(box.xmin) - 1;
  const fits = (tag: Tag, size: number): boolean =>
    wordsOf(tag.text).every((word) => textWidth(word.trim(), size) + size / 3 <= widthOf(tag)) &&
    patchOf(frame, tag, widthOf(tag), size).height <= frame.y(tag.box.ymin) - frame.y(tag.box.ymax);
  const size = SIZES.find((each) => tags.every((tag) => fits(tag, each))) ?? SIZES.at(-1)!;
  return tags.map((tag) => drawn(patchOf(frame, tag, widthOf(tag), size), tag.ink));
}

/** Undefined if one of them finds no place. */
function spreadOut({ left, top, width, height }: Frame, homes: readonly Patch[]): Patch[] | undefined {
  const placed: Patch[] = [];
  const isFree = (own: Patch): boolean =>
    Math.abs(own.x - left - width / 2) <= (width - own.width) / 2 &&
    Math.abs(own.y - top - height / 2) <= (height - own.height) / 2 &&
    placed.every(
      (other) =>
        Math.abs(own.x - other.x) >= (own.width + other.width) / 2 ||
        Math.abs(own.y - other.y) >= (own.height + other.height) / 2,
    );
  for (const home of homes) {
    const distanceOf = ({ x, y }: Patch): number => Math.hypot(x - home.x, y - home.y);
    const place = isFree(home)
      ? home
      : Array.from({ length: STEPS ** 2 }, (_, k) => ({
          ...home,
          x: left + (width * ((k % STEPS) + 0.5)) / STEPS,
          y: top + (height * (Math.floor(k / STEPS) + 0.5)) / STEPS,
        }))
          .sort((a, b) => distanceOf(a) - distanceOf(b))
          .find(isFree);
    if (!place) return undefined;
    placed.push(place);
  }
  return placed;
}

/** Each at the middle of its box, or as near as the others allow and with a line back to it. */
export function tagsNearBoxes(frame: Frame, tags: readonly Tag[]): Content {
  for (const size of SIZES) {
    const homes = tags.map((tag) => patchOf(frame, tag, 0.3 * frame.width, size));
    const covered = homes.reduce((sum, { width, height }) => sum + width * height, 0) / (frame.width * frame.height);
    const isLast = size === SIZES.at(-1);
    const placed = (covered < 0.2 || size <= 7 ? spreadOut(frame, homes) : undefined) ?? (isLast && homes);
    if (!placed) continue;
    const leaders = placed.map(
      ({ x, y }, k) => placed[k] !== homes[k] && markup`M${x} ${y}L${homes[k].x} ${homes[k].y}`,
    );
    return [
      leaders.some(Boolean) && markup`<path d="${leaders}" stroke="${INK}"/>`,
      placed.map((patch) => drawn(patch)),
    ];
  }
  return [];
}
