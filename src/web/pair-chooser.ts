// The list from which any pair of types is drawn.
import { pairText } from "../report/cohorts/chosen-pair.js";
import { clearErrors, element, showError } from "./dom.js";
import { Engine } from "./engine/client.js";
import type { Pictures, Presentation } from "./engine/presentation.js";

const engine = new Engine();

export class PairChooser {
  readonly node: HTMLElement;
  private readonly select: HTMLSelectElement;

  constructor(
    private readonly presentation: Presentation,
    private readonly show: (pictures: Pictures) => void,
  ) {
    const { pairs = [] } = presentation;
    this.select = element("select", { name: "pair" }, ...pairs.map(({ label, value }) => new Option(label, value)));
    this.select.onchange = () => this.draw();
    this.node = element(
      "div",
      { className: "pair-chooser" },
      element("label", {}, "Pair of types to show", this.select),
    );
  }

  /** A matrix has each pair on both sides of its diagonal, and the list has it once. */
  async open([from, to]: [string, string]): Promise<void> {
    const ways = [pairText({ from, to }), pairText({ from: to, to: from })];
    this.select.value = ways.find((way) => [...this.select.options].some(({ value }) => value === way))!;
    await this.draw();
    this.select.focus({ preventScroll: true });
    this.node.scrollIntoView({ block: "start" });
  }

  private async draw(): Promise<void> {
    const { drawn, command } = this.presentation;
    const pair = this.select.value;
    const { value, failure } = await engine.run("showPair", { drawn: { ...drawn!, pair: pair || undefined }, command });
    // Another pair, or another result, may have been asked for meanwhile.
    if (pair !== this.select.value || !this.node.isConnected) return;
    clearErrors(this.node);
    if (failure) showError(this.node, failure, this.node);
    if (value) this.show(value);
  }
}
