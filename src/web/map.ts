// The points and their window on a canvas, where a window can also be drawn.
import type { Position, Window } from "../geometry/window.js";

export interface Scene {
  x: Float64Array;
  y: Float64Array;
  outline: Window["parts"];
}

const [WIDTH, HEIGHT, MARGIN] = [1200, 800, 60];
/** More points than this are set as single pixels, which takes a few nanoseconds each. */
const MOST_DISCS = 5000;

export class PointMap {
  private scale = 1;
  private centre: Position = [0, 0];

  constructor(private readonly canvas: HTMLCanvasElement) {
    [canvas.width, canvas.height] = [WIDTH, HEIGHT];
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
  draw({ x, y, outline }: Scene, isDrawing: boolean): void {
    const context = this.canvas.getContext("2d") as CanvasRenderingContext2D;
    const vertices = isDrawing ? [] : outline.flat(2);
    const [[left, right], [bottom, top]] = [x, y].map((values, axis) =>
      rangeOf(
        values,
        vertices.map((vertex) => vertex[axis]),
      ),
    );
    this.scale = Math.min((WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom));
    this.centre = [(left + right) / 2, (bottom + top) / 2];
    const across = (value: number): number => WIDTH / 2 + (value - this.centre[0]) * this.scale;
    const down = (value: number): number => HEIGHT / 2 - (value - this.centre[1]) * this.scale;

    context.clearRect(0, 0, WIDTH, HEIGHT);
    if (x.length > MOST_DISCS) {
      const image = context.createImageData(WIDTH, HEIGHT);
      for (let i = 0; i < x.length; i++)
        image.data[4 * (Math.round(down(y[i])) * WIDTH + Math.round(across(x[i]))) + 3] += 150;
      context.putImageData(image, 0, 0);
    } else {
      for (let i = 0; i < x.length; i++)
        disc(context, across(x[i]), down(y[i]), Math.max(2, Math.min(5, 90 / Math.sqrt(x.length))), "#1f2933");
    }

    const path = new Path2D();
    for (const ring of outline.flat()) {
      ring.forEach(([u, v], index) => path[index === 0 ? "moveTo" : "lineTo"](across(u), down(v)));
      path.closePath();
    }
    Object.assign(context, { fillStyle: "#0072b214", strokeStyle: "#0072b2", lineWidth: 3 });
    context.fill(path, "evenodd");
    context.stroke(path);
    if (isDrawing) for (const [u, v] of outline.flat(2)) disc(context, across(u), down(v), 8, "#d55e00");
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
