import { isSideFile, sideFilesOf } from "../io/formats/side-files.js";
import type { InputFile } from "../io/tables/table.js";
import type { Failure } from "./engine/client.js";
import { inPageWords } from "./page-words.js";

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
