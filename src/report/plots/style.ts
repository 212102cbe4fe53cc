// What a user can say about a figure's size and words.
import * as z from "zod/mini";
import { either, oneOf, optional, positive, text, type Fields } from "../../core/options.js";
import { PIXELS } from "./size.js";

const SIZE = /^(\d+(?:\.\d+)?) ?(px|pt|mm|cm|in)?$/;

const [SMALLEST, LARGEST] = [48, 10_000];

export function pixelsOf(size: number | string): number {
  const [, count, unit = "px"] = SIZE.exec(String(size)) ?? [];
  return Number(count) * PIXELS[unit as keyof typeof PIXELS];
}

export function styleOptions() {
  const size = (what: string) =>
    optional(
      `${what} of the drawing: pixels, or a length such as 85mm or 3.5in`,
      either("a number of pixels, or a length such as 85mm", positive(), text()).check(
        z.refine((value) => pixelsOf(value) >= SMALLEST && pixelsOf(value) <= LARGEST, {
          error: `must be from ${SMALLEST} to ${LARGEST} pixels, or as long in mm, cm, in or pt, as in 85mm.`,
        }),
      ),
    );
  const words = (what: string) => optional(`${what} in place of ppstat's; an empty text leaves it out`, text());
  return {
    width: size("width"),
    height: size("height"),
    title: words("a title"),
    caption: words("a caption"),
    xLabel: words("a label for the x axis"),
    yLabel: words("a label for the y axis"),
    theme: optional("auto turns an SVG dark on a dark screen, and light never does", oneOf(["auto", "light"])),
  };
}

export type Style = z.output<Fields<ReturnType<typeof styleOptions>>>;
