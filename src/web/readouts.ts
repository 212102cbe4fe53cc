// A figure's values, under the pointer or reached by the arrow keys.
import { least } from "d3-array";
import type { LiveFigure } from "../report/figures.js";
import type { Readout } from "../report/plots/readouts.js";
import { element } from "./dom.js";

/** How far from a point the pointer may be, in the figure's units. */
const REACH = 16;
const DIRECTIONS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const centreOf = ({ x, y, width = 0, height = 0 }: Readout): [number, number] => [x + width / 2, y + height / 2];

function readoutAt(readouts: readonly Readout[], u: number, v: number): Readout | undefined {
  const distanceOf = ({ x, y }: Readout): number => Math.hypot(x - u, y - v);
  const points = readouts.filter((each) => each.width === undefined && distanceOf(each) <= REACH);
  const holds = ({ x, y, width = 0, height = 0 }: Readout): boolean =>
    u >= x && u < x + width && v >= y && v < y + height;
  return least(points, distanceOf) ?? readouts.find(holds);
}

/** The nearest that way, where a step aside counts for more than a step on. */
function readoutBeyond(readouts: readonly Readout[], from: Readout, [across, down]: [number, number]): Readout {
  const [u, v] = centreOf(from);
  const costOf = (each: Readout): number => {
    const [x, y] = centreOf(each);
    const [on, aside] = [(x - u) * across + (y - v) * down, (x - u) * down + (y - v) * across];
    return on > 1e-6 ? on + 3 * Math.abs(aside) : NaN;
  };
  return (
    least(
      readouts.filter((each) => costOf(each) > 0),
      costOf,
    ) ?? from
  );
}

export class Readouts {
  readonly node: HTMLElement;
  private readonly marker = element("div", { className: "readout-marker", hidden: true });
  private readonly box = element("div", { className: "readout", role: "status" });
  private readouts: readonly Readout[] = [];
  private size = [1, 1];
  private current: Readout | undefined;

  /** `openPair` is called when a cell that stands for a pair of types is chosen. */
  constructor(
    image: HTMLImageElement,
    private readonly openPair?: (pair: [string, string]) => void,
  ) {
    const node = (this.node = element("div", { className: "readouts" }, image, this.marker, this.box));
    const follow = ({ clientX, clientY }: MouseEvent): void => {
      const { left, top, width, height } = image.getBoundingClientRect();
      this.show(
        readoutAt(this.readouts, ((clientX - left) / width) * this.size[0], ((clientY - top) / height) * this.size[1]),
      );
    };
    node.onpointermove = follow;
    node.onclick = (event) => (follow(event), this.choose());
    // A finger leaves as soon as it lifts.
    node.onpointerleave = ({ pointerType }) => void (pointerType === "mouse" && this.show(undefined));
    node.onblur = () => this.show(undefined);
    node.onkeydown = (event) => this.onKey(event);
  }

  use({ svg, readouts, title }: LiveFigure): void {
    this.size = /viewBox="0 0 ([\d.]+) ([\d.]+)"/.exec(svg)!.slice(1).map(Number);
    this.readouts = readouts;
    this.show(undefined);
    if (readouts.length === 0) return;
    Object.assign(this.node, {
      tabIndex: 0,
      role: "application",
      ariaLabel: `${title}. The arrow keys read its values.`,
    });
  }

  private onKey(event: KeyboardEvent): void {
    const { key } = event;
    if (key === "Enter") return this.choose();
    if (key === "Escape") return this.show(undefined);
    if (!Object.hasOwn(DIRECTIONS, key)) return;
    event.preventDefault();
    this.show(this.current ? readoutBeyond(this.readouts, this.current, DIRECTIONS[key]) : this.readouts[0]);
  }

  private choose(): void {
    if (this.current?.pair) this.openPair?.(this.current.pair);
  }

  private show(readout: Readout | undefined): void {
    if (readout === this.current) return;
    this.current = readout;
    const opens = !!(readout?.pair && this.openPair);
    this.marker.hidden = !readout;
    this.box.textContent = readout ? readout.text + (opens ? "\nClick or press Enter to open this pair" : "") : "";
    this.node.classList.toggle("opens", opens);
    if (!readout) return;
    const { x, y, width, height = 0 } = readout;
    const [across, down] = this.size.map((whole) => (length: number) => `${(100 * length) / whole}%`);
    const size = width === undefined ? { width: "", height: "" } : { width: across(width), height: down(height) };
    Object.assign(this.marker.style, { left: across(x), top: down(y), ...size });
    this.marker.classList.toggle("point", width === undefined);
    // Towards the middle, so that it stays inside and hides nothing near.
    const [u, v] = centreOf(readout);
    const [isLeft, isTop] = [u < this.size[0] / 2, v < this.size[1] / 2];
    Object.assign(this.box.style, {
      left: isLeft ? across(u) : "",
      right: isLeft ? "" : across(this.size[0] - u),
      top: isTop ? down(v) : "",
      bottom: isTop ? "" : down(this.size[1] - v),
    });
  }
}
