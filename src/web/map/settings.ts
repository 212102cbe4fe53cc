// What the user has chosen on the map, as plain JSON.
import { definedIn, isRecord } from "../../core/records.js";
import type { View } from "./view.js";

/** Whatever is left out is guessed from the file. */
export interface Choices {
  /** Empty for one colour. */
  colourBy?: string | undefined;
  /** Whether a column of numbers is taken as types. */
  asTypes?: boolean | undefined;
  /** Those that the user has set, by type, as #rrggbb. */
  colours?: Record<string, string> | undefined;
  hidden?: string[] | undefined;
  /** The columns that name samples. */
  samples?: string[] | undefined;
  /** Its name, or null for all together. */
  sample?: string | null | undefined;
}

export interface MapSettings extends Choices {
  view?: View | undefined;
  /** The file beneath the points, by name. Empty for none. */
  beneath?: string | undefined;
  /** What the form last suggested, so that the same suggestion does not undo a choice that was made since. */
  suggested?: Record<string, string> | undefined;
}

const isText = (value: unknown): value is string => typeof value === "string";
const textIn = (value: unknown): string | undefined => (isText(value) ? value : undefined);
const textsIn = (value: unknown): string[] | undefined => (Array.isArray(value) ? value.filter(isText) : undefined);

function recordIn(value: unknown, pattern: RegExp): Record<string, string> | undefined {
  const isValid = (entry: [string, unknown]): entry is [string, string] => isText(entry[1]) && pattern.test(entry[1]);
  return isRecord(value) ? Object.fromEntries(Object.entries(value).filter(isValid)) : undefined;
}

function viewIn(value: unknown): View | undefined {
  const { x, y, scale } = (isRecord(value) ? value : {}) as unknown as View;
  return [x, y, scale].every(Number.isFinite) && scale > 0 ? { x, y, scale } : undefined;
}

/** A copy of the valid parts of anything. */
export function settingsIn(given: unknown): MapSettings {
  const own = isRecord(given) ? given : {};
  return definedIn({
    colourBy: textIn(own.colourBy),
    asTypes: typeof own.asTypes === "boolean" ? own.asTypes : undefined,
    colours: recordIn(own.colours, /^#[\da-f]{6}$/i),
    hidden: textsIn(own.hidden),
    samples: textsIn(own.samples),
    sample: own.sample === null ? null : textIn(own.sample),
    view: viewIn(own.view),
    beneath: textIn(own.beneath),
    suggested: recordIn(own.suggested, /^/),
  } satisfies MapSettings);
}

type Suggested = Pick<MapSettings, "colourBy" | "samples" | "beneath">;

/** A new suggestion replaces the user's choice. One that is withdrawn takes only itself away. */
export function changesFor(settings: MapSettings, given: Suggested): MapSettings {
  const suggested = { ...settings.suggested };
  const changes: MapSettings = { suggested };
  for (const key of ["colourBy", "samples", "beneath"] as const) {
    const [wish, own] = [given[key], settings[key]].map((value) => (value?.length ? JSON.stringify(value) : undefined));
    if (wish === suggested[key] || (wish === undefined && own !== suggested[key])) continue;
    Object.assign(changes, { [key]: wish && given[key] });
    if (wish) suggested[key] = wish;
    else delete suggested[key];
  }
  return changes;
}
