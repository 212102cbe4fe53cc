// What the engine hands the page to show.
import type { Pattern } from "../../geometry/pattern.js";
import type { LiveFigure, Drawable } from "../../report/figures.js";

/** What the page calls a plug-in when it saves one, and in the commands that it shows. */
export const PLUGIN_FILE = "plugin.mjs";

/** What to show of a finished test or study. The HTML is built by the report's own templates, which escape all text. */
export interface Presentation extends Pictures {
  findings: string;
  methods: string;
  details: string;
  hasTypePanels?: boolean;
  /** The pairs of types that can be drawn. Each value is as `--pair` takes it. */
  pairs?: { label: string; value: string }[] | undefined;
}

/** What changes when another pair of types is shown. */
export interface Pictures {
  figures: LiveFigure[];
  drawn?: Drawn;
  command: string;
  downloads: Download[];
}

/** By type. */
export type Colours = Record<string, string> | undefined;

/** What the figures were made from. The page keeps it, since the engine keeps nothing. */
export interface Drawn {
  subject: Drawable;
  /** Packed for travel, since a million labels would hold up the page. */
  patterns: readonly Pattern[];
  pair?: string | undefined;
  colours?: Colours;
  /** As the option of that name. */
  figure?: string;
}

export interface Download {
  label: string;
  name: string;
  content: string | Uint8Array<ArrayBuffer>;
}
