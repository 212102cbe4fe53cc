// The choice of a column to colour by, and its legend.
import { grouped } from "../../core/words.js";
import { distinctColours } from "../../report/plots/type-colours.js";
import { element } from "../dom.js";
import { button } from "./controls.js";
import { MISSING, UNLISTED, type Entry, type Summary } from "./messages.js";
import { colourBar, setOptions, swatch } from "./parts.js";
import type { Choices } from "./settings.js";

export interface ColourEvents {
  choices(): Choices;
  choose(changes: Choices): void;
  search(text: string): Promise<string[] | undefined>;
}

interface Row {
  key: string;
  node: HTMLElement;
  update(entry: Entry, isShown: boolean): void;
}

const isType = (key: string): boolean => key !== MISSING && key !== UNLISTED;

export class ColourPanel {
  private readonly column = element("select", { name: "map-colour" });
  private readonly byName = element("input", { type: "search", name: "map-column", autocomplete: "off" });
  private readonly matches = element("datalist", { id: "map-matches" });
  private readonly searching = element("label", { hidden: true }, "or another, by name", this.byName, this.matches);
  private readonly asTypes = element("input", { type: "checkbox", name: "map-as-types" });
  private readonly numbers = element("label", { hidden: true }, this.asTypes, " Numbers are types");
  private readonly bar = element("div");
  private readonly list = element("ul", { className: "map-legend", ariaLabel: "Types that are shown" });
  private readonly all = button("All", () => this.events.choose({ hidden: [] }), "Show all types");
  private readonly none = button("None", () => this.hide(this.rows.map(({ key }) => key)), "Show none of the types");
  private readonly distinct = button("Distinct colours", () => this.setColours(distinctColours(this.types)));
  private readonly usual = button("Usual colours", () => this.events.choose({ colours: {} }));
  private rows: Row[] = [];
  readonly node = element(
    "div",
    { className: "map-colours" },
    element("label", {}, "Colour by", this.column),
    this.searching,
    this.numbers,
    this.bar,
    this.list,
    element("div", { className: "map-buttons" }, this.all, this.none, this.distinct, this.usual),
  );

  constructor(private readonly events: ColourEvents) {
    const colourBy = (key: string): void => events.choose({ colourBy: key, asTypes: undefined, hidden: undefined });
    this.column.onchange = () => colourBy(this.column.value);
    this.asTypes.onchange = () => events.choose({ asTypes: this.asTypes.checked, hidden: undefined });
    this.byName.setAttribute("list", this.matches.id);
    this.byName.addEventListener("change", () => this.byName.value && colourBy(this.byName.value));
    this.byName.oninput = async () =>
      this.matches.replaceChildren(...((await events.search(this.byName.value)) ?? []).map((name) => new Option(name)));
  }

  update({ columns, furtherColumns, legend }: Summary): void {
    const { hidden = [], colours = {} } = this.events.choices();
    const { column, entries = [], bar, asTypes } = legend ?? {};
    const offered = !column || columns.some(({ key }) => key === column.key) ? columns : [column, ...columns];
    const options = offered.map(({ key, name }): [string, string] => [name, key]);
    setOptions(this.column, [["(one colour)", ""], ...options], column?.key ?? "");
    this.searching.hidden = furtherColumns === 0;
    this.numbers.hidden = asTypes === undefined;
    this.asTypes.checked = asTypes === true;
    this.bar.replaceChildren(...(bar ? [colourBar(bar)] : []));

    // Rows that stay keep the focus, and any open colour picker.
    if (entries.length !== this.rows.length || entries.some(({ key }, k) => key !== this.rows[k].key)) {
      this.rows = entries.map((entry) => this.rowOf(entry));
      this.list.replaceChildren(...this.rows.map(({ node }) => node));
    }
    entries.forEach((entry, k) => this.rows[k].update(entry, !hidden.includes(entry.key)));
    this.list.hidden = entries.length === 0;
    this.all.hidden = this.none.hidden = entries.length < 3;
    this.distinct.hidden = this.types.length < 2;
    const areUsual = Object.keys(colours).length === 0;
    if (areUsual && document.activeElement === this.usual) this.column.focus();
    this.usual.hidden = areUsual;
  }

  private get types(): string[] {
    return this.rows.map(({ key }) => key).filter(isType);
  }

  private setColours(colours: Record<string, string>): void {
    this.events.choose({ colours: { ...this.events.choices().colours, ...colours } });
  }

  private hide(keys: readonly string[], isHidden = true): void {
    const others = (this.events.choices().hidden ?? []).filter((key) => !keys.includes(key));
    this.events.choose({ hidden: isHidden ? [...others, ...keys] : others });
  }

  private rowOf({ key, label }: Entry): Row {
    const check = element("input", { type: "checkbox", onchange: () => this.hide([key], !check.checked) });
    const picker = element("input", { type: "color", ariaLabel: `Colour of ${label}` });
    picker.onchange = () => this.setColours({ [key]: picker.value });
    const [mark, name, count] = [swatch(undefined), element(isType(key) ? "span" : "i"), element("small")];
    return {
      key,
      node: element("li", {}, isType(key) ? picker : mark, element("label", {}, check, name), count),
      update(entry, isShown) {
        check.checked = isShown;
        name.textContent = entry.label;
        count.textContent = grouped(entry.count);
        if (entry.colour) picker.value = mark.style.background = entry.colour;
      },
    };
  }
}
