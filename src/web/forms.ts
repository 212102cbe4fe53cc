// Forms made from option schemas. The library checks the values, so a form only turns text into data.
import { parseValue } from "../core/option-text.js";
import { parseSettings, parseTests, settingsIn, TESTS_FORMAT } from "../core/test-text.js";
import { FITTED_MODELS } from "../fitting/names.js";
import { element, type Control } from "./dom.js";
import type { Catalogue, Fields, Kind } from "./engine/catalogue.js";
import { titleOf } from "./page-words.js";

export type Values = Record<string, unknown>;

export interface Form {
  readonly node: HTMLElement;
  /** The values that were filled in. `path` is where they will lie, so that an error can find its control. */
  read(path?: readonly (string | number)[]): Values;
}

interface FormStyle {
  /** Allows several values in a field, for a study's grid. */
  isGrid?: boolean;
  initial?: Record<string, string>;
}

type ModelKinds = Pick<Catalogue, "models" | "trends">;

/** The format of a field whose text is a plug-in's own settings, which take its place among the values. */
export const OWN_SETTINGS = "own-settings";

const MOST_IN_RANGE = 1000;

/** "a to b by c", or values separated by commas. */
function gridOf(text: string, field: Fields[string]): unknown {
  const [from, to, step] = /^(\S+) +to +(\S+) +by +(\S+)$/.exec(text)?.slice(1).map(Number) ?? [];
  const count = Math.floor((to - from) / step + 1e-9) + 1;
  if (count >= 1 && count <= MOST_IN_RANGE)
    return Array.from({ length: count }, (_, k) => Number((from + k * step).toPrecision(12)));
  const items = field.type === "array" && field.items ? [text] : text.split(",");
  return items.length === 1 ? parseValue(text, field) : items.map((item) => parseValue(item.trim(), field));
}

function valueOf(text: string, field: Fields[string], isGrid: boolean): unknown {
  if (field.format === TESTS_FORMAT) return parseTests(text);
  return isGrid ? gridOf(text, field) : parseValue(text, field);
}

function entriesOf(name: string, text: string, field: Fields[string], isGrid: boolean): [string, unknown][] {
  if (field.format !== OWN_SETTINGS) return [[name, valueOf(text, field, isGrid)]];
  return Object.entries(parseSettings(settingsIn(text), name, "k=3, share=[0, 0.1]"));
}

function controlFor(field: Fields[string]): Control {
  if (field.format === OWN_SETTINGS)
    return element("input", { placeholder: "such as k=3, share=[0, 0.1]", autocomplete: "off" });
  if (field.format === TESTS_FORMAT)
    return element("input", { placeholder: "summary,summary=G; quadrat,grid=4x4; hopkins", autocomplete: "off" });
  const choices = field.type === "boolean" ? ["true", "false"] : field.enum?.map(String);
  const fallback =
    field.default === undefined
      ? field.type === "boolean"
        ? "false"
        : ""
      : [field.default].flat().join(field.prefixItems ? " × " : ", ");
  if (!choices) return element("input", { placeholder: fallback, autocomplete: "off" });
  if (fallback === "" && field.description) choices.unshift("");
  const names: Record<string, string> = { "": "(the default)", true: "yes", false: "no" };
  return element(
    "select",
    {},
    ...choices.map((each) => new Option(names[each] ?? each, each === fallback ? "" : each, false, each === fallback)),
  );
}

export function formOf(fields: Fields, { isGrid = false, initial = {} }: FormStyle = {}): Form {
  const entries = Object.entries(fields).map(([name, field]) => {
    const control = Object.assign(controlFor(field), { name });
    if (name in initial) control.value = initial[name];
    return { name, field, control };
  });
  return {
    node: element(
      "div",
      {},
      ...entries.map(({ name, field, control }) =>
        element("label", {}, titleOf(name), element("small", {}, field.description ?? ""), control),
      ),
    ),
    read(path = []) {
      for (const { name, control } of entries) control.dataset.path = [...path, name].join(".");
      const filled = entries.filter(({ control }) => control.value.trim() !== "");
      return Object.fromEntries(
        filled.flatMap(({ name, field, control }) => entriesOf(name, control.value.trim(), field, isGrid)),
      );
    },
  };
}

/** A list of kinds, with the chosen one's form below it. The choice is read as `key`. */
export function chooserOf(
  title: string,
  key: string,
  kinds: readonly Kind[],
  style: FormStyle & { isFolded?: boolean; formFor?(fields: Fields, style: FormStyle): Form } = {},
): Form {
  const select = element("select", { name: key }, ...kinds.map(({ name, label = name }) => new Option(label, name)));
  select.value = style.initial?.[key] ?? kinds[0].name;
  const body = element("div");
  let form: Form;
  const show = (initial?: FormStyle["initial"]): void => {
    const { description, fields } = kinds[select.selectedIndex];
    form = (style.formFor ?? formOf)(fields, { ...style, initial });
    const options = style.isFolded ? element("details", {}, element("summary", {}, "Options"), form.node) : form.node;
    body.replaceChildren(element("small", {}, description), options);
  };
  select.onchange = () => show();
  show(style.initial);
  return {
    node: element("div", {}, element("label", {}, title, select), body),
    read(path = []) {
      select.dataset.path = path.join(".");
      return { [key]: select.value, ...form.read(path) };
    },
  };
}

const NAMED_NULLS: Kind[] = [
  { name: "random", description: "independent uniform points, as many as the data have", fields: {} },
  { name: "trend", description: "independent points whose intensity varies smoothly, as the data's does", fields: {} },
  { name: "labels", description: "the data's locations, with their marks dealt at random", fields: {} },
  { name: "shift", description: "independent types, each with the pattern that it has in the data", fields: {} },
  { name: "fitted", description: "a model that is fitted to the data", fields: { fit: { enum: [...FITTED_MODELS] } } },
];

/** A test's options. Its null model, if it takes any, is picked from `models` and has a form of its own. */
export function testFormOf(fields: Fields, catalogue: ModelKinds, style: FormStyle = {}): Form {
  const { nullModel, ...others } = fields;
  if (!nullModel || nullModel.enum) return formOf(fields, style);
  const own = formOf(others, style);
  const chosen = modelFormOf(
    { ...catalogue, models: [...NAMED_NULLS, ...catalogue.models] },
    { isGrid: style.isGrid },
    "Null model",
  );
  chosen.node.dataset.part = "nullModel";
  return {
    node: element("div", {}, chosen.node, own.node),
    read(path = []) {
      const model = chosen.read([...path, "nullModel"]);
      const isNamed = NAMED_NULLS.some(({ name }) => name === model.model);
      const value = model.model === "fitted" ? { fit: model.fit } : isNamed ? model.model : model;
      return { ...own.read(path), ...(value !== "random" && { nullModel: value }) };
    },
  };
}

export function modelFormOf({ models, trends }: ModelKinds, style: FormStyle, title = "Model"): Form {
  const model = chooserOf(title, "model", models, style);
  const trend = chooserOf("Trend", "type", [{ name: "none", description: "", fields: {} }, ...trends], {
    isGrid: style.isGrid,
  });
  trend.node.dataset.part = "trend";
  const showTrend = (): void =>
    void (trend.node.hidden = NAMED_NULLS.some(({ name }) => name === model.node.querySelector("select")?.value));
  model.node.addEventListener("change", showTrend);
  showTrend();
  return {
    node: element("div", {}, model.node, trend.node),
    read(path = []) {
      const chosen = trend.read([...path, "trend"]);
      return { ...model.read(path), ...(chosen.type !== "none" && { trend: chosen }) };
    },
  };
}
