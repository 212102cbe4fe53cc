// The plug-in's text, and whether the user has chosen to run it. Nothing here runs it.
import { counted, listed, quoted } from "../../core/words.js";
import type { PluginRecord } from "../../study/plugins/record.js";
import { byId, clearErrors, saveFile, showError } from "../dom.js";
import { PLUGIN_FILE } from "../engine/presentation.js";
import { isKeeping, warnNotKept } from "../kept/keeper.js";
import { KEPT_VERSION, putWork, readWork } from "../kept/store.js";
import example from "./example.js?raw";

const ID = "plugin";

function namesIn(record: PluginRecord): string {
  const kinds = { statistic: record.statistics, model: record.models, estimator: record.estimators ?? {} };
  const lists = Object.entries(kinds).map(([kind, functions]) => [kind, Object.keys(functions).map(quoted)] as const);
  const filled = lists.filter(([, names]) => names.length > 0);
  return filled.map(([kind, names]) => `${counted(names.length, kind)}, ${listed(names)}`).join("; ") || "no function";
}

export class PluginPanel {
  readonly node = byId<HTMLDetailsElement>("plugin");
  code = example;
  /** Those that it had when it was last run. */
  names: PluginRecord | undefined;
  /** Only a click sets this, and it is never stored. */
  isInUse = false;
  private editor: Promise<(code: string) => void> | undefined;

  constructor() {
    this.node.ontoggle = () => void (this.editor ??= this.startEditor());
    byId("plugin-file").onchange = async () => {
      const [file] = byId("plugin-file").files ?? [];
      // A byte order mark counts in the command's fingerprint.
      if (file) await this.replace(new TextDecoder("utf-8", { ignoreBOM: true }).decode(await file.arrayBuffer()));
      byId("plugin-file").value = "";
    };
    byId("plugin-example").onclick = () => this.replace(example);
    byId("plugin-save").onclick = () => saveFile(PLUGIN_FILE, [this.code]);
    byId("plugin-drop").onclick = () => {
      this.setInUse(undefined);
      byId("plugin-use").focus();
    };
  }

  async restore(): Promise<void> {
    const work = await readWork(ID).catch(() => undefined);
    [this.code, this.names] = [work?.code ?? this.code, work?.names];
  }

  /** With the names that running it has shown, or else out of use. */
  setInUse(names: PluginRecord | undefined): void {
    this.isInUse = !!names;
    this.names = names ?? this.names;
    byId("plugin-drop").hidden = !names;
    byId("plugin-state").textContent = names
      ? `In use, with ${namesIn(names)}. Each run takes the text as it then stands.`
      : "";
    if (names) this.keep();
  }

  private async replace(code: string): Promise<void> {
    clearErrors(this.node);
    this.setInUse(undefined);
    const setText = await this.editor;
    setText?.((this.code = code));
  }

  private async startEditor(): Promise<(code: string) => void> {
    try {
      const { startEditor } = await import("./editor.js");
      return startEditor(byId("plugin-editor"), this.code, (code) => {
        this.code = code;
        this.keep();
      });
    } catch (error) {
      showError(this.node, { message: `The editor could not be loaded. Reload the page. ${error}` }, this.node);
      return () => {};
    }
  }

  private keep(): void {
    if (!isKeeping()) return;
    const { code, names } = this;
    const about = {
      id: ID,
      kind: "plugin",
      title: "The editor's text",
      state: "draft",
      settings: "",
      bytes: {},
    } as const;
    putWork({ ...about, version: KEPT_VERSION, changed: Date.now(), code, names }).catch(warnNotKept);
  }
}
