// A form's state as text, for links and for kept work. A control goes by its name or its id, after the `data-part` of
// what encloses it. Users store these keys, so one that is renamed needs a migration here.
import { listed, quoted } from "../core/words.js";
import type { Control } from "./dom.js";
import { showNotice } from "./notices.js";
import { settled } from "./settling.js";

/** The files of each file input that has any. They are no part of the settings. */
export type Files = Record<string, File[]>;

function keyOf(control: Control, form: HTMLElement): string {
  const names = [control.name || control.id];
  for (let node = control.parentElement!; node !== form; node = node.parentElement!)
    if (node.dataset.part) names.unshift(node.dataset.part);
  return names.join(".");
}

/** Those in use, in order. `data-unsaved` marks what holds or makes data. */
function controlsIn(form: HTMLElement): Control[] {
  return [...form.querySelectorAll<Control>("input, select, textarea")].filter((control) => {
    const excluded = control.closest("[hidden], [data-unsaved]");
    return !excluded || excluded === form || !form.contains(excluded);
  });
}

const isOfType = (control: Control, type: string): control is HTMLInputElement => control.type === type;

export function valuesOf(control: Control): string[] {
  if (control instanceof HTMLSelectElement)
    return [...control.selectedOptions].map(({ value }) => value).filter(Boolean);
  if (control.type === "checkbox") return (control as HTMLInputElement).checked ? ["yes"] : [];
  return control.type === "file" || control.value.trim() === "" ? [] : [control.value];
}

export function settingsOf(form: HTMLElement): string {
  const entries = controlsIn(form).flatMap((control) =>
    valuesOf(control).map((value) => [keyOf(control, form), value]),
  );
  return String(new URLSearchParams(entries));
}

export function filesOf(form: HTMLElement): Files {
  const inputs = controlsIn(form).filter((control) => isOfType(control, "file"));
  return Object.fromEntries(
    inputs.filter(({ files }) => files?.length).map((input) => [keyOf(input, form), [...input.files!]]),
  );
}

export function setFiles(input: HTMLInputElement, files: readonly File[]): void {
  const transfer = new DataTransfer();
  for (const file of files) transfer.items.add(file);
  input.files = transfer.files;
}

export function setValues(control: Control, values: readonly string[]): void {
  if (control instanceof HTMLSelectElement) {
    const wanted = values.length > 0 || control.multiple ? values : [""];
    const options = [...control.options];
    const chosen = options.filter((option) => wanted.includes(option.value) && !option.matches("optgroup[disabled] *"));
    if (chosen.length > 0 || control.multiple) for (const option of options) option.selected = chosen.includes(option);
  } else if (control.type === "checkbox") (control as HTMLInputElement).checked = values.length > 0;
  else control.value = values[0] ?? "";
}

/**
 * Sets the controls one by one, as a user would, since each may bring up others. Those that the settings leave out are
 * cleared. Returns the settings that found no place.
 */
export async function applySettings(form: HTMLElement, text: string, files: Files = {}): Promise<string[]> {
  const settings = new URLSearchParams(text);
  const visited = new Set<string>();
  for (;;) {
    await settled();
    const control = controlsIn(form).find((each) => !visited.has(keyOf(each, form)));
    if (!control) break;
    const [key, before] = [keyOf(control, form), String(valuesOf(control))];
    visited.add(key);
    const own = Object.hasOwn(files, key) ? files[key] : undefined;
    if (control.type !== "file") setValues(control, settings.getAll(key));
    else if (own) setFiles(control as HTMLInputElement, own);
    if (!own && String(valuesOf(control)) === before) continue;
    control.dispatchEvent(new Event("change", { bubbles: true }));
    // A setting that is folded away would act unseen.
    if (own || settings.has(key)) control.closest("details")?.setAttribute("open", "");
  }
  const applied = new URLSearchParams(settingsOf(form));
  return [...settings]
    .filter(([key, value]) => value.trim() !== "" && !applied.getAll(key).includes(value))
    .map(([key, value]) => `${key}: ${value}`);
}

export function warnUnapplied(unapplied: readonly string[]): void {
  if (unapplied.length === 0) return;
  const some = unapplied.slice(0, 8).map(quoted);
  const more = unapplied.length > some.length ? [`${unapplied.length - some.length} more`] : [];
  showNotice(
    "unapplied",
    `These settings have no place in the form as it stands, and were left out: ${listed([...some, ...more])}.`,
  );
}
