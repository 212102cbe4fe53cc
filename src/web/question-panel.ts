// Step 4 of an analysis: the question, and the columns, files and options that it takes.
import { entryNamed, type AnalysisName } from "../report/menu.js";
import { dataChoicesOf, markChoicesOf } from "./data-choices.js";
import type { DataPanel } from "./data-panel.js";
import { DESIGN_SWITCHES } from "./design-choices.js";
import { byId, inputFileOf, type Control } from "./dom.js";
import { PpstatError } from "../core/errors.js";
import type { Request } from "./engine/analysis.js";
import type { AnalysisKind, Catalogue } from "./engine/catalogue.js";
import { testFormOf, type Form } from "./forms.js";
import { listQuestions } from "./question-list.js";
import { setFiles, setValues, valuesOf } from "./settings.js";
import { settling } from "./settling.js";
import { TypeMenus } from "./type-menus.js";

export class QuestionPanel {
  private readonly names = byId<HTMLSelectElement>("test-name");
  private options!: Form;
  private types!: TypeMenus;
  private choices!: ReturnType<typeof dataChoicesOf>;
  private columnsShown = "";

  constructor(
    private readonly catalogue: Catalogue,
    private readonly data: DataPanel,
  ) {
    listQuestions(this.names, data.spare);
    this.names.onchange = () => this.showOptions();
    byId("test-choices").addEventListener("change", ({ target }) =>
      settling(this.followChoices((target as HTMLSelectElement).name === "mark")),
    );
    this.showOptions();
  }

  get kind(): AnalysisKind {
    return this.catalogue.analyses.find(({ name }) => name === this.names.value)!;
  }

  /** Call it when the points have been read anew. */
  followData(): void {
    if (JSON.stringify(this.data.spare) === this.columnsShown) return settling(this.followChoices(true));
    const before = this.names.value;
    listQuestions(this.names, this.data.spare);
    if (this.names.value !== before) return this.showOptions();
    const chosen = [...byId("test-choices").querySelectorAll<HTMLSelectElement | HTMLInputElement>("select, input")];
    this.showChoices();
    this.chooseAgain(chosen);
  }

  async request(): Promise<Request> {
    const { name, takes } = this.kind;
    const second = takes === "pair" ? await inputFileOf(byId("second-file").files) : undefined;
    if (takes === "pair" && !second) throw new PpstatError("invalid-option", "Choose the second pattern's file.");
    const { options, rasters, subjects } = await this.choices.read();
    return {
      name: name as AnalysisName,
      readings: [this.data.reading(), second && this.data.reading(second)].filter((reading) => !!reading),
      options: { ...options, ...this.types.read(), ...this.options.read() },
      rasters,
      subjects,
      colours: this.data.map.colours(),
    };
  }

  /** What was chosen in the old controls stays, as far as the new columns allow. */
  private chooseAgain(old: readonly (HTMLSelectElement | HTMLInputElement)[]): void {
    const newOf = (name: string) => byId("test-choices").querySelector<Control>(`[name="${name}"]`);
    for (const control of old) {
      const [own, values] = [newOf(control.name), valuesOf(control)];
      const files = "files" in control ? [...(control.files ?? [])] : [];
      if (!own || values.length + files.length === 0) continue;
      const isOfSameTypes = newOf("mark")?.value === old.find(({ name }) => name === "mark")?.value;
      if (/^(from|to)$/.test(own.name) && isOfSameTypes) own.append(new Option(values[0]));
      if (files.length > 0) setFiles(own as HTMLInputElement, files);
      else setValues(own, values);
      own.dispatchEvent(new Event("change", { bubbles: true }));
    }
  }

  private async followChoices(mayTypesDiffer: boolean): Promise<void> {
    const { options, rasters } = await this.choices.read();
    const { mark, by = [], subject, sample } = options as Record<string, string | undefined> & { by?: string[] };
    const samples = [...by, subject, sample].filter((column) => column !== undefined);
    byId("preview-piling").hidden = samples.length > 0;
    this.data.map.suggest({ colourBy: mark, samples: samples.length > 0 ? samples : undefined, beneath: rasters });
    if (mayTypesDiffer) await this.types.list(this.data.reading(), mark);
  }

  private showChoices(): void {
    const { spare } = this.data;
    this.columnsShown = JSON.stringify(spare);
    this.choices = dataChoicesOf(this.kind, spare);
    this.types = new TypeMenus(spare.all.length > 0 ? this.kind.fields : {});
    byId("test-choices").replaceChildren(this.choices.node, ...this.types.nodes);
    settling(this.followChoices(true));
  }

  private showOptions(): void {
    const { kind } = this;
    const { headline, from, to, covariate, covariates, given, ...fields } = kind.fields;
    for (const key of [...markChoicesOf(kind), ...(kind.takes === "samples" ? DESIGN_SWITCHES : [])])
      delete fields[key];
    this.showChoices();
    this.options = testFormOf(fields, this.catalogue);
    byId<HTMLAnchorElement>("test-help").href = `help/${entryNamed(kind.name).page}.html`;
    byId("test-question").textContent = kind.description;
    byId("test-options").replaceChildren(this.options.node);
    byId("second-field").hidden = kind.takes !== "pair";
  }
}
