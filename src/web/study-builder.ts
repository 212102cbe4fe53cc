// The form that builds a study from cards of models and tests.
import { PpstatError } from "../core/errors.js";
import { quoted } from "../core/words.js";
import type { PluginRecord } from "../study/plugins/record.js";
import { byId, element } from "./dom.js";
import type { Catalogue, Fields, Kind } from "./engine/catalogue.js";
import { chooserOf, formOf, modelFormOf, OWN_SETTINGS, testFormOf, type Form, type Values } from "./forms.js";
import { applySettings, settingsOf } from "./settings.js";

const MOST_CARDS = 200;

/** A list of cards that the user can add to and remove from. */
class CardList {
  private forms: Form[] = [];
  private readonly node: HTMLElement;
  private readonly noun: string;

  constructor(
    private readonly key: "models" | "tests",
    private readonly make: (initial?: Record<string, string>) => Form,
  ) {
    this.node = byId(`study-${key}`);
    this.noun = key.slice(0, -1);
    byId(`add-${this.noun}`).dataset.path = key;
    byId(`add-${this.noun}`).onclick = () => {
      this.add().querySelector("select")?.focus();
      this.noteChange();
    };
  }

  add(values?: Record<string, string>): HTMLElement {
    const form = this.make(values);
    const remove = element("button", { type: "button" }, `Remove this ${this.noun}`);
    const card = element("div", { className: "card" }, form.node, remove);
    remove.onclick = () => {
      this.forms = this.forms.filter((each) => each !== form);
      card.remove();
      this.renumber();
      byId(`add-${this.noun}`).focus();
      this.noteChange();
    };
    this.forms.push(form);
    this.renumber();
    return this.node.appendChild(card);
  }

  /** As many fresh cards as the settings have. */
  makeRoomFor(settings: URLSearchParams): void {
    this.forms = [];
    this.node.replaceChildren();
    while (this.forms.length < MOST_CARDS && settings.has(`${this.key}.${this.forms.length}.${this.noun}`)) this.add();
  }

  read(): Values[] {
    return this.forms.map((form, index) => form.read([this.key, index]));
  }

  private renumber(): void {
    this.forms.forEach(({ node }, index) => (node.dataset.part = `${this.key}.${index}`));
  }

  private noteChange(): void {
    this.node.dispatchEvent(new Event("change", { bubbles: true }));
  }
}

const OF_STATISTICS: Fields = {
  options: { format: OWN_SETTINGS, description: "the statistic's own; a list in brackets is a grid" },
  alternative: { enum: ["two-sided", "greater", "less"], default: "two-sided" },
  gives: { enum: ["p-value"], description: "whether the number is a p-value of your own" },
};
const OF_MODELS: Fields = {
  parameters: { format: OWN_SETTINGS, description: "the model's own; a list in brackets is a grid" },
};

export class StudyBuilder {
  readonly node = byId<HTMLElement>("builder");
  /** A plug-in's join these. */
  private readonly kinds: Record<"models" | "tests", Kind[]>;
  private readonly ofPlugins = new Set<Kind>();
  private readonly models: CardList;
  private readonly tests: CardList;
  private readonly settings: Form;
  private readonly stopping: Form;
  private readonly solving: Form;

  constructor(catalogue: Catalogue) {
    const tests = catalogue.tests.map(({ fields: { seed, level, ...fields }, ...kind }) => ({ ...kind, fields }));
    this.kinds = { models: [...catalogue.models], tests };
    const { models } = this.kinds;
    this.models = new CardList("models", (initial) => modelFormOf({ ...catalogue, models }, { isGrid: true, initial }));
    this.tests = new CardList("tests", (initial) =>
      chooserOf("Test", "test", this.kinds.tests, {
        isGrid: true,
        isFolded: true,
        initial,
        formFor: (fields, style) => testFormOf(fields, catalogue, style),
      }),
    );
    this.models.add({ model: "thomas", parentIntensity: "25", sigma: "0.05 to 0.25 by 0.05", meanCount: "75" });
    for (const test of ["uniformity", "clark-evans"]) this.tests.add({ test });

    const { replicates, simulations, levels, seed, nullDistribution, pValues, precision, solve } = catalogue.study;
    const fields = { replicates, simulations, levels, seed, nullDistribution, pValues };
    this.settings = formOf(fields, { initial: { simulations: "199" } });
    this.stopping = formOf({ precision });
    const { for: unknown, power, between } = solve.properties as Fields;
    this.solving = formOf({ for: unknown, power, between });
    const summary = element("summary", {}, "Solve for a sample size or an effect");
    const folded = element("details", {}, summary, this.solving.node);
    byId("study-settings").append(this.settings.node, this.stopping.node, folded);
  }

  read(hasPlugin: boolean): object {
    const [models, tests] = [this.models.read(), this.tests.read()];
    const named = [...models.map(({ model }) => model), ...tests.map(({ test }) => test)];
    const own = [...this.ofPlugins].find(({ name }) => named.includes(name));
    if (own && !hasPlugin)
      throw new PpstatError(
        "invalid-study",
        `${quoted(own.name)} is a plug-in's. Check its code, and click “Use this plug-in”.`,
      );
    const solve = this.solving.read(["solve"]);
    const later = { ...this.stopping.read(), ...(Object.keys(solve).length > 0 && { solve }) };
    const version = Object.keys(later).length > 0 || tests.some(({ gives }) => gives) ? 2 : 1;
    return { version, ...this.settings.read(), ...later, models, tests };
  }

  /** Returns those that found no place. */
  apply(settings: string): Promise<string[]> {
    for (const list of [this.models, this.tests]) list.makeRoomFor(new URLSearchParams(settings));
    return applySettings(this.node, settings);
  }

  /** Adds a plug-in's names to the cards' lists. With `isJoining`, each statistic that has no card gets one. */
  async offer({ statistics, models }: PluginRecord, isJoining = false): Promise<void> {
    const add = (kinds: Kind[], names: string[], fields: Fields): void => {
      for (const name of names.filter((each) => !kinds.some((kind) => kind.name === each)))
        this.ofPlugins.add(kinds[kinds.push({ name, label: `${name} (plug-in)`, description: "", fields }) - 1]);
    };
    add(this.kinds.tests, Object.keys(statistics), OF_STATISTICS);
    add(this.kinds.models, Object.keys(models), OF_MODELS);
    await this.apply(settingsOf(this.node));
    const chosen = [...this.node.querySelectorAll<HTMLSelectElement>("[name=test]")].map(({ value }) => value);
    for (const test of Object.keys(statistics)) if (isJoining && !chosen.includes(test)) this.tests.add({ test });
  }
}
