// Files and text that arrive from the user. They are listened for at once, and kept until the page is ready for them.
import { isReadInPieces, SIGNATURE_BYTES } from "../io/formats/signatures.js";
import type { InputFile, UnreadFile } from "../io/tables/table.js";
import { byId, inputFileOf } from "./dom.js";

/** A smaller file is copied at once, and so outlasts a change on the disk. */
const LARGE_BYTES = 64 * 2 ** 20;

/** A large file that is read in pieces is handed on unread, as it can be larger than memory. */
async function unreadFile(files: FileList | null | undefined): Promise<UnreadFile | undefined> {
  if (files?.length !== 1 || files[0].size < LARGE_BYTES) return undefined;
  const whole = files[0];
  const content = new Uint8Array(await whole.slice(0, SIGNATURE_BYTES).arrayBuffer());
  return isReadInPieces(content) ? { name: whole.name, content, whole } : undefined;
}

/** Returns a function that takes the receiver, and at once hands it the last arrival so far. */
export function listenForPoints(): (receive: (file: InputFile) => void) => void {
  let waiting: InputFile | undefined;
  let receive = (file: InputFile): void => void (waiting = file);
  const takeFiles = async (files: FileList | null | undefined): Promise<void> => {
    const file = (await unreadFile(files)) ?? (await inputFileOf(files));
    if (file) receive(file);
  };
  byId("file").onchange = () => takeFiles(byId("file").files);
  // One may have been chosen before this script ran, or restored by the browser on a reload.
  void takeFiles(byId("file").files);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    byId("analyse-view").addEventListener(type, (event) => {
      const isOnInput = event.target instanceof HTMLInputElement && event.target.type === "file";
      if (!event.dataTransfer?.types.includes("Files") || isOnInput) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") void takeFiles((byId("file").files = event.dataTransfer.files));
    });
  }
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const isTyping = target instanceof Element && target.closest("input:not([type=file]), textarea");
    if (byId("analyse-view").hidden || isTyping) return;
    if (clipboardData?.files.length) void takeFiles(clipboardData.files);
    else if (clipboardData?.getData("text")) receive({ name: "pasted.csv", content: clipboardData.getData("text") });
  });
  return (receiver) => {
    receive = receiver;
    if (waiting) receive(waiting);
  };
}
