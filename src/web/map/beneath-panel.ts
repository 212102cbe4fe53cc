// The choice of a covariate or a mask to lie beneath the points, and its key.
import type { InputFile } from "../../io/tables/table.js";
import { element, inputFilesOf } from "../dom.js";
import { button } from "./controls.js";
import type { BeneathKey } from "./messages.js";
import { colourBar, setOptions, swatch } from "./parts.js";

const nameOf = ({ name }: InputFile): string => name ?? "covariate";

export class BeneathPanel {
  private readonly select = element("select", { name: "map-beneath" });
  private readonly label = element("label", { hidden: true }, "Beneath", this.select);
  private readonly picker = element("input", { type: "file", name: "map-file", multiple: true, hidden: true });
  private readonly key = element("div", { className: "map-key" });
  readonly node = element(
    "div",
    { className: "map-beneath" },
    this.label,
    this.key,
    button("Add a covariate or mask…", () => this.picker.click()),
    this.picker,
  );
  /** By the form. */
  suggested: readonly InputFile[] = [];
  private own: InputFile[] = [];

  constructor(choose: (name: string) => void) {
    this.select.onchange = () => choose(this.select.value);
    this.picker.onchange = async () => {
      const files = await inputFilesOf(this.picker.files);
      this.picker.value = "";
      if (files.length === 0) return;
      this.own = [...this.own.filter(({ name }) => !files.some((file) => file.name === name)), ...files];
      choose(nameOf(files[0]));
    };
  }

  private get files(): Map<string, InputFile> {
    return new Map([...this.suggested, ...this.own].map((file) => [nameOf(file), file]));
  }

  /** Without such a file it is the form's first, and an empty name is none. */
  fileNamed(name: string | undefined): InputFile | undefined {
    return name === "" ? undefined : (this.files.get(name!) ?? this.suggested[0]);
  }

  update(file: InputFile | undefined, key: BeneathKey | undefined): void {
    const names = [...this.files.keys()];
    const options = names.map((name): [string, string] => [name, name]);
    setOptions(this.select, [["(nothing)", ""], ...options], file ? nameOf(file) : "");
    this.label.hidden = names.length === 0;
    const classes = (key?.classes ?? []).map(({ label, colour }) => element("span", {}, swatch(colour), label));
    this.key.replaceChildren(
      ...(key ? [element("small", {}, key.name)] : []),
      ...(key?.bar ? [colourBar(key.bar)] : classes),
    );
  }
}
