// The option `colours`: what a user can say about the colours of types.
import { OptionError } from "../../core/options.js";
import { isRecord } from "../../core/records.js";
import { listed, quoted, someListed } from "../../core/words.js";
import { distinctColours } from "./type-colours.js";

// prettier-ignore
const NAMED = new Map(Object.entries({
  black: "#000", grey: "#808080", gray: "#808080", red: "#ff0000", orange: "#ffa500", yellow: "#ffff00", green: "#008000",
  teal: "#008080", cyan: "#00ffff", blue: "#0000ff", navy: "#000080", purple: "#800080", magenta: "#ff00ff",
  pink: "#ffc0cb", brown: "#a52a2a",
}));

/** A type, in quotes or not, and perhaps its colour. */
const ENTRY = /\s*(?:"((?:[^"]|"")*)"\s*|([^,="]+))(?:=([^,]*))?(?:,|$)/gy;
const HEX = /^#([\da-f]{3}){1,2}$/;

type Entry = readonly [type: string, colour?: string];

function refuse(problem: string): never {
  throw new OptionError(["colours"], problem);
}

function colourOf(type: string, given: unknown): string {
  const text = typeof given === "string" ? given.trim().toLowerCase() : "";
  // Written in full, white is not taken for the paper on a dark screen.
  if (HEX.test(text)) return text.length === 4 ? text.replace(/\w/g, "$&$&") : text;
  const names = listed([...NAMED.keys()], "or");
  return (
    NAMED.get(text) ??
    refuse(`gives ${quoted(type)} the colour ${quoted(given)}. Use one such as #d55e00, or ${names}.`)
  );
}

function entriesInText(text: string): Entry[] {
  const matches = [...text.matchAll(ENTRY)];
  if (text === "" || matches.reduce((sum, [whole]) => sum + whole.length, 0) < text.length)
    refuse(
      `cannot be read in ${quoted(text)}. Write it as in A=#d55e00,B=blue, with quotes round a type that has , or = in it.`,
    );
  return matches.map(([, inQuotes, plain, colour]): Entry => {
    const type = inQuotes?.replaceAll('""', '"') ?? plain.trim();
    if (colour !== undefined) return [type, colourOf(type, colour)];
    if (HEX.test(type.toLowerCase())) refuse(`has ${type} without its type. Write it as in A=${type}.`);
    return [type];
  });
}

function entriesOf(choice: unknown): Entry[] {
  if (typeof choice === "string") return entriesInText(choice);
  if (Array.isArray(choice) && choice.every((type) => typeof type === "string" || typeof type === "number"))
    return choice.map((type) => [String(type)]);
  if (!isRecord(choice) || Symbol.iterator in choice)
    refuse(`must be an object such as { A: "#d55e00" }, a list of types or "distinct", not ${quoted(choice)}.`);
  return Object.entries(choice).map(([type, colour]) => [type, colourOf(type, colour)]);
}

/** The colours that a choice gives. It may name types beyond `present`, since an image need not have them all. */
export function chosenColours(choice: unknown, present: readonly string[]): Record<string, string> {
  if (choice === undefined) return {};
  if (choice === "distinct") return distinctColours(present.toSorted());
  const entries = entriesOf(choice);
  const types = entries.map(([type]) => type);
  const twice = types.find((type, k) => types.indexOf(type) < k);
  if (twice !== undefined) refuse(`names ${quoted(twice)} twice. Keep one.`);
  const set = entries.flatMap(([type, colour]) => (colour ? [[type, colour] as const] : []));
  const dealt = distinctColours(
    entries.flatMap(([type, colour]) => (colour ? [] : type)),
    set.map(([, colour]) => colour),
  );
  return { ...dealt, ...Object.fromEntries(set) };
}

/** An image may lack some of the types that a choice names, but to lack them all is more likely a slip. */
export function checkNamesAType(chosen: Record<string, string>, present: readonly string[]): void {
  const named = Object.keys(chosen);
  if (named.length > 0 && !named.some((type) => present.includes(type)))
    refuse(`names none of the types. They are ${someListed(present.map(quoted), 30)}.`);
}
