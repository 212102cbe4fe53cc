// Small parts that the map's panels share.
import { element } from "../dom.js";
import type { Bar } from "./messages.js";

/** The options are kept if they are the same, so that an open menu does not close. */
export function setOptions(select: HTMLSelectElement, options: [text: string, value: string][], value: string): void {
  const isSame = ([text, own]: [string, string], k: number): boolean =>
    select.options[k].textContent === text && select.options[k].value === own;
  if (select.length !== options.length || !options.every(isSame))
    select.replaceChildren(...options.map(([text, own]) => new Option(text, own)));
  select.value = value;
}

export function colourBar({ colours, low, high }: Bar): HTMLElement {
  const strip = element("div", { role: "img", ariaLabel: `Colours from ${low} to ${high}` });
  strip.style.background = `linear-gradient(to right, ${colours.join()})`;
  return element("div", { className: "map-bar" }, strip, element("span", {}, low), element("span", {}, high));
}

export function swatch(colour: string | undefined): HTMLElement {
  const node = element("span", { className: "map-swatch" });
  if (colour) node.style.background = colour;
  return node;
}
