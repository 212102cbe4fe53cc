// Between the file's coordinates and the screen's pixels.
import { heightOf, widthOf, type Box, type Position } from "../../geometry/window.js";

/** The place in the middle, and the CSS pixels in one unit of the coordinates. */
export interface View {
  x: number;
  y: number;
  scale: number;
}

/** In CSS pixels. */
export interface Size {
  width: number;
  height: number;
}

export interface Frame extends View, Size {
  /** The screen's pixels to a CSS pixel. */
  density: number;
}

const MARGIN = 14;

export function fitted(box: Box, { width, height }: Size): View {
  const [x, y] = [(box.xmin + box.xmax) / 2, (box.ymin + box.ymax) / 2];
  const [across, down] = [width, height].map((length) => Math.max(1, length - 2 * MARGIN));
  const scale = Math.min(across / widthOf(box), down / heightOf(box));
  // A lone point has no extent.
  return { x, y, scale: Number.isFinite(scale) && scale > 0 ? scale : down / (Math.hypot(x, y) || 1) };
}

export function pixelOf(frame: View & Size, [x, y]: Position): Position {
  return [frame.width / 2 + (x - frame.x) * frame.scale, frame.height / 2 - (y - frame.y) * frame.scale];
}

export function positionOf(frame: View & Size, [across, down]: Position): Position {
  return [frame.x + (across - frame.width / 2) / frame.scale, frame.y - (down - frame.height / 2) / frame.scale];
}

export function boxInView(frame: View & Size): Box {
  const [[xmin, ymax], [xmax, ymin]] = [positionOf(frame, [0, 0]), positionOf(frame, [frame.width, frame.height])];
  return { xmin, ymin, xmax, ymax };
}

export function meet(a: Box, b: Box): boolean {
  return a.xmin <= b.xmax && b.xmin <= a.xmax && a.ymin <= b.ymax && b.ymin <= a.ymax;
}

/** To about a pixel, so that the numbers are short enough to edit. */
export function rounded([x, y]: Position, { scale }: View): Position {
  const decimals = Math.max(0, Math.min(20, Math.ceil(Math.log10(scale))));
  return [Number(x.toFixed(decimals)), Number(y.toFixed(decimals))];
}
