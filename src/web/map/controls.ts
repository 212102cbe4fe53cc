// What the pointer and the keys do on the map.
import type { Position } from "../../geometry/window.js";
import { element } from "../dom.js";
import type { Inspector } from "./inspector.js";
import { positionOf, rounded } from "./view.js";
import type { Viewport } from "./viewport.js";

export interface Actions {
  reset(): void;
  stepSample(step: 1 | -1): void;
  addCorner(position: Position): void;
}

const ARROWS = new Map<string, Position>([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);
/** In CSS pixels. */
const [PAN_STEP, POINTER_REACH, FINGER_REACH] = [40, 10, 24];
const ZOOM_STEP = 2;

const KEYS = [
  ["Arrows", "pan"],
  ["+ and −", "zoom"],
  ["0", "show all"],
  ["Shift and an arrow", "go to the nearest point that way"],
  ["N and P", "go to the next or previous row"],
  ["Enter", "read the point nearest the cross; while a window is drawn, put a corner there"],
  ["Page Down and Page Up", "go to the next or previous sample"],
  ["Escape", "put the row away"],
];

export function listen(viewport: Viewport, inspector: Inspector, actions: Actions): void {
  const { node } = viewport;
  const addCornerAt = (position: Position): void => actions.addCorner(rounded(position, viewport.frame!));
  const commands = new Map<string, () => void>([
    ["+", () => viewport.zoomBy(ZOOM_STEP)],
    ["=", () => viewport.zoomBy(ZOOM_STEP)],
    ["-", () => viewport.zoomBy(1 / ZOOM_STEP)],
    ["0", actions.reset],
    ["n", () => inspector.step(1)],
    ["p", () => inspector.step(-1)],
    ["enter", () => (viewport.isDrawing ? addCornerAt([viewport.frame!.x, viewport.frame!.y]) : inspector.move())],
    ["pagedown", () => actions.stepSample(1)],
    ["pageup", () => actions.stepSample(-1)],
    ["escape", () => inspector.clear()],
  ]);
  node.onkeydown = (event) => {
    const [arrow, command] = [ARROWS.get(event.key), commands.get(event.key.toLowerCase())];
    if (event.ctrlKey || event.metaKey || event.altKey || !viewport.frame || !(arrow ?? command)) return;
    event.preventDefault();
    inspector.leave();
    if (!arrow) command!();
    else if (event.shiftKey) inspector.move(arrow);
    else viewport.panBy([PAN_STEP * arrow[0], PAN_STEP * arrow[1]]);
  };

  let isFinger = false;
  node.addEventListener("pointerdown", ({ pointerType }) => (isFinger = pointerType === "touch"));
  node.onpointermove = (event) => {
    if (event.buttons !== 0) inspector.leave();
    else if (event.pointerType !== "touch") inspector.pointAt(viewport.pixelAt(event), POINTER_REACH);
  };
  node.addEventListener("pointerleave", ({ pointerType }) => pointerType !== "touch" && inspector.leave());
  node.onblur = () => inspector.clear();
  // d3 swallows the click that ends a drag.
  node.onclick = (event) => {
    const pixel = viewport.pixelAt(event);
    if (!viewport.isDrawing) inspector.pointAt(pixel, isFinger ? FINGER_REACH : POINTER_REACH);
    else if (viewport.frame) addCornerAt(positionOf(viewport.frame, pixel));
  };
}

export function button(text: string, onclick: () => void, name?: string): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...(name && { ariaLabel: name, title: name }) }, text);
}

export function zoomButtons(viewport: Viewport, { reset }: Actions): HTMLElement {
  return element(
    "div",
    { className: "map-zoom" },
    button("+", () => viewport.zoomBy(ZOOM_STEP), "Zoom in"),
    button("−", () => viewport.zoomBy(1 / ZOOM_STEP), "Zoom out"),
    button("Show all", reset),
  );
}

export function keyHelp(): HTMLElement {
  const rows = KEYS.map(([keys, use]) => element("div", {}, element("dt", {}, keys), element("dd", {}, use)));
  return element(
    "details",
    { className: "map-keys" },
    element("summary", {}, "How to move about"),
    element("p", {}, "Drag to pan, scroll or pinch to zoom, and point at or tap a point for its row. Or use the keys:"),
    element("dl", {}, ...rows),
  );
}
