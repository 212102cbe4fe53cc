// The page's map of the points and their window.
import type { Position } from "../../geometry/window.js";
import type { InputFile } from "../../io/tables/table.js";
import { element } from "../dom.js";
import type { Reading } from "../engine/reading.js";
import { PointMap, type Scene } from "./point-map.js";

export interface MapEvents {
  onCorner(position: Position): void;
  /** The colours that the user has set, by type. */
  onColours(colours: Record<string, string>): void;
}

/** What the question's form chose. */
export interface Suggestions {
  colourBy?: string | undefined;
  samples?: string[] | undefined;
  beneath?: InputFile[] | undefined;
}

/** Plain JSON. */
export interface MapSettings {
  /** Those that the user has set, by type. */
  colours?: Record<string, string>;
}

export class LiveMap {
  private readonly canvas = element("canvas", { role: "img", ariaLabel: "Map of the points and their window" });
  private readonly map = new PointMap(this.canvas);
  private readonly worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  private readonly waiting: ((hasPoints: boolean) => void)[] = [];
  private lastId = 0;
  private isDrawing = false;
  private kept: MapSettings = {};
  suggestions: Suggestions = {};

  constructor(node: HTMLElement, events: MapEvents) {
    node.classList.add("live-map");
    node.append(this.canvas);
    this.canvas.onclick = (event) => this.isDrawing && events.onCorner(this.map.positionOf(event));
    this.worker.onerror = () => this.settle(undefined);
    this.worker.onmessage = ({ data }: MessageEvent<{ id: number; scene?: Scene }>) =>
      data.id === this.lastId && this.settle(data.scene);
  }

  /** Whether there are points to show. A call that a later one supersedes gets the later one's answer. */
  show(reading: Reading, isDrawing: boolean): Promise<boolean> {
    this.canvas.classList.toggle("drawing", (this.isDrawing = isDrawing));
    this.worker.postMessage({ id: ++this.lastId, reading });
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  suggest(choices: Suggestions): void {
    this.suggestions = choices;
  }

  settings(): MapSettings {
    return this.kept;
  }

  restore(settings: MapSettings): void {
    this.kept = settings;
  }

  private settle(scene: Scene | undefined): void {
    if (scene) this.map.draw(scene, this.isDrawing);
    for (const resolve of this.waiting.splice(0)) resolve(scene !== undefined);
  }
}
