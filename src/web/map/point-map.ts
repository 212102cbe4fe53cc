// The points and their window on a canvas, where a window can also be drawn.
import type { Position, Window } from "../../geometry/window.js";
import { markingOf } from "../../report/plots/axes.js";

export interface Scene {
  x: Float64Array;
  y: Float64Array;
  outline: Window["parts"];
}

const [WIDTH, HEIGHT, MARGIN] = [1200, 800, 70];
/** More points than this are set as single pixels, which takes a few nanoseconds each. */
const MOST_DISCS = 5000;

export class PointMap {
  private scale = 1;
  private centre: Position = [0, 0];
  private redraw = (): void => {};

  constructor(private readonly canvas: HTMLCanvasElement) {
    [canvas.width, canvas.height] = [WIDTH, HEIGHT];
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(canvas);
  }

  /** Rounded to about a pixel, so that the numbers are short enough to edit. */
  positionOf({ offsetX, offsetY }: MouseEvent): Position {
    const ratio = WIDTH / this.canvas.clientWidth;
    const rounded = (value: number): number =>
      Number(value.toFixed(Math.max(0, Math.min(20, Math.ceil(Math.log10(this.scale))))));
    return [
      rounded(this.centre[0] + (offsetX * ratio - WIDTH / 2) / this.scale),
      rounded(this.centre[1] - (offsetY * ratio - HEIGHT / 2) / this.scale),
    ];
  }

  /** While a window is being drawn, the view fits the points alone, so that it stays still between clicks. */
  draw(scene: Scene, isDrawing: boolean): void {
    this.redraw = () => this.draw(scene, isDrawing);
    const { x, y, outline } = scene;
    const [ink, quiet, blue] = ["ink", "quiet", "blue"].map((name) =>
      getComputedStyle(this.canvas).getPropertyValue(`--${name}`),
    );
    const context = this.canvas.getContext("2d") as CanvasRenderingContext2D;
    const vertices = isDrawing ? [] : outline.flat(2);
    const [[left, right], [bottom, top]] = [x, y].map((values, axis) =>
      rangeOf(
        values,
        vertices.map((vertex) => vertex[axis]),
      ),
    );
    this.scale = Math.min((WIDTH - 4 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom));
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    const across = (value: number): number => WIDTH / 2 + (value - this.centre[0]) * this.scale;
    const down = (value: number): number => HEIGHT / 2 - (value - this.centre[1]) * this.scale;

    context.clearRect(0, 0, WIDTH, HEIGHT);
    if (x.length > MOST_DISCS) {
      const image = context.createImageData(WIDTH, HEIGHT);
      for (let i = 0; i < x.length; i++)
        image.data[4 * (Math.round(down(y[i])) * WIDTH + Math.round(across(x[i]))) + 3] += 150;
      context.putImageData(image, 0, 0);
      Object.assign(context, { globalCompositeOperation: "source-in", fillStyle: ink });
      context.fillRect(0, 0, WIDTH, HEIGHT);
      context.globalCompositeOperation = "source-over";
    } else {
      for (let i = 0; i < x.length; i++)
        disc(context, across(x[i]), down(y[i]), Math.max(2, Math.min(5, 90 / Math.sqrt(x.length))), ink);
    }

    const path = new Path2D();
    for (const ring of outline.flat()) {
      ring.forEach(([u, v], index) => path[index === 0 ? "moveTo" : "lineTo"](across(u), down(v)));
      path.closePath();
    }
    Object.assign(context, { fillStyle: "#0072b214", strokeStyle: blue, lineWidth: 3 });
    context.fill(path, "evenodd");
    context.stroke(path);
    if (isDrawing) for (const [u, v] of outline.flat(2)) disc(context, across(u), down(v), 8, "#d55e00");
    this.drawAxes(context, quiet);
  }

  /** Marks along the bottom and left edges, in the coordinates in which a window is typed. */
  private drawAxes(context: CanvasRenderingContext2D, colour: string): void {
    const size = (12 * WIDTH) / (this.canvas.clientWidth || WIDTH);
    Object.assign(context, { fillStyle: colour, font: `${size}px system-ui, sans-serif` });
    [WIDTH, HEIGHT].forEach((length, axis) => {
      const reach = (length / 2 - 1.6 * size) / this.scale;
      const domain = [this.centre[axis] - reach, this.centre[axis] + reach] as const;
      const { marks, label } = markingOf({ label: "xy"[axis], domain }, Math.max(2, Math.min(6, length / (9 * size))));
      Object.assign(context, {
        textAlign: axis === 0 ? "center" : "left",
        textBaseline: axis === 0 ? "bottom" : "middle",
      });
      for (const [value, text] of marks) {
        const offset = (value - this.centre[axis]) * this.scale;
        const [across, down] = axis === 0 ? [WIDTH / 2 + offset, HEIGHT - size / 2] : [0, HEIGHT / 2 - offset];
        context.fillRect(across, down, axis === 0 ? size / 12 : size / 2, axis === 0 ? size / 2 : size / 12);
        context.fillText(text, across + axis * 0.7 * size, down);
      }
      context.textAlign = axis === 0 ? "right" : "left";
      context.fillText(label, axis === 0 ? WIDTH - size / 2 : size / 2, axis === 0 ? HEIGHT - 1.8 * size : size);
    });
  }
}

function rangeOf(...lists: ArrayLike<number>[]): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const values of lists) {
    for (let i = 0; i < values.length; i++) {
      if (values[i] < least) least = values[i];
      if (values[i] > most) most = values[i];
    }
  }
  return [least, most];
}

function disc(context: CanvasRenderingContext2D, x: number, y: number, radius: number, colour: string): void {
  context.fillStyle = colour;
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
  context.fill();
}
