// A view's settings in the address's fragment, which a browser sends to no server.
import { byId, copyText } from "./dom.js";
import { showNotice } from "./notices.js";

const LINK_VERSION = 1;
/** Mail and chat programs cut longer ones. */
const LONGEST_LINK = 8000;

export interface Link {
  view: string;
  /** Undefined if the address only names the view. */
  settings?: string;
}

export function linkIn(hash: string): Link {
  const [, view, query] = /^#?([^?]*)(?:\?(.*))?$/s.exec(hash)!;
  if (query === undefined) return { view };
  const settings = new URLSearchParams(query);
  if (settings.get("v") !== String(LINK_VERSION)) {
    showNotice("link", "This link is cut short, or is from a later ppstat, so its settings were not used.");
    return { view };
  }
  settings.delete("v");
  return { view, settings: String(settings) };
}

/** Once its settings are in the form, so that a reload does not undo later changes. */
export function leaveLink(): void {
  history.replaceState(null, "", location.hash.split("?")[0] || undefined);
}

/** Makes the view's button show its link, and copy it. */
export function offerLink(view: "analyse" | "study", settings: () => string): void {
  const [field, note] = [byId(`${view}-link`), byId(`${view}-link-note`)];
  byId(`${view}-form`).addEventListener("change", () => (field.hidden = note.hidden = true));
  byId(`${view}-copy-link`).onclick = async () => {
    field.value = `${location.href.replace(/[?#].*/s, "")}#${view}?v=${LINK_VERSION}&${settings()}`;
    field.hidden = field.value.length > LONGEST_LINK;
    const outcome = field.hidden
      ? "These settings are too long for a link. Send the study file, or the window's."
      : `${(await copyText(field.value)) ? "Copied" : "Copy it from here"}. It holds what you typed and chose, and no file or code.`;
    Object.assign(note, { hidden: false, textContent: outcome });
    field.select();
    note.scrollIntoView({ block: "nearest" });
  };
}
