// The lists from which a test's two types are chosen. They follow the column of types.
import { element } from "./dom.js";
import type { Fields } from "./engine/catalogue.js";
import { Engine } from "./engine/client.js";
import type { Reading } from "./engine/reading.js";
import type { Values } from "./forms.js";
import { titleOf } from "./page-words.js";
import { grouped } from "../core/words.js";

const engine = new Engine();

export class TypeMenus {
  readonly nodes: HTMLElement[];
  private readonly selects: HTMLSelectElement[];
  private turn = 0;

  constructor(fields: Fields) {
    const names = ["from", "to"].filter((name) => name in fields);
    this.selects = names.map((name) => element("select", { name }, new Option("(none)", "")));
    this.nodes = this.selects.map((select) => {
      const { name } = select;
      select.dataset.path = name;
      return element("label", {}, titleOf(name), element("small", {}, fields[name].description ?? ""), select);
    });
  }

  /** A chosen type stays on the list even if these points lack it, so that the test says so. */
  async list(reading: Reading | undefined, mark: string | undefined): Promise<void> {
    if (this.selects.length === 0) return;
    const turn = ++this.turn;
    const { value: types = [] } = reading ? await engine.run("types", { reading, mark }) : {};
    if (turn !== this.turn) return;
    for (const select of this.selects) {
      const { value } = select;
      const listed = value && !types.some(([type]) => type === value) ? [...types, [value, 0] as const] : types;
      const blank = types.length > 0 ? "(none)" : "(none: choose a column of types first)";
      const options = listed.map(([type, count]) => new Option(`${type} (${grouped(count)})`, type));
      select.replaceChildren(new Option(blank, ""), ...options);
      select.value = value;
    }
  }

  read(): Values {
    return Object.fromEntries(this.selects.filter(({ value }) => value).map(({ name, value }) => [name, value]));
  }
}
