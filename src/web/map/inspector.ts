// The row of the point under the pointer, or of the one that the keys have reached.
import { counted } from "../../core/words.js";
import type { Position } from "../../geometry/window.js";
import { element } from "../dom.js";
import type { Channel } from "./channel.js";
import type { Field, Finding, Query } from "./messages.js";
import { Repeated } from "./repeated.js";
import { pixelOf, positionOf } from "./view.js";
import type { Viewport } from "./viewport.js";

/** More fields than this run on in lines, or the card would be taller than the map. */
const MOST_STACKED = 12;
/** In CSS pixels. */
const GAP = 14;

function listOf(fields: readonly Field[]): HTMLElement {
  const pairs = fields.map(([name, value]) => element("div", {}, element("dt", {}, name), element("dd", {}, value)));
  return element("dl", { className: fields.length > MOST_STACKED ? "run-on" : "" }, ...pairs);
}

function contentOf({ point, beneath }: Finding): Node[] {
  const further = point?.furtherColumns ? `and ${counted(point.furtherColumns, "more column")}` : undefined;
  return [
    point && element("strong", {}, point.title),
    point && listOf(point.fields),
    further && element("small", {}, further),
    beneath && listOf([beneath]),
  ].filter((node) => node instanceof Node);
}

function speechOf({ point, beneath }: Finding): string {
  const fields = [...(point?.fields ?? []), ...(beneath ? [beneath] : [])];
  return `${point?.title ?? ""}: ${fields.map((field) => field.join(" ")).join(", ")}`;
}

export class Inspector {
  readonly card = element("div", { className: "map-card", hidden: true, ariaHidden: "true" });
  /** Only the keys' findings are spoken, since the pointer's would never end. */
  readonly speech = element("p", { className: "map-speech", role: "status" });
  private readonly ring = element("div", { className: "map-ring", hidden: true });
  private readonly hovering = new Repeated(() => this.askAboutPointer());
  private pointer: { pixel: Position; reach: number } | undefined;
  private finding: Finding | undefined;
  private steps = Promise.resolve();

  constructor(
    private readonly viewport: Viewport,
    private readonly channel: Channel,
  ) {
    viewport.node.append(this.ring);
  }

  /** `reach` is in pixels. */
  pointAt(pixel: Position, reach: number): void {
    this.pointer = { pixel, reach };
    void this.hovering.request();
  }

  /** Forgets the pointer, but not a point that the keys have reached. */
  leave(): void {
    if (this.pointer) this.clear();
  }

  clear(): void {
    this.pointer = undefined;
    this.speech.textContent = "";
    this.show(undefined);
  }

  /** In the file's order. */
  step(step: 1 | -1): void {
    this.goTo(() => ({ from: this.finding?.point?.index, step }));
  }

  /** To the nearest point in a direction, or at first to the one nearest the middle. */
  move(towards?: Position): void {
    this.goTo(() => {
      const { x, y } = this.viewport.frame!;
      return towards && this.finding?.point ? { at: this.finding.at, towards } : { at: [x, y], reach: Infinity };
    });
  }

  /** Call when the view changes. */
  follow(): void {
    const { finding, card, ring } = this;
    const { frame } = this.viewport;
    const [across, down] = frame && finding ? pixelOf(frame, finding.at) : [NaN, NaN];
    card.hidden = !(frame && across >= 0 && across <= frame.width && down >= 0 && down <= frame.height);
    ring.hidden = card.hidden || !finding?.point;
    if (card.hidden) return;
    ring.style.translate = `${across}px ${down}px`;
    const [{ width, height }, { offsetWidth, offsetHeight }] = [frame!, card];
    const beside = across + GAP + offsetWidth <= width ? across + GAP : across - GAP - offsetWidth;
    const above = down - GAP - offsetHeight;
    const below = down + GAP + offsetHeight <= height || (above < 0 && beside < 0) ? down + GAP : Math.max(0, above);
    card.style.translate = `${Math.max(0, beside)}px ${below}px`;
  }

  private async askAboutPointer(): Promise<void> {
    const [{ pointer }, { frame }] = [this, this.viewport];
    if (!pointer || !frame) return;
    const query = { at: positionOf(frame, pointer.pixel), reach: pointer.reach / frame.scale };
    const finding = await this.channel.ask("inspect", query);
    if (this.pointer) this.show(finding);
  }

  /** Each step starts where the last one ended, however fast the keys come. */
  private goTo(queryOf: () => Query): void {
    this.pointer = undefined;
    this.steps = this.steps.then(async () => {
      const finding = await this.channel.ask("inspect", queryOf());
      this.speech.textContent = finding?.point ? speechOf(finding) : "There is no point that way.";
      if (!finding?.point) return;
      this.show(finding);
      if (this.card.hidden) this.viewport.centreOn(finding.at);
    });
  }

  private show(finding: Finding | undefined): void {
    this.finding = finding;
    this.card.replaceChildren(...(finding ? contentOf(finding) : []));
    this.follow();
  }
}
