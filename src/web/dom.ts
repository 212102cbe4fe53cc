import { PpstatError } from "../core/errors.js";
import { isSideFile, sideFilesOf } from "../io/formats/side-files.js";
import { isReadInPieces, SIGNATURE_BYTES } from "../io/formats/signatures.js";
import type { InputFile, UnreadFile } from "../io/tables/table.js";
import type { Failure } from "./engine/client.js";
import { faultText, inPageWords } from "./page-words.js";

export type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function byId<Kind extends HTMLElement = HTMLInputElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** Strings among the children become text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function clearErrors(within: HTMLElement): void {
  for (const error of within.querySelectorAll(".error")) error.remove();
  for (const control of within.querySelectorAll("[aria-invalid]"))
    for (const name of ["aria-invalid", "aria-describedby"]) control.removeAttribute(name);
}

let errorsShown = 0;

/** Beside the control that the failure's path names, or else at the end of `fallback`. */
export function showError(within: HTMLElement, { message, path = [], problem }: Failure, fallback: HTMLElement): void {
  const controls = [...within.querySelectorAll<Control>("[data-path]")];
  const paths = path.map((_, dropped) => path.slice(0, path.length - dropped).join("."));
  const control = paths.map((each) => controls.find(({ dataset }) => dataset.path === each)).find(Boolean);
  const error = element(
    "p",
    { className: "error", role: "alert", id: `error-${++errorsShown}` },
    inPageWords(control && problem ? `This ${problem}` : message),
  );
  if (control) (control.closest("label") ?? control).after(error);
  else fallback.append(error);
  control?.setAttribute("aria-invalid", "true");
  control?.setAttribute("aria-describedby", error.id);
  for (let details = error.closest("details"); details; details = details.parentElement?.closest("details") ?? null)
    details.open = true;
  // One in the run bar is in view already.
  if (!error.closest(".run-bar")) error.scrollIntoView({ block: "nearest" });
}

export function failureOf(error: unknown): Failure {
  if (error instanceof PpstatError) return { ...error, message: error.message };
  const isOfFile = error instanceof DOMException && /^Not(Readable|Found)Error$/.test(error.name);
  return {
    message: isOfFile ? "A file has changed or gone since it was chosen. Choose it again." : faultText(String(error)),
  };
}

/** For reading a form, some of whose text is parsed on this thread. */
export function unlessRefused<Value>(read: () => Value, within: HTMLElement, fallback: HTMLElement): Value | undefined {
  clearErrors(within);
  try {
    return read();
  } catch (error) {
    return void showError(within, failureOf(error), fallback);
  }
}

export async function copyText(text: string): Promise<boolean> {
  const copying = navigator.clipboard?.writeText(text).then(() => true);
  return (await copying?.catch(() => false)) ?? false;
}

const bytesOf = async (file: File): Promise<Uint8Array> => new Uint8Array(await file.arrayBuffer());

async function withSideFiles(main: File, files: readonly File[]): Promise<InputFile> {
  const companions: Record<string, Uint8Array> = {};
  for (const [key, name] of sideFilesOf(main.name)) {
    const side = files.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (side) companions[key] ??= await bytesOf(side);
  }
  return { name: main.name, content: await bytesOf(main), companions };
}

/** A file may come with its side files. */
export async function inputFileOf(list: Iterable<File> | null | undefined): Promise<InputFile | undefined> {
  const files = [...(list ?? [])];
  const main =
    files.find(({ name }) => /\.shp$/i.test(name)) ?? files.find(({ name }) => !isSideFile(name)) ?? files[0];
  return main && withSideFiles(main, files);
}

/** Several files, each with the side files that are named like it. */
export async function inputFilesOf(list: Iterable<File> | null): Promise<InputFile[]> {
  const files = [...(list ?? [])];
  return Promise.all(files.filter(({ name }) => !isSideFile(name)).map((main) => withSideFiles(main, files)));
}

/** A smaller file is copied at once, and so outlasts a change on the disk. */
const LARGE_BYTES = 64 * 2 ** 20;

/** A large file that is read in pieces is handed on unread, as it can be larger than memory. */
export async function pointsFileOf(files: readonly File[]): Promise<InputFile | UnreadFile | undefined> {
  const [whole] = files;
  if (files.length !== 1 || whole.size < LARGE_BYTES) return inputFileOf(files);
  const content = new Uint8Array(await whole.slice(0, SIGNATURE_BYTES).arrayBuffer());
  return isReadInPieces(content) ? { name: whole.name, content, whole } : inputFileOf(files);
}

export function saveFile(name: string, content: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(content, { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
