// Files and text that arrive from the user. They are listened for at once, and kept until the page is ready for them.
import { byId } from "./dom.js";

/** `isMade` says that the user has no such file, as with pasted text. */
type Receiver = (files: File[], isMade: boolean) => void;

/** Returns a function that takes the receiver, hands it the last arrival so far, and says whether there was one. */
export function listenForPoints(): (receive: Receiver) => boolean {
  let waiting: Parameters<Receiver> | undefined;
  let receive: Receiver = (...arrival) => void (waiting = arrival);
  const takeFiles = (files: FileList | null): void => void (files?.length && receive([...files], false));
  byId("file").onchange = () => takeFiles(byId("file").files);
  // One may have been chosen before this script ran.
  takeFiles(byId("file").files);
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    byId("analyse-view").addEventListener(type, (event) => {
      const isOnInput = event.target instanceof HTMLInputElement && event.target.type === "file";
      if (!event.dataTransfer?.types.includes("Files") || isOnInput) return;
      event.preventDefault();
      byId("drop").classList.toggle("over", type === "dragover");
      if (type === "drop") takeFiles(event.dataTransfer.files);
    });
  }
  document.addEventListener("paste", ({ target, clipboardData }) => {
    const isTyping = target instanceof Element && target.closest("input:not([type=file]), textarea");
    if (byId("analyse-view").hidden || isTyping || !clipboardData) return;
    const text = clipboardData.getData("text");
    if (clipboardData.files.length > 0) takeFiles(clipboardData.files);
    else if (text) receive([new File([text], "pasted.csv")], true);
  });
  return (receiver) => {
    receive = receiver;
    if (waiting) receive(...waiting);
    return !!waiting;
  };
}
