// Finds text in an SVG that cannot be read. It measures the letters of the real font, and knows nothing of the layout.
import { readFileSync } from "node:fs";
import { DOMParser } from "@xmldom/xmldom";
import { create } from "fontkit";
import { inProject } from "./data.js";

// A browser without Helvetica or Arial may use this one. That of PNG and PDF is the same, but narrower.
const [REGULAR, BOLD] = ["DejaVuSans", "DejaVuSans-Bold"].map((name) =>
  create(readFileSync(inProject(`node_modules/dejavu-fonts-ttf/ttf/${name}.ttf`))),
);
const measured = new Map();

/** In sizes, from the start of the baseline and with y downwards. */
function inkOf(text, isBold) {
  const key = `${isBold} ${text}`;
  if (!measured.has(key)) {
    const font = isBold ? BOLD : REGULAR;
    const { bbox, advanceWidth } = font.layout(text);
    const sides = [bbox.minX, -bbox.maxY, bbox.maxX, -bbox.minY, advanceWidth];
    measured.set(
      key,
      sides.map((side) => side / font.unitsPerEm),
    );
  }
  return measured.get(key);
}

function transformed(place, transform) {
  const [, dx, dy, degrees = 0] = /^translate\((\S+) (\S+)\)(?: rotate\((\S+)\))?$/.exec(transform);
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  return (x, y) => place(Number(dx) + cos * x - sin * y, Number(dy) + sin * x + cos * y);
}

function shapeOf(place, left, top, right, bottom) {
  const corners = [place(left, top), place(right, top), place(right, bottom), place(left, bottom)];
  const [[xmin, xmax], [ymin, ymax]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((end) => end(...corners.map((corner) => corner[axis]))),
  );
  return { corners, xmin, xmax, ymin, ymax };
}

/** Texts and filled rectangles, in the order of painting. */
function shapesIn(node, inherited, shapes = []) {
  const own = (name) => node.getAttribute(name) || undefined;
  const place = own("transform") ? transformed(inherited.place, own("transform")) : inherited.place;
  const size = Number(own("font-size") ?? inherited.size);
  const isBold = own("font-weight") === "bold" || inherited.isBold;
  const [x, y, width, height] = ["x", "y", "width", "height"].map((name) => Number(own(name) ?? 0));
  if (node.tagName === "text") {
    const text = node.textContent;
    const [left, top, right, bottom, advance] = inkOf(text, isBold).map((each) => size * each);
    const start = x - advance * { start: 0, middle: 0.5, end: 1 }[own("text-anchor")];
    shapes.push({ text, size, ...shapeOf(place, start + left, y + top, start + right, y + bottom) });
  } else if (node.tagName === "rect" || node.tagName === "image") {
    shapes.push(shapeOf(place, x, y, x + width, y + height));
  }
  for (const child of Array.from(node.childNodes))
    if (child.nodeType === 1) shapesIn(child, { place, size, isBold }, shapes);
  return shapes;
}

/** Two rectangles are apart if the direction of one of their sides separates them. */
function overlap(a, b) {
  if (a.xmax <= b.xmin || b.xmax <= a.xmin || a.ymax <= b.ymin || b.ymax <= a.ymin) return false;
  return [a, b].every(({ corners }) =>
    [1, 3].every((k) => {
      const [u, v] = [corners[k][0] - corners[0][0], corners[k][1] - corners[0][1]];
      const [first, second] = [a, b].map((shape) => shape.corners.map(([x, y]) => x * u + y * v));
      return Math.max(...first) > Math.min(...second) && Math.max(...second) > Math.min(...first);
    }),
  );
}

export function faultsIn(svg, { leastSize = 0 } = {}) {
  const root = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const [, , width, height] = root.getAttribute("viewBox").split(" ").map(Number);
  const shapes = shapesIn(root, { place: (x, y) => [x, y], isBold: false });
  const faults = [];
  shapes.forEach((shape, k) => {
    const { text, size, xmin, xmax, ymin, ymax } = shape;
    if (text === undefined) return;
    if (!(xmin >= 0 && ymin >= 0 && xmax <= width && ymax <= height)) faults.push(`clipped: ${text}`);
    if (size < leastSize) faults.push(`too small: ${text}`);
    for (let later = k + 1; later < shapes.length; later++)
      if (overlap(shape, shapes[later])) faults.push(`overprinted: ${text}, by ${shapes[later].text ?? "a shape"}`);
  });
  return faults;
}

/** Each label must be whole in one of the drawings, though it may run over lines. */
export function droppedFrom(svgs, labels) {
  const squeezed = (text) => text.replace(/\s/g, "");
  const texts = [...svgs.join("").matchAll(/<text [^>]*>([^<]*)/g)].map(([, text]) => text);
  const written = squeezed(texts.join("")).replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
  return labels.filter((label) => !written.includes(squeezed(label))).map((label) => `dropped: ${label}`);
}
