// Numbers and values as they appear in messages.

/** Rounded to a few significant digits, with no exponent at everyday sizes. */
export function figure(value: number, digits = 4): string {
  if (Math.abs(value) >= 10 ** digits && Math.abs(value) < 1e15) return String(Math.round(value));
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** A distance, with its unit if that is known. */
export function lengthText(value: number, unit: string | undefined, digits = 4): string {
  return unit ? `${figure(value, digits)} ${unit}` : figure(value, digits);
}

export function perArea(unit: string | undefined): string {
  return unit ? `per ${unit}²` : "per unit area";
}

export function perMeasure(unit: string | undefined, inSpace: boolean): string {
  if (!inSpace) return perArea(unit);
  return unit ? `per ${unit}³` : "per unit volume";
}

export function percent(share: number): string {
  return `${figure(100 * share, 3)}%`;
}

/** With thousands separators. `toLocaleString` would load the locale data, which slows the command's start. */
export function grouped(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${grouped(count)} ${count === 1 ? singular : plural}`;
}

export function listed(items: readonly string[], conjunction = "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

/** The first few of many, with a word for the rest. */
export function someListed(items: readonly string[], most: number): string {
  return listed(items.length > most ? [...items.slice(0, most), counted(items.length - most, "other")] : items);
}

const LONGEST_QUOTE = 60;

/** Any value that a user gave, short and with control characters escaped. */
export function quoted(value: unknown): string {
  const text = spelled(value);
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text;
}

function spelled(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value.slice(0, LONGEST_QUOTE));
  if (typeof value !== "object" || value === null) return String(value);
  if (!Array.isArray(value)) return "an object";
  const items = value.slice(0, 12).map((item: unknown) => (Array.isArray(item) ? "[…]" : spelled(item)));
  return `[${items.join(", ")}]`;
}

export function wrapped(text: string, characters: number): string[] {
  return text.match(new RegExp(`\\S.{0,${characters - 1}}(?= |$)|\\S{1,${characters}}`, "gu")) ?? [];
}

export function capitalised(text: string): string {
  return text.replace(/^./, (letter) => letter.toUpperCase());
}

export function duration(seconds: number): string {
  // prettier-ignore
  const units = [["years", 31_557_600], ["days", 86_400], ["hours", 3600], ["minutes", 60], ["seconds", 1]] as const;
  const [unit, size] = units.find(([, each]) => seconds >= 2 * each) ?? units[4];
  return `${figure(seconds / size, 2)} ${unit}`;
}
