// Draws a scene as it is seen in a frame.
import type { Position } from "../../../geometry/window.js";
import { positionOf, type Frame } from "../view.js";
import { pixelOfColour } from "./colours.js";
import { fillBackdrop, Spots, type Sheet } from "./pixels.js";
import type { Scene } from "./stage.js";

type Context = OffscreenCanvasRenderingContext2D;

/** More points in view than this are set pixel by pixel. */
const MOST_DISCS = 5000;
/** The share of the picture that evenly spread points would cover. */
const COVER = 0.13;
/** In CSS pixels. */
const WIDEST_DISC = 8;
const CORNER_COLOUR = "#d55e00";

const placed = ({ left, top, scale }: Sheet, [x, y]: Position): Position => [(x - left) * scale, (top - y) * scale];

function disc(context: Context, [across, down]: Position, radius: number, colour: string): void {
  context.fillStyle = colour;
  context.beginPath();
  context.arc(across, down, radius, 0, 2 * Math.PI);
  context.fill();
}

function drawDiscs(context: Context, sheet: Sheet, { shown, shades, palette }: Scene, radius: number): void {
  const { width, height, left, top, scale } = sheet;
  for (let k = 0; k < shades.length; k++) {
    const across = (shown.x[k] - left) * scale;
    const down = (top - shown.y[k]) * scale;
    if (across < -radius || across > width + radius || down < -radius || down > height + radius) continue;
    const pixel = palette[shades[k]];
    if (pixel === 0) continue;
    disc(context, [across, down], radius, `rgb(${pixel & 255} ${(pixel >> 8) & 255} ${(pixel >> 16) & 255})`);
  }
}

/** A mask's outline may have a million vertices, so those that add nothing to the picture are passed over. */
function pathOf(sheet: Sheet, { border }: Scene): Path2D {
  const { width, height } = sheet;
  const path = new Path2D();
  const sideOf = ([across, down]: Position): number =>
    +(across < -9) | (+(across > width + 9) << 1) | (+(down < -9) << 2) | (+(down > height + 9) << 3);
  for (const ring of border.parts.flat()) {
    let last: Position | undefined;
    ring.forEach((vertex, k) => {
      const here = placed(sheet, vertex);
      const isClose = last && Math.abs(here[0] - last[0]) + Math.abs(here[1] - last[1]) < 1;
      const isAside = last && sideOf(last) & sideOf(here) & sideOf(placed(sheet, ring[(k + 1) % ring.length]));
      if (isClose || isAside) return;
      path[last ? "lineTo" : "moveTo"](...here);
      last = here;
    });
    // closePath() takes time in proportion to the whole path so far.
    if (last) path.lineTo(...placed(sheet, ring[0]));
  }
  return path;
}

/** What lies outside is veiled, which shows holes and leaves the colours inside as the legend has them. */
function drawWindow(context: Context, sheet: Sheet, scene: Scene, density: number): void {
  const { theme, corners, border } = scene;
  const path = pathOf(sheet, scene);
  if (border.parts.some(([ring]) => ring?.length > 2)) {
    const outside = new Path2D(path);
    outside.rect(-1, -1, sheet.width + 2, sheet.height + 2);
    Object.assign(context, { fillStyle: theme.edge, globalAlpha: 0.22 });
    context.fill(outside, "evenodd");
  }
  Object.assign(context, { globalAlpha: 1, strokeStyle: theme.blue, lineWidth: 1.5 * density, lineCap: "square" });
  context.stroke(path);
  for (const corner of corners) disc(context, placed(sheet, corner), 5 * density, CORNER_COLOUR);
}

export class Painter {
  private readonly canvas = new OffscreenCanvas(1, 1);
  // Most pixels are set by hand, so a canvas on the graphics card would only add copies.
  private readonly context = this.canvas.getContext("2d", { willReadFrequently: true })!;
  private readonly spots = new Spots();
  private image = new ImageData(1, 1);

  draw(scene: Scene, frame: Frame): ImageBitmap {
    const { context, spots } = this;
    const { density } = frame;
    const sheet = this.sheetFor(frame);
    sheet.pixels.fill(pixelOfColour(scene.theme.paper));
    if (scene.backdrop) fillBackdrop(sheet, scene.backdrop);
    spots.gather(sheet, scene);
    const diameter = Math.min(WIDEST_DISC * density, Math.sqrt((COVER * sheet.pixels.length) / spots.count));
    if (spots.count > MOST_DISCS) {
      const side = Math.ceil(diameter);
      if (scene.variable || scene.backdrop) spots.stamp(sheet, side);
      else spots.shade(sheet, side, scene.theme);
    }
    context.putImageData(this.image, 0, 0);
    if (spots.count <= MOST_DISCS) drawDiscs(context, sheet, scene, diameter / 2);
    drawWindow(context, sheet, scene, density);
    return this.canvas.transferToImageBitmap();
  }

  private sheetFor(frame: Frame): Sheet {
    const [width, height] = [frame.width, frame.height].map((side) => Math.max(1, Math.round(side * frame.density)));
    if (width !== this.image.width || height !== this.image.height) {
      this.image = new ImageData(width, height);
      Object.assign(this.canvas, { width, height });
    }
    const [left, top] = positionOf(frame, [0, 0]);
    const pixels = new Uint32Array(this.image.data.buffer);
    return { pixels, width, height, left, top, scale: frame.scale * frame.density };
  }
}
