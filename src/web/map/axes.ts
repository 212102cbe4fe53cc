// Marks below and to the left of the map, in the coordinates in which a window is typed.
import { markingOf } from "../../report/plots/axes.js";
import type { Axis } from "../../report/plots/chart.js";
import { element } from "../dom.js";
import { boxInView, pixelOf, type Size, type View } from "./view.js";

/** About, in CSS pixels. */
const CHARACTER_WIDTH = 7;

export class Axes {
  readonly nodes = ["x", "y"].map((axis) => element("div", { className: `map-axis ${axis}`, ariaHidden: "true" }));
  names = ["x", "y"];

  draw(frame: View & Size): void {
    const { xmin, ymin, xmax, ymax } = boxInView(frame);
    this.nodes.forEach((node, axis) => {
      const length = axis === 0 ? frame.width : frame.height;
      const about: Axis = { label: this.names[axis], domain: axis === 0 ? [xmin, xmax] : [ymin, ymax] };
      const widest = Math.max(...markingOf(about, 10).marks.map(([, text]) => text.length)) * CHARACTER_WIDTH;
      const { marks, label } = markingOf(about, Math.max(1, length / Math.max(80, 1.7 * widest)));
      const numbers = marks.flatMap(([value, text]) => {
        const offset = pixelOf(frame, [value, value])[axis];
        // A number at the very end would run into the other axis, or off the page.
        if (Math.min(offset, length - offset) < (text.length * CHARACTER_WIDTH) / 2 - 6) return [];
        const mark = element("span", {}, text);
        mark.style[axis === 0 ? "left" : "top"] = `${offset}px`;
        return mark;
      });
      node.replaceChildren(...numbers, element("i", {}, label));
    });
  }
}
