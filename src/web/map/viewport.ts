// The part of the plane that is in view. The last picture is moved at once, while a fresh one is being drawn.
import { select } from "d3-selection";
import { zoom, zoomIdentity, type D3ZoomEvent } from "d3-zoom";
import type { Box, Position } from "../../geometry/window.js";
import { element } from "../dom.js";
import { fitted, pixelOf, type Frame, type Size, type View } from "./view.js";

/** Times the scale that fits. */
const [FURTHEST_OUT, FURTHEST_IN] = [1 / 16, 2 ** 17];
/** A press that moves further than this is a drag. */
const CLICK_DISTANCE = 4;

export class Viewport {
  private readonly canvas = element("canvas", { ariaHidden: "true" });
  readonly node = element("div", { className: "map-plot", tabIndex: 0, role: "application" }, this.canvas);
  private readonly selection = select<HTMLElement, unknown>(this.node);
  private readonly behaviour = zoom<HTMLElement, unknown>().duration(0).clickDistance(CLICK_DISTANCE).touchable(true);
  private size: Size | undefined;
  /** What the view fits while the user has not moved it. d3's transform counts from its middle. */
  private home: Box | undefined;
  private view: View | undefined;
  private pictured: Frame | undefined;
  private isPlacing = false;
  /** Undefined until the user moves the view. */
  chosen: View | undefined;
  isDrawing = false;

  constructor(private readonly onChange: () => void) {
    this.behaviour
      .filter((event: MouseEvent) => {
        // Two quick corners are not a wish to zoom.
        if (this.isDrawing && ["dblclick", "touchend"].includes(event.type)) return false;
        return this.view !== undefined && !event.button && (!event.ctrlKey || event.type === "wheel");
      })
      .on("zoom", (event: D3ZoomEvent<HTMLElement, unknown>) => this.follow(event.transform));
    this.selection.call(this.behaviour);
    new ResizeObserver(([{ contentRect }]) => {
      const { width, height } = contentRect;
      if (width > 0 && height > 0) this.size = { width, height };
      this.place();
    }).observe(this.node);
    this.watchDensity();
  }

  get frame(): Frame | undefined {
    return this.view && this.size && { ...this.view, ...this.size, density: devicePixelRatio };
  }

  /** Shows `chosen`, or else all of `home`. */
  open(home: Box, chosen?: View): void {
    [this.home, this.chosen] = [home, chosen];
    this.place();
  }

  zoomBy(factor: number): void {
    if (this.view) this.behaviour.scaleBy(this.selection, factor);
  }

  /** In pixels, rightwards and upwards. */
  panBy([across, up]: Position): void {
    if (this.view) this.behaviour.translateBy(this.selection, -across / this.view.scale, up / this.view.scale);
  }

  centreOn([x, y]: Position): void {
    if (this.view) this.open(this.home!, { x, y, scale: this.view.scale });
  }

  pixelAt({ clientX, clientY }: MouseEvent): Position {
    const { left, top } = this.node.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  show(picture: ImageBitmap, frame: Frame): void {
    const { canvas } = this;
    if (canvas.width !== picture.width || canvas.height !== picture.height)
      [canvas.width, canvas.height] = [picture.width, picture.height];
    canvas.style.width = `${picture.width / frame.density}px`;
    canvas.style.height = `${picture.height / frame.density}px`;
    canvas.getContext("bitmaprenderer")!.transferFromImageBitmap(picture);
    canvas.dataset.picture = String(Number(canvas.dataset.picture ?? 0) + 1);
    this.pictured = frame;
    this.movePicture();
  }

  private place(): void {
    if (!this.home || !this.size) return;
    const { width, height } = this.size;
    const fit = fitted(this.home, this.size);
    const { x, y, scale } = this.chosen ?? fit;
    const [least, most] = [FURTHEST_OUT * fit.scale, FURTHEST_IN * fit.scale];
    const transform = zoomIdentity
      .translate(width / 2, height / 2)
      .scale(Math.max(least, Math.min(most, scale)))
      .translate(fit.x - x, y - fit.y);
    this.behaviour.scaleExtent([least, most]).extent([
      [0, 0],
      [width, height],
    ]);
    this.isPlacing = true;
    this.behaviour.transform(this.selection, transform);
    this.isPlacing = false;
  }

  private follow({ k, x, y }: { k: number; x: number; y: number }): void {
    const [origin, { width, height }] = [fitted(this.home!, this.size!), this.size!];
    this.view = { x: origin.x + (width / 2 - x) / k, y: origin.y - (height / 2 - y) / k, scale: k };
    if (!this.isPlacing) this.chosen = this.view;
    this.movePicture();
    this.onChange();
  }

  private movePicture(): void {
    const { frame, pictured } = this;
    if (!frame || !pictured) return;
    const ratio = frame.scale / pictured.scale;
    const [across, down] = pixelOf(frame, [pictured.x, pictured.y]);
    const shift = [across - (ratio * pictured.width) / 2, down - (ratio * pictured.height) / 2];
    this.canvas.style.transform = `matrix(${ratio}, 0, 0, ${ratio}, ${shift.join()})`;
  }

  /** It changes when the window moves to another screen. */
  private watchDensity(): void {
    const onChange = (): void => {
      this.watchDensity();
      this.onChange();
    };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", onChange, { once: true });
  }
}
