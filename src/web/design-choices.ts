// The design of a comparison of groups: which column plays which part, in the points' file or in a table of subjects.
import type { InputFile } from "../io/tables/table.js";
import { clearErrors, element, inputFileOf, showError } from "./dom.js";
import { Engine } from "./engine/client.js";
import type { Values } from "./forms.js";
import { settling } from "./settling.js";

const engine = new Engine();

const ROLES = {
  group: "Column of groups to compare",
  sample: "Column of images or plots",
  subject: "Column of subjects, if one has several samples",
  block: "Column of blocks, such as batches",
};

const COVARIATES = {
  given: "Covariates of the subjects to allow for",
  "given-classes": "and those whose numbers are labels, such as a site's",
};

const SWITCHES = {
  paired: "Paired: every subject is seen in each group",
  numeric: "The group is a number, such as a dose or an age",
};

export const DESIGN_SWITCHES = Object.keys(SWITCHES);

export interface DesignChoices {
  nodes: HTMLElement[];
  read(): Promise<{ options: Values; subjects: InputFile | undefined }>;
}

function labelled<Control extends HTMLElement>(
  labels: Record<string, string>,
  controlFor: (name: string) => Control,
): { name: string; control: Control; node: HTMLElement }[] {
  return Object.entries(labels).map(([name, text]) => {
    const control = controlFor(name);
    control.dataset.path = name;
    const isSwitch = name in SWITCHES;
    const node = isSwitch
      ? element("label", { className: "check" }, control, ` ${text}`)
      : element("label", {}, text, control);
    return { name, control, node };
  });
}

const chosenIn = (select: HTMLSelectElement): string[] => [...select.selectedOptions].map(({ value }) => value);

/** `columns` are those of the points' file. */
export function designChoicesOf(columns: readonly { text: string; value: string }[]): DesignChoices {
  const roles = labelled(ROLES, (name) => element("select", { name }));
  const covariates = labelled(COVARIATES, (name) => element("select", { name, multiple: true, size: 4 }));
  const switches = labelled(SWITCHES, (name) => element("input", { name, type: "checkbox" }));
  const [table] = labelled({ subjects: "A table of subjects, if a second file describes them" }, (name) =>
    element("input", { name, type: "file" }),
  );
  const offer = (further: readonly string[]): void => {
    const added = further.filter((name) => name !== "" && !columns.some(({ value }) => value === name));
    const all = [...columns, ...added.map((name) => ({ text: name, value: name }))];
    for (const { control } of [...roles, ...covariates]) {
      const before = chosenIn(control);
      const options = all.map(({ text, value }) => new Option(text, value, false, before.includes(value)));
      control.replaceChildren(...(control.multiple ? [] : [new Option("(none)", "")]), ...options);
      if (!control.multiple) control.value = all.find(({ value }) => value === before[0])?.value ?? "";
    }
  };
  offer([]);
  const readTable = async (): Promise<void> => {
    const [file, around] = [await inputFileOf(table.control.files), table.node.parentElement!];
    const { value = [], failure } = file ? await engine.run("columns", file) : {};
    clearErrors(around);
    if (failure) showError(around, { message: failure.message, path: ["subjects"] }, around);
    offer(value);
  };
  table.control.onchange = () => settling(readTable());
  const nodesOf = (entries: readonly { node: HTMLElement }[]): HTMLElement[] => entries.map(({ node }) => node);
  const further = element("summary", {}, "Pairing, blocks and covariates");
  return {
    nodes: [
      ...nodesOf([table, ...roles.slice(0, -1)]),
      element("details", { id: "design" }, further, ...nodesOf([...switches, roles.at(-1)!, ...covariates])),
    ],
    async read() {
      const [plain, classes] = covariates.map(({ control }) => chosenIn(control));
      const given = [...plain.filter((name) => !classes.includes(name)), ...classes.map((name) => `classes:${name}`)];
      const options = Object.fromEntries([
        ...roles.filter(({ control }) => control.value).map(({ name, control }) => [name, control.value]),
        ...switches.filter(({ control }) => control.checked).map(({ name }) => [name, true]),
        ...(given.length > 0 ? [["given", given]] : []),
      ]);
      return { options, subjects: await inputFileOf(table.control.files) };
    },
  };
}
