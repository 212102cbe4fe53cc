// The page's map of the points and their window. Its worker keeps the table and draws; this side keeps the choices.
import { counted } from "../../core/words.js";
import type { Position } from "../../geometry/window.js";
import type { InputFile } from "../../io/tables/table.js";
import { element } from "../dom.js";
import type { Reading } from "../engine/reading.js";
import { inPageWords } from "../page-words.js";
import { Axes } from "./axes.js";
import { BeneathPanel } from "./beneath-panel.js";
import { Channel } from "./channel.js";
import { ColourPanel } from "./colour-panel.js";
import { keyHelp, listen, zoomButtons, type Actions } from "./controls.js";
import { Inspector } from "./inspector.js";
import type { Arrangement, Summary, Theme } from "./messages.js";
import { Repeated } from "./repeated.js";
import { SamplePanel } from "./sample-panel.js";
import { changesFor, settingsIn, type MapSettings } from "./settings.js";
import { boxInView, meet } from "./view.js";
import { Viewport } from "./viewport.js";

export type { MapSettings };

export interface MapEvents {
  onCorner(position: Position): void;
}

/** What the question's form chose. */
export interface Suggestions {
  colourBy?: string | undefined;
  samples?: string[] | undefined;
  beneath?: InputFile[] | undefined;
}

const DARK = matchMedia("(prefers-color-scheme: dark)");

function themeNow(): Theme {
  const style = getComputedStyle(document.documentElement);
  const [paper, ink, edge, blue] = ["paper", "ink", "edge", "blue"].map((name) =>
    style.getPropertyValue(`--${name}`).trim(),
  );
  return { paper, ink, edge, blue, isDark: DARK.matches };
}

/** The view is kept while this stays the same. */
const groundOf = ({ axes, samples }: Summary): string => JSON.stringify([axes, samples.names[samples.current]]);

export class LiveMap {
  private readonly notes = element("div", { className: "map-notes", role: "status" });
  private readonly channel = new Channel((message) => this.note([message]));
  private readonly viewport = new Viewport(() => this.followView());
  private readonly axes = new Axes();
  private readonly inspector = new Inspector(this.viewport, this.channel);
  private readonly colourPanel = new ColourPanel({
    choices: () => this.chosen,
    choose: (changes) => this.choose(changes),
    search: (text) => this.channel.ask("search", text),
  });
  private readonly samplePanel = new SamplePanel((changes) => this.choose(changes));
  private readonly beneathPanel = new BeneathPanel((beneath) => this.choose({ beneath }));
  private readonly arranging = new Repeated(() => this.arrange());
  private readonly painting = new Repeated(() => this.paint());
  private reading: Reading | undefined;
  /** Its view is one that waits for the points. */
  private chosen: MapSettings = {};
  private summary: Summary | undefined;
  private ground: string | undefined;

  constructor(node: HTMLElement, events: MapEvents) {
    const { viewport, inspector, samplePanel } = this;
    const actions: Actions = {
      reset: () => this.summary && viewport.open(this.summary.whole),
      stepSample: (step) => samplePanel.step(step),
      addCorner: (position) => events.onCorner(position),
    };
    listen(viewport, inspector, actions);
    DARK.addEventListener("change", () => this.choose({}));
    const help = keyHelp();
    viewport.node.setAttribute("aria-describedby", (help.id = "map-keys"));
    const part = (className: string, ...children: Node[]): HTMLElement => element("div", { className }, ...children);
    node.classList.add("live-map");
    node.append(
      part(
        "map-layout",
        part("map-frame", viewport.node, ...this.axes.nodes, inspector.card, inspector.speech),
        part("map-tools", zoomButtons(viewport, actions), samplePanel.stepper),
        part("map-side", this.colourPanel.node, samplePanel.chooser, this.beneathPanel.node),
        part("map-foot", this.notes, help),
      ),
    );
  }

  /** Whether there are points to show. A call that a later one supersedes gets the later one's answer. */
  async show(reading: Reading, isDrawing: boolean): Promise<boolean> {
    if (this.reading && reading.file !== this.reading.file) {
      // Files are often images of one study, so a type keeps the colour that it had in the last.
      const colours = this.colours();
      this.channel.end();
      this.summary = undefined;
      this.begin({ colours });
    }
    this.reading = reading;
    this.viewport.node.classList.toggle("drawing", (this.viewport.isDrawing = isDrawing));
    await this.run(this.arranging);
    return this.summary !== undefined;
  }

  suggest(suggestions: Suggestions): void {
    const { beneath = [] } = suggestions;
    this.beneathPanel.suggested = beneath;
    this.choose(changesFor(this.chosen, { ...suggestions, beneath: beneath[0]?.name }));
  }

  /** By type, those that are not the usual ones. */
  colours(): Record<string, string> {
    return { ...this.summary?.legend?.parted, ...this.chosen.colours };
  }

  settings(): MapSettings {
    return settingsIn({ ...this.chosen, view: this.chosen.view ?? this.viewport.chosen });
  }

  /** For the file that is shown, or else the first. Anything that is not valid is left out. */
  restore(settings: MapSettings): void {
    this.begin(settingsIn(settings));
    this.choose({ colours: this.chosen.colours ?? {} });
  }

  private begin(settings: MapSettings): void {
    this.chosen = settings;
    this.ground = this.viewport.chosen = undefined;
  }

  private choose(changes: MapSettings): void {
    const isOtherColumn = changes.colourBy !== undefined && changes.colourBy !== this.summary?.legend?.column.key;
    const ofOldColumn = this.summary && isOtherColumn && { hidden: undefined, asTypes: undefined };
    this.chosen = { ...this.chosen, ...ofOldColumn, ...changes };
    if (this.reading) void this.run(this.arranging);
  }

  private async run(work: Repeated): Promise<void> {
    const { node } = this.viewport;
    node.ariaBusy = "true";
    await work.request();
    node.ariaBusy = String(this.arranging.isBusy || this.painting.isBusy);
  }

  private async arrange(): Promise<void> {
    const { file, options, condition, window } = this.reading!;
    const windowFile = typeof window === "object" && "file" in window ? window.file : undefined;
    const beneath = this.beneathPanel.fileNamed(this.chosen.beneath);
    const ids = await this.channel.share([file, windowFile, beneath]);
    if (this.arranging.isStale) return;
    const summary = await this.channel.ask("arrange", {
      file: ids.get(file)!,
      options,
      condition,
      window: windowFile ? { file: ids.get(windowFile)! } : (window as Arrangement["window"]),
      beneath: beneath && ids.get(beneath),
      choices: this.chosen,
      theme: themeNow(),
    });
    if (this.arranging.isStale) return;
    const before = this.summary;
    this.summary = summary;
    this.inspector.clear();
    if (!summary) return;
    this.colourPanel.update(summary);
    this.samplePanel.update(summary);
    this.beneathPanel.update(beneath, summary.beneath);
    this.note(summary.notes.map(inPageWords));
    this.viewport.node.ariaLabel = `Map of ${counted(summary.count, "point")} and their window`;
    this.axes.names = summary.axes;
    this.placeView(summary, before);
  }

  /** The view stays still, unless the points have all moved out of it. */
  private placeView(summary: Summary, before: Summary | undefined): void {
    const { view, ...others } = this.chosen;
    const { frame } = this.viewport;
    const haveMoved = JSON.stringify(before?.points) !== JSON.stringify(summary.points);
    const haveLeft = haveMoved && frame && !meet(boxInView(frame), summary.points);
    if (groundOf(summary) !== this.ground || haveLeft) this.viewport.open(summary.whole, view);
    [this.chosen, this.ground] = [others, groundOf(summary)];
    this.followView();
  }

  private followView(): void {
    const { frame } = this.viewport;
    if (!frame || !this.summary) return;
    this.axes.draw(frame);
    this.inspector.follow();
    void this.run(this.painting);
  }

  private async paint(): Promise<void> {
    const frame = this.viewport.frame!;
    const picture = await this.channel.ask("draw", frame);
    if (picture) this.viewport.show(picture, frame);
  }

  private note(texts: readonly string[]): void {
    if (this.notes.textContent !== texts.join(""))
      this.notes.replaceChildren(...texts.map((text) => element("p", { className: "warning" }, text)));
  }
}
