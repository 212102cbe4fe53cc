// The Study view: studies and benchmarks are begun, kept, opened and resumed here.
import { grouped } from "../core/words.js";
import { byId, clearErrors, element, failureOf, saveFile, showError, unlessRefused } from "./dom.js";
import type { Catalogue } from "./engine/catalogue.js";
import { Engine, type Outcome } from "./engine/client.js";
import { PLUGIN_FILE } from "./engine/presentation.js";
import type { StudySource, StudyUpdate } from "./engine/study.js";
import { formOf, OWN_SETTINGS } from "./forms.js";
import { isKeeping, Keeper } from "./kept/keeper.js";
import { readParts, type Work } from "./kept/store.js";
import { leaveLink, offerLink } from "./links.js";
import type { SentPlugin } from "./plugin/channel.js";
import { PluginPanel } from "./plugin/panel.js";
import { startSandbox } from "./plugin/sandbox.js";
import { ResultView } from "./results.js";
import { RunControls } from "./run-controls.js";
import { settingsOf, warnUnapplied } from "./settings.js";
import { StudyBuilder } from "./study-builder.js";

/** The study on show. `code` is that of its plug-in, if it was run with one here. */
interface Run extends Pick<Work, "code" | "competitors"> {
  journal: string[];
  usesPlugin: boolean;
}

export class StudyView {
  private readonly engine = new Engine();
  private readonly view = new ResultView(byId("study-result"));
  private readonly controls = new RunControls("study-", this.engine);
  private readonly keeper = new Keeper("study");
  private readonly form = byId<HTMLElement>("study-form");
  private readonly page = byId<HTMLElement>("study-view");
  private readonly builder: StudyBuilder;
  private readonly plugin = new PluginPanel();
  private run: Run | undefined;

  constructor(catalogue: Catalogue) {
    this.builder = new StudyBuilder(catalogue);
    byId("study-file").onchange = () => this.controls.whileFilling(() => this.load()).then(() => this.keepDraft());
    byId("back-to-builder").onclick = () => {
      this.useText(undefined);
      byId("study-file").focus();
      void this.keepDraft();
    };
    this.form.addEventListener("change", ({ target }) => target !== byId("study-file") && void this.keepDraft());
    this.form.onsubmit = (event) => {
      event.preventDefault();
      if (byId("study-run").disabled) return;
      const { isInUse, code } = this.plugin;
      const read = (): object | string =>
        this.builder.node.hidden ? byId("study-text").value : this.builder.read(isInUse);
      const study = unlessRefused(read, this.page, byId("study-errors"));
      if (study !== undefined) void this.start({ study }, isInUse ? code : undefined);
    };
    byId("study-resume").onclick = () => this.resume();
    byId("study-journal").onclick = () => saveFile("journal.jsonl", this.run!.journal);
    byId("study-code").onclick = () => saveFile(PLUGIN_FILE, [this.run!.code!]);
    this.offerPlugin(catalogue);
    offerLink("study", () => this.settings());
  }

  /** Returns whether the tab had a study open. */
  async reopen(): Promise<boolean> {
    await this.plugin.restore();
    const { names } = this.plugin;
    if (names) await this.controls.whileFilling(() => this.builder.offer(names));
    const id = this.keeper.takeLast();
    return id !== undefined && this.open(id, true);
  }

  async open(id: string, isReloaded = false): Promise<boolean> {
    return id === this.keeper.id || this.controls.whileFilling(() => this.show(id, isReloaded));
  }

  private async show(id: string, isReloaded: boolean): Promise<boolean> {
    const work = await this.keeper.open(id);
    if (!work) return false;
    const { names, settings, code, competitors } = work;
    this.engine.cancel();
    if (names) await this.builder.offer(names);
    await this.fill((isReloaded && work.edited) || settings);
    const journal = await readParts<string>(id, "journal");
    if (journal.length > 0) await this.showJournal({ journal, code, competitors, usesPlugin: false });
    else this.setRun(undefined);
    this.keeper.remember(id);
    return true;
  }

  /** A study that is under way goes on. */
  async follow(settings: string): Promise<void> {
    leaveLink();
    await this.fill(settings);
    await this.keepDraft();
  }

  showPlugin(): void {
    this.plugin.node.open = true;
  }

  private settings(): string {
    if (!this.builder.node.hidden) return settingsOf(this.builder.node);
    return String(new URLSearchParams({ text: byId("study-text").value }));
  }

  private async fill(settings: string): Promise<void> {
    const text = new URLSearchParams(settings).get("text") ?? undefined;
    this.useText(text);
    if (text === undefined)
      await this.controls.whileFilling(async () => warnUnapplied(await this.builder.apply(settings)));
  }

  /** A study file's text takes the place of the form. */
  private useText(text: string | undefined): void {
    byId("study-editor").hidden = !(this.builder.node.hidden = text !== undefined);
    byId("study-text").value = text ?? "";
    clearErrors(this.page);
  }

  /** A study that has been run keeps the settings that it ran with. */
  private async keepDraft(): Promise<void> {
    if (this.controls.isFilling || !isKeeping()) return;
    if (this.run) return this.keeper.change({ fields: { edited: this.settings() } });
    if (this.controls.isRunning) return;
    const fields = { settings: this.settings(), names: this.plugin.names };
    const work = await this.keeper.current();
    // A study may have been begun or opened meanwhile.
    if (this.run || this.controls.isFilling) return;
    if (work) this.keeper.change({ fields });
    else this.keeper.begin({ ...fields, title: "A study's form", state: "draft" });
  }

  private async load(): Promise<void> {
    const [file] = byId("study-file").files ?? [];
    if (!file) return;
    this.engine.cancel();
    const { value, failure } = await this.engine.run("decodeStudy", new Uint8Array(await file.arrayBuffer()));
    byId("study-file").value = "";
    clearErrors(this.page);
    if (failure) showError(this.page, failure, byId("study-errors"));
    if (!value) return;
    if (!value.isJournal) return this.useText(value.text);
    const shown = await this.showJournal({ journal: [value.text], usesPlugin: false });
    if (!shown) return;
    const { title, study, done, total, canResume } = shown;
    this.useText(study);
    this.keeper.begin({
      title,
      state: canResume ? "unfinished" : "done",
      settings: this.settings(),
      shareDone: done / total,
    });
    this.keeper.change({ add: { kind: "journal", part: value.text, bytes: value.text.length } });
  }

  private async showJournal(run: Run) {
    const { competitors } = run;
    const { value, failure } = await this.engine.run("viewJournal", { journal: run.journal.join(""), competitors });
    if (failure) showError(this.page, failure, byId("study-errors"));
    if (!value) return undefined;
    const { shown, usesPlugin, canResume, done, total } = value;
    this.setRun({ ...run, usesPlugin }, canResume);
    if (Array.isArray(shown)) this.view.showFigures(shown);
    else this.view.show(shown);
    this.controls.say(`${grouped(done)} of ${grouped(total)} replicates are done.`);
    return value;
  }

  private setRun(run: Run | undefined, canResume = false): void {
    if (run?.journal !== this.run?.journal) {
      this.view.clear();
      byId("study-notes").replaceChildren();
    }
    this.run = run;
    byId("study-files").hidden = !run;
    byId("study-code").hidden = !run?.code;
    byId("study-resume").textContent = run?.usesPlugin ? "Resume, and run its plug-in" : "Resume";
    this.controls.offerResume(canResume);
  }

  private resume(): void {
    const run = this.run!;
    const code = run.code ?? (this.plugin.isInUse ? this.plugin.code : undefined);
    void this.start({ journal: run.journal.join("") }, run.usesPlugin ? code : undefined);
  }

  /** The only way to a plug-in's code. Each caller is a click. */
  private withPlugin<Value>(code: string, threads: number, job: (plugin: SentPlugin) => Promise<Outcome<Value>>) {
    const sandbox = startSandbox(threads);
    return this.engine
      .after(sandbox, ({ ports }) => job({ code, ports }))
      .finally(async () => (await sandbox).end())
      .catch((error: unknown): Outcome<Value> => ({ failure: failureOf(error) }));
  }

  private async start(source: StudySource, code: string | undefined): Promise<void> {
    if (this.controls.isRunning) return;
    clearErrors(this.page);
    const settings = this.settings();
    let [last, hasDrawn]: [StudyUpdate | undefined, boolean] = [undefined, false];
    const onUpdate = (update: StudyUpdate): void => {
      const { start, lines, figures, done, total } = (last = update);
      if (start) {
        const { title, usesPlugin, competitors, notes } = start;
        const own = { competitors, ...(usesPlugin && { code, names: this.plugin.names }) };
        if ("journal" in source) this.keeper.change({ fields: own });
        else this.keeper.begin({ ...own, title, settings, state: "unfinished" });
        this.setRun({ ...own, usesPlugin, journal: "journal" in source ? this.run!.journal : [] });
        byId("study-notes").replaceChildren(...notes.map((note) => element("p", { className: "warning" }, note)));
      }
      this.run!.journal.push(lines);
      this.keeper.change({
        fields: { shareDone: done / total },
        add: { kind: "journal", part: lines, bytes: lines.length },
      });
      this.controls.advance(update, "replicates");
      if (figures) this.view.showFigures(figures);
      if (figures && !hasDrawn) this.view.node.scrollIntoView({ block: "nearest" });
      hasDrawn ||= !!figures;
    };
    const job = (plugin?: SentPlugin) => this.engine.run("study", { source, plugin }, onUpdate, plugin?.ports);
    const { value, failure } = await this.controls.during(
      code === undefined ? job() : this.withPlugin(code, navigator.hardwareConcurrency, job),
    );
    if (failure) showError(this.page, failure, byId("study-errors"));
    if (!last) return;
    this.controls.offerResume(!value);
    const { done, total } = last as StudyUpdate;
    if (!value) return this.controls.say(`Stopped after ${grouped(done)} of ${grouped(total)} replicates.`);
    this.keeper.change({ fields: { state: "done" } });
    this.view.show(value);
    this.view.node.scrollIntoView({ block: "start" });
  }

  private offerPlugin({ study: { replicates } }: Catalogue): void {
    const { plugin, controls, engine } = this;
    byId("plugin-use").onclick = async () => {
      if (controls.isRunning) return;
      clearErrors(this.page);
      const { value: names, failure } = await controls.during(
        this.withPlugin(plugin.code, 1, (sent) => engine.run("describePlugin", sent, undefined, sent.ports)),
      );
      if (failure) showError(plugin.node, failure, byId("plugin-errors"));
      if (names) await this.controls.whileFilling(() => this.builder.offer(names, true));
      plugin.setInUse(names);
      await this.keepDraft();
    };
    const options = formOf({
      options: {
        format: OWN_SETTINGS,
        description: "for every statistic: its own, or alternative, deviation and gives",
      },
      replicates: { ...replicates, default: undefined, description: "the default is the standard number" },
    });
    byId("benchmark-options").append(options.node);
    byId("plugin-rank").onclick = () => {
      const benchmark = unlessRefused(() => options.read(), this.page, byId("plugin-errors"));
      if (benchmark) void this.start({ benchmark }, plugin.code);
    };
  }
}
