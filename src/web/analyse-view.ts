// The Analyse view: points arrive here, and an analysis of them is run, kept, opened and resumed.
import { drawSeed } from "../inference/streams.js";
import { DataPanel } from "./data-panel.js";
import { byId, clearErrors, failureOf, showError } from "./dom.js";
import type { Request } from "./engine/analysis.js";
import type { Catalogue } from "./engine/catalogue.js";
import { Engine } from "./engine/client.js";
import type { Presentation } from "./engine/presentation.js";
import { EXAMPLES, filesOfExample } from "./examples.js";
import { AnalysisKeeper } from "./kept/analysis-keeper.js";
import { warnNotKept } from "./kept/keeper.js";
import { readParts, type Work } from "./kept/store.js";
import { leaveLink, offerLink } from "./links.js";
import { clearNotice, showNotice } from "./notices.js";
import { QuestionPanel } from "./question-panel.js";
import { ResultView } from "./results.js";
import { RunControls } from "./run-controls.js";
import { applySettings, filesOf, settingsOf, warnUnapplied, type Files } from "./settings.js";
import { settled } from "./settling.js";
import { offerSources } from "./sources.js";

export class AnalyseView {
  private readonly engine = new Engine();
  private readonly view = new ResultView(byId("result"));
  private readonly controls = new RunControls("", this.engine);
  private readonly keeper = new AnalysisKeeper();
  private readonly form = byId<HTMLElement>("analyse-form");
  private readonly data: DataPanel;
  private readonly question: QuestionPanel;
  /** The latest run on these points. While there is one, its settings are those that are kept. */
  private request: Request | undefined;
  /** A link's, until there are points for them. */
  private awaitedSettings: string | undefined;
  private isWaitingToBegin = false;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(catalogue: Catalogue) {
    this.data = new DataPanel(catalogue, (state) => {
      // A result must not stay on show beside other points than its own.
      if (this.controls.isRunning) this.noteStopped();
      this.engine.cancel();
      this.view.clear();
      this.request = undefined;
      this.controls.say("");
      this.controls.offerResume(false);
      // Leaving a field for Run starts a reading, which must not take the button from under the click.
      if (state !== "reading") this.controls.setReady(state === "ready");
      byId("test").disabled = state !== "ready";
      if (state === "ready" || state === "awaiting") this.question.followData();
    });
    this.question = new QuestionPanel(catalogue, this.data);
    offerSources(catalogue, {
      onMade: (file, limits) => this.use([file], { isMade: true, limits }),
      onExample: (name) => this.useExample(name),
    });
    this.form.addEventListener("change", ({ target }) => {
      if (!this.controls.isFilling && !(target as Element).closest("#points")) void this.keepDraft();
    });
    this.form.onsubmit = (event) => {
      event.preventDefault();
      if (!byId("run").disabled) void this.begin();
    };
    byId("resume").onclick = () => this.run(this.request!);
    // The map changes too often to be kept each time.
    document.addEventListener("visibilitychange", () => this.keepMap());
    for (const type of ["change", "click", "keyup"]) byId("map").addEventListener(type, () => this.keepMap());
    offerLink("analyse", () => {
      const { value: example } = byId("example");
      return (example && `example=${example}&`) + settingsOf(this.form);
    });
  }

  /** New points, with their side files. */
  use(files: File[], how: { isMade?: boolean; limits?: string } = {}): Promise<void> {
    return this.filling(async () => {
      this.keeper.close();
      byId("example").value = "";
      await this.data.use(files, how);
      if (this.awaitedSettings !== undefined) await this.fill(this.awaitedSettings);
    }).then(() => this.keepDraft());
  }

  async follow(link: string): Promise<void> {
    const settings = new URLSearchParams(link);
    const example = settings.get("example") ?? "";
    if (Object.hasOwn(EXAMPLES, example)) {
      settings.delete("example");
      leaveLink();
      return this.useExample(example, String(settings));
    }
    this.awaitedSettings = link;
    const text = "This link holds settings and no data. They will be applied to the next points that you give.";
    const act = (): unknown => this.filling(() => this.fill(link)).then(() => this.keepDraft());
    showNotice("link", text, this.data.reading() && { label: "Apply them to these points", act });
  }

  /** Returns whether the tab had an analysis open. */
  async reopen(): Promise<boolean> {
    const id = this.keeper.takeLast();
    return id !== undefined && this.open(id);
  }

  open(id: string): Promise<boolean> {
    if (id === this.keeper.id) return Promise.resolve(true);
    return this.filling(async () => {
      const work = await this.keeper.open(id);
      const [files] = work ? await readParts<Files>(id, "files") : [];
      if (!work || !files) return false;
      byId("example").value = work.example ?? "";
      await this.data.use(files.file, { isMade: true });
      await this.fill(work.settings, files);
      this.data.map.restore(work.map ?? {});
      this.keeper.noteKept(filesOf(this.form), this.data.map.settings());
      if (work.state !== "draft" && !byId("test").disabled) await this.showRun(work);
      this.keeper.remember(id);
      return true;
    });
  }

  private async showRun({ id, seed, shareDone = 0 }: Work): Promise<void> {
    this.request = withSeed(await this.question.request(), seed);
    const [result] = await readParts<Presentation>(id, "result");
    if (result) return this.view.show(result);
    this.controls.say(`Stopped at ${Math.floor(100 * shareDone)}%.`);
    this.controls.offerResume(true);
  }

  private useExample(name: string, given?: string): Promise<void> {
    return this.filling(async () => {
      const example = EXAMPLES[name];
      const files = await filesOfExample(example);
      this.keeper.close();
      byId("example").value = name;
      await this.data.use(files.file, { isMade: true, others: files.rasters });
      const settings =
        given ?? this.awaitedSettings ?? (example.settings && String(new URLSearchParams(example.settings)));
      if (settings !== undefined) await this.fill(settings, files);
    }).then(() => this.keepDraft());
  }

  /** One at a time, and what they change in the form is not taken for the user's doing. */
  private filling<Value>(steps: () => Promise<Value>): Promise<Value | false> {
    this.keeper.leave();
    const done = this.turn.then(steps).then(
      (value) => settled().then(() => value),
      (error: unknown) => (showError(this.form, failureOf(error), byId("run-errors")), false as const),
    );
    return (this.turn = this.controls.whileFilling(() => done));
  }

  private async fill(settings: string, { file, ...files }: Files = {}): Promise<void> {
    if (settings === this.awaitedSettings) leaveLink();
    this.awaitedSettings = undefined;
    for (const name of ["link", "unapplied"]) clearNotice(name);
    warnUnapplied(await applySettings(this.form, settings, files));
    // Errors that passed on the way have scrolled the page.
    if (!this.form.querySelector(".error")) byId("map").scrollIntoView({ block: "nearest" });
  }

  private noteStopped(): void {
    const remedy = this.keeper.id ? " It can be resumed from the Kept view." : "";
    showNotice("stopped", `The analysis was stopped, since its points or their window changed.${remedy}`);
  }

  private keepMap(): void {
    if (!this.controls.isFilling) this.keeper.keepMap(this.data.map.settings());
  }

  private async keepDraft(): Promise<void> {
    await settled();
    if (!this.request) await this.keep({ state: "draft" });
  }

  private async keep(own: Pick<Work, "state" | "seed">): Promise<void> {
    const files = filesOf(this.form);
    if (!files.file || this.controls.isFilling) return;
    const title = `${files.file[0].name}: ${this.question.kind.label}`;
    const form = { title, settings: settingsOf(this.form), example: byId("example").value };
    await this.keeper.keep({ ...own, ...form, map: this.data.map.settings() }, files);
  }

  private async begin(): Promise<void> {
    if (this.isWaitingToBegin) return;
    this.isWaitingToBegin = true;
    await settled();
    this.isWaitingToBegin = false;
    if (byId("run").disabled) return;
    clearNotice("stopped");
    clearErrors(this.form);
    try {
      const given = await this.question.request();
      // Resuming needs the seed, so it is drawn here.
      const seed = "seed" in this.question.kind.fields ? drawSeed() : undefined;
      await this.run((this.request = withSeed(given, seed)), () => this.keep({ state: "unfinished", seed }));
    } catch (error) {
      showError(this.form, failureOf(error), byId("run-errors"));
    }
  }

  private async run(request: Request, prepare = async (): Promise<void> => {}): Promise<void> {
    this.view.clear();
    clearErrors(this.form);
    const kept = prepare().then(() => this.keeper.current());
    const job = this.engine.after(kept, (work) =>
      this.engine.run("test", { request, id: work?.id }, (update) =>
        "notKept" in update ? warnNotKept(update.notKept) : this.controls.advance(update),
      ),
    );
    const { value, failure } = await this.controls.during(job);
    if (request !== this.request) return;
    // A refusal has a code, and would only be repeated. Any other failure may pass.
    this.controls.offerResume(!value && !failure?.code);
    if (failure) showError(this.form, failure, byId("run-errors"));
    if (failure?.code) {
      this.request = undefined;
      await this.keepDraft();
    }
    if (!value) return;
    this.view.show(value);
    this.view.node.focus({ preventScroll: true });
    this.view.node.scrollIntoView({ block: "start" });
  }
}

/** One that the user gave stands. */
function withSeed(request: Request, seed: number | undefined): Request {
  return seed === undefined
    ? request
    : { ...request, options: { ...request.options, seed: request.options.seed ?? seed } };
}
