import { isOfOnePair } from "../report/cohorts/figure-names.js";
import type { LiveFigure } from "../report/figures.js";
import { copyText, element, showError } from "./dom.js";
import { Engine } from "./engine/client.js";
import type { Drawn, Pictures, Presentation } from "./engine/presentation.js";
import { figureCard } from "./figure-card.js";
import { PairChooser } from "./pair-chooser.js";

const engine = new Engine();

const TYPES: Record<string, string> = {
  svg: "image/svg+xml",
  png: "image/png",
  pdf: "application/pdf",
  html: "text/html",
  json: "application/json",
  csv: "text/csv",
};

/** A wide table scrolls, which the keyboard can do only where it has the focus. */
function focusableTables(html: string): HTMLElement {
  const node = element("div", { innerHTML: html });
  for (const table of node.querySelectorAll<HTMLElement>(".table")) table.tabIndex = 0;
  return node;
}

/** A region that shows figures and offers files. It frees them when it shows something else. */
export class ResultView {
  private addresses: string[] = [];

  constructor(readonly node: HTMLElement) {}

  clear(): void {
    this.replace(() => []);
  }

  showFigures(figures: readonly LiveFigure[]): void {
    this.replace(() => [this.gallery(figures)]);
  }

  show(presentation: Presentation): void {
    const { findings, figures, drawn, methods, details, pairs } = presentation;
    const command = element("pre", {}, presentation.command);
    const copy = element("button", { type: "button" }, "Copy the command");
    copy.onclick = async () => {
      const isCopied = await copyText(command.textContent);
      copy.textContent = isCopied ? "Copied" : "Select the text above to copy it";
    };
    const links = presentation.downloads.map((each) => this.download(each));
    const actions = element("div", { className: "actions" }, ...links);
    this.replace(() => [
      focusableTables(findings),
      actions,
      pairs ? this.galleryWithPairs(presentation, actions, command) : this.gallery(figures, drawn),
      ...(presentation.hasTypePanels ? [this.typePanels({ ...drawn!, figure: "types" })] : []),
      element("h2", { hidden: details === "" }, "Details"),
      focusableTables(details),
      element("h2", {}, "The same from the command line"),
      command,
      copy,
      element("div", { innerHTML: methods }),
    ]);
  }

  /** The list stands above the figures of one pair. Only those, their files and the command change with it. */
  private galleryWithPairs(presentation: Presentation, actions: HTMLElement, command: HTMLElement): HTMLElement {
    const cardsOf = ({ figures, drawn }: Pictures, isWanted: (name: string) => boolean): HTMLElement[] =>
      figures.flatMap((figure, index) => {
        const source = { drawn: drawn!, index, openPair: (pair: [string, string]) => void chooser.open(pair) };
        return isWanted(figure.name) ? figureCard(figure, this.addressOf.bind(this), source) : [];
      });
    let ofPair = cardsOf(presentation, isOfOnePair);
    const chooser = new PairChooser(presentation, (pictures) => {
      for (const card of ofPair) card.remove();
      chooser.node.after(...(ofPair = cardsOf(pictures, isOfOnePair)));
      for (const each of pictures.downloads)
        actions.querySelector(`[download="${each.name}"]`)?.replaceWith(this.download(each));
      command.textContent = pictures.command;
    });
    const others = cardsOf(presentation, (name) => !isOfOnePair(name));
    return element("div", { className: "figures" }, ...others, chooser.node, ...ofPair);
  }

  /** They are drawn when they are first asked for. */
  private typePanels(drawn: Drawn): HTMLElement {
    const node = element("details", { className: "type-panels" }, element("summary", {}, "A panel for each type"));
    node.ontoggle = async () => {
      node.ontoggle = null;
      const { value, failure } = await engine.run("figures", drawn);
      if (failure) showError(node, failure, node);
      if (value && node.isConnected) node.append(this.gallery(value, drawn));
    };
    return node;
  }

  private replace(make: () => Node[]): void {
    const old = this.addresses;
    this.addresses = [];
    this.node.replaceChildren(...make());
    // An image may still be loading.
    setTimeout(() => old.forEach((address) => URL.revokeObjectURL(address)), 5000);
  }

  private addressOf(name: string, ...content: BlobPart[]): string {
    const address = URL.createObjectURL(
      new Blob(content, { type: TYPES[name.slice(name.lastIndexOf(".") + 1)] ?? "text/plain" }),
    );
    this.addresses.push(address);
    return address;
  }

  /** The file is made on the click, because making a large one holds up the page. */
  private download({ label, name, content }: Presentation["downloads"][number]): HTMLAnchorElement {
    const link = element("a", { href: "#", download: name, className: "download" }, `Download ${label}`);
    link.onclick = link.oncontextmenu = () => void (link.href = this.addressOf(name, content));
    return link;
  }

  private gallery(figures: readonly LiveFigure[], drawn?: Drawn): HTMLElement {
    const cards = figures.map((figure, index) =>
      figureCard(figure, this.addressOf.bind(this), drawn && { drawn, index }),
    );
    return element("div", { className: "figures" }, ...cards);
  }
}
