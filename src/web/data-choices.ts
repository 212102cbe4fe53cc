// The choices of a test that name a column or a file, which stand in view above its other options.
import type { InputFile } from "../io/tables/table.js";
import { needsOf } from "../report/menu.js";
import { covariateChoicesOf } from "./covariate-choices.js";
import { designChoicesOf } from "./design-choices.js";
import { byId, element } from "./dom.js";
import type { AnalysisKind } from "./engine/catalogue.js";
import type { Spare } from "./engine/reading.js";
import type { Values } from "./forms.js";

const COLUMN_CHOICES = {
  mark: "Column of types or sizes",
  within: "Column of compartments, if they are known",
  compartments: "Column of compartments, if they are known",
  by: "Test each value of this column apart",
  alsoBy: "and of this one",
};

type ColumnChoice = keyof typeof COLUMN_CHOICES;

/** The options that name a mark. `within` may instead be a switch. */
export function markChoicesOf({ fields }: AnalysisKind): ColumnChoice[] {
  return (["mark", "within", "compartments"] as const).filter((key) => fields[key]?.type === "string");
}

function choicesFor(kind: AnalysisKind): ColumnChoice[] {
  const { name, takes, isTest } = kind;
  const marks = markChoicesOf(kind);
  if (takes === "samples") return marks;
  return (isTest && takes === "pattern") || name === "intensity" ? [...marks, "by", "alsoBy"] : [];
}

export function dataChoicesOf(
  kind: AnalysisKind,
  spare: Spare,
): { node: HTMLElement; read(): Promise<{ options: Values; rasters: InputFile[]; subjects: InputFile | undefined }> } {
  const { name } = kind;
  const { defined } = spare;
  const columns = [...byId<HTMLSelectElement>("where-column").options].slice(1);
  const selects = (spare.all.length === 0 ? [] : choicesFor(kind)).map((key) => {
    const select = element(
      "select",
      { name: key },
      new Option("(none)", ""),
      ...columns.map(({ text, value }) => new Option(text, value)),
    );
    select.dataset.path = key;
    if (key === "mark" && defined && needsOf(name) !== undefined) select.value = defined.name;
    else if (key === "mark" && needsOf(name) === "types")
      select.value = (spare.labels.length === 1 && spare.labels[0]) || "";
    return { key, select };
  });
  const covariates = covariateChoicesOf(kind);
  const design = kind.takes === "samples" ? designChoicesOf(columns) : undefined;
  const hintFor = (key: ColumnChoice): HTMLElement[] =>
    design && key === "mark"
      ? [element("small", {}, "Every pair of its types is tested, unless “From” names one")]
      : [];
  return {
    node: element(
      "div",
      {},
      ...(design?.nodes ?? []),
      ...covariates.flatMap(({ nodes }) => nodes),
      ...selects.map(({ key, select }) => element("label", {}, COLUMN_CHOICES[key], ...hintFor(key), select)),
    ),
    async read() {
      const { by, alsoBy, ...chosen } = Object.fromEntries(
        selects.filter(({ select }) => select.value).map(({ key, select }) => [key, select.value]),
      );
      // The name is ambiguous, but the points carry the defined types anyway. Groups need the mark to test all pairs.
      if (defined?.namesake !== undefined && chosen.mark === defined.name && !design) delete chosen.mark;
      const named = await Promise.all(covariates.map((each) => each.read()));
      const designed = await design?.read();
      const apart = [...new Set([by, alsoBy].filter(Boolean))];
      return {
        options: Object.assign(
          { ...designed?.options, ...chosen },
          apart.length > 0 && { by: apart },
          ...named.map(({ options }) => options),
        ),
        rasters: named.flatMap(({ rasters }) => rasters),
        subjects: designed?.subjects,
      };
    },
  };
}
