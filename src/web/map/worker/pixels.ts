// The loops that set a picture's pixels one by one, which is far quicker than a canvas for very many points.
import type { Backdrop } from "./beneath.js";
import { mixed, pixelOfColour } from "./colours.js";
import type { Scene } from "./stage.js";

/** In the screen's own pixels. A place is at `(x - left) * scale` across and `(top - y) * scale` down. */
export interface Sheet {
  pixels: Uint32Array;
  width: number;
  height: number;
  left: number;
  top: number;
  scale: number;
}

export function fillBackdrop({ pixels, width, height, left, top, scale }: Sheet, backdrop: Backdrop): void {
  const { box, columns, rows, pixels: cells } = backdrop;
  const columnAt = new Int32Array(width).map((_, across) => {
    const column = Math.floor((columns * (left + (across + 0.5) / scale - box[0])) / (box[2] - box[0]));
    return column >= 0 && column < columns ? column : -1;
  });
  const [first, last] = [columnAt.findIndex((column) => column >= 0), columnAt.findLastIndex((column) => column >= 0)];
  for (let down = 0, above = -1; down < height && first >= 0; down++) {
    const row = Math.floor((rows * (top - (down + 0.5) / scale - box[1])) / (box[3] - box[1]));
    if (row < 0 || row >= rows) continue;
    const start = down * width;
    if (row === above) pixels.copyWithin(start, start - width, start);
    else
      for (let across = first; across <= last; across++)
        pixels[start + across] = cells[row * columns + columnAt[across]];
    above = row;
  }
}

/** Where the points in view lie, as indices of pixels, and their colours. */
export class Spots {
  private places = new Uint32Array();
  private colours = new Uint32Array();
  private counts = new Uint16Array();
  count = 0;

  gather({ width, height, left, top, scale }: Sheet, { shown: { x, y }, shades, palette }: Scene): void {
    if (this.places.length !== x.length) [this.places, this.colours] = [0, 1].map(() => new Uint32Array(x.length));
    const { places, colours } = this;
    let count = 0;
    for (let k = 0; k < x.length; k++) {
      const across = (x[k] - left) * scale;
      const down = (top - y[k]) * scale;
      const colour = palette[shades[k]];
      // The points are in a random order, so a branch here would be mispredicted all the time.
      places[count] = (down | 0) * width + (across | 0);
      colours[count] = colour;
      count += +(across >= 0) & +(across < width) & +(down >= 0) & +(down < height) & +(colour !== 0);
    }
    this.count = count;
  }

  /** As dots of `side` pixels, without the corners of the larger ones. */
  stamp({ pixels, width }: Sheet, side: number): void {
    const { places, colours, count } = this;
    if (side === 1) for (let k = 0; k < count; k++) pixels[places[k]] = colours[k];
    else this.forEachPixel(width, pixels.length, side, (at, k) => (pixels[at] = colours[k]));
  }

  /** In one colour, which is stronger where more points fall on a pixel, or a dense pattern would be one blot. */
  shade({ pixels, width }: Sheet, side: number, { paper, ink }: Scene["theme"]): void {
    if (this.counts.length !== pixels.length) this.counts = new Uint16Array(pixels.length);
    const counts = this.counts.fill(0);
    let [covered, total] = [0, 0];
    this.forEachPixel(width, pixels.length, side, (at) => {
      covered += +(counts[at] === 0);
      counts[at] += +(counts[at] < 0xffff);
      total++;
    });
    const full = Math.max(2, Math.round((2.5 * total) / covered));
    const faintest = Math.max(0.25, 1.5 / full);
    const ramp = Uint32Array.from({ length: 33 }, (_, k) =>
      pixelOfColour(mixed(paper, ink, faintest + ((1 - faintest) * k) / 32)),
    );
    const step = 32 / (full - 1);
    for (let at = 0; at < pixels.length; at++)
      if (counts[at] > 0) pixels[at] = ramp[Math.min(32, ((counts[at] - 1) * step) | 0)];
  }

  private forEachPixel(width: number, size: number, side: number, visit: (at: number, spot: number) => void): void {
    const { places, count } = this;
    const offsets = Array.from({ length: side ** 2 }, (_, k) => [k % side, Math.floor(k / side)])
      .filter((pixel) => Math.hypot(...pixel.map((each) => each + 0.5 - side / 2)) <= side / 2)
      .map((pixel) => pixel.map((each) => each - (side >> 1)));
    const [sideways, steps] = [
      Int32Array.from(offsets, ([across]) => across),
      Int32Array.from(offsets, ([across, down]) => down * width + across),
    ];
    for (let k = 0; k < count; k++) {
      const column = places[k] % width;
      for (let j = 0; j < steps.length; j++) {
        const at = places[k] + steps[j];
        if (at >= 0 && at < size && column + sideways[j] >= 0 && column + sideways[j] < width) visit(at, k);
      }
    }
  }
}
