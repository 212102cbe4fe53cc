// The list of what the browser keeps, from which work is opened or deleted.
import { byId, element, saveFile } from "../dom.js";
import { clearNotice, showNotice } from "../notices.js";
import { FINISHED_ANALYSES_KEPT, isKeeping, setKeeping } from "./keeper.js";
import { deleteAllWork, deleteWork, listWork, readParts, type Work } from "./store.js";

const KINDS = { analysis: "Analysis", study: "Study", plugin: "Plug-in" };

function sizeOf({ bytes, settings, code = "" }: Work): string {
  const total = Object.values(bytes).reduce((sum, each) => sum + each, settings.length + code.length);
  return total < 1e6 ? `${Math.ceil(total / 1e3)} kB` : `${(total / 1e6).toFixed(1)} MB`;
}

function stateOf({ state, shareDone = 0 }: Work): string {
  return { draft: "not run", unfinished: `${Math.floor(100 * shareDone)}% done`, done: "finished" }[state];
}

export class KeptView {
  constructor(private readonly open: (work: Work) => void) {
    byId("kept-count").textContent = String(FINISHED_ANALYSES_KEPT);
    byId("keep").onchange = () => setKeeping(byId("keep").checked);
    byId("clear-kept").onclick = () => void (byId("confirm-clear").hidden = !byId("confirm-clear").hidden);
    byId("really-clear").onclick = async () => {
      await deleteAllWork();
      byId("confirm-clear").hidden = true;
      await this.afterDeleting("Everything was deleted.");
    };
  }

  async refresh(): Promise<void> {
    byId("keep").checked = isKeeping();
    const all = await listWork().catch(() => undefined);
    const empty = all ? "Nothing is kept." : "This browser does not let the page keep anything.";
    byId("kept-list").replaceChildren(
      ...(all?.length ? all.map((work) => this.itemOf(work)) : [element("li", {}, empty)]),
    );
    byId("clear-kept").disabled = !all?.length;
  }

  /** For a new tab, as after a crash. Nothing is opened unasked, since the work may be what caused that. */
  async offerLatest(): Promise<void> {
    const all = await listWork().catch(() => []);
    const work = all.find(({ state }) => state === "unfinished") ?? all.find(({ kind }) => kind !== "plugin");
    if (!work) return;
    const text = `This browser has kept the ${work.kind} “${work.title}”, ${stateOf(work)}.`;
    showNotice("latest", text, { label: "Open it", act: () => this.open(work) });
  }

  private async afterDeleting(status: string): Promise<void> {
    clearNotice("latest");
    await this.refresh();
    byId("kept-status").textContent = status;
    byId("kept-title").focus();
  }

  private itemOf(work: Work): HTMLElement {
    const { id, kind, title, changed, bytes } = work;
    const button = (label: string, onclick: () => unknown): HTMLElement =>
      element("button", { type: "button", onclick, ariaLabel: `${label}: ${title}` }, label);
    const saveJournal = async (): Promise<void> => saveFile("journal.jsonl", await readParts<string>(id, "journal"));
    const remove = (): Promise<void> => deleteWork(id).then(() => this.afterDeleting(`“${title}” was deleted.`));
    const facts = [KINDS[kind], kind !== "plugin" && stateOf(work), new Date(changed).toLocaleString(), sizeOf(work)];
    return element(
      "li",
      { className: "card" },
      element("h3", {}, title),
      element("p", { className: "quiet" }, facts.filter(Boolean).join(" · ")),
      element(
        "div",
        { className: "actions" },
        button("Open", () => this.open(work)),
        ...(bytes.journal ? [button("Download the journal", saveJournal)] : []),
        button("Delete", remove),
      ),
    );
  }
}
