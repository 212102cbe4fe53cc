import { isOfOnePair } from "../report/cohorts/figure-names.js";
import type { Figure } from "../report/figures.js";
import { element } from "./dom.js";
import type { Drawn, Pictures, Presentation } from "./engine/analysis.js";
import { figureCard } from "./figure-card.js";
import { pairChooser } from "./pair-chooser.js";

const TYPES: Record<string, string> = {
  svg: "image/svg+xml",
  png: "image/png",
  pdf: "application/pdf",
  html: "text/html",
  json: "application/json",
  csv: "text/csv",
};

/** A region that shows figures and offers files. It frees them when it shows something else. */
export class ResultView {
  private addresses: string[] = [];

  constructor(readonly node: HTMLElement) {}

  clear(): void {
    this.replace(() => []);
  }

  showFigures(figures: readonly Figure[]): void {
    this.replace(() => [this.gallery(figures)]);
  }

  show(presentation: Presentation): void {
    const { findings, figures, drawn, methods, details, pairs } = presentation;
    const command = element("pre", {}, presentation.command);
    const copy = element("button", { type: "button" }, "Copy the command");
    copy.onclick = async () => {
      const isCopied = await navigator.clipboard?.writeText(command.textContent).then(
        () => true,
        () => false,
      );
      copy.textContent = isCopied ? "Copied" : "Select the text above to copy it";
    };
    const links = presentation.downloads.map((each) => this.download(each));
    const actions = element("div", { className: "actions" }, ...links);
    const galleryOf = (): HTMLElement => {
      const gallery = this.gallery(figures, drawn);
      if (pairs) this.offerPairs(presentation, { gallery, actions, command });
      return gallery;
    };
    this.replace(() => [
      element("div", { innerHTML: findings }),
      actions,
      galleryOf(),
      element("h2", { hidden: details === "" }, "Details"),
      element("div", { innerHTML: details }),
      element("h2", {}, "The same from the command line"),
      command,
      copy,
      element("div", { innerHTML: methods }),
    ]);
  }

  /** The list stands above the figures of one pair. Only those, their files and the command change with it. */
  private offerPairs(
    presentation: Presentation,
    { gallery, actions, command }: Record<"gallery" | "actions" | "command", HTMLElement>,
  ): void {
    const places = presentation.figures.flatMap(({ name }, k) => (isOfOnePair(name) ? k : []));
    const cards = [...gallery.children];
    const show = ({ figures, drawn, downloads, ...pictures }: Pictures): void => {
      for (const index of places) {
        const card = figureCard(figures[index], this.addressOf.bind(this), { drawn, index });
        cards[index].replaceWith(card);
        cards[index] = card;
      }
      for (const each of downloads)
        actions.querySelector(`[download="${each.name}"]`)?.replaceWith(this.download(each));
      command.textContent = pictures.command;
    };
    cards[places[0]].before(pairChooser(presentation, show));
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

  private gallery(figures: readonly Figure[], drawn?: Drawn): HTMLElement {
    const cards = figures.map((figure, index) =>
      figureCard(figure, this.addressOf.bind(this), drawn && { drawn, index }),
    );
    return element("div", { className: "figures" }, ...cards);
  }
}
